// Follows paths on real objects, for the `spyOn` option. The code under test gets the very objects that it would get
// unwatched. Each object on a path has spies on the methods that come next.
import { badInput, mustBe } from '../../errors.js';
import { ITSELF, printKey, printPath, type MethodKey } from '../../pattern/call.js';
import { printValue } from '../../printing/print.js';
import { forLater } from '../../stacks.js';
import type { Cleanup } from '../../types/basics.js';
import { hasMembers, isFunction, isPlainObject, keysOf, type Members } from '../../values/reflection.js';
import { allKeysOf, canBeBase, type NewTarget } from '../base.js';
import { Follower, throughProperty, type Cursor, type Observer, type Sequel } from '../../following/follower.js';
import type { HiddenCalls } from './hidden-calls.js';
import { Mock } from '../mock/mock.js';
import { spyOnMethod, watchGetter, type Reply } from './spy.js';

/** One real object on a path. */
interface Watched {
  readonly object: Members;
  readonly follower: Follower;
  /** Whether the target leads to this object by properties alone. */
  readonly isAtStart: boolean;
  readonly spied: Set<MethodKey>;
  /** The properties whose getter is watched. */
  readonly getters: Set<MethodKey>;
  /** For each method whose real code must not run, the mock that answers in its place. */
  readonly replaced: Map<MethodKey, Mock>;
}

/** One spied method, and what is known of the calls that never reached its spy. */
interface SpiedMethod {
  readonly key: MethodKey;
  readonly hidden: HiddenCalls;
  /** The hidden calls that came before the collector was made or cleared. */
  earlier: number;
  /** The number of hidden calls when the spy was taken off. */
  final?: number;
}

/** A path can lead to any number of objects, so a read checks only this many of the first spies, and as many of the latest. */
const CHECKED_SPIES = 100;

export class RealTarget {
  readonly #observer: Observer;
  readonly #hold: (cleanup: Cleanup) => void;
  readonly #watched = new WeakMap<object, Watched>();
  readonly #methods: SpiedMethod[] = [];

  /** `hold` receives each cleanup as soon as it is needed, so that a refusal leaves nothing spied on. */
  constructor(observer: Observer, hold: (cleanup: Cleanup) => void) {
    this.#observer = observer;
    this.#hold = hold;
  }

  /** Starts following on the target, or on one of its properties. It throws if a path cannot be followed there. */
  start(object: Members, cursors: readonly Cursor[], base: Members | undefined): void {
    const watched = this.#watchedOf(object, true);
    const arrived = watched.follower.arrive(cursors);
    const answered = arrived.filter(({ step, route }) => step.args && route.answer).map(({ step }) => step.key);
    const replaced = [...answered, ...(base ? replacedKeys(object, base, arrived) : [])];
    if (replaced.length > 0) {
      const mock = new Mock(watched.follower, base, false);
      for (const key of replaced) watched.replaced.set(key, mock);
    }
    this.#spyOnNext(watched, arrived, base);
    for (const key of replaced) this.#spy(watched, key);
  }

  /** The error for a stub that has kept calls from this collector, if there is one. */
  findHiddenCalls(): Error | undefined {
    const method = this.#checked().find(({ hidden, earlier, final }) => (final ?? hidden.count()) > earlier);
    if (!method) return undefined;
    const name = printKey(method.key);
    return badInput(
      `a stub has replaced ${name} since the collector spied on it, so calls to ${name} were not recorded: ` +
        "give the result in the collector's `base` option and remove the stub, or make the stub before the collector",
    );
  }

