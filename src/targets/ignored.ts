import type { Ignored } from '../types/stubs.js';
import type { Untyped } from '../types/basics.js';
import { DISPOSE, IGNORED, type AnyFunction } from '../values/reflection.js';
import { hides, isMark, marksSpyOfJasmine } from '../values/reserved-names.js';
import { isRunnerSpy } from '../values/runner-spies.js';

const ASYNC_DISPOSE = (Symbol as { asyncDispose?: symbol }).asyncDispose ?? Symbol.for('Symbol.asyncDispose');

/** As a number it is 0, and as a list it is empty. */
const CONVERSIONS: Record<symbol, unknown> = {
  [Symbol.toPrimitive]: (hint: string) => (hint === 'number' ? 0 : 'ignored()'),
  *[Symbol.iterator]() {},
  async *[Symbol.asyncIterator]() {},
  [IGNORED]: true,
};

/**
 * Makes a stand-in for a dependency that the test does not care about, such as a logger. It accepts every read, call and
 * `new`, and gives itself back. It records nothing.
 *
 * @example
 * const log = ignored<Console>();
 * log.info('nobody hears this');
 */
export function ignored<Type = never, Place = Untyped>(): Ignored<Type, Place>;
export function ignored(): unknown {
  // A bound function can be called with `new`, and has no `prototype` that a proxy would have to show.
  const holder = Object.defineProperty(function () {}.bind(undefined), 'name', { value: 'ignored' });
  // Only a runner's spy is kept. Every name shares this store, so a function that the code assigns could end up calling itself.
  const spies = new Map<PropertyKey, unknown>();
  const standInFor = (name?: string): AnyFunction =>
    new Proxy(holder, {
      get(_, key): unknown {
        if (typeof key === 'symbol') return key === DISPOSE || key === ASYNC_DISPOSE ? self : CONVERSIONS[key];
        if (isMark(key) || hides('ignored', key) || marksSpyOfJasmine(name, key)) return undefined;
        return spies.get(key) ?? (key === 'calls' ? calls : self);
      },
      set(_, key, value) {
        if (isRunnerSpy(value)) spies.set(key, value);
        else spies.delete(key);
        return true;
      },
      deleteProperty: (_, key) => (spies.delete(key), true),
      apply: () => self,
      construct: () => self,
    });
  const [self, calls] = [standInFor(), standInFor('calls')];
  return self;
}
