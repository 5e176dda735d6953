export type AnyFunction = (this: unknown, ...args: unknown[]) => unknown;

/** An object or a function, read by key. */
export type Members = Record<PropertyKey, unknown>;

export function isFunction(value: unknown): value is AnyFunction {
  return typeof value === 'function';
}

export function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null;
}

export function hasMembers(value: unknown): value is Members {
  return isObject(value) || isFunction(value);
}

/**
 * Returns a tag such as `'Map'`, `'Date'` or `'Object'`. Unlike `instanceof`, this also works for a value from another
 * realm.
 */
export function tagOf(value: unknown): string {
  if (Array.isArray(value)) return 'Array';
  // `toString` would read `Symbol.toStringTag`, and some proxies create every key that is read. The test for an
  // iterator lets `arguments` through.
  const isOrdinary = isObject(value) && !(Symbol.toStringTag in value || Symbol.iterator in value);
  if (isOrdinary && !prototypesOf(value).some(isNative)) return 'Object';
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** Own enumerable keys, symbols too. */
export function keysOf(value: object): (string | symbol)[] {
  const names = Object.keys(value);
  const symbols = Object.getOwnPropertySymbols(value);
  return symbols.length === 0 ? names : [...names, ...symbols.filter((key) => memberOf(value, key).enumerable)];
}

/** Does what `Reflect.ownKeys` does. V8 takes three times as long for that function. */
export function ownKeysOf(value: object): (string | symbol)[] {
  const names = Object.getOwnPropertyNames(value);
  const symbols = Object.getOwnPropertySymbols(value);
  return symbols.length === 0 ? names : [...names, ...symbols];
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

/** Whether an object was written as a literal, in any realm, or was made with no prototype. */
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

/** The prototypes of a value, nearest first, without `Object.prototype`. */
export function prototypesOf(value: object): object[] {
  const chain: object[] = [];
  for (let link = Reflect.getPrototypeOf(value); link; link = Reflect.getPrototypeOf(link)) chain.push(link);
  return chain.slice(0, -1);
}

/** An own property's getter or value. It runs no getter. */
export function memberOf(
  object: object,
  key: PropertyKey,
): { get?: AnyFunction; value?: unknown; enumerable?: boolean } {
  return Object.getOwnPropertyDescriptor(object, key) ?? {};
}

const lookUpGetter = Reflect.get(Object.prototype, '__lookupGetter__') as AnyFunction;

/** The getter, own or inherited, that reading this key would run. */
export function getterOf(object: object, key: PropertyKey): AnyFunction | undefined {
  return lookUpGetter.call(object, key) as AnyFunction | undefined;
}

/** This reads no key that the object lacks, because a proxy might create the key. */
export function hasMethod(object: Members, key: PropertyKey): boolean {
  return key in object && isFunction(object[key]);
}

/** Marks a promise that a getter returned to the library as handled. No other code could handle its rejection. */
export function handled<Value>(value: Value): Value {
  if (isObject(value) && Symbol.toStringTag in value && tagOf(value) === 'Promise') {
    outcomeOf(() => Reflect.apply(Reflect.get(Promise.prototype, 'then'), value, [undefined, ignore]));
  }
  return value;
}

const natives = new WeakMap<AnyFunction, boolean>();

/** Whether this is the prototype of one of the engine's own classes. */
export function isNative(prototype: object): boolean {
  const owner = ownerOf(prototype);
  return owner !== undefined && isNativeFunction(owner);
}

export function isNativeFunction(fn: AnyFunction): boolean {
  let verdict = natives.get(fn);
  if (verdict === undefined) natives.set(fn, (verdict = /\[native code\]\s*\}\s*$/.test(sourceOf(fn))));
  return verdict;
}

/** The class whose prototype this is. */
export function ownerOf(prototype: object): AnyFunction | undefined {
  const owner = memberOf(prototype, 'constructor').value;
  return isFunction(owner) ? owner : undefined;
}

/** As `instanceof`, but by the name of the class, so that it holds across realms. */
export function inherits(value: object, className: string): boolean {
  return prototypesOf(value).some((prototype) => ownerOf(prototype)?.name === className);
}

export function isError(value: object): boolean {
  return (
    ['Error', 'DOMException'].includes(tagOf(value)) ||
    value instanceof Error ||
    (inherits(value, 'Error') && 'stack' in value)
  );
}

/** What a user has typed or checked in a form is not an attribute, so neither `isEqualNode` nor `outerHTML` sees it. */
export const INPUT_KEYS = ['value', 'checked'];

export function isDomNode(value: Members): boolean {
  return hasMethod(value, 'isEqualNode') && typeof value.nodeType === 'number';
}

/** A collection of Immutable.js, whose properties are caches and trees and not its contents. */
export function isImmutable(value: object): boolean {
  return '@@__IMMUTABLE_ITERABLE__@@' in value || '@@__IMMUTABLE_RECORD__@@' in value;
}

export function sourceOf(fn: (...args: never) => unknown): string {
  return Function.prototype.toString.call(fn);
}

/** The bytes of a buffer, or those that a view covers. It copies nothing. */
export function bytesOf(value: object): Uint8Array {
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value as ArrayBuffer);
}

