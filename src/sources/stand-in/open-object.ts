import type { MethodKey } from '../../pattern/call.js';
import type { AnyFunction } from '../../values/kinds.js';
import { STAND_IN } from '../../values/stand-ins.js';
import { isOrdinaryMethod } from './protocols.js';

/** Gives the member for a key that an open object lacks. For a key that is not ordinary, it may decline with `undefined`. */
export type Fallback = (key: MethodKey, isOrdinary: boolean) => unknown;

/** A hidden property and not a WeakMap, so that it is also found through an heir or a framework's proxy. */
const FALLBACK: typeof STAND_IN = STAND_IN;

/**
 * Only a key that is missing reaches a prototype, so a declared method pays for no trap.
 * It is shared because the engine builds new hidden classes for each new prototype.
 */
function createPrototype(plain: object): object {
  return new Proxy(Object.create(plain) as object, {
    get(_, key, receiver: { [FALLBACK]?: Fallback }): unknown {
      if (key === FALLBACK) return undefined;
      const isOrdinary = isOrdinaryMethod(key, plain);
      const answer = receiver[FALLBACK]?.(key, isOrdinary);
      return isOrdinary ? answer : (answer ?? Reflect.get(plain, key, receiver));
    },
  });
}

const OBJECT_PROTOTYPE = createPrototype(Object.prototype);
const FUNCTION_PROTOTYPE = createPrototype(Function.prototype);

/** An empty object, or the given function, that asks `fallback` for every key it lacks. */
export function createOpenObject(fallback: Fallback, fn?: AnyFunction): object {
  const object = (fn ? Object.setPrototypeOf(fn, FUNCTION_PROTOTYPE) : Object.create(OBJECT_PROTOTYPE)) as object;
  return Object.defineProperty(object, FALLBACK, { value: fallback, configurable: true });
}

export function defineMember(object: object, key: MethodKey, value: unknown): void {
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}
