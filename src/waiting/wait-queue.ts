// Keeps the pending waits of one collector, and settles them as events come.
//
// Take a test that calls `waitFor(['b'])`, `take(2)` and `next()` without awaiting, and then the events a, b, c and d.
//
// 1. Each wait joins the line `#queued`, and `settle` offers the history to the first of them. `waitFor` reserves no
//    events, so it moves on to the line `#searching`. `take(2)` does reserve them, so it stays first, and blocks `next()`.
// 2. Event a comes. The search does not want it, and `#offered` notes that every search has seen it. `take(2)` needs more.
// 3. Event b comes. The searches always go first, so `waitFor` consumes b, and resolves.
// 4. Event c comes. `take(2)` consumes a and c. Now `next()` is first in its line, and it gets d.
//
// A wait that cannot be settled at once gets a timer, and remembers the test's line. If it fails, `Report` writes its
// message, and `Forgotten` checks whether anything awaited it. `quietFor` has a third line, because it consumes nothing.
import { areTimersFaked, startTimer } from '../clock.js';
import { History } from '../history.js';
import type { Report, UnmetWait } from '../report/report.js';
import { currentAttempt } from '../runners/runners.js';
import { shareListener } from '../sources/source.js';
import { atCaller, claim, traceBelow } from '../stacks.js';
import type { Cleanup } from '../types/basics.js';
import type { AbortSignalLike } from '../types/options.js';
import { outcomeOf } from '../values/reflection.js';
import type { Condition } from './conditions.js';
import { Forgotten, watchedPromise, type Site, type WatchedPromise } from './forgotten.js';
import { LookAhead } from './look-ahead.js';

/**
 * Starts every wait, and turns an exception into a rejected promise. An `async` method would do that too, but it would
 * wake the test three ticks later.
 */
export function beginWait<Result>(waits: WaitQueue | undefined, begin: () => Promise<Result>): Promise<Result> {
  try {
    return begin();
  } catch (exception) {
    // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- passed on as it was thrown
    return (waits?.refused(exception) ?? Promise.reject(exception)) as Promise<Result>;
  }
}

/** One wait, with the promise that the test holds. It stays in one of the queue's lines until it settles. */
class Wait implements Member<Wait> {
  line: Line<Wait> | undefined;
  before: Wait | undefined;
  after: Wait | undefined;
  /** `quietFor` has no condition. */
  readonly condition: Condition | undefined;
  readonly signal: AbortSignalLike | undefined;
  readonly ms: number;
  readonly promise: WatchedPromise;
  resolve!: (result: unknown) => void;
  reject!: (reason: unknown) => void;
  /**
   * Where the wait was made. An error that is made later, as in a timer, would otherwise have no line of the test in
   * its stack.
   */
  site: Site | undefined;
  stopTimer: Cleanup | undefined;
  stopWatching: Cleanup | undefined;

  constructor(condition: Condition | undefined, ms: number, signal?: AbortSignalLike) {
    this.condition = condition;
    this.signal = signal;
    this.ms = ms;
    this.promise = watchedPromise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }
}

/**
 * Why no more events will come. If the source failed, this is a function that returns the error and notes that the test
 * has now seen it.
 */
export type Ending = 'disposed' | 'completed' | 'destroyed' | (() => unknown);

/**
 * Returns the error of a failure that a wait must be rejected with as it ends, if there is one. The end of `quietFor` counts
 * as a look at the events. `isMissing` says that the wait has timed out, or that the collector has no event at all.
 */
type FindFault = (read: 'settling' | 'looking', isMissing: boolean) => Error | undefined;

/**
 * Matches events with the waits for them. Each step looks only at the waits that it can settle, so the total cost is
 * linear.
 */
export class WaitQueue {
  history = new History();
  ending: Ending | undefined;
  /** Whether the source is read at the test's pace. Such a source may have more values ready than it has delivered. */
  isSourcePulled = false;
  readonly forgotten: Forgotten;
  readonly #report: Report;
  readonly #onPendingChange: () => void;
  readonly #findFault: FindFault;
  readonly #lookAhead = new LookAhead();
  /** The `waitFor` waits that no earlier wait blocks. They have already seen the events before `#offered`. */
  readonly #searching = new Line<Wait>();
  /** All the later waits, in order. The first of them blocks the others. */
  readonly #queued = new Line<Wait>();
  readonly #quiet = new Line<Wait>();
  #offered = 0;
  #isSettling = false;
  #hasChanged = false;

  constructor(report: Report, onPendingChange: () => void, findFault: FindFault) {
    this.#findFault = findFault;
    this.#onPendingChange = onPendingChange;
    this.#report = report;
    this.forgotten = new Forgotten(onPendingChange);
  }

  get hasPending(): boolean {
    return this.needsEvents || this.#quiet.first !== undefined;
  }

  /** The number of waits that need events. */
  get length(): number {
    return this.#searching.length + this.#queued.length;
  }

