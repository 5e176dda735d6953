import { syncAnswer } from '../errors/bad-input.js';
import { counted, printFunction } from '../values/print.js';
import type { History } from './history.js';

/** What a wait wants from the history. */
export interface Goal<Event, Result> {
  readonly count: number;
  /** Whether, while it is unmet, it holds the unconsumed events back from later waits. */
  readonly reserves: boolean;
  /** Looks, and consumes nothing. */
  isMet(history: History<Event>): boolean;
  /** Consumes what `isMet` has just found. */
  consume(history: History<Event>): Result;
  /** `2 events from moved(c[0])` */
  describe(source: string): string;
}

export function oneEvent<Event>(): Goal<Event, Event> {
  return counting(1, (history) => history.consumeOldest());
}

export function someEvents<Event>(count: number): Goal<Event, Event[]> {
  return counting(count, (history) => Array.from({ length: count }, () => history.consumeOldest()));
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
export function fittingEvent<Event>(predicate: (event: Event) => boolean): Goal<Event, Event> {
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
