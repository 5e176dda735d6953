// A mock is the object or function that a test passes in place of a dependency. Each step of a path has its own mock.
// members.ts says what a name is, and this file makes the value that the code gets for it.
import {
  byKey,
  laterStepOf,
  throughProperty,
  trailTo,
  type Cursor,
  type Judge,
  type Sequel,
} from '../../following/cursors.js';
import { Follower } from '../../following/follower.js';
import { ITSELF, type Access, type MethodKey } from '../../pattern/call.js';
import {
  defineOwn,
  handled,
  hasMembers,
  ignore,
  IGNORED,
  IDENTITY,
  isFunction,
  keysOf,
  memberOf,
  type AnyFunction,
  type Members,
} from '../../values/reflection.js';
import { isRunnerSpy } from '../../values/runner-spies.js';
import { giverOf, intercept, newTargetOf, run, type Invoke, type NewTarget } from '../answer.js';
import { canBeBase, methodOfBase, peek, PROMISE_FORM } from '../base.js';
import { asInstance, instanceCheck } from '../instances.js';
import { meaningOf } from './members.js';
import { Traps, type Trapped } from './proxy.js';
import { StubCalls, Stubs } from './stubs.js';
import { unknownMember } from './unknown.js';

/** What all the mocks of one target share. */
export class MockFamily {
  /** The `plain` option. */
  readonly isPlain: boolean;
  /** The judge of a strict collector, if an unexpected call on these mocks throws. */
  readonly judge: Judge | undefined;
  /** This is made when the first stub is put on one of the mocks. */
  stubCalls: StubCalls | undefined;

  constructor(isPlain: boolean, judge?: Judge) {
    this.judge = judge;
    this.isPlain = isPlain;
  }

  /** What the code gets for a call's result. That is a mock around the result if a path goes on from it. */
  goOn(result: unknown, sequel: Sequel | undefined): unknown {
    if (!sequel?.cursors) return result;
    // A promise ends a path. But if `returns` gave it, then one chain awaits this step, and another chain goes on from it.
    const isBase = sequel.answer ? hasMembers(result) : canBeBase(result);
    if (isBase) return this.mockAt(sequel.cursors, handled(result as Members));
    if (hasMembers(result)) noteAwaited(sequel.cursors);
    return result;
  }

  mockAt(cursors: readonly Cursor[], base: Members | undefined): Members {
    const mock = new Mock(this, new Follower((cursors[0] as Cursor).observer, cursors), base);
    mock.isResult = true;
    return mock.target;
  }
}

/** What a mock has made for one name. It is kept, so that the name reads the same each time. */
interface Made {
  method?: AnyFunction;
  /** What a strict mock gives for a name that nobody knows. */
  unknown?: AnyFunction;
  /** The mock of a step. */
  step?: Mock;
  /** The mock around an object that other code has put in the place of a step. */
  replacement?: Mock;
  /** For each function that the base has given under this name, the wrapper whose calls are heard. */
  wrappers?: WeakMap<object, AnyFunction>;
}

// A call in the middle of a path makes a mock and a follower. Their fields are only declared, and the constructor sets
// each of them once, because V8 takes much longer over field initialisers.
export class Mock implements Trapped {
  declare readonly target: Members;
  declare readonly object: Members;
  declare readonly follower: Follower;
  declare readonly isPlain: boolean;
  declare readonly isMethod: boolean;
  declare isResult: boolean;
  declare base: Members | undefined;
  declare stubs: Stubs | undefined;
  declare protected readonly family: MockFamily;
  declare isSimple: boolean;
  declare private standIn: Members | undefined;
  /** The steps that lead to the mock of a method, which has no cursor that would know them. */
  declare protected trail: readonly Access[] | undefined;
  declare private made: Map<MethodKey, Made> | undefined;

