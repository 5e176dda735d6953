import { EventTimeoutError, NoEventError, UnexpectedEventError } from '../errors.js';
import { hasType, type History } from '../history.js';
import { printKey, type MethodKey } from '../pattern/call.js';
import type { Explanation } from '../printing/explain.js';
import { counted, printItems, printValue } from '../printing/print.js';
import {
  listConsumed,
  listFirst,
  listNearest,
  listUnconsumed,
  MAX_LISTED,
  section,
  showConsumedMatch,
  type Explained,
} from './listings.js';
import type { Origin } from './origins.js';
import { OtherCalls } from './other-calls.js';

const MAX_ERRORS = 3;

export type Disposer = keyof typeof DISPOSED_BY;

const DISPOSED_BY = {
  using:
    '`using` disposed it at the end of its block: await each wait inside the block, with `return await` for one that is returned',
  verify: 'its strict mock was verified, which ends every expectation: await each wait before that',
  disposeAll: 'disposeAll() disposed it while this wait was pending',
  earlierDisposeAll:
    'disposeAll() disposed it: a collector that outlives one test, as from beforeAll, needs to be made in beforeEach',
};

/** What a wait is waiting for, as far as a failure message needs to know. */
export interface Wanted {
  readonly count: number;
  /** Whether this wait keeps later waits from the unconsumed events while it is pending. */
  readonly reserves: boolean;
  /** Whether it looks for one particular event, so that the unconsumed events are those that did not match. */
  readonly isSearch?: boolean;
  /** `2 events from moved(c[0])` */
  describe(source: string): string;
  /** For a wait that can say why events did not match. */
  explain?(history: History): Explained[];
  /** For `skipTo`: the index of an event that would have matched, had it not been consumed already. */
  findConsumed?(history: History): number | undefined;
}

/** A wait that will not be resolved. */
export interface UnmetWait {
  readonly condition: Wanted;
  readonly history: History;
  /** Whether an earlier wait holds the unconsumed events back. */
  readonly isBlocked: boolean;
}

/** Writes one collector's failure messages. */
export class Report {
  /** Where the events come from. `listenTo` changes it. */
  origin: Origin;
  /** Lists the methods of real objects whose spy is no longer in place. */
  replacedKeys: (() => Set<MethodKey>) | undefined;
  readonly otherCalls = new OtherCalls();
  readonly #declaredOrigin: Origin;
  /** The emitter's latest errors, which the program handled. */
  readonly #errors: unknown[] = [];
  /** The line that says what disposed the collector, if the test did not call `dispose()`. */
  #disposal = '';

  constructor(origin: Origin) {
    this.origin = this.#declaredOrigin = origin;
  }

