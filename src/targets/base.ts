// Reads and runs the `base` option, for mocks and for spies.
import { ITSELF, type MethodKey } from '../pattern/call.js';
import { hasMembers, inherits, isFunction, outcomeOf, type AnyFunction, type Members } from '../values/reflection.js';

/** The key of the function that `util.promisify` returns in place of a wrapper. */
export const PROMISE_FORM = Symbol.for('nodejs.util.promisify.custom');

/** The base's method under a key, if it has one. Under `ITSELF`, that is the base. */
export function methodOfBase(base: Members | undefined, key: MethodKey): AnyFunction | undefined {
  const method = key === ITSELF ? base : base?.[key];
  return isFunction(method) ? method : undefined;
}

/** The bases that only hold the one function that the test gave for a method. */
const standIns = new WeakSet();

/** Makes a base of a function that replaces one method. That function keeps its caller's `this`. */
export function standingIn(key: PropertyKey, method: unknown): Members {
  const base = { [key]: method };
  standIns.add(base);
  return base;
}

/** The `this` for a method of the base. That is the base, unless the test gave a bare function. */
export function thisFor(base: Members | undefined, key: MethodKey, callersThis: unknown): unknown {
  return key === ITSELF || !base || standIns.has(base) ? callersThis : base;
}

/** Whether a value can be the base of a step's mock. The code gets any other value as it is. */
export function canBeBase(value: unknown): value is Members {
  // A builder that can be awaited is no instance of Promise. The name also finds the promises of another realm.
  return hasMembers(value) && !('then' in value && (value instanceof Promise || inherits(value, 'Promise')));
}

/** Stands for `new.target` if a mock's method or a spy was itself called with `new`, and not through a subclass. */
export const DIRECTLY = Symbol('directly');

export type NewTarget = AnyFunction | typeof DIRECTLY;

/**
 * Calls `creator` with `new`. A method or an arrow function cannot be called that way, so it is called plainly, and an
 * object that it returns is the instance.
 */
export function construct(creator: unknown, args: unknown[], newTarget: NewTarget): object {
  if (isConstructor(creator)) {
    return Reflect.construct(creator, args, newTarget === DIRECTLY ? creator : newTarget) as object;
  }
  const made = isFunction(creator) ? creator(...args) : undefined;
  return hasMembers(made) ? made : {};
}

function isConstructor(value: unknown): value is AnyFunction {
  return isFunction(value) && !outcomeOf(() => Reflect.construct(Object, [], value)).threw;
}

/** The own and inherited keys, except those that every object has. */
export function allKeysOf(object: object): MethodKey[] {
  const parent = Reflect.getPrototypeOf(object);
  const inherited = parent && Reflect.getPrototypeOf(parent) ? allKeysOf(parent) : [];
  return [...Reflect.ownKeys(object), ...inherited].filter((key) => key !== 'constructor');
}
