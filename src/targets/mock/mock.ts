// A mock is the object or function that a test passes in place of a dependency. Each step of a path has its own mock.
import { ATTACH, type Attach } from '../../chain/event-combiner.js';
import { ITSELF, type MethodKey } from '../../pattern/call.js';
import { recordPath } from '../../pattern/declaration.js';
import type { Step } from '../../pattern/path.js';
import {
  getterOf,
  IDENTITY,
  isFunction,
  keysOf,
  memberOf,
  memoize,
  MOCK,
  type AnyFunction,
  type Members,
} from '../../values/reflection.js';
import {
  allKeysOf,
  canBeBase,
  construct,
  DIRECTLY,
  methodOfBase,
  PROMISE_FORM,
  thisFor,
  type NewTarget,
} from '../base.js';
import { Covers, hearUnheard } from './stubs.js';
import {
  Follower,
  routeOf,
  startOf,
  throughProperty,
  type Cursor,
  type Observer,
  type Sequel,
} from '../../following/follower.js';
import { isOrdinaryMethod } from './members.js';
import { isRunnerSpy } from '../../values/runner-spies.js';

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
  const root = new Mock(new Follower(FILLS_CAPTORS, []), undefined, false);
  const attach: Attach = (captors, declare, extras) => {
    const declareOnMock = (standIn: Members): void => {
      root.standIn = standIn;
      try {
        declare();
      } finally {
        root.standIn = undefined;
      }
    };
    root.arrive([startOf(routeOf(recordPath(captors, declareOnMock, root.target), extras))]);
  };
  return Object.defineProperty(root.target, ATTACH, { value: attach }) as Target;
}

/** The observer of `mock()`, which keeps no events. The follower has already filled the captors. */
const FILLS_CAPTORS: Observer = {
  isOpen: true,
  keep: () => true,
  noteException(exception, route) {
    // The code under test might swallow the exception, so `getValue` throws it later instead.
    for (const captor of route?.captors ?? []) captor.spoil(exception);
  },
};

/** Builds one mock and answers its calls. The mock is a proxy, and this class is also the handler of that proxy. */
export class Mock implements ProxyHandler<Members> {
  /** The trap for reading a member. V8 finds an own property of the handler sooner than an inherited one. */
  readonly get = this.#read;
  readonly target: Members;
  /** This is set while a declaration runs on the mock. What is read from the mock then belongs to the declaration. */
  standIn: Members | undefined;
  /** The object behind the proxy, which has the declared members and those of the base. */
  readonly #object: Members;
  readonly #follower: Follower;
  readonly #base: Members | undefined;
  /** Whether the mock has no method that is neither declared nor in the base. */
  readonly #isPlain: boolean;
  /** The methods that were made for names that no path had declared. */
  #undeclared: Map<MethodKey, AnyFunction> | undefined;
  /** The mocks of the properties that are on a path. */
  #properties: Map<MethodKey, Mock> | undefined;
  /** For each member that other code has set or deleted, what the mock itself had there. */
  #originals: Map<MethodKey, PropertyDescriptor | undefined> | undefined;
  #covers: Covers | undefined;
  /** The mocks for the objects that other code has put in the place of a property on a path. */
  #replacements: Map<MethodKey, Mock> | undefined;
  #routed: ((member: AnyFunction) => (key: MethodKey) => AnyFunction) | undefined;

