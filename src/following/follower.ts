// Follows declared paths through the calls that the code makes. Collectors, `accept(mock())` and `eventsOf` all use it.
//
// Take the path `status(c[0]).json(c[1])`. Each value on the way has a follower, which is a list of cursors. A cursor
// says which step of a path comes next on that value.
//
// 1. The target starts with one cursor, which points at `status`.
// 2. The code calls `status(400)`. The follower matches the call, and returns a new cursor that points at `json` and
//    remembers 400. The mock or the spy gives that cursor to the follower of the call's result.
// 3. The code calls `json(body)` on that result. It is the last step, so the follower fills the captors with 400 and
//    `body`, and tells its observer.
//
// A cursor goes on after a call that does not match, so that a failure can print the whole path.
import type { Extras } from '../chain/event-combiner.js';
import type { Difference } from '../equality/places.js';
import type { Access, MethodKey } from '../pattern/call.js';
import type { CaptorMatcher } from '../pattern/matcher.js';
import type { Path, Step } from '../pattern/path.js';
import type { AnyFunction } from '../values/reflection.js';

/** A path to follow. */
export interface Route {
  readonly path: Path;
  /** The captors to fill when the path matches. */
  readonly captors: readonly CaptorMatcher[];
  /** The function of `returns`. */
  readonly answer: AnyFunction | undefined;
  /** A route that was made later has a higher rank. */
  readonly rank: number;
}

/** How far one value has come along one route. */
export interface Cursor {
  readonly route: Route;
  /** The step that comes next. */
  readonly step: Step;
  /** Whether that step is the only call of the path, and has no answer. Most calls are of this kind. */
  readonly isFlat: boolean;
  readonly previous: Cursor | undefined;
  /** The latest call on the way here. */
  readonly call: TracedCall | undefined;
  /** What matching the step before this one gave. It is `undefined` for a property, and after an earlier miss. */
  readonly outcome: unknown[] | Mismatch | undefined;
  /** The first call on the way here that did not match. */
  readonly miss: Mismatch | undefined;
}

/** A call that did not match one step. */
export interface Mismatch {
  readonly path: Path;
  readonly step: Step;
  readonly args: readonly unknown[];
  readonly first: Difference;
}

/** Why a call made no event for one route: a step did not match, or the observer dropped the event. */
export type Miss = Mismatch | 'filtered';

/** A call that the code made. */
export interface TracedCall {
  readonly key: MethodKey;
  readonly args: unknown[];
  /** The call's place among the calls that a failure may list. The observer sets it. */
  order: number;
  /** Whether this call is in the middle of a path, and the code has made no call on its result yet. */
  isAwaitingNext: boolean;
}

/** A call that made no event. */
export interface OtherCall {
  readonly call: TracedCall;
  /** The way by which the code reached the value that it called. */
  readonly from: Cursor | undefined;
  readonly misses: readonly Miss[] | undefined;
  /** Whether the call is in the middle of a path, and at the end of none. */
  readonly isMiddle: boolean;
}

/** Is told what the follower finds. */
export interface Observer {
  /** If this is false, the follower only matches the routes that have an answer, and reports nothing. */
  readonly isOpen: boolean;
  /** A whole path has matched. It returns false if the event is dropped. `values` may be kept. */
  keep(route: Route, values: unknown[]): boolean;
  /** A matcher, or the observer itself, has thrown. */
  noteException(exception: unknown, route?: Route): void;
  /** All the events of one call have been kept. */
  announce?(): void;
  noteOther?(other: OtherCall): void;
  /** Gives a mock's undeclared method a route, if calls to every method are to be recorded. */
  routeFor?(key: MethodKey): Route | undefined;
  /** The undeclared names that were read from a mock, and never called. */
  readonly uncalled?: Set<MethodKey>;
  /** The code has made a call on the result of this call. */
  noteFollowed?(call: TracedCall): void;
}

/** What a call leads to. */
export interface Sequel {
  /** The function that gives the call's result. */
  readonly answer: AnyFunction | undefined;
  /** The cursors for the call's result, if any path goes on. */
  readonly cursors: Cursor[] | undefined;
}

let routeCount = 0;

