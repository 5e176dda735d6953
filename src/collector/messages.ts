import { EventTimeoutError, NoEventError, UnexpectedEventError } from '../errors.js';
import type { NearMiss } from '../pattern/call-pattern.js';
import { printCall, printKey, type Call, type MethodKey } from '../pattern/call.js';
import { Explanation } from '../pattern/explain.js';
import { counted, printItems, printValue, toLine } from '../values/printing.js';
import type { History } from './history.js';
import type { Origin } from './origins.js';

const MAX_ERRORS = 3;

export type Disposer = keyof typeof DISPOSED_BY;

const DISPOSED_BY = {
  using:
    '`using` disposed it at the end of its block: await each wait inside the block, with `return await` for one that is returned',
  disposeAll: 'disposeAll() disposed it while this wait was pending',
  earlierDisposeAll:
    'disposeAll() disposed it: a collector that outlives one test, as from beforeAll, needs to be made in beforeEach',
};

/** What a wait is for. */
export interface Wanted {
  readonly count: number;
  /** Whether, while it is unmet, it holds the unconsumed events back from later waits. */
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

export interface Explained {
  /** Of the event in the history. */
  readonly index: number;
  readonly explanation: Explanation;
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
  /** `listenTo` changes it. */
  origin: Origin;
  /** What disposed the collector, if the test did not call `dispose()`. */
  disposer: Disposer | undefined;
  readonly otherCalls = new OtherCalls();
  readonly #declaredOrigin: Origin;
  /** The emitter's latest errors, which the program handled. */
  readonly #errors: unknown[] = [];

  constructor(origin: Origin) {
    this.origin = this.#declaredOrigin = origin;
  }

  noteError(error: unknown): void {
    if (this.#errors.push(error) > MAX_ERRORS) this.#errors.shift();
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

  /** With the words and the code by which Node knows this. */
  destroyed(unmet: UnmetWait): NoEventError {
    const message = `Premature close: the stream was destroyed before its end, during the wait for ${this.#unmet(unmet)}`;
    return Object.assign(new NoEventError(message), { code: 'ERR_STREAM_PREMATURE_CLOSE' });
  }

  outOfTurn(expected: PropertyKey, actual: PropertyKey, history: History): UnexpectedEventError {
    return new UnexpectedEventError(
      `expected ${printValue(expected)} next from ${this.#source()}, got ${printValue(actual)}${listUnconsumed('unconsumed', history)}${this.#disposal()}`,
    );
  }

  disposedWhileQuiet(): NoEventError {
    return new NoEventError(
      `the collector was disposed, so it cannot tell whether ${this.#source()} stays quiet${this.#disposal()}`,
    );
  }

  empty(): NoEventError {
    return new NoEventError(
      `there is no event from ${this.#source()}${this.#others()}${this.#sentErrors()}${this.#uncalled()}${this.#disposal()}`,
    );
  }

  /** For `single()`. */
  several({ events }: History): UnexpectedEventError {
    const received = listFirst('received', events.slice(0, MAX_LISTED), events.length);
    return new UnexpectedEventError(`expected exactly 1 event from ${this.#source()}, got ${events.length}${received}`);
  }

  unexpected(expectation: string, history: History): UnexpectedEventError {
    const count = counted(history.unconsumedCount, 'unconsumed event');
    return new UnexpectedEventError(
      `expected ${expectation} from ${this.#source()}, got ${count}${listUnconsumed('unconsumed', history)}${this.#disposal()}`,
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
    return heading + listConsumed(history) + listUnconsumed('unconsumed', history) + this.#others();
  }

  #source(): string {
    return this.origin.name();
  }

  #unmet({ condition, history, isBlocked }: UnmetWait): string {
    const got = isBlocked ? 0 : history.unconsumedCount;
    const amount = condition.count === Infinity ? counted(got, 'event') : got;
    const outcome = condition.isSearch && got > 0 ? `got ${got} that did not` : `got ${amount}`;
    const explained = isBlocked ? [] : (condition.explain?.(history) ?? []);
    const details =
      showConsumedMatch(isBlocked ? undefined : condition.findConsumed?.(history), history) +
      listConsumed(history) +
      (explained.length > 0
        ? listNearest(explained, history)
        : listUnconsumed(isBlocked ? 'held for an earlier wait' : 'received', history)) +
      this.#others() +
      this.#sentErrors();
    // After a disposal, that is the likelier reason why nothing came.
    const hint = this.disposer ? '' : `\n  ${this.origin.hint}`;
    return `${condition.describe(this.#source())}, ${outcome}${details || hint}${this.#uncalled()}${this.#disposal()}`;
  }

  #uncalled(): string {
    const { uncalled } = this.otherCalls;
    const fix =
      'a mock has a method under any name: give data in `base`, or use `plain` to leave other names undefined';
    return uncalled.size > 0 ? section('read but never called', [printItems(uncalled, printKey), fix]) : '';
  }