  /** `method` makes this the mock of a member that can be called as well as read from. */
  constructor(family: MockFamily, follower: Follower, base: Members | undefined, method?: AnyFunction) {
    const { cursors } = follower;
    this.family = family;
    this.follower = follower;
    this.base = base;
    this.stubs = this.standIn = this.trail = this.made = undefined;
    this.isSimple = !base;
    this.isResult = false;
    this.isMethod = method !== undefined && cursors.length === 0;
    this.isPlain = family.isPlain || (this.isMethod && !family.judge);

    const first = cursors[0];
    const only = cursors.length === 1 && !base && !method && (!family.judge || first?.call) ? first?.step : undefined;
    if (only?.args && only.key !== ITSELF && only.key !== '__proto__') {
      // Most mocks are an object with one method, and a call in the middle of a path makes such a mock each time.
      this.object = {};
      this.object[only.key] = this.createMethod(only.key);
      this.target = new Proxy(this.object, new Traps(this));
      return;
    }

    const object = (this.object = (method ?? this.ownFunction() ?? {}) as Members);
    const isBare = this.isPlain && !base && isFunction(object) && cursors.every(({ step }) => step.key === ITSELF);
    this.target = isBare ? object : new Proxy(object, new Traps(this));
    if (base) this.adopt(base);
    for (const cursor of cursors) if (follower.cursorsAt(cursor.step.key)[0] === cursor) this.addStep(cursor.step.key);
    if (cursors.length === 0 && !this.isPlain && !isFunction(object) && !(base && listsMethod(base))) {
      defineOwn(object, IDENTITY, Symbol('unique'));
    }
  }

  get isStrict(): boolean {
    return this.family.judge !== undefined;
  }

  /** More paths go on from this mock. */
  arrive(cursors: readonly Cursor[]): void {
    Reflect.deleteProperty(this.object, IDENTITY);
    for (const [key, arrived] of byKey(this.follower.arrive(cursors))) {
      const { step, replacement } = this.made?.get(key) ?? {};
      const onward = throughProperty(arrived, key);
      for (const mock of [step, replacement]) mock?.arrive(onward);
      const isKnownMethod = Object.hasOwn(this.object, key) && this.isOnlyCalled(key);
      if (!isKnownMethod && !this.stubs?.has(key)) this.addStep(key);
    }
  }

  /** While a declaration runs on this mock, what is read from the mock belongs to the declaration's stand-in. */
  passFor(standIn: Members, declare: () => void): void {
    this.isSimple = false;
    this.standIn = standIn;
    try {
      declare();
    } finally {
      this.standIn = undefined;
      this.isSimple = !this.stubs;
    }
  }

  read(key: MethodKey): unknown {
    if (this.standIn) return this.standIn[key];
    // `await` reads `then`. If the base has that method, its call is heard instead.
    if (key === 'then' && !this.base) noteAwaited(this.follower.cursors);
    switch (meaningOf(this, key)) {
      case 'step':
        return this.readStep(key);
      case 'stored':
        return this.readStored(key);
      case 'base':
        return this.readBase(key);
      case 'unknown':
        return this.readUnknown(key);
      case 'ordinary':
        return Reflect.get(this.object, key, this.target);
    }
  }

  /** Other code sets a member. If it puts back what the mock gave it, that is no stub. */
  define(key: MethodKey, descriptor: PropertyDescriptor): boolean {
    const replaced = Object.getOwnPropertyDescriptor(this.object, key);
    if (!Reflect.defineProperty(this.object, key, descriptor)) return false;
    const stubs = this.startStubs();
    const value: unknown = descriptor.value;
    const original: unknown = (stubs.has(key) ? stubs.originalOf(key) : replaced)?.value;
    const isPutBack = hasMembers(value) && (value === original || Object.is(value, this.made?.get(key)?.method));
    if (isPutBack) stubs.noteRestored(key);
    else stubs.noteStored(key, value, replaced);
    return true;
  }

  /** Other code deletes a member. Deleting a stub brings the method back, which Sinon relies on between two stubs. */
  remove(key: MethodKey): boolean {
    const stubs = this.startStubs();
    const { value } = memberOf(this.object, key);
    const isStub = stubs.has(key) && (isRunnerSpy(value) || methodOfBase(this.base, key) !== undefined);
    if (!Reflect.deleteProperty(this.object, key)) return false;
    const original = isStub && stubs.originalOf(key);
    if (original) Reflect.defineProperty(this.object, key, original);
    if (isStub) stubs.noteRestored(key);
    else stubs.noteDeleted(key);
    return true;
  }

  // Steps

  /** Makes a step an own property, as it would be in a hand-written object. The base is not asked until the step is read. */
  private addStep(key: MethodKey): void {
    if (key !== ITSELF) defineOwn(this.object, key, this.stepOver(key, this.made?.get(key)?.step?.base));
  }

  private readStep(key: MethodKey): unknown {
    const { object, base } = this;
    const member = base ? this.stepOver(key, peek(base, key)) : object[key];
    // A frozen mock refuses the new value, and a proxy must then give the old one.
    if (member !== object[key]) Reflect.defineProperty(object, key, { value: member });
    return object[key];
  }

