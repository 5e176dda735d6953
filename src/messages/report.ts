import { EventTimeoutError, NoEventError, UnexpectedEventError } from '../errors/errors.js';
import { printKey } from '../pattern/call.js';
import { printValue } from '../values/printing/print.js';
import { counted, printItems } from '../values/printing/text.js';
import { areTimersFaked } from '../waiting/clock.js';
import type { History } from '../waiting/history.js';
import type { UnmetWait, WaitErrors } from '../waiting/wait-errors.js';
import { listConsumed, listNearest, listSome, listUnconsumed, section } from './lists.js';
import type { Origin } from './origin.js';
import type { OtherCalls } from './other-calls.js';

/** Writes one collector's failure messages. */
export class Report implements WaitErrors {
  /** `listenTo` changes it. */
  origin: Origin;
  readonly #declaredOrigin: Origin;
  readonly #otherCalls: OtherCalls;

  constructor(origin: Origin, otherCalls: OtherCalls) {
    this.origin = this.#declaredOrigin = origin;
    this.#otherCalls = otherCalls;
  }

  timedOut(ms: number, unmet: UnmetWait): EventTimeoutError {
    const hint = areTimersFaked() ? '\n  timers are faked: if the event needs one to fire, advance them first' : '';
    return new EventTimeoutError(`waited ${ms} ms for ${this.#unmet(unmet)}${hint}`);
  }

  disposed(unmet: UnmetWait): NoEventError {
    return new NoEventError(`the collector was disposed, which ended the wait for ${this.#unmet(unmet)}`);
  }

  ended(unmet: UnmetWait): NoEventError {
    return new NoEventError(`the source ended, and with it the wait for ${this.#unmet(unmet)}`);
  }

  outOfTurn(expected: PropertyKey, actual: PropertyKey, history: History<unknown>): UnexpectedEventError {
    return new UnexpectedEventError(
      `expected ${printValue(expected)} next from ${this.#source()}, got ${printValue(actual)}${listUnconsumed('unconsumed', history)}`,
    );
  }

  disposedWhileQuiet(): NoEventError {
    return new NoEventError(`the collector was disposed, so it cannot tell whether ${this.#source()} stays quiet`);
  }

  empty(): NoEventError {
    return new NoEventError(`there is no event from ${this.#source()}${this.#others()}${this.#uncalled()}`);
  }

  unexpected(expectation: string, history: History<unknown>): UnexpectedEventError {
    const count = counted(history.unconsumedCount, 'unconsumed event');
    return new UnexpectedEventError(
      `expected ${expectation} from ${this.#source()}, got ${count}${listUnconsumed('unconsumed', history)}`,
    );
  }

  rejected(name: PropertyKey, payload: unknown): UnexpectedEventError {
    return new UnexpectedEventError(
      `the emitter sent ${printValue(name)} (named by rejectOn) while collecting ${this.#declaredOrigin.name()}: ${printValue(payload)}`,
      { cause: payload },
    );
  }

  overflow(maxEvents: number): RangeError {
    return new RangeError(
      `more than ${counted(maxEvents, 'event')} came from ${this.#source()}: ` +
        'look for a runaway loop, or raise the maxEvents option, or drop events with filter or clear()',
    );
  }

  /** What `console.log` shows. */
  summary(history: History<unknown>): string {
    const heading = `EventCollector of ${this.#source()}: ${counted(history.events.length, 'event')}`;
    return heading + listConsumed(history) + listUnconsumed('unconsumed', history) + this.#others();
  }

  #source(): string {
    return this.origin.name();
  }

  #unmet({ goal, history, isBlocked }: UnmetWait): string {
    const got = isBlocked ? 0 : history.unconsumedCount;
    const amount = goal.count === Infinity ? counted(got, 'event') : got;
    const outcome = goal.reserves || got === 0 ? `got ${amount}` : `got ${got} that did not`;
    const details =
      listConsumed(history) +
      (goal.explainer && !isBlocked
        ? listNearest(goal.explainer(), history)
        : listUnconsumed(isBlocked ? 'held for an earlier wait' : 'received', history)) +
      this.#others();
    return `${goal.describe(this.#source())}, ${outcome}${details || `\n  ${this.origin.hint}`}${this.#uncalled()}`;
  }

  #uncalled(): string {
    const { uncalled } = this.#otherCalls;
    const cure =
      'a stand-in has a method under any name: give data in `base`, or use `plain` to leave other names undefined';
    return uncalled.size > 0 ? section('read but never called', [printItems(uncalled, printKey), cure]) : '';
  }

  #others(): string {
    return listSome('other calls', this.#otherCalls.print(), this.#otherCalls.count);
  }
}