  get needsEvents(): boolean {
    return (this.#queued.first ?? this.#searching.first) !== undefined;
  }

  /** Resolves once the condition is met. With no condition, resolves after `ms` unless an event is left unconsumed. */
  wait(condition: Condition | undefined, ms: number, signal?: AbortSignalLike): Promise<unknown> {
    // `take(0)` needs no event, so it does not queue behind other waits.
    if (condition?.count === 0) return Promise.resolve(condition.consume(this.history));

    const wait = new Wait(condition, ms, signal);
    (condition ? this.#queued : this.#quiet).add(wait);
    this.settle();
    if (wait.line) this.#keepWaiting(wait);
    return wait.promise;
  }

  /** The promise of a wait that could not begin. */
  refused(exception: unknown): Promise<unknown> {
    const wait = new Wait(undefined, 0);
    this.#fail(wait, exception);
    return wait.promise;
  }

  /** A call has made no event. */
  noteDropped(): void {
    this.#lookAhead.postpone();
  }

  /** The history has a new event. */
  announce(): void {
    this.#lookAhead.release();
    if (!this.hasPending) return;
    // A shortcut for streams, whose events mostly arrive while one wait needs many more.
    const needed = this.#searching.first || this.#quiet.first ? 0 : (this.#queued.first?.condition?.count ?? Infinity);
    if (this.history.unconsumedCount >= needed) this.settle();
  }

  /** Settles every wait that the history now allows. */
  settle(): void {
    if (!this.hasPending) return;
    // A `waitFor` predicate may call back into the collector. The round that is running then starts again.
    this.#hasChanged = true;
    if (this.#isSettling) return;
    this.#isSettling = true;
    while (this.#hasChanged) {
      this.#hasChanged = false;
      this.#settleSearching();
      this.#settleQueued();
    }
    this.#isSettling = false;
    this.#settleQuiet();
  }

  /** The call that made this event does not count after all. The event stays if a wait has seen it already. */
  retract(event: unknown): void {
    this.history.retract(event, this.#offered);
  }

  clear(): void {
    this.settle();
    this.history = new History();
    this.#offered = 0;
  }

  /**
   * Says that no more events will come, and settles every wait from the events that have come. Only the first ending
   * counts. A disposal normally resolves `toArray()`, and `isCutShort` says which of those waits must reject instead.
   */
  end(ending: Ending, isCutShort?: (promise: WatchedPromise) => boolean): void {
    this.#lookAhead.stop();
    this.isSourcePulled = false;
    this.settle();
    if (this.ending) return;
    this.ending = ending;
    if (ending === 'disposed') {
      const waits = this.#pending().filter(
        ({ condition, promise }) => !condition?.acceptsEnd || (condition.count === Infinity && isCutShort?.(promise)),
      );
      // All the errors are written before any wait is removed, so that each error describes the same moment.
      const errors = waits.map((wait) => errorAt(wait, () => this.#disposedError(wait)));
      waits.forEach((wait, index) => {
        this.#fail(wait, errors[index]);
      });
    }
    this.settle();
  }

  /** Rejects every pending wait, and says whether there was one. */
  rejectAll(reason: unknown): boolean {
    this.#lookAhead.stop();
    const waits = this.#pending();
    for (const wait of waits) this.#reject(wait, reason);
    return waits.length > 0;
  }

  #settleSearching(): void {
    const { history } = this;
    for (let wait = this.#searching.first; wait; wait = wait.after) {
      if (history.nextUnconsumed(this.#offered) === history.events.length) break;
      this.#offer(wait);
      if (this.#hasChanged) return;
    }
    this.#offered = history.events.length;
    if (this.ending) for (const wait of this.#searching.toArray()) this.#giveUp(wait);
  }

  #settleQueued(): void {
    for (let wait = this.#queued.first; wait && !this.#hasChanged; wait = this.#queued.first) {
      this.#offer(wait);
      if (!wait.line) continue;
      if (this.ending) this.#giveUp(wait);
      else if (wait.condition?.reserves) return;
      else this.#searching.add(wait);
    }
  }

  #settleQuiet(): void {
    const { history } = this;
    if (!this.#quiet.first || (history.unconsumedCount === 0 && !this.ending)) return;
    for (const wait of this.#quiet.toArray()) {
      if (history.unconsumedCount === 0) this.#giveUp(wait);
      else this.#refuse(wait, () => this.#report.unexpected(`${wait.ms} ms of quiet`, history));
    }
  }

  /** Settles a wait whose condition is unmet when no more events will come. */
  #giveUp(wait: Wait): void {
    const { ending } = this;
    const { condition } = wait;
    if (typeof ending === 'function') this.#reject(wait, ending());
    else if (ending === 'disposed') this.#refuse(wait, () => this.#disposedError(wait));
    else if (!condition) this.#remove(wait).resolve(undefined);
    else {
      this.#refuse(wait, () =>
        this.#report[ending === 'destroyed' ? 'destroyed' : 'ended'](this.#unmet(wait, condition)),
      );
    }
  }

  /** Settles the wait if its condition is met. */
  #offer(wait: Wait): void {
    const { history } = this;
    const { condition, signal } = wait;
    if (!wait.line || !condition) return;
    try {
      const isMet = condition.isMet(history, this.ending === 'completed' || this.ending === 'disposed');
      // An abort reaches its listeners one by one, so the listener of this wait may not have run yet.
      if (signal?.aborted) throw signal.reason;
      const fault = isMet && this.ending ? this.#findFault('settling', history.events.length === 0) : undefined;
      if (fault) throw fault;
      // If a predicate has called `clear()`, its event is in the history that it was offered.
      if (isMet && isPending(wait)) this.#resolve(wait, condition, history);
    } catch (exception) {
      this.#reject(wait, exception);
    }
  }

  #resolve(wait: Wait, condition: Condition, history: History): void {
    const result = condition.consume(history);
    this.#remove(wait);
    if (this.isSourcePulled && history.isLatestConsumed) this.#lookAhead.hold(wait, result);
    else wait.resolve(result);
  }

  /** Only a wait that could not be resolved at once pays for a stack and a timer. */
  #keepWaiting(wait: Wait): void {
    const { condition, ms, signal } = wait;
    // Check now as well as at the timeout. zone.js fakes timers only while the test's own code runs, and a test may
    // restore the timers before it awaits.
    const wereTimersFaked = areTimersFaked();
    const abort = (): void => {
      this.#fail(wait, signal?.reason);
      this.settle();
    };
    const timeOut = (): void => {
      const areFaked = wereTimersFaked || areTimersFaked();
      const fault = condition
        ? this.#findFault('settling', true)
        : this.#findFault('looking', this.history.events.length === 0);
      if (fault) this.#refuse(wait, () => fault);
      else if (condition) this.#refuse(wait, () => this.#report.timedOut(ms, this.#unmet(wait, condition), areFaked));
      else this.#remove(wait).resolve(undefined);
      this.settle();
    };
    wait.site = currentSite();
    try {
      if (ms !== Infinity) wait.stopTimer = startTimer(ms, timeOut);
      if (signal) wait.stopWatching = onAbort(signal, abort);
    } catch (exception) {
      this.#fail(wait, exception);
    }
    this.#onPendingChange();
  }

  #disposedError(wait: Wait): Error {
    return wait.condition
      ? this.#report.disposed(this.#unmet(wait, wait.condition))
      : this.#report.disposedWhileQuiet();
  }

  #unmet(wait: Wait, condition: Condition): UnmetWait {
    return { condition, history: this.history, isBlocked: wait.line === this.#queued && wait !== this.#queued.first };
  }

  #pending(): Wait[] {
    return [this.#searching, this.#queued, this.#quiet].flatMap((line) => line.toArray());
  }

  #refuse(wait: Wait, write: () => Error): void {
    this.#fail(wait, errorAt(wait, write));
  }

