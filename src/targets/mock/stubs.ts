// Keeps what other code has put on a mock, and keeps the mock recording through a stub.
//
// Take `vi.spyOn(sent.target, 'send')`. From then on, reading `send` gives a cover, which is a proxy around the stub.
// The cover has the follower hear the call, and then runs the stub. If the stub passes the call on to the mock's own
// method, that method finds the call among those that are already heard, and so it is recorded only once.
import type { Sequel } from '../../following/cursors.js';
import type { Follower } from '../../following/follower.js';
import type { MethodKey } from '../../pattern/call.js';
import { callerFrame } from '../../stacks.js';
import type { AnyFunction } from '../../values/reflection.js';
import { isJasmineSpy, isRunnerSpy } from '../../values/runner-spies.js';
import { intercept, run, runAnswer, type Invoke } from '../answer.js';

/** Turns a stub's result into what the caller gets, so that a path can go on from it. */
type GoOn = (result: unknown, sequel: Sequel) => unknown;

/** The members of one mock that other code has set or deleted. The values themselves are on the mock's object. */
export class Stubs {
  readonly #follower: Follower;
  readonly #calls: StubCalls;
  readonly #goOn: GoOn;
  readonly #stored = new Set<MethodKey>();
  readonly #deleted = new Set<MethodKey>();
  /** For each member that other code has set, what the mock itself had there. */
  readonly #originals = new Map<MethodKey, PropertyDescriptor | undefined>();
  readonly #covers = new Map<MethodKey, WeakMap<object, AnyFunction>>();
  /** A spy of Jasmine's that has been assigned, and has not been read since. */
  #unread: unknown;

  constructor(follower: Follower, calls: StubCalls, goOn: GoOn) {
    this.#follower = follower;
    this.#calls = calls;
    this.#goOn = goOn;
  }

  has(key: MethodKey): boolean {
    return this.#stored.has(key);
  }

  isDeleted(key: MethodKey): boolean {
    return this.#deleted.has(key);
  }

  originalOf(key: MethodKey): PropertyDescriptor | undefined {
    return this.#originals.get(key);
  }

  noteStored(key: MethodKey, value: unknown, replaced: PropertyDescriptor | undefined): void {
    if (!this.has(key)) this.#originals.set(key, replaced);
    this.noteRestored(key);
    this.#stored.add(key);
    this.#unread = isJasmineSpy(value) ? value : undefined;
  }

  /** The mock has its own member again. */
  noteRestored(key: MethodKey): void {
    this.#stored.delete(key);
    this.#deleted.delete(key);
    this.#calls.forget(this.#follower, key);
  }

  noteDeleted(key: MethodKey): void {
    this.noteRestored(key);
    this.#deleted.add(key);
  }

  /** What the code gets when it reads a stub whose calls must be heard. */
  coverOf(key: MethodKey, stub: AnyFunction): AnyFunction {
    // Jasmine's `spyOn` reads its spy back, and refuses to go on unless it gets the spy itself.
    const isFirstRead = stub === this.#unread;
    this.#unread = undefined;
    if (isFirstRead && /\bspyOn\b(?= \(|@)/.test(callerFrame())) return stub;

    let covers = this.#covers.get(key);
    if (!covers) this.#covers.set(key, (covers = new WeakMap()));
    const known = covers.get(stub);
    if (known) return known;
    const cover = intercept(
      stub,
      (self, args, newTarget) => this.#calls.run(this.#follower, key, stub, [self, args, newTarget], this.#goOn),
      { get: (_, member): unknown => Reflect.get(stub, member) },
    );
    covers.set(stub, cover).set(cover, cover);
    return cover;
  }
}

/** A call that came through a cover, and that the stub has not passed on so far. */
interface CoveredCall {
  readonly follower: Follower;
  readonly key: MethodKey;
  readonly args: unknown[];
  readonly isNew: boolean;
  sequel: Sequel | undefined;
  isHeard: boolean;
  isPassedOn: boolean;
  readonly stub: AnyFunction;
  /** Whether a later call with other arguments can be this call, passed on. */
  readonly mayChange: boolean;
}

/** The calls to the stubs on all the mocks of one target. It makes sure that each call is heard once, and in order. */
export class StubCalls {
  /** The calls that were not passed on, for each method of each mock. */
  #calls = new WeakMap<Follower, Map<MethodKey, CoveredCall[]>>();
  /** The calls whose stub is running, with the innermost first. */
  readonly #running: CoveredCall[] = [];
  /**
   * The call that a hand-written stub is handling, and that the follower has not heard yet. If the stub passes on other
   * arguments, those must be recorded instead. So the follower hears this call only when the stub returns, or when
   * another call comes first.
   */
  #unheard: CoveredCall | undefined;

