import { madeByTuple } from '../chain/combinators.js';
import { compare, type Outcome } from '../equality/compare.js';
import type { Difference } from '../equality/places.js';
import { badDeclaration } from '../errors.js';
import { hasType, type History, type TypedEvent } from '../history.js';
import { captorsIn } from '../pattern/captors.js';
import { Explanation } from '../printing/explain.js';
import { counted, printFunction, printValue } from '../printing/print.js';
import { MAX_LISTED, type Explained } from '../report/listings.js';
import type { Report, Wanted } from '../report/report.js';
import { forLater, syncAnswer } from '../stacks.js';
import { isContaining } from '../values/matchers.js';
import { isObject, isPlainObject, outcomeOf } from '../values/reflection.js';

/** What a wait wants from the history. */
export interface Condition extends Wanted {
  /**
   * Whether the end of the source satisfies this condition. `dispose()` resolves such a wait, and rejects the others.
   */
  readonly acceptsEnd?: boolean;
  /**
   * Checks the history without consuming anything. `isOver` says that no more events will come, and no error either.
   */
  isMet(history: History, isOver: boolean): boolean;
  /** Consumes what `isMet` has just found. */
  consume(history: History): unknown;
}

/** Whether `tuple` makes the events of this type. The type is `undefined` if the collector is not a timeline. */
type IsTuple = (type: PropertyKey | undefined) => boolean;

export function oneEvent(): Condition {
  return counting(1, (history) => history.consumeOldest());
}

export function someEvents(count: number): Condition {
  return counting(count, (history) => consumeMany(history, count));
}

/** One step of `for await`: the next event in an array, which is empty at the end. */
export function oneEventOrEnd(): Condition {
  return {
    ...someEvents(1),
    acceptsEnd: true,
    isMet: (history, isOver) => isOver || history.unconsumedCount > 0,
    consume: (history) => consumeMany(history, Math.min(1, history.unconsumedCount)),
  };
}

export function allEvents(): Condition {
  return {
    count: Infinity,
    reserves: true,
    acceptsEnd: true,
    isMet: (_, isOver) => isOver,
    consume: (history) => consumeMany(history, history.unconsumedCount),
    describe: (source) => `the end of ${source}`,
  };
}

/** The value of a timeline's next event, which must be of this type. */
export function eventOfType(type: PropertyKey, report: Report): Condition {
  const oldest = (history: History): TypedEvent => history.oldest() as TypedEvent;
  return {
    ...oneEvent(),
    isMet(history) {
      if (history.unconsumedCount === 0) return false;
      if (hasType(oldest(history), type)) return true;
      throw forLater(report.outOfTurn(type, oldest(history).type, history));
    },
    consume: (history) => (history.consumeOldest() as TypedEvent).value,
    describe: (source) => `${printValue(type)} from ${source}`,
  };
}

function consumeMany(history: History, count: number): unknown[] {
  const events: unknown[] = [];
  while (events.length < count) events.push(history.consumeOldest());
  return events;
}

function counting(count: number, consume: (history: History) => unknown): Condition {
  return {
    count,
    reserves: true,
    isMet: (history) => history.unconsumedCount >= count,
    consume,
    describe: (source) => `${counted(count, 'event')} from ${source}`,
  };
}

/** The condition of `waitFor` or `skipTo`, which looks for one event among the unconsumed ones. */
export interface Search extends Condition {
  /** Tests an event that the search does not look at, because it is consumed. */
  matches(event: unknown): boolean;
  /** The index of the event that `isMet` has just found. */
  foundIndex(): number;
}

/** Turns the condition of `waitFor` into that of `skipTo`, which also consumes the events before the match. */
export function skippingTo(search: Search): Condition {
  return {
    ...search,
    // A later wait must not take an event that this one is going to skip.
    reserves: true,
    consume: (history) => history.consumeThrough(search.foundIndex()),
    findConsumed: (history) => history.findConsumed((event) => outcomeOf(() => search.matches(event)).value === true),
  };
}

/** The search for an event that a predicate accepts. `method` is the name of the wait, for an error message. */
export function acceptedEvent(predicate: (event: unknown) => unknown, method: string): Search {
  const matches = (event: unknown): boolean => syncAnswer(predicate(event), `the predicate of ${method}()`);
  return searching(matches, matches, () => printFunction(predicate));
}

/** Remembers how far it has looked, so that it tests each event once. */
function searching(
  accepts: (event: unknown, index: number, history: History) => boolean,
  matches: Search['matches'],
  print: () => string,
): Search {
  let searched: History | undefined;
  let index = 0;
  return {
    count: 1,
    reserves: false,
    isSearch: true,
    matches,
    foundIndex: () => index,
    isMet(history) {
      if (history !== searched) index = 0;
      searched = history;
      // An event that the predicate itself causes is left for the next round, where earlier waits see it first.
      const end = history.events.length;
      for (index = history.nextUnconsumed(index); index < end; index = history.nextUnconsumed(index + 1)) {
        if (accepts(history.at(index), index, history)) return true;
      }
      return false;
    },
    consume: (history) => history.consume(index),
    describe: (source) => `an event from ${source} that matches ${print()}`,
  };
}