export function isTypedArray(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && Symbol.iterator in value;
}

/** Makes one value for each key, on first use. */
export function memoize<Key, Value>(create: (key: Key) => Value): (key: Key) => Value {
  let made: Map<Key, Value> | undefined;
  return (key) => {
    made ??= new Map();
    let value = made.get(key);
    if (value === undefined) made.set(key, (value = create(key)));
    return value;
  };
}

/** Runs an action, and returns its result or its exception. */
export function outcomeOf(action: () => unknown): { threw: boolean; value: unknown } {
  try {
    return { threw: false, value: action() };
  } catch (exception) {
    return { threw: true, value: exception };
  }
}

/** Returns what `read` returns, or `otherwise` if `read` throws. */
export function guarded<Result>(read: () => Result, otherwise: Result): Result {
  try {
    return read();
  } catch {
    return otherwise;
  }
}

/** Makes a value once for both builds (ESM and CommonJS), and keeps it on an object that both see, under a registered symbol. */
export function sharedByBuilds<Value>(key: symbol, create: () => Value, holder: object = globalThis): Value {
  const host = holder as Record<symbol, Value | undefined>;
  if (!host[key]) Object.defineProperty(host, key, { value: create(), configurable: true });
  return host[key] as Value;
}

/** Marks our own mocks. The symbol is registered, so that both builds (ESM and CommonJS) recognise the mark. */
export const MOCK = Symbol.for('event-combiner.stand-in');

/**
 * A runner's `toEqual` tells two mocks apart by their methods. A mock that lists none has a unique value under this
 * key instead. Runners compare enumerable symbols, and `Object.keys` does not show them.
 */
export const IDENTITY = Symbol.for('event-combiner.mock');

const UNHEARD_OF = 'aNameThatNobodyDeclared';

/** Whether an object has a method under every name, as a mock does. No other test of such an object can be trusted. */
export function isMock(value: Members): boolean {
  if (MOCK in value) return true;
  try {
    const answer = value[UNHEARD_OF];
    if (answer === undefined) return false;
    // Some proxies keep each key that is read.
    Reflect.deleteProperty(value, UNHEARD_OF);
    return isFunction(answer);
  } catch {
    return false;
  }
}

/** A handler for an error that nobody needs, or that reaches the test in another way. */
export function ignore(): undefined {
  return undefined;
}

/** The key of the method with which an object says how it is to be printed. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Where the engine has no `Symbol.dispose`, esbuild and Babel compile `using` to the registered symbol. */
export const DISPOSE = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for('Symbol.dispose');

/** Marks what `ignored()` makes. The symbol is registered, so that both builds (ESM and CommonJS) recognise the mark. */
export const IGNORED = Symbol.for('event-combiner.ignored');

/** Gives an object an ordinary property, even if it inherits a setter or a read-only property of that name. */
export function defineOwn(object: object, key: PropertyKey, value: unknown): boolean {
  return Reflect.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}