  /** The value of a step, for which the base has `given`. */
  protected stepOver(key: MethodKey, given: unknown): unknown {
    const made = this.madeFor(key);
    const base = canBeBase(given) ? given : undefined;
    const isOnlyCalled = this.isOnlyCalled(key);
    if (!base && isOnlyCalled) return (made.method ??= this.createStepMethod(key));
    if (!base && given !== undefined) return given;

    const isCallable = isFunction(base) || this.follower.expectsCall(key);
    const { step } = made;
    if (step?.isMethod === isOnlyCalled && isFunction(step.object) === isCallable) {
      // A getter or a proxy may give a new object each time. The step then stays the same mock, and keeps its stubs.
      const isAssigned = !isCallable && base && memberOf(this.base as Members, key).value === base;
      if (step.base !== base && !isAssigned) step.adopt(base);
      if (step.base === base) return step.target;
    }
    return (made.step = this.mockThrough(key, base, isCallable ? this.createMethod(key) : undefined)).target;
  }

  private mockThrough(key: MethodKey, base: Members | undefined, method: AnyFunction | undefined): Mock {
    const cursors = throughProperty(this.follower.cursorsAt(key), key);
    const mock = new Mock(this.family, new Follower(this.follower.observer, cursors), base, method);
    if (mock.isMethod && this.isStrict) mock.trail = [...this.stepsSoFar(), { key, args: undefined }];
    return mock;
  }

  /** On a strict mock, a method inherits from a mock. So `db.raw()` is refused if a chain only calls `db`, at no cost to that call. */
  private createStepMethod(key: MethodKey): AnyFunction {
    const method = this.createMethod(key);
    if (!this.isStrict || this.isPlain) return method;
    return Object.setPrototypeOf(method, this.mockThrough(key, undefined, functionFor(ignore)).target) as AnyFunction;
  }

  protected stepsSoFar(): readonly Access[] {
    return this.trail ?? trailTo(this.follower.cursors[0]);
  }

  private isOnlyCalled(key: MethodKey): boolean {
    return this.follower.cursorsAt(key).every(isAtCall);
  }

  protected adopt(base: Members | undefined): void {
    this.base = base;
    this.isSimple = false;
    const { object } = this;
    if (!isFunction(object) || !base) return;
    // With a class's prototype, `instanceof` and `extends` work on the mock of that class.
    if (isFunction(base)) Reflect.set(object, 'prototype', memberOf(base, 'prototype').value ?? object.prototype);
    else for (const key of ['name', 'length']) if (key in base) Reflect.deleteProperty(object, key);
  }

  // The other names

  /** Data is given as it is. A function is wrapped, so that its calls are heard and it keeps its own properties. */
  private readBase(key: MethodKey): unknown {
    const member = this.base?.[key];
    // Every name of `ignored()` gives that same value, and a call to such a name is no call to this mock.
    if (member === this.base && !this.base?.[IGNORED]) return this.target;
    if (!isFunction(member)) return member;
    const wrappers = (this.madeFor(key).wrappers ??= new WeakMap());
    let wrapper = wrappers.get(member);
    if (!wrapper) {
      this.follower.includeMethod(key);
      wrappers.set(member, (wrapper = intercept(member, (...call) => this.call(key, ...call))));
    }
    return wrapper;
  }

  /** A name that nobody knows is a method. Its calls are noted for failure messages. */
  protected readUnknown(key: MethodKey): unknown {
    const made = this.madeFor(key);
    if (made.method) return made.method;
    const { follower, family } = this;
    if (family.judge) {
      return (made.unknown ??= unknownMember(this.stepsSoFar(), key, (trail) => {
        const error = family.judge?.refuseName(trail, follower.cursors);
        if (error) throw error;
      }));
    }
    follower.includeMethod(key);
    follower.observer.uncalled?.add(key);
    return (made.method = this.createMethod(key));
  }

  /** What the code gets for a member that other code has set. If the member is on a path, its calls are still heard. */
  private readStored(key: MethodKey): unknown {
    const { follower, object } = this;
    const member: unknown = Reflect.get(object, key, this.target);
    // A proxy must give the very value of a frozen property.
    const { configurable, writable } = Object.getOwnPropertyDescriptor(object, key) ?? {};
    if (!canBeBase(member) || (configurable === false && writable === false)) return member;

    // Under an unknown name, a plain function is more likely a handler that the code stores than a stub.
    if (isFunction(member) && (isRunnerSpy(member) || methodOfBase(this.base, key))) follower.includeMethod(key);
    const isHeard = follower.expectsCall(key) || (this.isStrict && laterStepOf(follower.cursors, key) !== undefined);
    const cover = isFunction(member) && isHeard ? this.stubs?.coverOf(key, member) : undefined;
    if (this.isOnlyCalled(key) || Object.is(cover, member)) return cover ?? member;

    const made = this.madeFor(key);
    if (made.replacement?.base !== member && made.replacement?.target !== member) {
      const method = isFunction(member) ? functionFor((...call) => run(cover ?? member, ...call)) : undefined;
      made.replacement = this.mockThrough(key, member, method);
    }
    return made.replacement.target;
  }