export function routeOf(path: Path, { answer, fills }: Extras = {}): Route {
  return { path, captors: fills ?? path.captors, answer, rank: routeCount++ };
}

export function startOf(route: Route): Cursor {
  const step = route.path.first;
  return {
    route,
    step,
    isFlat: isFlat(route, step),
    previous: undefined,
    call: undefined,
    outcome: undefined,
    miss: undefined,
  };
}

/** The cursors that go on through one property. */
export function throughProperty(cursors: readonly Cursor[], key: MethodKey): Cursor[] {
  return cursors.filter(({ step }) => step.key === key && !step.args).map((cursor) => advance(cursor, cursor.call));
}

/** The steps that the code took up to a call, and that call. */
export function trailOf({ call, from }: OtherCall): Access[] {
  const trail: Access[] = [call];
  for (let cursor = from; cursor?.previous; cursor = cursor.previous) {
    const { step } = cursor.previous;
    trail.unshift({ key: step.key, args: step.args && cursor.call?.args });
  }
  return trail;
}

/** What one value remembers of the calls that gave it. */
export class Follower {
  /** This array is replaced and never changed, because a matcher may cause another call in the middle of a call. */
  cursors: readonly Cursor[];
  readonly observer: Observer;

  constructor(observer: Observer, cursors: readonly Cursor[]) {
    this.observer = observer;
    this.cursors = cursors;
  }

  /** Whether any path calls this method of the value. */
  expectsCall(key: MethodKey): boolean {
    return this.cursors.some(({ step }) => step.key === key && step.args);
  }

  /** Matches a call on the value, and tells the observer. This runs for every call, so it allocates as little as it can. */
  hear(key: MethodKey, args: unknown[]): Sequel | undefined {
    const { cursors, observer } = this;
    const only = cursors[0];
    if (cursors.length !== 1 || !only?.isFlat || only.step.key !== key || !observer.isOpen) {
      return this.#follow(key, args);
    }

    const outcome = this.#match(only, args, true);
    if (!Array.isArray(outcome)) this.#noteOther(traced(key, args), only, outcome && [outcome], false);
    else if (!this.#report(only.route, outcome)) this.#noteOther(traced(key, args), only, ['filtered'], false);
    else observer.announce?.();
    return undefined;
  }

  #follow(key: MethodKey, args: unknown[]): Sequel | undefined {
    const { cursors, observer } = this;
    let call: TracedCall | undefined;
    let from: Cursor | undefined;
    let misses: Miss[] | undefined;
    let onward: Cursor[] | undefined;
    let answer: AnyFunction | undefined;
    let isLast = false;
    let isKept = false;

    for (let index = 0; index < cursors.length; index++) {
      const cursor = cursors[index] as Cursor;
      const { route, step } = cursor;
      if (step.key !== key || !step.args) continue;
      if (cursor.call) observer.noteFollowed?.(cursor.call);
      const outcome = this.#match(cursor, args, cursors.length === 1 && !route.answer);
      let miss: Miss | undefined = firstMissOf(cursor, outcome);
      if (step.next) {
        const next = advance(cursor, (call ??= traced(key, args)), outcome);
        if (onward) onward.push(next);
        else onward = [next];
      } else {
        isLast = true;
        const values = Array.isArray(outcome) && (cursor.call ? valuesOfPath(cursor, outcome) : outcome);
        if (values) answer ??= route.answer;
        if (values && observer.isOpen) {
          if (this.#report(route, values)) isKept = true;
          else miss = 'filtered';
        }
      }
      // A value can be at several steps at once. A failure prints the longest way to it.
      if (!from || step.index > from.step.index) from = cursor;
      if (miss) (misses ??= []).push(miss);
    }

    if (isKept) observer.announce?.();
    else this.#noteOther(call ?? traced(key, args), from ?? cursors[0], misses, !!onward && !isLast);
    return onward || answer ? { answer, cursors: onward } : undefined;
  }

  #noteOther(call: TracedCall, from: Cursor | undefined, misses: Miss[] | undefined, isMiddle: boolean): void {
    const { observer } = this;
    if (!observer.isOpen) return;
    if (from?.call) observer.noteFollowed?.(from.call);
    observer.noteOther?.({ call, from, misses, isMiddle });
  }

