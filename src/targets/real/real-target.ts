// Follows paths on real objects, for the `spyOn` option. The code under test gets the very objects that it would get
// unwatched. Each object on a path has spies on the methods that come next.
import { badInput } from '../../errors.js';
import { byKey, throughProperty, type Cursor, type Observer, type Sequel } from '../../following/cursors.js';
import { Follower, joinSequels } from '../../following/follower.js';
import { ITSELF, printPath, type Access, type MethodKey } from '../../pattern/call.js';
import type { Step } from '../../pattern/path.js';
import { printValue } from '../../printing/print.js';
import { forLater } from '../../stacks.js';
import type { Cleanup } from '../../types/basics.js';
import { guarded, hasMembers, isPlainObject, type Members } from '../../values/reflection.js';
import { giverOf, type Invoke } from '../answer.js';
import { canBeBase, methodOfBase, peek } from '../base.js';
import { Mock, type MockFamily } from '../mock/mock.js';
import { BlindSpots, stubLookout } from './blind-spots.js';
import { checkBaseOfSpy, replacedBy } from './replacing.js';
import { isSpy, spyOnMethod, watchGetter, type Reply } from './spy.js';

/** One real object on a path. */
interface Watched {
  readonly object: Members;
  readonly follower: Follower;
  /** Whether the target leads to this object by properties alone. */
  readonly isAtStart: boolean;
  readonly spied: Set<MethodKey>;
  /** The properties whose getter is watched. */
  readonly getters: Set<MethodKey>;
  /** The methods whose real code must not run, each with the base that may answer in its place. */
  readonly replaced: Map<MethodKey, { readonly base: Members | undefined }>;
  /** The base that was applied to the object last. */
  base?: Members | undefined;
  /** What the code gets if the base returns itself, and a path goes on. */
  mock?: Mock;
}

/** An object that the target leads to by properties alone, and what is to be done with it. */
interface Start {
  readonly trail: readonly Access[];
  readonly cursors: readonly Cursor[];
  readonly base: Members | undefined;
  /** Whether the base lies inside an instance of a class, which may have members that the real object lacks. */
  readonly isInInstance: boolean;
}

export class RealTarget {
  readonly blindSpots = new BlindSpots();
  readonly #observer: Observer;
  readonly #mocks: MockFamily;
  readonly #hold: (cleanup: Cleanup) => void;
  #watched = new WeakMap<object, Watched>();

  /** `hold` receives each cleanup as soon as it is needed, so that a refusal leaves nothing spied on. */
  constructor(observer: Observer, mocks: MockFamily, hold: (cleanup: Cleanup) => void) {
    this.#observer = observer;
    this.#mocks = mocks;
    this.#hold = hold;
  }

  /** Starts following on the target. It throws if a path cannot be followed, or if a stub cannot be put in place. */
  watch(target: Members, cursors: readonly Cursor[], base: Members | undefined): void {
    if (base) checkBaseOfSpy(base, target);
    // A WeakMap keeps the room that it has grown to, even after its keys are gone.
    this.#hold(() => void (this.#watched = new WeakMap()));
    this.#start(target, { trail: [], cursors, base, isInInstance: false });
  }

  #start(object: Members, { trail, cursors, base, isInInstance }: Start): void {
    const watched = this.#watchedOf(object, true);
    // A base and its real object may both contain themselves.
    if (cursors.length === 0 && watched.base === base) return;
    watched.base = base;
    const arrived = byKey(watched.follower.arrive(cursors));
    const isLiteral = !isInInstance && base !== undefined && isPlainObject(base);
    const position = { isLiteral, isNested: trail.length > 0 };
    const { methods = [], properties } = base ? replacedBy(base, object, cursors, position) : {};
    for (const key of methods) watched.replaced.set(key, { base });
    for (const { step, route } of cursors) {
      const isReplaced = step.args && (route.answer ?? methodOfBase(base, step.key));
      if (isReplaced) watched.replaced.set(step.key, { base });
    }

