// Follows declared paths through the calls that the code makes. Collectors, `accept(mock())` and `eventsOf` all use it.
//
// Take the path `status(c[0]).json(c[1])`. Each value on the way has a follower, which holds a list of cursors. A cursor
// says which step of a path comes next on that value.
//
// 1. The target starts with one cursor, which points at `status`.
// 2. The code calls `status(400)`. The follower matches the call, and returns a new cursor that points at `json` and
//    remembers 400. The mock or the spy gives that cursor to the follower of the call's result.
// 3. The code calls `json(body)` on that result. It is the last step, so the follower fills the captors with 400 and
//    `body`, and tells its observer.
//
// A cursor goes on after a call that does not match, so that a failure can print the whole path.
import type { MethodKey } from '../pattern/call.js';
import type { CaptorMatcher } from '../pattern/matcher.js';
import {
  advance,
  byKey,
  firstExcessOf,
  firstMissOf,
  startOf,
  valuesOfPath,
  type Cursor,
  type Miss,
  type Observer,
  type Offer,
  type OtherCall,
  type Sequel,
  type TracedCall,
} from './cursors.js';

const NO_CURSORS: readonly Cursor[] = [];

/** Matches the calls on one value, and remembers the calls that gave that value. */
export class Follower {
  /** This array is replaced and never changed, because a matcher may cause another call in the middle of a call. */
  declare cursors: readonly Cursor[];
  declare readonly observer: Observer;
  /** The number of the value's real methods that are running. The calls that it makes on itself meanwhile are not judged. */
  declare runningMethods: number;
  /** Whether some cursors belong to other observers. Two collectors that replace one method share the later steps. */
  declare private isShared: boolean;
  declare private groups: Map<MethodKey, readonly Cursor[]> | undefined;

  constructor(observer: Observer, cursors: readonly Cursor[]) {
    this.observer = observer;
    this.cursors = cursors;
    this.runningMethods = 0;
    this.groups = undefined;
    this.isShared = hasOtherObserver(cursors, observer);
  }

  /** The cursors whose next step reads or calls this name. */
  cursorsAt(key: MethodKey): readonly Cursor[] {
    const { cursors } = this;
    if (cursors.length === 1) return (cursors[0] as Cursor).step.key === key ? cursors : NO_CURSORS;
    return (this.groups ??= byKey(cursors)).get(key) ?? NO_CURSORS;
  }

  /** Whether any path calls this method of the value. */
  expectsCall(key: MethodKey): boolean {
    return this.cursorsAt(key).some(({ step }) => step.args);
  }

  /** If the observer records every method, and so declares none, this starts following the calls to one more name. */
  includeMethod(key: MethodKey): void {
    const { observer } = this;
    const route = this.expectsCall(key) ? undefined : observer.routeFor?.(key);
    if (route) this.groups?.set(key, [startOf(route, observer)]);
  }

  /** Matches a call on the value, and tells the observer. This runs for every call, so it allocates as little as it can. */
  hear(key: MethodKey, args: unknown[], isNew: boolean): Sequel | undefined {
    const { observer } = this;
    const cursors = this.cursorsAt(key);
    if (this.isShared) return this.followForEach(cursors, key, args, isNew);
    const only = cursors[0];
    if (
      cursors.length !== 1 ||
      !only?.isFlat ||
      !observer.isOpen ||
      (observer.judge && (observer.choose ?? firstExcessOf(only, args)))
    ) {
      return this.follow(observer, cursors, key, args, isNew);
    }

    const outcome = match(only, args, isNew, true);
    if (Array.isArray(outcome) && keepEvent(only, outcome)) {
      observer.announce?.();
      return undefined;
    }
    const call = traced(key, args, isNew);
    call.isSettled = !outcome || Array.isArray(outcome);
    const misses = outcome && [Array.isArray(outcome) ? ('filtered' as const) : outcome];
    return this.noteOther(observer, { call, from: only, misses, isMiddle: false }, undefined);
  }

