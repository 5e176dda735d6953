import { ITSELF, type Call, type MethodKey } from '../errors/print-call.js';
import { isFunction, keysOf, type AnyFunction, type Members } from '../errors/value-kinds.js';
import { isOrdinaryMethod } from './protocols.js';
import type { Receiver, Receivers } from './receiver.js';

export interface StandInPlan {
  readonly receivers: Receivers;
  /** Is told of each call that no receiver is for. */
  readonly onOtherCall: (call: Call) => void;
  /** The `length` of a stand-in that is a function. */
  readonly arity: number;
  readonly base: Members | undefined;
}

/**
 * Declared methods are plain own properties. Only a key that is missing reaches the proxy,
 * which is the prototype, so a declared call pays for no trap.
 */
export function createStandIn({ receivers, onOtherCall, arity, base }: StandInPlan): object {
  const isCallable = receivers.has(ITSELF) || isFunction(base);
  const prototype: object = isCallable ? Function.prototype : Object.prototype;

  function createMethod(key: MethodKey): AnyFunction {
    const receive: Receiver =
      receivers.get(key) ??
      ((args) => {
        onOtherCall({ key, args });
      });
    return base ? methodWithBase(receive, base, key) : method(receive);
  }

  const methodFor = memoize(createMethod);
  const isInBase = (key: MethodKey): boolean => base !== undefined && key in base && !isBuiltIn(base, key, prototype);

  function lookUp(key: MethodKey): unknown {
    const member = base?.[key];
    return isFunction(member) ? boundToBase(member)(key) : member;
  }
  // A proxy and not a wrapper: a spy or a class in the base keeps its own properties.
  const boundToBase = memoize((member: AnyFunction) =>
    memoize((key: MethodKey) => new Proxy(member, { apply: (_, __, args) => methodFor(key)(...(args as unknown[])) })),
  );

  const fallback = new Proxy(Object.create(prototype) as object, {
    get(plain, key, receiver): unknown {
      if (isInBase(key)) return lookUp(key);
      return isOrdinaryMethod(key, prototype) ? methodFor(key) : Reflect.get(plain, key, receiver);
    },
    has: (plain, key) => key in plain || isInBase(key),
  });

  const standIn = isCallable
    ? createFunction(createMethod(ITSELF), arity, fallback)
    : (Object.create(fallback) as object);
  if (base) for (const key of keysOf(base)) mirror(standIn, key, lookUp);
  for (const key of receivers.keys()) if (key !== ITSELF) defineMember(standIn, key, createMethod(key));
  return standIn;
}

export function defineMember(object: object, key: MethodKey, value: unknown): void {
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

export function memoize<Key, Value>(create: (key: Key) => Value): (key: Key) => Value {
  let made: Map<Key, Value> | undefined;
  return (key) => {
    made ??= new Map();
    const value = made.get(key) ?? create(key);
    made.set(key, value);
    return value;
  };
}

function method(receive: Receiver): AnyFunction {
  return (...args) => {
    receive(args);
  };
}

function methodWithBase(receive: Receiver, base: Members, key: MethodKey): AnyFunction {
  return function (...args) {
    receive(args);
    const real = key === ITSELF ? base : base[key];
    return isFunction(real) ? Reflect.apply(real, key === ITSELF ? this : base, args) : undefined;
  };
}

function createFunction(fn: AnyFunction, arity: number, prototype: object): object {
  // Some callers choose how to call a callback by its `length`.
  Object.defineProperty(fn, 'length', { value: arity });
  return Object.setPrototypeOf(fn, prototype) as object;
}

/** What every object or function has, from whichever realm, is the stand-in's own business. */
function isBuiltIn(base: Members, key: MethodKey, prototype: object): boolean {
  return key === 'constructor' || (key in prototype && !(isFunction(base[key]) && !isNative(base[key])));
}

function isNative(fn: AnyFunction): boolean {
  return Function.prototype.toString.call(fn).includes('[native code]');
}

/** Makes a member of the base an own property, so that spreading copies it. Assigning leaves the base alone. */
function mirror(standIn: object, key: MethodKey, read: (key: MethodKey) => unknown): void {
  Object.defineProperty(standIn, key, {
    get: () => read(key),
    set(value: unknown) {
      defineMember(standIn, key, value);
    },
    enumerable: true,
    configurable: true,
  });
}
