import { syncAnswer } from '../errors/bad-input.js';
import { forLater } from '../errors/stack.js';
import type { Explanation } from '../pattern/explain.js';
import { toKey } from '../values/kinds.js';
import { printFunction, printValue } from '../values/printing/print.js';
import { counted } from '../values/printing/text.js';
import type { History } from './history.js';
import type { WaitErrors } from './wait-errors.js';

/** What a wait wants from the history. */
export interface Goal<Event, Result> {
  readonly count: number;
  /** Whether, while it is unmet, it holds the unconsumed events back from later waits. */
  readonly reserves: boolean;
  /** Whether the end is an answer to it, so that `dispose()` serves it where it rejects the others. */
  readonly acceptsEnd?: boolean;
  /** Looks, and consumes nothing. `isOver` says that no more will come, and that no error is to follow. */
  isMet(history: History<Event>, isOver: boolean): boolean;
  /** Consumes what `isMet` has just found. */
  consume(history: History<Event>): Result;
  /** `2 events from moved(c[0])` */
  describe(source: string): string;
  /** For a goal that can say why an event did not meet it. */
  explainer?(): (event: unknown) => Explanation;
}

/** An event of a timeline. */
export interface TypedEvent {
  readonly type: PropertyKey;
  readonly value: unknown;
}

export function oneEvent<Event>(): Goal<Event, Event> {
  return counting(1, (history) => history.consumeOldest());
}

export function someEvents<Event>(count: number): Goal<Event, Event[]> {
  return counting(count, (history) => consumeMany(history, count));
}

/** One step of `for await`: the next event in an array, which is empty at the end. */
export function oneEventOrEnd<Event>(): Goal<Event, Event[]> {
  return {
    ...someEvents<Event>(1),
    acceptsEnd: true,
    isMet: (history, isOver) => isOver || history.unconsumedCount > 0,
    consume: (history) => consumeMany(history, Math.min(1, history.unconsumedCount)),
  };
}

export function allEvents<Event>(): Goal<Event, Event[]> {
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
export function eventOfType(type: PropertyKey, errors: WaitErrors): Goal<unknown, unknown> {
  const oldest = (history: History<unknown>): TypedEvent => history.oldest() as TypedEvent;
  return {
    ...oneEvent(),
    isMet(history) {
      if (history.unconsumedCount === 0) return false;
      if (toKey(oldest(history).type) === toKey(type)) return true;
      throw forLater(errors.outOfTurn(type, oldest(history).type, history));
    },
    consume: (history) => (history.consumeOldest() as TypedEvent).value,
    describe: (source) => `${printValue(type)} from ${source}`,
  };
}

function consumeMany<Event>(history: History<Event>, count: number): Event[] {
  return Array.from({ length: count }, () => history.consumeOldest());
}

function counting<Event, Result>(count: number, consume: (history: History<Event>) => Result): Goal<Event, Result> {
  return {
    count,
    reserves: true,
    isMet: (history) => history.unconsumedCount >= count,
    consume,
    describe: (source) => `${counted(count, 'event')} from ${source}`,
  };
}

/** Remembers how far it has looked, so that the predicate sees each event once. */
export function fittingEvent<Event>(predicate: (event: Event) => unknown): Goal<Event, Event> {
  let searched: History<Event> | undefined;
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
    describe: (source) => `an event from ${source} that fits ${printFunction(predicate)}`,
  };
}