  /** `cursors` are those of the observer whose next step has this key. */
  private follow(
    observer: Observer,
    cursors: readonly Cursor[],
    key: MethodKey,
    args: unknown[],
    isNew: boolean,
  ): Sequel | undefined {
    let call: TracedCall | undefined;
    let from: Cursor | undefined;
    let misses: Miss[] | undefined;
    let onward: Cursor[] | undefined;
    let answer: Sequel['answer'];
    let offers: Offer[] | undefined;
    let isLast = false;
    let isMatched = false;
    let isKept = false;

    for (let index = 0; index < cursors.length; index++) {
      const cursor = cursors[index] as Cursor;
      const { route, step } = cursor;
      if (!step.args) continue;
      if (cursor.call) {
        cursor.call.isSettled = true;
        observer.noteFollowed?.(cursor.call);
        observer.judge?.noteContinued(cursor.call);
        observer.noteContinued?.(cursor.call);
      }
      const outcome = match(cursor, args, isNew, cursors.length === 1 && !route.answer);
      const excess = firstExcessOf(cursor, args);
      let miss: Miss | undefined = firstMissOf(cursor, outcome) ?? excess;
      if (step.next) {
        const next = advance(cursor, (call ??= traced(key, args, isNew)), outcome, excess);
        if (onward) onward.push(next);
        else onward = [next];
      } else if (observer.choose) {
        isLast = true;
        const values = Array.isArray(outcome) && !miss ? valuesOfPath(cursor, outcome) : undefined;
        (offers ??= []).push({ cursor, values, miss });
      } else {
        isLast = true;
        const values = Array.isArray(outcome) && valuesOfPath(cursor, outcome);
        // Extra arguments change the result only where they make the call throw.
        if (values && !(excess && observer.isOpen && observer.judge?.stopsCalls)) answer ??= route.answer;
        // With neither values nor a miss, a matcher has thrown. Nobody knows then whether the call was expected.
        if (!values && !miss) isMatched = true;
        if (values && !excess && observer.isOpen) {
          isMatched = true;
          if (keepEvent(cursor, values)) isKept = true;
          else miss = 'filtered';
        }
      }
      // A value can be at several steps at once. A failure prints the longest way to it.
      if (!from || step.index > from.step.index) from = cursor;
      if (miss) (misses ??= []).push(miss);
    }

    const chosen = offers && observer.choose?.(offers, (call ??= traced(key, args, isNew)), onward);
    if (chosen && 'cursor' in chosen) {
      answer = chosen.cursor.route.answer;
      isMatched = true;
      isKept = keepEvent(chosen.cursor, chosen.values as unknown[]);
    } else if (chosen) misses = [chosen];

    if (isKept) {
      if (call) call.isSettled = true;
      observer.announce?.();
    } else {
      (call ??= traced(key, args, isNew)).isSettled = isMatched;
      from ??= this.firstCursorOf(observer);
      const refused = this.noteOther(observer, { call, from, misses, isMiddle: !!onward && !isLast }, onward);
      if (refused) return refused;
    }
    return onward || answer ? { answer, cursors: onward } : undefined;
  }

  /** Reports a call that made no event. It gives a sequel only if the call must throw. */
  private noteOther(observer: Observer, other: OtherCall, onward: Cursor[] | undefined): Sequel | undefined {
    if (!observer.isOpen) return undefined;
    if (other.from?.call) observer.noteFollowed?.(other.from.call);
    observer.noteOther?.(other);
    const refusal = this.runningMethods > 0 ? undefined : observer.judge?.judge(other, this.cursors, onward);
    return refusal && { answer: undefined, cursors: undefined, refusal };
  }

  private firstCursorOf(observer: Observer): Cursor | undefined {
    return this.cursors.find((cursor) => cursor.observer === observer);
  }

  /** Each observer hears the call by itself. The cursors of the newest collector come last, and its answer counts. */
  private followForEach(
    cursors: readonly Cursor[],
    key: MethodKey,
    args: unknown[],
    isNew: boolean,
  ): Sequel | undefined {
    const observers = new Set(this.cursors.map(({ observer }) => observer));
    const sequels = [...observers].map((observer) => {
      const own = cursors.filter((cursor) => cursor.observer === observer);
      return this.follow(observer, own, key, args.slice(), isNew);
    });
    return joinSequels(sequels);
  }

