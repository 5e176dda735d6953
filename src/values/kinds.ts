export type AnyFunction = (this: unknown, ...args: unknown[]) => unknown;

/** An object or a function, read by key. */
export type Members = Record<PropertyKey, unknown>;

/** What Jest and Vitest accept in place of a value, such as `expect.any(Number)`. */
export interface AsymmetricMatcher {
  asymmetricMatch(actual: unknown, testers?: unknown[]): unknown;
}

export function isFunction(value: unknown): value is AnyFunction {
  return typeof value === 'function';
}

export function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null;
}

export function hasMembers(value: unknown): value is Members {
  return isObject(value) || isFunction(value);
}

export function isAsymmetric(value: unknown): value is AsymmetricMatcher {
  return isObject(value) && isFunction(value.asymmetricMatch);
}

/** `'Map'`, `'Date'`, `'Object'`…: unlike `instanceof`, this holds for values from another realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** Own enumerable keys, symbols too. */
export function keysOf(value: object): (string | symbol)[] {
  const isEnumerable = (key: symbol): boolean => Object.prototype.propertyIsEnumerable.call(value, key);
  return [...Object.keys(value), ...Object.getOwnPropertySymbols(value).filter(isEnumerable)];
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return tagOf(value) === 'Map';
}

export function isSet(value: unknown): value is Set<unknown> {
  return tagOf(value) === 'Set';
}

export function isKey(value: unknown): value is PropertyKey {
  return ['string', 'symbol', 'number'].includes(typeof value);
}

/** Written as a literal, in any realm, or made with no prototype. */
export function isPlainObject(value: object): boolean {
  const prototype = Reflect.getPrototypeOf(value);
  return prototype === null || Reflect.getPrototypeOf(prototype) === null;
}

/** A name as an object holds it: `7` and `'7'` are one key. */
export function toKey(name: PropertyKey): string | symbol {
  return typeof name === 'number' ? String(name) : name;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && isFunction(value.then);
}