  noteError(error: unknown): void {
    if (this.#errors.push(error) > MAX_ERRORS) this.#errors.shift();
  }

  noteDisposal(disposer: Disposer): void {
    this.#disposal = `\n  ${DISPOSED_BY[disposer]}`;
  }

  timedOut(ms: number, unmet: UnmetWait, areTimersFaked: boolean): EventTimeoutError {
    const hint = areTimersFaked ? '\n  timers are faked: if the event needs one to fire, advance them first' : '';
    const options = this.#errors.length > 0 ? { cause: this.#errors.at(-1) } : undefined;
    return new EventTimeoutError(`waited ${ms} ms for ${this.#unmet(unmet)}${hint}`, options);
  }

  disposed(unmet: UnmetWait): NoEventError {
    return new NoEventError(`the collector was disposed, which ended the wait for ${this.#unmet(unmet)}`);
  }

  ended(unmet: UnmetWait): NoEventError {
    return new NoEventError(`the source ended, and with it the wait for ${this.#unmet(unmet)}`);
  }

  /** Uses the words and the error code that Node has for this case. */
  destroyed(unmet: UnmetWait): NoEventError {
    const message = `Premature close: the stream was destroyed before its end, during the wait for ${this.#unmet(unmet)}`;
    return Object.assign(new NoEventError(message), { code: 'ERR_STREAM_PREMATURE_CLOSE' });
  }

  outOfTurn(expected: PropertyKey, actual: PropertyKey, history: History): UnexpectedEventError {
    return new UnexpectedEventError(
      `expected ${printValue(expected)} next from ${this.#source()}, got ${printValue(actual)}${listUnconsumed('unconsumed', history)}${this.#disposal}`,
    );
  }

  disposedWhileQuiet(): NoEventError {
    return new NoEventError(
      `the collector was disposed, so it cannot tell whether ${this.#source()} stays quiet${this.#disposal}`,
    );
  }

  /** For `clear()` after `disposeAll`. */
  reused(): NoEventError {
    return new NoEventError(
      `disposeAll() has disposed the collector of ${this.#source()}, and clear() does not start it again: make the collector in beforeEach`,
    );
  }

  /** For `last` and `single`. With a `type`, the events of the other types are shown. */
  empty({ events }: History, type: unknown): NoEventError {
    const received = listFirst('other events', events.slice(0, MAX_LISTED), events.length);
    const others = this.otherCalls.list();
    return new NoEventError(
      `there is no event${ofType(type)} from ${this.#source()}${suggestContaining(others.nearest)}${received}${others.text}${this.#sentErrors()}${this.#uncalled()}${this.#replaced()}${this.#disposal}`,
    );
  }

  /** For `single`. If a timeline has more events than can be listed, those of the wanted type come first. */
  several({ events }: History, count: number, type: unknown): UnexpectedEventError {
    const isWanted = (event: unknown): boolean => hasType(event, type as PropertyKey);
    const listed =
      type !== undefined && events.length > MAX_LISTED
        ? [...events.filter(isWanted), ...events.filter((event) => !isWanted(event))]
        : events;
    const received = listFirst('received', listed.slice(0, MAX_LISTED), events.length);
    return new UnexpectedEventError(
      `expected exactly 1 event${ofType(type)} from ${this.#source()}, got ${count}${received}`,
    );
  }

  unexpected(expectation: string, history: History): UnexpectedEventError {
    const count = counted(history.unconsumedCount, 'unconsumed event');
    return new UnexpectedEventError(
      `expected ${expectation} from ${this.#source()}, got ${count}${listUnconsumed('unconsumed', history)}${this.#disposal}`,
    );
  }

  rejected(name: PropertyKey, payload: unknown, history: History): UnexpectedEventError {
    return new UnexpectedEventError(
      `the emitter sent ${printValue(name)} (named by rejectOn) while collecting ${this.#declaredOrigin.name()}: ${printValue(payload)}` +
        listConsumed(history) +
        listUnconsumed('received', history),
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
  summary(history: History): string {
    const heading = `EventCollector of ${this.#source()}: ${counted(history.events.length, 'event')}`;
    return heading + listConsumed(history) + listUnconsumed('unconsumed', history) + this.otherCalls.list().text;
  }

  #source(): string {
    return this.origin.name();
  }

  #unmet({ condition, history, isBlocked }: UnmetWait): string {
    const got = isBlocked ? 0 : history.unconsumedCount;
    const amount = condition.count === Infinity ? counted(got, 'event') : got;
    const outcome = condition.isSearch && got > 0 ? `got ${got} that did not` : `got ${amount}`;
    const explained = isBlocked ? [] : (condition.explain?.(history) ?? []);
    const events = explained.length > 0 ? listNearest(explained, history) : undefined;
    const others = this.otherCalls.list();
    const suggestion = suggestContaining(events?.nearest ?? others.nearest);
    const details =
      showConsumedMatch(isBlocked ? undefined : condition.findConsumed?.(history), history) +
      listConsumed(history) +
      (events?.text ?? listUnconsumed(isBlocked ? 'held for an earlier wait' : 'received', history)) +
      others.text +
      this.#sentErrors();
    // After a disposal the hint is left out, because the disposal is the likelier reason why nothing came.
    const hint = this.#disposal ? '' : `\n  ${this.origin.hint}`;
    return `${condition.describe(this.#source())}, ${outcome}${suggestion}${details || hint}${this.#uncalled()}${this.#replaced()}${this.#disposal}`;
  }

  #uncalled(): string {
    const { uncalled } = this.otherCalls;
    const fix =
      'a mock has a method under any name: give data in `base`, or use `plain` to leave other names undefined';
    return uncalled.size > 0 ? section('read but never called', [printItems(uncalled, printKey), fix]) : '';
  }

  #replaced(): string {
    const names = this.replacedKeys?.();
    return names?.size
      ? `\n  ${printItems(names, printKey)} has been replaced since the collector spied on it: a call is recorded only if the new function passes it on, so give a result in \`base\` instead`
      : '';
  }

  #sentErrors(): string {
    return section("the emitter sent 'error', which rejectOn does not name", this.#errors.map(printValue));
  }
}

function ofType(type: unknown): string {
  return type === undefined ? '' : ` of type ${printValue(type)}`;
}

function suggestContaining(nearest: Explanation | undefined): string {
  const part = nearest?.tooStrictPart;
  return part
    ? `; to ignore the extra properties, which are the only difference, write containing(${printValue(part)})`
    : '';
}