  /** The methods whose spy is no longer in place. */
  findReplaced(): Set<MethodKey> {
    const replaced = this.#checked().filter(
      ({ hidden, final }) => final === undefined && hidden.findReplacement() !== undefined,
    );
    return new Set(replaced.map(({ key }) => key));
  }

  /** `clear()` forgets the hidden calls too. */
  clear(): void {
    for (const method of this.#checked()) method.earlier = method.final ?? method.hidden.count();
  }

  #checked(): SpiedMethod[] {
    const methods = this.#methods;
    return methods.length > 2 * CHECKED_SPIES
      ? [...methods.slice(0, CHECKED_SPIES), ...methods.slice(-CHECKED_SPIES)]
      : methods;
  }

  #watchedOf(object: Members, isAtStart: boolean): Watched {
    let watched = this.#watched.get(object);
    if (!watched) {
      const follower = new Follower(this.#observer, []);
      watched = { object, follower, isAtStart, spied: new Set(), getters: new Set(), replaced: new Map() };
      this.#watched.set(object, watched);
    }
    return watched;
  }

  #spyOnNext(watched: Watched, arrived: readonly Cursor[], base?: Members): void {
    const properties = new Set<MethodKey>();
    for (const { step } of arrived) {
      if (step.args) this.#spy(watched, step.key);
      else properties.add(step.key);
    }
    for (const key of properties) this.#followProperty(watched, key, throughProperty(arrived, key), base?.[key]);
  }

  #followProperty(watched: Watched, key: MethodKey, cursors: readonly Cursor[], base: unknown): void {
    const { object, follower, getters } = watched;
    const atStart = cursors.filter(({ call }) => !call);
    const start = (value: unknown): void => {
      if (!hasMembers(value)) throw missingProperty(atStart[0] as Cursor, value);
      this.start(value, atStart, canBeBase(base) ? base : undefined);
    };
    const followAfterCall = (value: unknown): void => {
      this.#follow(
        value,
        throughProperty(follower.cursors, key).filter(({ call }) => call),
      );
    };
    if (atStart.length > 0) start(object[key]);
    if (getters.has(key)) return;

    // A getter may make a new object each time, as socket.io's `broadcast` does.
    const cleanup = watchGetter(object, key, (value) => {
      if (atStart.length > 0 && hasMembers(value) && !this.#watched.has(value)) {
        this.#attempt(atStart, () => {
          start(value);
        });
      }
      followAfterCall(value);
    });
    if (cleanup) {
      getters.add(key);
      this.#hold(cleanup);
    } else if (atStart.length < cursors.length) followAfterCall(object[key]);
  }

  /** Goes on with a value that the code under test has been given. No exception reaches that code. */
  #follow(value: unknown, cursors: readonly Cursor[]): void {
    if (!hasMembers(value) || cursors.length === 0 || !this.#observer.isOpen) return;
    const watched = this.#watchedOf(value, false);
    // Each path is tried by itself. If a call did not match, its result need not have the path's next method.
    for (const cursor of watched.follower.arrive(cursors)) {
      this.#attempt([cursor], () => {
        this.#spyOnNext(watched, [cursor]);
      });
    }
  }

  #attempt(cursors: readonly Cursor[], follow: () => void): void {
    try {
      follow();
    } catch (cause) {
      const matching = cursors.find(({ miss }) => !miss);
      if (!matching) return;
      const reason = cause instanceof Error ? cause.message.replace(/: [^]*/, '') : printValue(cause);
      const message =
        `${matching.route.path.toString()} cannot be followed on what ${printSoFar(matching)} gave: ${reason}. ` +
        'End the chain with returns(…), or give `base` the first method of the path, so that the later steps are mocks';
      this.#observer.noteException(forLater(new TypeError(message, { cause })), matching.route);
    }
  }

  #spy(watched: Watched, key: MethodKey): void {
    if (watched.spied.has(key)) return;
    if (key === ITSELF) throw badInput('the calls to a bare function cannot be spied on');
    const { stop, hidden } = spyOnMethod(watched.object, key, {
      hear: (args, receiver) => this.#hear(watched, key, args, receiver),
      get replaces() {
        return watched.replaced.has(key);
      },
    });
    watched.spied.add(key);
    const method: SpiedMethod | undefined = hidden && { key, hidden, earlier: hidden.count() };
    if (method) this.#methods.push(method);
    this.#hold(() => {
      if (method) method.final = method.hidden.count();
      stop();
    });
  }

  #hear(watched: Watched, key: MethodKey, args: unknown[], receiver: unknown): Reply | undefined {
    const { object, follower, isAtStart, replaced } = watched;
    // A result may inherit or copy its methods from an earlier result, as a child logger does. It has its own spies.
    if (!isAtStart && receiver !== object && this.#watched.get(receiver as object)?.spied.has(key)) return undefined;
    const sequel = follower.expectsCall(key) ? follower.hear(key, args) : undefined;
    const cursors = sequel?.cursors;
    const onResult = (result: unknown): void => {
      if (cursors) this.#follow(result, cursors);
    };
    const mock = replaced.get(key);
    if (!mock) return cursors && { onResult };
    const run = (given: unknown[], newTarget?: NewTarget): unknown => {
      const result = mock.respond(key, sequel, receiver, given, newTarget);
      // A base that returns itself stands for the real object, unless a path goes on through mocks.
      return result === mock.target && !cursors ? (receiver ?? object) : result;
    };
    return { run, onResult, isAtLoss: !mock.hasBaseMethod(key) && !isOnMatchingPath(sequel) };
  }
}

function isOnMatchingPath(sequel: Sequel | undefined): boolean {
  return sequel?.answer !== undefined || (sequel?.cursors?.some(({ miss }) => !miss) ?? false);
}

function printSoFar({ route, step }: Cursor): string {
  return printPath(route.path.steps.slice(0, step.index));
}

function missingProperty(cursor: Cursor, value: unknown): TypeError {
  return badInput(
    `cannot follow ${cursor.route.path.toString()}, because ${printSoFar(cursor)} is ${printValue(value)}: ` +
      'check the name, or make the collector after that property has been set',
  );
}

/** Whether the base is only a function. A function can also carry methods, as a module's default export often does. */
export function isBareFunction(base: unknown, object: Members): boolean {
  return isFunction(base) && keysOf(base).every((key) => !isFunction(object[key]));
}

/** The methods of the real object that the base replaces. */
function replacedKeys(object: Members, base: Members, cursors: readonly Cursor[]): MethodKey[] {
  if (base === object) {
    throw badInput('base is the object that is spied on, and would call itself: leave base out');
  }
  if (isBareFunction(base, object) && !cursors[0]?.previous) {
    throw badInput(mustBe('the base of a spy', 'an object of methods, as in { warn() {} }', base));
  }
  const methods = (isFunction(base) ? keysOf(base) : allKeysOf(base)).filter((key) => isFunction(base[key]));
  // An instance of a class may have helper methods of its own, which are ignored. In an object literal, a name that the
  // real object lacks is a mistake, and is refused. A method of a later step is no mistake, if the base returns itself.
  const isOfLaterStep = (key: MethodKey): boolean =>
    cursors.some(({ route, step }) => route.path.steps.some((later) => later.key === key && later.index > step.index));
  return methods.filter((key) => isFunction(object[key]) || (isPlainObject(base) && !isOfLaterStep(key)));
}