  #sentErrors(): string {
    return section("the emitter sent 'error', which rejectOn does not name", this.#errors.map(printValue));
  }

  #disposal(): string {
    return this.disposer ? `\n  ${DISPOSED_BY[this.disposer]}` : '';
  }

  #others(): string {
    return this.otherCalls.print();
  }
}

const MAX_LISTED = 10;

function listUnconsumed(title: string, history: History): string {
  return listFirst(title, history.oldestUnconsumed(MAX_LISTED), history.unconsumedCount);
}

function listFirst(title: string, events: unknown[], total: number): string {
  const lines = events.map(printValue);
  const omitted = total - lines.length;
  return section(title, omitted > 0 ? [...lines, `… ${omitted} more`] : lines);
}

function showConsumedMatch(index: number | undefined, history: History): string {
  if (index === undefined) return '';
  const title = `event ${index + 1} of ${history.events.length} matches, but an earlier wait consumed it`;
  return section(title, [printValue(history.at(index))]);
}

function listConsumed(history: History): string {
  const count = history.events.length - history.unconsumedCount;
  return listSome('consumed earlier', history.latestConsumed().map(printValue), count);
}

/** The events that came nearest to a pattern, in their order, each with its reason. The nearest may get a table. */
function listNearest(explained: Explained[], history: History): string {
  const shown = explained
    .sort((one, other) => one.explanation.compareTo(other.explanation) || one.index - other.index)
    .slice(0, MAX_LISTED)
    .map((entry) => ({ ...entry, printed: printValue(history.at(entry.index)) }));
  const [nearest] = shown;
  const tabled = nearest?.explanation.isWorthTable(nearest.printed) ? nearest : undefined;
  const lines = shown
    .sort((one, other) => one.index - other.index)
    .map(
      (entry) =>
        `${entry.printed}    ${entry === tabled ? 'the nearest, as above' : toLine(entry.explanation.reason, MAX_REASON)}`,
    );
  const table = tabled ? tableOf(`event ${tabled.index + 1} of ${history.events.length}`, tabled.explanation) : '';
  const { unconsumedCount } = history;
  return table + listSome(lines.length < unconsumedCount ? 'nearest' : 'received', lines, unconsumedCount);
}

function tableOf(subject: string, explanation: Explanation): string {
  return section(`the nearest is ${subject}, with ${explanation.count}`, explanation.table());
}

function listSome(title: string, lines: string[], total: number): string {
  return section(total > lines.length ? `${title} (${lines.length} of ${total})` : title, lines);
}

function section(title: string, lines: string[]): string {
  return lines.length === 0 ? '' : [`\n  ${title}:`, ...lines].join('\n    ');
}

const KEPT_OF_EACH_KIND = 5;
const MAX_REASON = 600;

/** Why one combiner made no event of a call: its pattern, or the filter. */
export type Miss = NearMiss | 'filtered';

interface OtherCall {
  readonly order: number;
  readonly call: Call;
  readonly misses: readonly Miss[];
}

/** The latest few calls that made no event. They are printed only if a message needs them. */
class OtherCalls {
  count = 0;
  /** Undeclared names that were read from a mock and never called. The reader may have taken them for data. */
  readonly uncalled = new Set<MethodKey>();
  /** Apart from the rest, so that a flood of calls to other methods cannot push them out. */
  readonly #nearMisses: OtherCall[] = [];
  readonly #undeclared: OtherCall[] = [];

  add(call: Call, misses: readonly Miss[]): void {
    const kept = misses.length > 0 ? this.#nearMisses : this.#undeclared;
    if (kept.push({ order: this.count++, call, misses }) > KEPT_OF_EACH_KIND) kept.shift();
  }

  clear(): void {
    this.count = this.#nearMisses.length = this.#undeclared.length = 0;
  }

  /** One line for each kept call, in call order. The nearest may get a table. */
  print(): string {
    const calls = [...this.#nearMisses, ...this.#undeclared]
      .sort((a, b) => a.order - b.order)
      .map(({ call, misses }) => ({
        key: call.key,
        printed: printCall(call),
        reasons: misses.map((miss) =>
          miss === 'filtered' ? miss : new Explanation(miss.patterns, call.args, miss.first, true),
        ),
      }));
    const [nearest] = calls
      .flatMap((call) => call.reasons.flatMap((reason) => (reason === 'filtered' ? [] : [{ ...call, reason }])))
      .sort((one, other) => one.reason.compareTo(other.reason));
    const lines = calls.map(({ printed, reasons }) => {
      const words = printItems(reasons, (reason) => (reason === 'filtered' ? 'dropped by the filter' : reason.reason));
      return `${printed}    ${toLine(words, MAX_REASON)}`.trimEnd();
    });
    const table = nearest?.reason.isWorthTable(nearest.printed)
      ? tableOf(`a call to ${printKey(nearest.key)}`, nearest.reason)
      : '';
    return table + listSome('other calls', lines, this.count);
  }
}
