// Keeps a mock recording after the test has put its own function on one of the mock's methods.
//
// Take `vi.spyOn(sent.target, 'send')`. From then on, reading `send` gives a cover, which is a proxy around the stub.
// The cover has the follower hear the call, and then runs the stub. If the stub passes the call on to the mock's own
// method, that method finds the call among those that are already heard, and so it is recorded only once.
import type { MethodKey } from '../../pattern/call.js';
import type { AnyFunction } from '../../values/reflection.js';
import type { Follower, Sequel } from '../../following/follower.js';
import { isRunnerSpy } from '../../values/runner-spies.js';

/** A call that came through a cover, and that the stub has not passed on so far. */
interface CoveredCall {
  readonly key: MethodKey;
  readonly args: unknown[];
  readonly follower: Follower;
  sequel: Sequel | undefined;
  isHeard: boolean;
  isPassedOn: boolean;
  readonly stub: AnyFunction;
  /** Whether a later call with other arguments can be this call, passed on. */
  readonly mayChange: boolean;
}

/**
 * The call that a hand-written stub is handling, and that the follower has not heard yet. If the stub passes on other
 * arguments, those must be recorded instead. So the follower hears this call only when the stub returns, or when another
 * call on a mock comes first.
 */
let unheard: CoveredCall | undefined;

/** Every method of a mock calls this first, so that the events stay in the order of the calls. */
export function hearUnheard(): void {
  const call = unheard;
  if (!call) return;
  unheard = undefined;
  call.isHeard = true;
  call.sequel = call.follower.hear(call.key, call.args.slice());
}

/** The covers of one mock. */
export class Covers {
  readonly #follower: Follower;
  /** Turns a stub's result into what the caller gets, so that a path can go on from it. */
  readonly #goOn: (result: unknown, sequel: Sequel | undefined) => unknown;
  readonly #covers = new Map<MethodKey, WeakMap<object, AnyFunction>>();
  #calls: CoveredCall[] = [];
  /** The calls whose stub is running, with the innermost last. */
  readonly #running: CoveredCall[] = [];

  constructor(follower: Follower, goOn: (result: unknown, sequel: Sequel | undefined) => unknown) {
    this.#follower = follower;
    this.#goOn = goOn;
  }

  coverOf(key: MethodKey, stub: AnyFunction): AnyFunction {
    let covers = this.#covers.get(key);
    if (!covers) this.#covers.set(key, (covers = new WeakMap()));
    const known = covers.get(stub);
    if (known) return known;
    const cover: AnyFunction = new Proxy(stub, {
      apply: (_, self, args: unknown[]) => this.#run(key, stub, args, () => Reflect.apply(stub, self, args)),
      construct: (_, args: unknown[], newTarget) =>
        this.#run(key, stub, args, () =>
          Reflect.construct(stub, args, newTarget === cover ? stub : newTarget),
        ) as object,
      get: (_, member): unknown => Reflect.get(stub, member),
    });
    covers.set(stub, cover).set(cover, cover);
    return cover;
  }

  /** The stub of a method was replaced or removed, so its calls will not be passed on any more. */
  forget(key: MethodKey): void {
    this.#calls = this.#calls.filter((call) => call.key !== key || call === unheard);
  }

  /** Hears a call to the mock's own method, unless a cover has done that. */
  hearOnce(key: MethodKey, args: unknown[]): Sequel | undefined {
    const call = this.#take(key, args);
    if (call) call.isPassedOn = true;
    if (call && call === unheard) unheard = undefined;
    hearUnheard();
    return call?.isHeard ? call.sequel : this.#follower.hear(key, args);
  }

  /**
   * Finds the covered call that a stub is passing on. While a stub runs, that is the stub's own call. After the stub has
   * returned, it is a call with the same arguments, or else the oldest call to a hand-written stub.
   */
  #take(key: MethodKey, args: unknown[]): CoveredCall | undefined {
    const calls = this.#calls;
    const running = this.#running.at(-1);
    const call =
      running?.key === key
        ? running
        : (calls.find((one) => one.key === key && areSame(one.args, args)) ??
          calls.find((one) => one.key === key && one.mayChange));
    const index = call ? calls.lastIndexOf(call) : -1;
    return index < 0 ? undefined : calls.splice(index, 1)[0];
  }

  #run(key: MethodKey, stub: AnyFunction, args: unknown[], runStub: () => unknown): unknown {
    const caller = this.#running.at(-1);
    // A stub may wrap the cover of an older stub. That is still one call.
    if (caller?.key === key && caller.stub !== stub) return runStub();

    hearUnheard();
    const isSpy = isRunnerSpy(stub);
    const follower = this.#follower;
    const call: CoveredCall = {
      key,
      stub,
      args: args.slice(),
      follower,
      sequel: undefined,
      isHeard: false,
      isPassedOn: false,
      mayChange: !isSpy,
    };
    this.#calls.push((unheard = call));
    if (isSpy) hearUnheard();
    this.#running.push(call);
    let result: unknown;
    try {
      result = runStub();
    } finally {
      this.#running.pop();
      hearUnheard();
    }
    return call.isPassedOn ? result : this.#goOn(result, call.sequel);
  }
}

function areSame(one: readonly unknown[], other: readonly unknown[]): boolean {
  return one.length === other.length && one.every((value, index) => Object.is(value, other[index]));
}
