import { ATTACH, type Attach } from '../combiner/event-combiner.js';
import { recordDeclaration } from '../pattern/call-pattern.js';
import { ITSELF, type MethodKey } from '../pattern/call.js';
import {
  hasMembers,
  IDENTITY,
  isFunction,
  keysOf,
  memberOf,
  memoize,
  MOCK,
  outcomeOf,
  type AnyFunction,
  type Members,
} from '../values/reflection.js';
import type { CallListener } from './source.js';

/**
 * Makes a mock of an object type, which has a method under every name. After `combiner.accept(theMock)`, each matching
 * call on the mock fills the combiner's captors.
 *
 * @example
 * const listener = mock<Listener>();
 * moved.accept(listener);
 * listener.moved('pawn', 4, 2);
 * moved.getValue(); // ['pawn', 4, 2]
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- a mock passes for any type that is named
export function mock<Target extends object>(): Target {
  const listenersOf = memoize<MethodKey, CallListener[]>(() => []);
  /** This is set while a declaration runs. A call on the mock is then the declared pattern, and not an event. */
  let recorder: Members | undefined;

  const { target, declare } = createMock({
    listenerFor: (key) => (args) => {
      if (recorder) (recorder[key] as AnyFunction)(...args);
      else for (const listener of listenersOf(key)) listener(args);
    },
    answersToAll: () => recorder !== undefined,
  });

  const attach: Attach = (captors, makeCall) => {
    const pattern = recordDeclaration(captors, (newRecorder) => {
      recorder = newRecorder;
      try {
        makeCall();
      } finally {
        recorder = undefined;
      }
    });
    declare(pattern.key);
    listenersOf(pattern.key).push((args) => {
      try {
        pattern.match(args);
      } catch (exception) {
        // The code under test might swallow the exception, so `getValue` throws it later instead.
        for (const captor of captors) captor.spoil(exception);
      }
    });
  };
  return Object.defineProperty(target, ATTACH, { value: attach }) as Target;
}

interface MockPlan {
  /** Is called once for each method, whether or not the method is declared. */
  readonly listenerFor: (key: MethodKey) => CallListener;
  readonly base?: Members | undefined;
  /** Makes the mock a function with this `length`. Some callers choose how to call a function by its `length`. */
  readonly arity?: number | undefined;
  /** Makes it an ordinary object or function, with no method that is neither declared nor in the base. */
  readonly plain?: boolean | undefined;
  /** While true, the mock has a method even under the names that tools read, such as `then`. */
  readonly answersToAll?: () => boolean;
}

interface Mock {
  readonly target: object;
  /** Makes a method an own property of the target, as it would be in a hand-written listener. */
  readonly declare: (key: MethodKey) => void;
}

/** Makes the object or function that a test passes in place of a listener. */
export function createMock({ listenerFor, base, arity, plain, answersToAll }: MockPlan): Mock {
  /**
   * If a method of the base returns the base, the caller gets the mock instead. Otherwise chained calls would not be
   * recorded.
   */
  const inPlaceOfBase = (result: unknown): unknown => (result === base ? target : result);

  const methodFor = memoize((key: MethodKey): AnyFunction => {
    const listener = listenerFor(key === PROMISE_FORM ? ITSELF : key);
    if (!base) return withoutResult(listener, key === ITSELF && !plain);
    const method: AnyFunction = function (...args) {
      listener(args.slice());
      const newTarget = new.target as AnyFunction | undefined;
      if (!newTarget) return inPlaceOfBase(callBase(base, key, this, args));
      const creator = (key === ITSELF ? base : base[key]) as AnyFunction;
      return construct(creator, args, newTarget === method ? creator : newTarget);
    };
    return method;
  });

  const readMember = base && memberReader(base, methodFor);
  const readBase = readMember && ((key: MethodKey): unknown => inPlaceOfBase(readMember(key)));
  const fallback: Fallback = (key, isOrdinary) => {
    if (!isOrdinary && !answersToAll?.()) return undefined;
    return readBase && key in base ? readBase(key) : methodFor(key);
  };
  const fn = arity === undefined ? undefined : Object.defineProperty(methodFor(ITSELF), 'length', { value: arity });
  const target: object = plain ? (fn ?? {}) : createOpenObject(fallback, fn);

  if (readBase) mirrorMembers(target, base, readBase);
  if (!fn && !plain && !(base && listsMethod(base))) defineMember(target, IDENTITY, Symbol('unique'));
  return {
    target,
    declare: (key) => {
      Reflect.deleteProperty(target, IDENTITY);
      defineMember(target, key, methodFor(key));
    },
  };
}

function listsMethod(base: Members): boolean {
  return keysOf(base).some((key) => isFunction(memberOf(base, key).value));
}

/**
 * An open mock answers every name with a method. As a function it is an arrow function, which has no `prototype`. Any
 * other method may be called with `new`.
 */
function withoutResult(listener: CallListener, isOpenFunction: boolean): AnyFunction {
  if (isOpenFunction) {
    return (...args) => {
      listener(args);
    };
  }
  return function (...args) {
    listener(args);
  };
}

/**
 * Supplies the member for a key that an open mock lacks. It may return `undefined` if the key is not an ordinary method
 * name.
 */