    for (const key of new Set([...arrived.keys(), ...methods, ...(properties ?? [])])) {
      const atKey = arrived.get(key) ?? [];
      const onward = throughProperty(atKey, key);
      if (onward.length < atKey.length || watched.replaced.get(key)) this.#spy(watched, key);
      if (onward.length === 0 && !properties?.has(key)) continue;
      const given = base && peek(base, key);
      const next = { key, args: undefined };
      this.#startOnProperty(watched, key, {
        trail: [...trail, next],
        cursors: onward,
        base: canBeBase(given) ? given : undefined,
        isInInstance: !isLiteral,
      });
    }
  }

  #startOnProperty(watched: Watched, key: MethodKey, start: Start): void {
    const { object } = watched;
    const value = object[key];
    const name = printPath(start.trail);
    const goal = start.cursors[0] ? `follow ${start.cursors[0].route.path.toString()}` : `use the base's ${name}`;
    if (!hasMembers(value)) {
      throw badInput(
        `cannot ${goal}, because ${name} is ${printValue(value)}: ` +
          'check the name, or make the collector after that property has been set',
      );
    }
    this.#start(value, start);
    if (this.#watchGetter(watched, key, start)) return;

    const isLost = (): boolean => guarded(() => !this.#leadsToSpies(object[key], value, start.cursors), false);
    if (isLost()) {
      throw badInput(
        `cannot ${goal}, because ${name} is a new object each time that it is read: ` +
          'pass the object as `base` in place of `spyOn`, and pass collector.target to the code under test',
      );
    }
    const message =
      `${name} has been replaced since the collector spied on it, so calls on the new object were not recorded: ` +
      'make the collector after that property has been set';
    const routes = start.cursors.map(({ route }) => route);
    this.blindSpots.add({ cause: 'replacedProperty', routes, find: () => (isLost() ? message : undefined) });
  }

  /** Whether calls on a property's present value are seen. A proxy may give a new wrapper around the same spied methods. */
  #leadsToSpies(value: unknown, watched: Members, cursors: readonly Cursor[]): boolean {
    // Nothing can be called on `null`, so no call is lost.
    if (value === watched || !hasMembers(value)) return true;
    const leadsToSpy = (holder: Members, step: Step): boolean =>
      step.args ? isSpy(holder[step.key]) : leadsToSpy(holder[step.key] as Members, step.next as Step);
    const replaced = [...(this.#watched.get(watched)?.replaced.keys() ?? [])];
    return guarded(
      () => cursors.every(({ step }) => leadsToSpy(value, step)) && replaced.every((key) => isSpy(value[key])),
      false,
    );
  }

  /** A getter may make a new object each time, as socket.io's `broadcast` does. This returns whether there is a getter. */
  #watchGetter(watched: Watched, key: MethodKey, start?: Start): boolean {
    const { object, getters } = watched;
    if (getters.has(key) && !start) return true;
    const cleanup = watchGetter(object, key, (value) => {
      if (start && hasMembers(value) && !this.#watched.has(value)) {
        this.#attempt(start.cursors, () => {
          this.#start(value, start);
        });
      }
      this.#followProperty(watched, key, value);
    });
    if (!cleanup) return false;
    getters.add(key);
    this.#hold(cleanup);
    return true;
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

  /** Goes on with a value that the code under test has been given. No exception reaches that code. */
  #follow(value: unknown, cursors: readonly Cursor[]): void {
    if (!hasMembers(value) || cursors.length === 0 || !this.#observer.isOpen) return;
    const watched = this.#watchedOf(value, false);
    // Each name is tried by itself. If a call did not match, its result need not have the path's next method.
    for (const [key, arrived] of byKey(watched.follower.arrive(cursors))) {
      this.#attempt(arrived, () => {
        if (arrived.some(({ step }) => step.args)) this.#spy(watched, key);
        const isRead = arrived.some(({ step }) => !step.args);
        if (isRead && !this.#watchGetter(watched, key)) this.#followProperty(watched, key, value[key]);
      });
    }
  }

  /** Goes on with the paths that read a property after a call. */
  #followProperty({ follower }: Watched, key: MethodKey, value: unknown): void {
    const cursors = throughProperty(follower.cursorsAt(key), key);
    this.#follow(
      value,
      cursors.filter(({ call }) => call),
    );
  }

  #attempt(cursors: readonly Cursor[], follow: () => void): void {
    try {
      follow();
    } catch (cause) {
      const matching = cursors.find(({ miss }) => !miss);
      // Without cursors, it is a stub of the base that could not be put in place.
      if (cursors.length === 0) this.#observer.noteException(cause);
      if (!matching) return;
      const { route, step } = matching;
      const reason = cause instanceof Error ? cause.message.replace(/: [^]*/, '') : printValue(cause);
      const message =
        `${route.path.toString()} cannot be followed on what ${printPath(route.path.steps.slice(0, step.index))} gave: ${reason}. ` +
        'End the chain with returns(…), or give `base` the first method of the path, so that the later steps are mocks';
      this.#observer.noteException(forLater(new TypeError(message, { cause })), route);
    }
  }

  #spy(watched: Watched, key: MethodKey): void {
    if (watched.spied.has(key)) return;
    if (key === ITSELF) throw badInput('the calls to a bare function cannot be spied on');
    const { stop, hidden } = spyOnMethod(watched.object, key, {
      hear: (args, receiver, isNew) => this.#hear(watched, key, args, receiver, isNew),
      get replaces() {
        return watched.replaced.get(key) !== undefined;
      },
    });
    this.#hold(stop);
    watched.spied.add(key);
    if (hidden) this.blindSpots.add(stubLookout(key, hidden));
  }

  #hear(watched: Watched, key: MethodKey, args: unknown[], receiver: unknown, isNew: boolean): Reply | undefined {
    const { object, follower, isAtStart, replaced } = watched;
    // A result may inherit or copy its methods from an earlier result, as a child logger does. It has its own spies.
    if (!isAtStart && receiver !== object && this.#watched.get(receiver as object)?.spied.has(key)) return undefined;
    const sequel = follower.expectsCall(key) ? follower.hear(key, args, isNew) : undefined;
    const onReal =
      this.#observer.judge && ((isRunning: boolean): void => void (follower.runningMethods += isRunning ? 1 : -1));
    const cursors = sequel?.cursors;
    const onResult = (result: unknown): void => {
      if (cursors) this.#follow(result, cursors);
    };
    const replacement = replaced.get(key);
    if (!replacement) return (cursors ?? onReal) && { onResult, onReal };
    const hasStub = methodOfBase(replacement.base, key) !== undefined;
    const replace = (all: readonly (Sequel | undefined)[]): Invoke => {
      const { answer, cursors: onward } = joinSequels(isNew ? [...all, this.#sequelOfInstances(object[key])] : all);
      onward?.sort((one, other) => one.route.rank - other.route.rank);
      return this.#replacement(watched, key, {
        answer: sequel?.answer ?? (hasStub ? undefined : answer),
        cursors: onward,
      });
    };
    return { sequel, replace, isAtLoss: !hasStub && !isOnMatchingPath(sequel) };
  }

  /** The paths that watch every instance of a class do so on its prototype, which the instances of a replaced class lack. */
  #sequelOfInstances(replacedClass: unknown): Sequel {
    const watched = this.#watched.get((replacedClass as Members).prototype as object);
    return { answer: undefined, cursors: watched?.follower.cursors.slice() };
  }

  /** What runs in place of a real method. The later steps of its paths are mocks. */
  #replacement(watched: Watched, key: MethodKey, sequel: Sequel): Invoke {
    const base = watched.replaced.get(key)?.base;
    const { cursors } = sequel;
    const give = giverOf(base, key, sequel);
    return (self, args, newTarget) => {
      if (!give) return cursors && this.#mocks.mockAt(cursors, undefined);
      const result = give(self, args, newTarget);
      if (!base || result !== base) return this.#mocks.goOn(result, sequel);
      // A base that returns itself stands for the real object, unless a path goes on through mocks.
      if (!cursors) return self ?? watched.object;
      // The mock shares the real object's follower, so that the code may go on with either of them.
      (watched.mock ??= new Mock(this.#mocks, watched.follower, base)).arrive(cursors);
      return watched.mock.target;
    };
  }
}

function isOnMatchingPath(sequel: Sequel | undefined): boolean {
  return sequel?.answer !== undefined || (sequel?.cursors?.some(({ miss }) => !miss) ?? false);
}