  /** Lets go of the arguments of the calls so far. */
  clear(): void {
    this.#calls = new WeakMap();
    for (const call of this.#running) if (!call.isPassedOn) this.#callsTo(call.follower, call.key).push(call);
  }

  /** The stub of a method was replaced or removed, so its calls will not be passed on any more. */
  forget(follower: Follower, key: MethodKey): void {
    const unheard = this.#callsTo(follower, key).filter(({ isHeard }) => !isHeard);
    this.#calls.get(follower)?.set(key, unheard);
  }

  /** Hears a call to a mock's own method, unless a cover has done that. */
  hearOnce(follower: Follower, key: MethodKey, args: unknown[], isNew: boolean): Sequel | undefined {
    const call = this.#take(follower, key, args);
    if (call) call.isPassedOn = true;
    if (call === this.#unheard) this.#unheard = undefined;
    this.#hearUnheard();
    return call?.isHeard ? call.sequel : follower.hear(key, args, isNew);
  }

  run(
    follower: Follower,
    key: MethodKey,
    stub: AnyFunction,
    [self, args, newTarget]: Parameters<Invoke>,
    goOn: GoOn,
  ): unknown {
    const caller = this.#runningOn(follower);
    // A stub may wrap the cover of an older stub. That is still one call.
    if (caller?.key === key && caller.stub !== stub) return run(stub, self, args, newTarget);

    this.#hearUnheard();
    const isSpy = isRunnerSpy(stub);
    const call: CoveredCall = {
      follower,
      key,
      stub,
      args: args.slice(),
      isNew: newTarget !== undefined,
      sequel: undefined,
      isHeard: false,
      isPassedOn: false,
      mayChange: !isSpy,
    };
    this.#unheard = call;
    // A strict collector must judge the call before the stub runs.
    if (isSpy || follower.observer.judge?.stopsCalls) this.#hearUnheard();
    if (call.sequel?.refusal) throw call.sequel.refusal;
    this.#callsTo(follower, key).push(call);
    this.#running.unshift(call);
    let result: unknown;
    try {
      result = runAnswer(stub, self, args, newTarget);
    } finally {
      this.#running.shift();
      this.#hearUnheard();
    }
    return call.sequel?.cursors && !call.isPassedOn ? goOn(result, call.sequel) : result;
  }

  #hearUnheard(): void {
    const call = this.#unheard;
    if (!call) return;
    this.#unheard = undefined;
    call.isHeard = true;
    call.sequel = call.follower.hear(call.key, call.args.slice(), call.isNew);
  }

  #callsTo(follower: Follower, key: MethodKey): CoveredCall[] {
    let byKey = this.#calls.get(follower);
    if (!byKey) this.#calls.set(follower, (byKey = new Map<MethodKey, CoveredCall[]>()));
    let calls = byKey.get(key);
    if (!calls) byKey.set(key, (calls = []));
    return calls;
  }

  #runningOn(follower: Follower): CoveredCall | undefined {
    return this.#running.find((call) => call.follower === follower);
  }

  /**
   * Finds the covered call that a stub is passing on. While a stub runs, that is the stub's own call. After the stub has
   * returned, it is a call with the same arguments, or else the oldest call to a hand-written stub.
   */
  #take(follower: Follower, key: MethodKey, args: unknown[]): CoveredCall | undefined {
    const calls = this.#calls.get(follower)?.get(key);
    if (!calls || !follower.expectsCall(key)) return undefined;
    const running = this.#runningOn(follower);
    const call =
      running?.key === key
        ? running
        : (calls.find((one) => areSame(one.args, args)) ?? calls.find((one) => one.mayChange));
    const index = call ? calls.lastIndexOf(call) : -1;
    return index < 0 ? undefined : calls.splice(index, 1)[0];
  }
}

function areSame(one: readonly unknown[], other: readonly unknown[]): boolean {
  return one.length === other.length && one.every((value, index) => Object.is(value, other[index]));
}