  #reject(wait: Wait, exception: unknown): void {
    this.#fail(wait, claim(exception, wait.site?.trace));
  }

  #fail(wait: Wait, reason: unknown): void {
    this.forgotten.add(
      wait.promise,
      reason,
      wait.site ?? currentSite(),
      this.ending === 'disposed' && wait.site !== undefined,
    );
    this.#remove(wait).reject(reason);
  }

  #remove(wait: Wait): Wait {
    if (!wait.line) return wait;
    wait.line.delete(wait);
    if (!wait.site) return wait;
    wait.stopTimer?.();
    wait.stopWatching?.();
    this.#onPendingChange();
    return wait;
  }
}

function currentSite(): Site {
  return { trace: traceBelow(beginWait), attempt: currentAttempt() };
}

/**
 * Writing a message may run the test's own getters and proxy traps. If one of them throws, the wait fails with that
 * exception.
 */
function errorAt({ site }: Wait, write: () => Error): unknown {
  return outcomeOf(() => atCaller(write(), site?.trace)).value;
}

function isPending(wait: Wait): boolean {
  return wait.line !== undefined;
}

/** The links that a `Line` keeps on each of its items. */
interface Member<Item extends Member<Item>> {
  line: Line<Item> | undefined;
  before: Item | undefined;
  after: Item | undefined;
}

/** A linked list. A Set would be simpler, but to find a Set's first item V8 walks past every item that was deleted. */
class Line<Item extends Member<Item>> {
  first: Item | undefined;
  length = 0;
  #last: Item | undefined;

  /** Adds the item to the end of this line, and removes it from any other line. */
  add(item: Item): void {
    item.line?.delete(item);
    item.line = this;
    this.length++;
    item.before = this.#last;
    item.after = undefined;
    if (this.#last) this.#last.after = item;
    else this.first = item;
    this.#last = item;
  }

  /** The item keeps its `after` link, so that a loop over the line can continue from it. */
  delete(item: Item): void {
    const { before, after } = item;
    item.line = undefined;
    this.length--;
    if (before) before.after = after;
    else this.first = after;
    if (after) after.before = before;
    else this.#last = before;
  }

  toArray(): Item[] {
    const items: Item[] = [];
    for (let item = this.first; item; item = item.after) items.push(item);
    return items;
  }
}

const onAbort = shareListener((signal: AbortSignalLike, listener) => {
  signal.addEventListener('abort', listener);
  return () => {
    // A hand-made signal may lack the method, and the wait must still settle.
    outcomeOf(() => {
      signal.removeEventListener('abort', listener);
    });
  };
});