  protected madeFor(key: MethodKey): Made {
    let made = (this.made ??= new Map<MethodKey, Made>()).get(key);
    if (!made) this.made.set(key, (made = {}));
    return made;
  }

  private startStubs(): Stubs {
    this.isSimple = false;
    const calls = (this.family.stubCalls ??= new StubCalls());
    return (this.stubs ??= new Stubs(this.follower, calls, (result, sequel) => this.goOn(result, sequel)));
  }

  // Calls

  /** Every call to a method of the mock comes here. */
  protected call(key: MethodKey, self: unknown, args: unknown[], newTarget: NewTarget): unknown {
    const { follower, base } = this;
    const { stubCalls } = this.family;
    const heardKey = key === PROMISE_FORM ? ITSELF : key;
    // The array may become an event, and the base must not see what the test does to that event.
    const heard = base ? args.slice() : args;
    if (this.made) follower.observer.uncalled?.delete(key);
    const isNew = newTarget !== undefined;
    const sequel = stubCalls
      ? stubCalls.hearOnce(follower, heardKey, heard, isNew)
      : follower.hear(heardKey, heard, isNew);
    if (!sequel && !base) return undefined;
    if (sequel?.refusal) throw sequel.refusal;
    const give = (base ?? sequel?.answer) && giverOf(base, key, sequel);
    if (give) return this.goOn(give(self, args, newTarget), sequel);
    return sequel?.cursors && this.family.mockAt(sequel.cursors, undefined);
  }

  /** Turns what the base, `returns` or a stub gave into what the caller gets. */
  private goOn(result: unknown, sequel: Sequel | undefined): unknown {
    // If the caller got the base itself, its later calls would not be recorded.
    if (result !== this.target && !(this.base && result === this.base)) return this.family.goOn(result, sequel);
    if (sequel?.cursors) this.arrive(sequel.cursors);
    this.isResult = true;
    return this.target;
  }

  protected createMethod(key: MethodKey): AnyFunction {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the method has a `this` of its own
    const mock = this;
    return function method(...args): unknown {
      const named = new.target as AnyFunction | undefined;
      const result = mock.call(key, this, args, newTargetOf(named, method));
      if (!named || !hasMembers(result)) return result;
      Reflect.defineProperty(method, Symbol.hasInstance, { value: instanceCheck(), configurable: true });
      return asInstance(result, method, named);
    };
  }

  /** The mock is a function if its base is one, or if a path calls it directly. */
  private ownFunction(): AnyFunction | undefined {
    const { base, isPlain } = this;
    const directCalls = this.follower.cursorsAt(ITSELF);
    const directCall = directCalls[0];
    if (!directCall && !isFunction(base)) return undefined;
    const method = this.createMethod(ITSELF);
    // An open mock answers every name, so as a function it is a method, which has no `prototype` and refuses `new`.
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it passes its own `this` on
    const { call } = {
      call(this: unknown, ...args: unknown[]): unknown {
        return method.apply(this, args);
      },
    };
    // Some callers choose how to call a function by its `length`. Without a pattern it is 0, as for `vi.fn()`.
    const pattern = directCall?.step.pattern;
    const declared = !pattern || (pattern.takesAll && isPlain) ? 0 : pattern.args.length;
    const length = isFunction(base) && typeof base.length === 'number' ? base.length : declared;
    const mayBeClass = base !== undefined || isPlain || directCalls.some(({ step }) => step.isNew);
    return Object.defineProperties(mayBeClass ? method : call, { length: { value: length }, name: { value: '' } });
  }
}

function functionFor(invoke: Invoke): AnyFunction {
  return function method(...args): unknown {
    return invoke(this, args, newTargetOf(new.target, method));
  };
}

function noteAwaited(cursors: readonly Cursor[]): void {
  for (const cursor of cursors) cursor.observer.judge?.noteAwaited(cursor);
}

function isAtCall({ step }: Cursor): boolean {
  return step.args !== undefined;
}

function listsMethod(base: Members): boolean {
  return keysOf(base).some((key) => isFunction(memberOf(base, key).value));
}