/**
 * The search for an event that matches a pattern. If it `remembersMisses`, its failure message runs no matcher a second
 * time. Otherwise it keeps nothing for an event that does not match, and compares the events again if it fails.
 */
export function matchingEvent(
  pattern: unknown,
  isTuple: IsTuple,
  isTimeline: boolean,
  method: string,
  remembersMisses: boolean,
): Search {
  const patterns = [pattern];
  const view = viewFor(pattern, isTuple, isTimeline);
  // A tuple's items are compared as a call's arguments are. The verdict is the same as for the whole array, but a search
  // through many events is about three times as fast, because the keys of each array are not listed.
  const compareWith = (event: unknown): Outcome =>
    !isTimeline && Array.isArray(pattern) && Array.isArray(event) && isTuple(undefined)
      ? compare(pattern, event, true)
      : compare(patterns, [view(event)], true);
  let skipped: Skipped[] | undefined = remembersMisses ? [] : undefined;
  let isChecked = false;

  /**
   * Refuses a pattern that contains a captor. This takes a pass through the whole pattern, so it is skipped if the
   * pattern has matched without meeting any matcher.
   */
  function check(): void {
    const [captor] = isChecked ? [] : captorsIn(pattern);
    isChecked = true;
    if (!captor) return;
    throw badDeclaration(
      `${method}() gives the whole event, so it has no use for captor ${captor.toString()}: write any() in its place`,
    );
  }

  function accepts(event: unknown, index: number, history: History): boolean {
    const { differences, agreed, hasMetMatcher } = compareWith(event);
    if (hasMetMatcher) check();
    const first = differences[0];
    if (first && skipped && skipped.push({ history, index, first, agreed }) > 10 * CANDIDATES) {
      skipped = thinned(skipped);
    }
    return !first;
  }

  /** Thousands of such waits can fail at once, so each explains only as many events as its message lists. */
  function compareAgain(history: History): Skipped[] {
    const nearest: Skipped[] = [];
    for (
      let index = history.nextUnconsumed(0);
      index < history.events.length;
      index = history.nextUnconsumed(index + 1)
    ) {
      const {
        differences: [first],
        agreed,
      } = compareWith(history.at(index));
      if (!first || agreed <= (nearest[MAX_LISTED - 1]?.agreed ?? -1)) continue;
      nearest.push({ history, index, first, agreed });
      nearest.sort((one, other) => other.agreed - one.agreed).splice(MAX_LISTED);
    }
    return nearest;
  }

  function explain(history: History): Explained[] {
    const left =
      skipped?.filter((one) => one.history === history && history.nextUnconsumed(one.index) === one.index) ??
      compareAgain(history);
    const explained: Explained[] = [];
    let work = 0;
    for (const { index, first } of thinned(left).sort((one, other) => other.agreed - one.agreed)) {
      const explanation = new Explanation(patterns, [view(history.at(index))], first);
      explained.push({ index, explanation });
      if ((work += explanation.agreed) > MAX_WORK) break;
    }
    return explained;
  }

  const search = searching(
    accepts,
    (event) => compareWith(event).differences.length === 0,
    () => printValue(pattern),
  );
  return {
    ...search,
    isMet(history, isOver) {
      const isMet = search.isMet(history, isOver);
      if (!isMet) check();
      return isMet;
    },
    explain,
  };
}

/** An event that a pattern did not match, and how far the comparison had come. */
interface Skipped {
  readonly history: History;
  readonly index: number;
  readonly first: Difference;
  readonly agreed: number;
}

/**
 * A message looks for the nearest event among this many first events, this many last events, and the ten events whose
 * comparison got furthest.
 */
const CANDIDATES = 100;
/** A message explains no more events once this many parts have been compared. */
const MAX_WORK = 500_000;

function thinned(skipped: Skipped[]): Skipped[] {
  const middle = skipped.slice(CANDIDATES, -CANDIDATES).sort((one, other) => other.agreed - one.agreed);
  return middle.length > 0
    ? [...skipped.slice(0, CANDIDATES), ...middle.slice(0, 10), ...skipped.slice(-CANDIDATES)]
    : skipped;
}

/**
 * Adapts an event to the pattern before they are compared. A tuple holds arguments, and a pattern may leave out the
 * last arguments, so a tuple is cut or padded to the pattern's length. A timeline's event loses its `value` if the
 * pattern has none.
 */
function viewFor(pattern: unknown, isTuple: IsTuple, isTimeline: boolean): (event: unknown) => unknown {
  const isByTypeAlone = isTimeline && isObject(pattern) && Object.hasOwn(pattern, 'type') && !('value' in pattern);
  if (isByTypeAlone && isPlainObject(pattern)) return (event) => ({ type: (event as TypedEvent).type });

  const items = isTimeline && isObject(pattern) ? (isContaining(pattern) ? pattern.shape : pattern).value : pattern;
  if (!Array.isArray(items)) return (event) => event;

  const resized = (value: unknown, type?: PropertyKey): unknown => {
    if (!Array.isArray(value) || value.length === items.length) return value;
    return madeByTuple().has(value) || isTuple(type) ? Array.from(items, (_, index): unknown => value[index]) : value;
  };
  if (!isTimeline) return (event) => resized(event);
  return (event) => {
    const { type, value } = event as TypedEvent;
    return { type, value: resized(value, type) };
  };
}