  /**
   * Adds the cursors of another call that returned this same value, as `return this` does. The follower keeps only the
   * latest cursor for each step of each path. The result holds the cursors that are new.
   */
  arrive(incoming: readonly Cursor[]): Cursor[] {
    const revised = this.cursors.length > 0 ? incoming.flatMap((cursor) => this.revisedAfter(cursor, incoming)) : [];
    const arrived = [...incoming, ...revised];
    const latest = new Map([...this.cursors, ...revised.reverse(), ...incoming].map((cursor) => [cursor.step, cursor]));
    // The first chain of a timeline that has `returns` answers, so the routes keep the order of their declaration.
    this.cursors = [...latest.values()].sort(
      (one, other) => one.route.rank - other.route.rank || one.step.index - other.step.index,
    );
    this.groups = undefined;
    this.isShared ||= hasOtherObserver(incoming, this.observer);
    return arrived;
  }

  forgetCursors(): void {
    this.cursors = NO_CURSORS;
    this.groups = undefined;
  }

  /**
   * A step that is called again replaces its earlier call in the later cursors too. So after
   * `status(400).type('text'); status(500)`, the status is 500. But in `where(a).where(b)` the second call is a later step
   * of the path, and then it replaces nothing.
   */
  private revisedAfter(cursor: Cursor, incoming: readonly Cursor[]): Cursor[] {
    const { route, step, call } = cursor;
    if (!call) return [];
    const own = this.cursors.filter((old) => old.route === route && old.step.index >= step.index);
    if (own.some((old) => old.step.args && old.step.key === call.key)) return [];
    const rebased = (old: Cursor): Cursor => {
      if (old.step === step || !old.previous) return cursor;
      const previous = rebased(old.previous);
      if (!previous.step.args || !old.call) return advance(previous, previous.call);
      const { args, isNew } = old.call;
      return advance(
        previous,
        old.call,
        old.outcome ?? match(previous, args, isNew, false),
        firstExcessOf(previous, args),
      );
    };
    return own.filter((old) => !incoming.some((other) => other.step === old.step)).map(rebased);
  }
}

/** Makes one sequel of those that several collectors have for one call. The last answer counts. */
export function joinSequels(sequels: readonly (Sequel | undefined)[]): Sequel {
  const cursors = sequels.flatMap((sequel) => sequel?.cursors ?? []);
  const answer = sequels.flatMap((sequel) => sequel?.answer ?? []).at(-1);
  return { answer, cursors: cursors.length > 0 ? cursors : undefined };
}

function hasOtherObserver(cursors: readonly Cursor[], observer: Observer): boolean {
  for (let index = 0; index < cursors.length; index++) {
    if ((cursors[index] as Cursor).observer !== observer) return true;
  }
  return false;
}

/** After a miss the later calls are not matched, because a predicate may only be written for the matching path. */
function match(
  { route, observer, step, miss }: Cursor,
  args: unknown[],
  isNew: boolean,
  mayReuse: boolean,
): Cursor['outcome'] {
  if (miss || !(observer.isOpen || route.answer)) return undefined;
  if (!step.pattern) return args;
  if (step.isNew && !isNew) return { path: route.path, step, args, first: 'no new' };
  try {
    const outcome = step.pattern.match(args, mayReuse);
    return Array.isArray(outcome) ? outcome : { path: route.path, step, args, first: outcome };
  } catch (exception) {
    if (observer.isOpen) observer.noteException(exception, route);
    return undefined;
  }
}

function keepEvent({ route, observer }: Cursor, values: unknown[]): boolean {
  const { captors } = route;
  for (let index = 0; index < captors.length; index++) (captors[index] as CaptorMatcher).fill(values[index]);
  try {
    return observer.keep(route, values);
  } catch (exception) {
    observer.noteException(exception, route);
    return false;
  }
}

function traced(key: MethodKey, args: unknown[], isNew: boolean): TracedCall {
  return { key, args, isNew, order: -1, isAwaitingNext: false, isSettled: false };
}
