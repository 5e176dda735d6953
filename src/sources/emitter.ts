import { mustBe } from '../errors/bad-input.js';
import { hasMembers, isFunction, type AnyFunction } from '../values/kinds.js';
import type { Undo } from './receiver.js';

const METHOD_PAIRS = [
  ['on', 'off'],
  ['addListener', 'removeListener'],
  ['addEventListener', 'removeEventListener'],
] as const;

/** Anything with `on` and `off`, `addListener` and `removeListener`, or `addEventListener` and `removeEventListener`. */
export type Emitter =
  | Record<'on' | 'off', (name: never, listener: never) => unknown>
  | Record<'addListener' | 'removeListener', (name: never, listener: never) => unknown>
  | Record<'addEventListener' | 'removeEventListener', (name: never, listener: never) => unknown>;

export function subscribe(emitter: unknown, name: PropertyKey, listener: AnyFunction): Undo {
  if (hasMembers(emitter)) {
    for (const [add, remove] of METHOD_PAIRS.map((pair) => pair.map((method) => emitter[method]))) {
      if (!isFunction(add) || !isFunction(remove)) continue;
      add.call(emitter, name, listener);
      return () => {
        remove.call(emitter, name, listener);
      };
    }
  }
  const pairs = METHOD_PAIRS.map((pair) => pair.join('/')).join(', ');
  throw new TypeError(mustBe('the emitter', `an object with one of the method pairs ${pairs}`, emitter));
}
