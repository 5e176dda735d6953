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
 * A mock for an object type. After `combiner.accept(it)`, each matching call on it fills the combiner's captors.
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
  /** Set while a declaration runs: a call is then a pattern, and no event. */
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
        // The code under test might swallow it, so `getValue` throws it instead.
        for (const captor of captors) captor.spoil(exception);
      }
    });
  };
  return Object.defineProperty(target, ATTACH, { value: attach }) as Target;
}

interface MockPlan {
  /** Is asked once for each method, declared or not. */
  readonly listenerFor: (key: MethodKey) => CallListener;
  readonly base?: Members | undefined;
  /** Makes the mock a function of this `length`, by which some callers choose how to call it. */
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

/** What a test passes in place of a listener. */
export function createMock({ listenerFor, base, arity, plain, answersToAll }: MockPlan): Mock {
  /** A caller that chains its calls must stay on the mock, or the later ones would be missed. */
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

/** An open function is an arrow, which has no `prototype`. Any other may stand for a class. */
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

/** Gives the member for a key that an open object lacks. For a key that is not ordinary, it may decline with `undefined`. */
type Fallback = (key: MethodKey, isOrdinary: boolean) => unknown;

/** A hidden property and not a WeakMap, so that it is also found through an heir or a framework's proxy. */
const FALLBACK: typeof MOCK = MOCK;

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
function createOpenObject(fallback: Fallback, fn?: AnyFunction): object {
  const object = (fn ? Object.setPrototypeOf(fn, FUNCTION_PROTOTYPE) : Object.create(OBJECT_PROTOTYPE)) as object;
  return Object.defineProperty(object, FALLBACK, { value: fallback, configurable: true });
}

function defineMember(object: object, key: MethodKey, value: unknown): void {
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Names that tools read to learn what a value is. A method by such a name would be a false claim. */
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
 * Node takes a function with `listener` or `deref` for a wrapper, Express one with `handle` for an app,
 * and socket.io one with `withError` for a callback that wants an error first.
 */
const FUNCTION_PROTOCOLS = new Set(['listener', 'deref', 'handle', 'withError', 'prototype']);

/** Under this key a function keeps the form of it that `util.promisify` gives out. */
export const PROMISE_FORM = Symbol.for('nodejs.util.promisify.custom');

/** `$$typeof`, `@@observable`, `__esModule` and their like. */
const MARKER = /^(?:\$\$|@@|__)/;

/**
 * Whether a mock may answer this key with a method that nobody declared.
 * Symbols are how libraries mark objects as their own, so it never may for one.
 */
function isOrdinaryMethod(key: string | symbol, prototype: object): boolean {
  if (typeof key === 'symbol' || key in prototype || PROTOCOLS.has(key) || MARKER.test(key)) return false;
  return !(prototype === Function.prototype && FUNCTION_PROTOCOLS.has(key));
}

type Read = (key: MethodKey) => unknown;

/** Runs the base's method with the base as `this`. A base that is the function itself gets the caller's. */
export function callBase(base: Members, key: MethodKey, callersThis: unknown, args: unknown[]): unknown {
  const [real, self] = key === ITSELF ? [base, callersThis] : [base[key], base];
  return isFunction(real) ? Reflect.apply(real, self, args) : undefined;
}

/** As `new`. A method or an arrow function cannot be called so, and just gives the instance, if it returns one. */
export function construct(creator: unknown, args: unknown[], newTarget: AnyFunction): object {
  if (isConstructor(creator)) return Reflect.construct(creator, args, newTarget) as object;
  const made = isFunction(creator) ? creator(...args) : undefined;
  return hasMembers(made) ? made : {};
}

function isConstructor(value: unknown): value is AnyFunction {
  return isFunction(value) && !outcomeOf(() => Reflect.construct(Object, [], value)).threw;
}

/** Reads the base's data as it is, and its methods so that calling one goes through the mock's. */
function memberReader(base: Members, methodFor: (key: MethodKey) => AnyFunction): Read {
  // A proxy and not a wrapper: a spy or a class in the base keeps its own properties.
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

/** Gives the mock each member of the base, so that `in` and spreading find it. Assigning leaves the base alone. */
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

/** Own and inherited keys, short of those that every object has. */
export function allKeysOf(object: object): MethodKey[] {
  const parent = Reflect.getPrototypeOf(object);
  const inherited = parent && Reflect.getPrototypeOf(parent) ? allKeysOf(parent) : [];
  return [...Reflect.ownKeys(object), ...inherited].filter((key) => key !== 'constructor');
}