  /** `method` makes this the mock of a member that one path calls, and that another path reads a member of. */
  constructor(follower: Follower, base: Members | undefined, isPlain: boolean, method?: AnyFunction) {
    this.#follower = follower;
    this.#base = base;
    this.#isPlain = isPlain;
    const { cursors } = follower;
    const object = (this.#object = (method ?? this.#ownFunction() ?? {}) as Members);
    const isBare = isPlain && cursors.every(({ step }) => step.key === ITSELF) && isFunction(object);
    this.target = isBare ? object : new Proxy(object, this);

    if (base) this.#mirror(base);
    for (let index = 0; index < cursors.length; index++) this.#declare((cursors[index] as Cursor).step);
    if (cursors.length === 0 && !isPlain && !isFunction(object) && !(base && listsMethod(base))) {
      defineMember(object, IDENTITY, Symbol('unique'));
    }
  }

  /** More paths go on from this mock. */
  arrive(cursors: readonly Cursor[]): void {
    Reflect.deleteProperty(this.#object, IDENTITY);
    const known = this.#follower.cursors;
    for (const { step } of this.#follower.arrive(cursors)) {
      const isDeclared = step.args && known.some((old) => old.step.key === step.key && old.step.args);
      if (!isDeclared || !Object.hasOwn(this.#object, step.key)) this.#declare(step);
    }
  }

  /** Gives the result of a call that the follower has heard. `newTarget` is set for a call with `new`. */
  respond(key: MethodKey, sequel: Sequel | undefined, self: unknown, args: unknown[], newTarget?: NewTarget): unknown {
    const base = this.#base;
    const giver = sequel?.answer ?? methodOfBase(base, key);
    if (!giver) return sequel?.cursors && this.#mockAt(sequel.cursors, undefined);
    if (newTarget) return this.#goOn(construct(giver, args, newTarget), sequel);
    return this.#goOn(Reflect.apply(giver, sequel?.answer ? self : thisFor(base, key, self), args), sequel);
  }

  hasBaseMethod(key: MethodKey): boolean {
    return methodOfBase(this.#base, key) !== undefined;
  }

  #read(object: Members, key: MethodKey): unknown {
    if (this.standIn) return this.standIn[key];
    const member = object[key];
    if (this.#originals?.has(key) && key in object) return this.#inPlaceOf(key, member);
    if (member !== undefined || this.#isPlain || key in object) return member;
    if (!isOrdinaryMethod(key, isFunction(object))) return undefined;
    return this.#base && key in this.#base ? this.#readBase(this.#base, key) : this.#methodFor(key);
  }

  /** The trap for `in`. */
  has(object: Members, key: MethodKey): boolean {
    return key in object || (key === MOCK && !this.#isPlain);
  }

  /** The trap for reading a descriptor. A method of the base is behind a getter, but Sinon and node:test need a value. */
  getOwnPropertyDescriptor(object: Members, key: MethodKey): PropertyDescriptor | undefined {
    const own = Object.getOwnPropertyDescriptor(object, key);
    const base = this.#base;
    const isMirrored = own?.get && own.configurable && base && !this.#originals?.has(key) && !getterOf(base, key);
    if (!isMirrored || !this.hasBaseMethod(key)) return own;
    return { value: object[key], writable: true, enumerable: own.enumerable ?? false, configurable: true };
  }

  /** The trap for `Object.defineProperty`, and for an assignment. */
  defineProperty(object: Members, key: MethodKey, descriptor: PropertyDescriptor): boolean {
    this.#noteChange(key);
    return Reflect.defineProperty(object, key, descriptor);
  }

  /** The trap for `delete`. Sinon deletes its spy and sets it again, and expects the method to be there in between. */
  deleteProperty(object: Members, key: MethodKey): boolean {
    this.#noteChange(key);
    const original = this.#originals?.get(key);
    if (original && isRunnerSpy(memberOf(object, key).value)) return Reflect.defineProperty(object, key, original);
    return Reflect.deleteProperty(object, key);
  }

  #noteChange(key: MethodKey): void {
    if (key === ATTACH) return;
    const originals = (this.#originals ??= new Map<MethodKey, PropertyDescriptor | undefined>());
    if (!originals.has(key)) originals.set(key, Object.getOwnPropertyDescriptor(this.#object, key));
    this.#covers?.forget(key);
  }

  /** What the code gets for a member that was set from outside. If the member is on a path, its calls are still heard. */
  #inPlaceOf(key: MethodKey, member: unknown): unknown {
    const isOwn = [
      this.#originals?.get(key)?.value,
      this.#undeclared?.get(key),
      this.#properties?.get(key)?.target,
    ].includes(member);
    if (isOwn || !canBeBase(member)) return member;
    // A proxy must give the very value of a frozen property.
    const { configurable, writable } = Object.getOwnPropertyDescriptor(this.#object, key) ?? {};
    if (configurable === false && writable === false) return member;

    const follower = this.#follower;
    // Under an unknown name, a plain function is more likely a handler that the code stores than a stub.
    if (isFunction(member) && (isRunnerSpy(member) || this.hasBaseMethod(key))) this.#routeAny(key);
    const cover = isFunction(member) && follower.expectsCall(key) ? this.#coverOf(key, member) : undefined;
    const cursors = throughProperty(follower.cursors, key);
    if (cursors.length === 0) return cover ?? member;

    let replacement = (this.#replacements ??= new Map<MethodKey, Mock>()).get(key);
    if (!replacement || (replacement.#base !== member && replacement.target !== member)) {
      const method: AnyFunction | undefined =
        cover &&
        function (...args) {
          return cover.apply(this, args);
        };
      replacement = new Mock(new Follower(follower.observer, cursors), member, this.#isPlain, method);
      this.#replacements.set(key, replacement);
    }
    return replacement.target;
  }

  #coverOf(key: MethodKey, stub: AnyFunction): AnyFunction {
    this.#covers ??= new Covers(this.#follower, (result, sequel) =>
      sequel?.cursors ? this.#goOn(result, sequel) : result,
    );
    return this.#covers.coverOf(key, stub);
  }

  /** If the calls to every method are recorded, this starts doing so for one more name. */
  #routeAny(key: MethodKey): void {
    const follower = this.#follower;
    const route = follower.expectsCall(key) ? undefined : follower.observer.routeFor?.(key);
    if (route) follower.cursors = [...follower.cursors, startOf(route)];
  }

  /** Turns what the base or `returns` gave into what the caller gets. */
  #goOn(result: unknown, sequel: Sequel | undefined): unknown {
    const cursors = sequel?.cursors;
    // If the caller got the base itself, its later calls would not be recorded.
    if (result === this.target || (this.#base && result === this.#base)) {
      if (cursors) this.arrive(cursors);
      return this.target;
    }
    return cursors && canBeBase(result) ? this.#mockAt(cursors, result) : result;
  }

  #mockAt(cursors: readonly Cursor[], base: Members | undefined): Members {
    return new Mock(new Follower(this.#follower.observer, cursors), base, this.#isPlain).target;
  }

  /** The mock is a function if its base is one, or if a path calls it directly. */
  #ownFunction(): AnyFunction | undefined {
    const base = this.#base;
    const directCall = this.#follower.cursors.find(({ step }) => step.key === ITSELF)?.step;
    if (!directCall && !isFunction(base)) return undefined;
    const method = this.#createMethod(ITSELF);
    // An open mock answers every name, so as a function it is a method, which has no `prototype`.
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it passes its own `this` on
    const { call } = {
      call(this: unknown, ...args: unknown[]): unknown {
        return method.apply(this, args);
      },
    };
    // Some callers choose how to call a function by its `length`. Without a pattern it is 0, as for `vi.fn()`.
    const pattern = directCall?.pattern;
    const length = isFunction(base)
      ? base.length
      : !pattern || (pattern.takesAll && this.#isPlain)
        ? 0
        : pattern.args.length;
    return Object.defineProperties(base || this.#isPlain ? method : call, {
      length: { value: length },
      name: { value: '' },
    });
  }

  /** Makes a step's member an own property, as it would be in a hand-written object. */
  #declare({ key, args }: Step): void {
    if (key === ITSELF) return;
    const { cursors } = this.#follower;
    const isOnlyMethod = args && (cursors.length === 1 || !cursors.some(({ step }) => step.key === key && !step.args));
    const member = isOnlyMethod ? (this.#undeclared?.get(key) ?? this.#createMethod(key)) : this.#propertyFor(key);
    // An assignment is much faster than `defineProperty`, and a call in the middle of a path makes a mock each time.
    if (key in this.#object) defineMember(this.#object, key, member);
    else this.#object[key] = member;
  }

  #propertyFor(key: MethodKey): unknown {
    const follower = this.#follower;
    const cursors = throughProperty(follower.cursors, key);
    const given = this.#base?.[key];
    if (given !== undefined && !canBeBase(given)) return given;
    const isCalled = follower.expectsCall(key);
    let property = (this.#properties ??= new Map<MethodKey, Mock>()).get(key);
    if (property && (!isCalled || isFunction(property.target))) property.arrive(cursors);
    else {
      const method = isCalled || isFunction(given) ? this.#createMethod(key) : undefined;
      property = new Mock(new Follower(follower.observer, cursors), given, this.#isPlain, method);
      this.#properties.set(key, property);
    }
    return property.target;
  }

  #createMethod(key: MethodKey): AnyFunction {
    const follower = this.#follower;
    const heardKey = key === PROMISE_FORM ? ITSELF : key;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the method has a `this` of its own
    const mock = this;
    return function method(...args): unknown {
      // The array may become an event, and the base must not see what the test does to that event.
      const heard = mock.#base ? args.slice() : args;
      if (!mock.#covers) hearUnheard();
      const sequel = mock.#covers ? mock.#covers.hearOnce(heardKey, heard) : follower.hear(heardKey, heard);
      if (!sequel && !mock.#base) return undefined;
      const newTarget = new.target as AnyFunction | undefined;
      const isDirect = newTarget === method || Object.is(newTarget, mock.target);
      return mock.respond(key, sequel, this, args, isDirect ? DIRECTLY : newTarget);
    };
  }

  /** The method for a name that no path declares. Its calls are noted for failure messages. */
  #methodFor(key: MethodKey): AnyFunction {
    const made = this.#undeclared?.get(key);
    if (made) return made;
    const { uncalled } = this.#follower.observer;
    this.#routeAny(key);
    const method = this.#createMethod(key);
    let isCalled = key === PROMISE_FORM;
    if (!isCalled) uncalled?.add(key);
    const noting: AnyFunction = function (...args) {
      if (!isCalled) uncalled?.delete(key);
      isCalled = true;
      const newTarget = new.target as AnyFunction | undefined;
      return newTarget
        ? (Reflect.construct(method, args, newTarget === noting ? method : newTarget) as unknown)
        : method.apply(this, args);
    };
    (this.#undeclared ??= new Map()).set(key, noting);
    return noting;
  }

  /** Data is returned as it is. A method is returned so that calling it goes through the mock, and is recorded. */
  #readBase(base: Members, key: MethodKey): unknown {
    const member = base[key];
    if (member === base) return this.target;
    if (!isFunction(member)) return member;
    // This is a proxy and not a wrapper function, so that a spy or a class in the base keeps its own properties.
    this.#routed ??= memoize((fn: AnyFunction) =>
      memoize((name: MethodKey) => {
        const proxy: AnyFunction = new Proxy(fn, {
          apply: (_, __, args: unknown[]) => this.#methodFor(name)(...args),
          construct: (_, args, newTarget) => {
            const method = this.#methodFor(name);
            return Reflect.construct(method, args, newTarget === proxy ? method : newTarget) as object;
          },
        });
        return proxy;
      }),
    );
    return this.#routed(member)(key);
  }

  /** Gives the mock each member of the base, so that `in` and spreading find it. An assignment changes only the mock. */
  #mirror(base: Members): void {
    const enumerable = new Set(keysOf(base));
    for (const key of isFunction(base) ? enumerable : allKeysOf(base)) {
      Object.defineProperty(this.#object, key, {
        get: () => this.#readBase(base, key),
        set: (value: unknown) => {
          defineMember(this.target, key, value);
        },
        enumerable: enumerable.has(key),
        configurable: true,
      });
    }
  }
}

function listsMethod(base: Members): boolean {
  return keysOf(base).some((key) => isFunction(memberOf(base, key).value));
}

function defineMember(object: object, key: MethodKey, value: unknown): void {
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}
