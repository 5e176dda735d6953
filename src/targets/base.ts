// Reads the `base` option, for mocks and for spies.
import { ITSELF, type MethodKey } from '../pattern/call.js';
import {
  guarded,
  hasMembers,
  inherits,
  isFunction,
  isNative,
  isObject,
  isPlainObject,
  keysOf,
  memberOf,
  tagOf,
  prototypesOf,
  type AnyFunction,
  type Members,
} from '../values/reflection.js';

/** The key of the function that `util.promisify` returns in place of a wrapper. */
export const PROMISE_FORM = Symbol.for('nodejs.util.promisify.custom');

/** Reads a member that may be missing. A module that a `vi.mock` factory made throws for a name that it lacks. */
export function peek(object: Members, key: MethodKey): unknown {
  return key in object ? object[key] : guarded(() => object[key], undefined);
}

/** The base's method under a key, if it has one. Under `ITSELF`, that is the base. */
export function methodOfBase(base: Members | undefined, key: MethodKey): AnyFunction | undefined {
  const method = key === ITSELF ? base : base && peek(base, key);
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

/** Whether a value is an object literal that holds a function, either directly or inside further literals. */
export function isLiteralOfStubs(value: unknown): boolean {
  const parts = new Set([value]);
  for (const part of parts) {
    if (!isObject(part) || tagOf(part) !== 'Object' || !isPlainObject(part)) continue;
    const members = keysOf(part).map((key) => memberOf(part, key).value);
    if (members.some(isFunction)) return true;
    for (const member of members) if (isObject(member)) parts.add(member);
  }
  return false;
}

/** Every function has these names, so they are no members that a test gave to a base. */
const OF_EVERY_FUNCTION: MethodKey[] = ['length', 'name', 'prototype', 'arguments', 'caller'];

/** The base and its prototypes, without the prototypes that every object or every function has. */
function holdersOf(base: object): object[] {
  const prototypes = prototypesOf(base);
  return [base, ...(isFunction(base) ? prototypes.filter((prototype) => !isNative(prototype)) : prototypes)];
}

function isBuiltIn(base: object, key: MethodKey): boolean {
  return key === 'constructor' || (isFunction(base) && OF_EVERY_FUNCTION.includes(key));
}

/** The base's own and inherited keys, except those that every object or every function has. */
export function keysOfBase(base: object): MethodKey[] {
  return holdersOf(base)
    .flatMap((holder) => Reflect.ownKeys(holder))
    .filter((key) => !isBuiltIn(base, key));
}

/** Whether the base has a key, and not merely because every object or every function has it. */
export function baseHas(base: object, key: MethodKey): boolean {
  if (!(key in base) || isBuiltIn(base, key)) return false;
  const mayBeCommon = key in Function.prototype || key === Symbol.toStringTag;
  return !mayBeCommon || holdersOf(base).some((holder) => Object.hasOwn(holder, key));
}
