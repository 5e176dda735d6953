// A cursor says how far one value has come along one path. follower.ts has an example.
import { Answers } from '../chain/answers.js';
import type { Extras } from '../chain/event-combiner.js';
import type { Difference } from '../equality/places.js';
import type { Access, MethodKey } from '../pattern/call.js';
import type { CaptorMatcher } from '../pattern/matcher.js';
import type { Path, Step } from '../pattern/path.js';

/** A path to follow. */
export interface Route {
  readonly path: Path;
  /** The captors to fill when the path matches. */
  readonly captors: readonly CaptorMatcher[];
  /** The functions of `returns`. */
  readonly answer: Answers | undefined;
  /** A route that was made later has a higher rank. */
  readonly rank: number;
}

/** How far one value has come along one route. */
export interface Cursor {
  readonly route: Route;
  /** The collector, or other observer, that follows the route. */
  readonly observer: Observer;
  /** The step that comes next. */
  readonly step: Step;
  /** Whether that step is the only call of the path, and has neither an answer nor `new`. Most calls are of this kind. */
  readonly isFlat: boolean;
  readonly previous: Cursor | undefined;
  /** The latest call on the way here. */
  readonly call: TracedCall | undefined;
  /** What matching the step before this one gave. It is `undefined` for a property, and after an earlier miss. */
  readonly outcome: unknown[] | Mismatch | undefined;
  /** The first call on the way here that did not match. */
  readonly miss: Mismatch | undefined;
  /** For a strict collector, the first call on the way here that had more arguments than the chain writes. */
  readonly excess: Mismatch | undefined;
  /** Whether the code has ever taken the next step from here. */
  isPassed: boolean;
}

/** A call that did not match one step. */
export interface Mismatch {
  readonly path: Path;
  readonly step: Step;
  readonly args: readonly unknown[];
  readonly first: Difference | 'extra arguments' | 'no new' | { readonly reason: string };
}

/** How one path has fared at its last call. It has neither values nor a miss if a matcher has thrown. */
export interface Offer {
  readonly cursor: Cursor;
  readonly values: unknown[] | undefined;
  readonly miss: Mismatch | undefined;
}

/** Why a call made no event for one route: a step did not match, or the observer dropped the event. */
export type Miss = Mismatch | 'filtered';

/** A call that the code made. */
export interface TracedCall {
  readonly key: MethodKey;
  readonly args: unknown[];
  readonly isNew: boolean;
  /** The call's place among the calls that a failure may list. The observer sets it. */
  order: number;
  /** Whether this call is in the middle of a path, and the code has made no call on its result yet. */
  isAwaitingNext: boolean;
  /** Whether a chain has ended with this call, or the code has gone on from it to a path's next call. */
  isSettled: boolean;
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
  /**
   * Without this, every path that matches a call keeps it. With this, only the offer that is returned does. If a mismatch is
   * returned, that is the reason why none does. `onward` has the cursors of the paths that go on from the call.
   */
  choose?(
    offers: readonly Offer[],
    call: TracedCall,
    onward: readonly Cursor[] | undefined,
  ): Offer | Mismatch | undefined;
  /** The code has gone on from this call to the next call of a path. */
  noteContinued?(call: TracedCall): void;
  /** Only a strict collector has a judge. */
  readonly judge?: Judge | undefined;
}

/** Decides which calls are unexpected. Each method that returns an error has already failed the collector. */
export interface Judge {
  /** Whether an unexpected call throws. With `spyOn`, the code gets what it would get from a collector that is not strict. */
  readonly stopsCalls: boolean;
  /** Judges a call that made no event. `cursors` are those of the called value, and `onward` are those of the result. */
  judge(other: OtherCall, cursors: readonly Cursor[], onward: readonly Cursor[] | undefined): Error | undefined;
  /** The code has called or converted a name that is neither declared nor in the base, on a mock with these cursors. */
  refuseName(trail: readonly Access[], cursors: readonly Cursor[]): Error | undefined;
  /** The code has awaited the value that has this cursor. */
  noteAwaited(cursor: Cursor): void;
  /** The code has gone on from this call to the next call of a path. */
  noteContinued(call: TracedCall): void;
}