type Fallback = (key: MethodKey, isOrdinary: boolean) => unknown;

/**
 * The fallback is a hidden property and not in a WeakMap, so that it is also found through an object that inherits from
 * the mock, and through a framework's proxy.
 */
const FALLBACK: typeof MOCK = MOCK;

/**
 * The proxy is the mock's prototype, so only a missing key reaches it, and a declared method pays for no trap. All
 * mocks share it, because the engine builds new hidden classes for each new prototype.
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
function createOpenObject(fallback: Fallback, fn?: AnyFunction): object {
  const object = (fn ? Object.setPrototypeOf(fn, FUNCTION_PROTOTYPE) : Object.create(OBJECT_PROTOTYPE)) as object;
  return Object.defineProperty(object, FALLBACK, { value: fallback, configurable: true });
}

function defineMember(object: object, key: MethodKey, value: unknown): void {
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/**
 * Names that tools read to learn what kind of value they have. A method under one of these names would mislead them.
 */
const PROTOCOLS = new Set([
  'then', // await
  'toJSON',
  'asymmetricMatch', // matchers
  'toAsymmetricMatcher',
  'nodeType', // DOM nodes
  'nodeName',
  'tagName',
  'hasAttribute',
  'isEqualNode',
  'mock', // spies
  'calls',
  'getMockName',
  'getCalls',
  'isSinonProxy',
  '_isMockFunction',
  '_isMockObject',
]);

/**
 * Names that tools read on a function.
 * Node takes a function with `listener` or `deref` for a wrapper. Express takes a function with
 * `handle` for an app. socket.io passes an error first to a function with `withError`.
 */
const FUNCTION_PROTOCOLS = new Set(['listener', 'deref', 'handle', 'withError', 'prototype']);

/** The key of the function that `util.promisify` returns in place of a wrapper. */
export const PROMISE_FORM = Symbol.for('nodejs.util.promisify.custom');

/** `$$typeof`, `@@observable`, `__esModule` and their like. */
const MARKER = /^(?:\$\$|@@|__)/;

/**
 * Whether a mock may answer this key with a method that nobody declared. It never may for a symbol, because libraries
 * use symbols to mark objects as their own.
 */
function isOrdinaryMethod(key: string | symbol, prototype: object): boolean {
  if (typeof key === 'symbol' || key in prototype || PROTOCOLS.has(key) || MARKER.test(key)) return false;
  return !(prototype === Function.prototype && FUNCTION_PROTOCOLS.has(key));
}

type Read = (key: MethodKey) => unknown;

/** Runs the base's method with the base as `this`. If the base is itself the function, it gets the caller's `this`. */
export function callBase(base: Members, key: MethodKey, callersThis: unknown, args: unknown[]): unknown {
  const [real, self] = key === ITSELF ? [base, callersThis] : [base[key], base];
  return isFunction(real) ? Reflect.apply(real, self, args) : undefined;
}

/**
 * Calls `creator` with `new`. A method or an arrow function cannot be called that way, so it is called plainly, and an
 * object that it returns is the instance.
 */
export function construct(creator: unknown, args: unknown[], newTarget: AnyFunction): object {
  if (isConstructor(creator)) return Reflect.construct(creator, args, newTarget) as object;
  const made = isFunction(creator) ? creator(...args) : undefined;
  return hasMembers(made) ? made : {};
}

function isConstructor(value: unknown): value is AnyFunction {
  return isFunction(value) && !outcomeOf(() => Reflect.construct(Object, [], value)).threw;
}

/**
 * Returns a function that reads the base's members. Data is returned as it is. A method is returned so that calling it
 * goes through the mock, and is recorded.
 */
function memberReader(base: Members, methodFor: (key: MethodKey) => AnyFunction): Read {
  // This is a proxy and not a wrapper function, so that a spy or a class in the base keeps its own properties.
  const routed = memoize((member: AnyFunction) =>
    memoize((key: MethodKey) => {
      const proxy: AnyFunction = new Proxy(member, {
        apply: (_, __, args: unknown[]) => methodFor(key)(...args),
        construct: (_, args, newTarget) =>
          Reflect.construct(methodFor(key), args, newTarget === proxy ? methodFor(key) : newTarget) as object,
      });
      return proxy;
    }),
  );
  return (key) => {
    const member = base[key];
    return isFunction(member) && !Object.is(member, base) ? routed(member)(key) : member;
  };
}

/**
 * Gives the mock each member of the base, so that `in` and spreading find the member. An assignment changes only the
 * mock.
 */
function mirrorMembers(target: object, base: Members, read: Read): void {
  const enumerable = new Set(keysOf(base));
  for (const key of isFunction(base) ? enumerable : allKeysOf(base)) {
    Object.defineProperty(target, key, {
      get: () => read(key),
      set(value: unknown) {
        defineMember(target, key, value);
      },
      enumerable: enumerable.has(key),
      configurable: true,
    });
  }
}

/** The own and inherited keys, except those that every object has. */
export function allKeysOf(object: object): MethodKey[] {
  const parent = Reflect.getPrototypeOf(object);
  const inherited = parent && Reflect.getPrototypeOf(parent) ? allKeysOf(parent) : [];
  return [...Reflect.ownKeys(object), ...inherited].filter((key) => key !== 'constructor');
}