  /**
   * Adds the cursors of another call that returned this same value, as `return this` does. The follower keeps only the
   * latest cursor for each step of each path. The result holds the cursors that are new.
   */
  arrive(incoming: readonly Cursor[]): Cursor[] {
    const held = this.cursors;
    const revised = incoming.flatMap((cursor) => this.#revisedAfter(cursor, incoming));
    const arrived = [...incoming, ...revised];
    const kept = held.map((old) => arrived.find(({ step }) => step === old.step) ?? old);
    const all = [...kept, ...arrived.filter((cursor) => !kept.includes(cursor))];
    // The first chain of a timeline that has `returns` answers, so the routes keep the order of their declaration.
    this.cursors = all.sort((one, other) => one.route.rank - other.route.rank || one.step.index - other.step.index);
    return arrived;
  }

  /**
   * A step that is called again replaces its earlier call in the later cursors too. So after
   * `status(400).type('text'); status(500)`, the status is 500. But in `where(a).where(b)` the second call is a later step
   * of the path, and then it replaces nothing.
   */
  #revisedAfter(cursor: Cursor, incoming: readonly Cursor[]): Cursor[] {
    const { route, step, call } = cursor;
    const own = this.cursors.filter((old) => old.route === route && old.step.index >= step.index);
    if (!call || own.some((old) => old.step.args && old.step.key === call.key)) return [];
    const rebased = (old: Cursor): Cursor => {
      if (old.step === step || !old.previous) return cursor;
      const previous = rebased(old.previous);
      if (!previous.step.args || !old.call) return advance(previous, previous.call);
      return advance(previous, old.call, old.outcome ?? this.#match(previous, old.call.args, false));
    };
    return own.filter((old) => !incoming.some((other) => other.step === old.step)).map(rebased);
  }

  /** After a miss the later calls are not matched, because a predicate may only be written for the matching path. */
  #match({ route, step, miss }: Cursor, args: unknown[], mayReuse: boolean): Cursor['outcome'] {
    const { observer } = this;
    if (miss || !(observer.isOpen || route.answer)) return undefined;
    if (!step.pattern) return args;
    try {
      const outcome = step.pattern.match(args, mayReuse);
      return Array.isArray(outcome) ? outcome : { path: route.path, step, args, first: outcome };
    } catch (exception) {
      if (observer.isOpen) observer.noteException(exception, route);
      return undefined;
    }
  }

  #report(route: Route, values: unknown[]): boolean {
    const { captors } = route;
    for (let index = 0; index < captors.length; index++) (captors[index] as CaptorMatcher).fill(values[index]);
    try {
      return this.observer.keep(route, values);
    } catch (exception) {
      this.observer.noteException(exception, route);
      return false;
    }
  }
}

function isFlat({ path, answer }: Route, step: Step): boolean {
  return step === path.last && !path.hasMiddleCall && !answer;
}

function traced(key: MethodKey, args: unknown[]): TracedCall {
  return { key, args, order: -1, isAwaitingNext: false };
}

/** The first call of a path that did not match, up to and including the call that gave `outcome`. */
function firstMissOf(cursor: Cursor, outcome: Cursor['outcome']): Mismatch | undefined {
  return cursor.miss ?? (Array.isArray(outcome) ? undefined : outcome);
}

function advance(previous: Cursor, call: TracedCall | undefined, outcome?: Cursor['outcome']): Cursor {
  const miss = firstMissOf(previous, outcome);
  const { route } = previous;
  const step = previous.step.next as Step;
  return { route, step, isFlat: isFlat(route, step), previous, call, outcome, miss };
}

/** Gathers the values of all the calls in the order of the captors. It gives nothing if a matcher threw on the way. */
function valuesOfPath(last: Cursor, outcome: unknown[]): unknown[] | undefined {
  const values = new Array<unknown>(last.route.path.captors.length);
  let found: Cursor['outcome'] = outcome;
  for (let cursor: Cursor | undefined = last; cursor; found = cursor.outcome, cursor = cursor.previous) {
    const captors = cursor.step.pattern?.captors;
    if (!captors) continue;
    if (!Array.isArray(found)) return undefined;
    for (let index = 0; index < captors.length; index++) values[(captors[index] as CaptorMatcher).index] = found[index];
  }
  return values;
}