/** What a call leads to. */
export interface Sequel {
  /** The functions of which the next gives the call's result. */
  readonly answer: Answers | undefined;
  /** The cursors for the call's result, if any path goes on. */
  readonly cursors: Cursor[] | undefined;
  /** The error that the call must throw, because a strict collector does not expect it. */
  readonly refusal?: Error;
}

let routeCount = 0;

export function routeOf(path: Path, { answer, laterAnswers, fills }: Extras = {}): Route {
  return {
    path,
    captors: fills ?? path.captors,
    answer: answer && new Answers([answer, ...(laterAnswers ?? [])]),
    rank: routeCount++,
  };
}

export function startOf(route: Route, observer: Observer): Cursor {
  const step = route.path.first;
  return {
    route,
    observer,
    step,
    isFlat: isFlat(route, step),
    previous: undefined,
    call: undefined,
    outcome: undefined,
    miss: undefined,
    excess: undefined,
    isPassed: false,
  };
}

/** The cursor for the next step. `call` is the latest call, and `outcome` is what matching this step gave. */
export function advance(
  previous: Cursor,
  call: TracedCall | undefined,
  outcome?: Cursor['outcome'],
  excess = previous.excess,
): Cursor {
  const miss = firstMissOf(previous, outcome);
  const { route, observer } = previous;
  const step = previous.step.next as Step;
  previous.isPassed = true;
  return { route, observer, step, isFlat: isFlat(route, step), previous, call, outcome, miss, excess, isPassed: false };
}

function isFlat({ path, answer }: Route, step: Step): boolean {
  return step === path.last && !path.hasMiddleCall && !answer && !step.isNew;
}

/** The first call of a path that did not match, up to and including the call that gave `outcome`. */
export function firstMissOf(cursor: Cursor, outcome: Cursor['outcome']): Mismatch | undefined {
  return cursor.miss ?? (Array.isArray(outcome) ? undefined : outcome);
}

/** For a strict collector, the first call of a path that has too many arguments, up to and including this call. */
export function firstExcessOf(
  { route, observer, step, excess }: Cursor,
  args: readonly unknown[],
): Mismatch | undefined {
  if (excess || !observer.judge || !step.pattern?.hasExtra(args)) return excess;
  return { path: route.path, step, args, first: 'extra arguments' };
}

/**
 * Finds a cursor whose path calls this method only after further calls, as `status(400).json(…)` calls `json`. A step
 * that reads a property leads to another object, so the search ends there. Of several cursors, it finds the furthest.
 */
export function laterStepOf(cursors: readonly Cursor[], key: MethodKey): Cursor | undefined {
  const leadsToCall = (step: Step | undefined): boolean => !!step?.args && (step.key === key || leadsToCall(step.next));
  const found = cursors.filter(({ step }) => step.args && leadsToCall(step.next));
  return found.sort((one, other) => other.step.index - one.step.index)[0];
}

/** The cursors that go on through one property. */
export function throughProperty(cursors: readonly Cursor[], key: MethodKey): Cursor[] {
  return cursors.filter(({ step }) => step.key === key && !step.args).map((cursor) => advance(cursor, cursor.call));
}

/** Groups cursors by the name that their next step reads or calls. */
export function byKey(cursors: readonly Cursor[]): Map<MethodKey, Cursor[]> {
  const groups = new Map<MethodKey, Cursor[]>();
  for (const cursor of cursors) {
    const group = groups.get(cursor.step.key);
    if (group) group.push(cursor);
    else groups.set(cursor.step.key, [cursor]);
  }
  return groups;
}

/** The steps that the code took up to a cursor. */
export function trailTo(from: Cursor | undefined): Access[] {
  const trail: Access[] = [];
  for (let cursor = from; cursor?.previous; cursor = cursor.previous) {
    const { step } = cursor.previous;
    trail.unshift(step.args ? (cursor.call as TracedCall) : step);
  }
  return trail;
}

/** The steps that the code took up to a call, and that call. */
export function trailOf({ call, from }: OtherCall): Access[] {
  return [...trailTo(from), call];
}

/** Gathers the values of all the calls in the order of the captors. It gives nothing if a matcher threw on the way. */
export function valuesOfPath(last: Cursor, outcome: unknown[]): unknown[] | undefined {
  // One call has its values in that order already. For `captureAll`, they belong to no captor of the pattern.
  if (!last.call) return outcome;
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
