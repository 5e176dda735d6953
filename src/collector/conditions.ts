import { madeByTuple } from '../combiner/combinators.js';
import { badDeclaration, forLater, syncAnswer } from '../errors.js';
import { CompiledPattern, firstFailing, type Check } from '../pattern/compile.js';
import { explainerOf } from '../pattern/explain.js';
import { isContaining } from '../pattern/matcher.js';
import { isObject, isPlainObject, toKey } from '../values/kinds.js';
import { counted, printFunction, printValue } from '../values/printing.js';
import type { History } from './history.js';
import type { Report, Wanted } from './messages.js';

/** What a wait wants from the history. */
export interface Condition extends Wanted {
  /** Whether the end is an answer to it, so that `dispose()` resolves it where it rejects the others. */
  readonly acceptsEnd?: boolean;
  /** Looks, and consumes nothing. `isOver` says that no more will come, and that no error is to follow. */
  isMet(history: History, isOver: boolean): boolean;
  /** Consumes what `isMet` has just found. */
  consume(history: History): unknown;
}

/** Whether the events of this type, or of a collector that is no timeline, are made by `tuple`. */
type IsTuple = (type: PropertyKey | undefined) => boolean;

/** An event of a timeline. */
interface TypedEvent {
  readonly type: PropertyKey;
  readonly value: unknown;
}

export function oneEvent(): Condition {
  return counting(1, (history) => history.consumeOldest());
}

export function someEvents(count: number): Condition {
  return counting(count, (history) => consumeMany(history, count));
}

/** One check of `for await`: the next event in an array, which is empty at the end. */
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
      if (toKey(oldest(history).type) === toKey(type)) return true;
      throw forLater(report.outOfTurn(type, oldest(history).type, history));
    },
    consume: (history) => (history.consumeOldest() as TypedEvent).value,
    describe: (source) => `${printValue(type)} from ${source}`,
  };
}

function consumeMany(history: History, count: number): unknown[] {
  return Array.from({ length: count }, () => history.consumeOldest());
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

/** Remembers how far it has looked, so that the predicate sees each event once. */
export function acceptedEvent(predicate: (event: unknown) => unknown): Condition {
  let searched: History | undefined;
  let index = 0;
  return {
    count: 1,
    reserves: false,
    isMet(history) {
      if (history !== searched) index = 0;
      searched = history;
      // An event that the predicate itself causes is left for the next round, where earlier waits see it first.
      const end = history.events.length;
      for (index = history.nextUnconsumed(index); index < end; index = history.nextUnconsumed(index + 1)) {
        if (syncAnswer(predicate(history.at(index)), 'the predicate of waitFor()')) return true;
      }
      return false;
    },
    consume: (history) => history.consume(index),
    describe: (source) => `an event from ${source} that matches ${printFunction(predicate)}`,
  };
}

/** The condition of `waitFor(pattern)`. */
export function matchingEvent(pattern: unknown, isTuple: IsTuple, isTimeline: boolean): Condition {
  const compiled = new CompiledPattern([pattern], {
    placeCaptor(captor) {
      throw badDeclaration(
        `waitFor() gives the whole event, so it has no use for captor ${captor.toString()}: write any() in its place`,
      );
    },
  });
  const view = viewFor(pattern, isTuple, isTimeline);
  /** The events that a matcher turned down, so that a failure can name it without running it again. */
  const stops = new Map<unknown, Check>();

  function matches(event: unknown): boolean {
    const stop = firstFailing(compiled.checks, compiled.start([view(event)]));
    if (stop?.kind === 'matcher') stops.set(event, stop);
    return !stop;
  }

  return {
    ...acceptedEvent(matches),
    describe: (source) => `an event from ${source} that matches ${printValue(pattern)}`,
    explainer() {
      const explain = explainerOf(pattern);
      return (event) => explain(view(event), stops.get(event));
    },
  };
}

/**
 * An event as the pattern is to see it: a tuple has the pattern's length, since its items are as arguments, and
 * a timeline's event has no `value` if the pattern has none.
 */
function viewFor(pattern: unknown, isTuple: IsTuple, isTimeline: boolean): (event: unknown) => unknown {
  const isByTypeAlone = isTimeline && isObject(pattern) && Object.hasOwn(pattern, 'type') && !('value' in pattern);
  if (isByTypeAlone && isPlainObject(pattern)) return (event) => ({ type: (event as TypedEvent).type });

  const items = isTimeline && isObject(pattern) ? (isContaining(pattern) ? pattern.shape : pattern).value : pattern;
  if (!Array.isArray(items)) return (event) => event;

  const resized = (value: unknown, type?: PropertyKey): unknown => {
    if (!Array.isArray(value) || value.length === items.length) return value;
    return madeByTuple.has(value) || isTuple(type) ? Array.from(items, (_, index): unknown => value[index]) : value;
  };
  if (!isTimeline) return (event) => resized(event);
  return (event) => {
    const { type, value } = event as TypedEvent;
    return { type, value: resized(value, type) };
  };
}
