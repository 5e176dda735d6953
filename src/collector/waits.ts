import { atCaller, badInput, claim, mustBe, requireNumber, requireOptions, traceBelow, type Trace } from '../errors.js';
import type { Cleanup } from '../sources/source.js';
import { hasMembers, isFunction } from '../values/kinds.js';
import { MAX_DELAY, startTimer } from './clock.js';
import type { Condition } from './conditions.js';
import { History } from './history.js';
import type { Report, UnmetWait } from './messages.js';

/** The options of `next`, `take`, `waitFor` and `toArray`. */
export interface WaitOptions {
  /** Milliseconds of real time for the whole wait, after which it rejects with `EventTimeoutError`. */
  readonly timeout?: number | undefined;
  /** Rejects the wait with the signal's reason. */
  readonly signal?: AbortSignalLike | undefined;
}

/** The part of `AbortSignal` that a wait uses, so that neither Node's types nor the DOM's are required. */
export interface AbortSignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

export function checkWaitOptions(options: WaitOptions): void {
  requireOptions(options, 'the options of a wait', ['timeout', 'signal']);
  const { timeout, signal } = options;
  if (timeout !== undefined) checkTimeout(timeout);
  if (signal !== undefined && !isSignal(signal)) {
    throw badInput(mustBe('signal', 'an AbortSignal, such as controller.signal', signal));
  }
}

export function checkCount(count: number): void {
  requireNumber(count, 'the count of take()', 'an integer, 0 or more', (n) => Number.isInteger(n) && n >= 0);
}

export function checkQuietTime(ms: number): void {
  requireNumber(ms, 'the time of quietFor()', `from 0 to ${MAX_DELAY} ms`, isDelay);
}

export function checkTimeout(ms: unknown): void {
  requireNumber(ms, 'timeout', `from 0 to ${MAX_DELAY} ms, or Infinity`, (n) => isDelay(n) || n === Infinity);
}

function isDelay(ms: number): boolean {
  return ms >= 0 && ms <= MAX_DELAY;
}

function isSignal(value: unknown): boolean {
  return hasMembers(value) && typeof value.aborted === 'boolean' && isFunction(value.addEventListener);
}

/**
 * Every wait begins here. A method that returns a promise reports bad input through it;
 * `async` would do that too, but would wake the test three ticks later.
 */
export function beginWait<Result>(begin: () => Promise<Result>): Promise<Result> {
  try {
    return begin();
  } catch (exception) {
    // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- passed on as it was thrown
    return Promise.reject(exception);
  }
}

/** A promise of the test's. It is in a line until it settles. */
interface Wait extends Member<Wait> {
  /** Nothing, for `quietFor`. */
  readonly condition: Condition | undefined;
  readonly ms: number;
  readonly signal: AbortSignalLike | undefined;
  readonly resolve: (result: unknown) => void;
  readonly reject: (reason: unknown) => void;
  site?: Trace;
  stop?: () => void;
}

/** Why no more events will come. A source's error is a function, so that its keeper learns that the test has it. */
export type Ending = 'disposed' | 'completed' | (() => unknown);

/** Where events meet the waits for them. No step looks at a wait that it cannot concern, so the cost is linear. */
export class WaitQueue {
  history = new History();
  ending: Ending | undefined;
  readonly #report: Report;
  readonly #onPendingChange: () => void;
  /** The `waitFor`s that no earlier wait holds back. They have seen the events before `#offered`. */
  readonly #searching = new Line<Wait>();
  /** The later waits. The first holds the unconsumed events back from the others. */
  readonly #queued = new Line<Wait>();
  readonly #quiet = new Line<Wait>();
  #offered = 0;
  #isSettling = false;
  #hasChanged = false;

  constructor(report: Report, onPendingChange: () => void) {
    this.#onPendingChange = onPendingChange;
    this.#report = report;
  }

  get isAwaited(): boolean {
    return (this.#queued.first ?? this.#searching.first ?? this.#quiet.first) !== undefined;
  }

  /** Resolves once the condition is met. With no condition, resolves after `ms` unless an event is left unconsumed. */
  wait(condition: Condition | undefined, ms: number, signal?: AbortSignalLike): Promise<unknown> {
    // What asks for nothing has no turn to wait for.
    if (condition?.count === 0) return Promise.resolve(condition.consume(this.history));

    let wait!: Wait;
    const promise = new Promise<unknown>((resolve, reject) => {
      wait = { condition, ms, signal, resolve, reject, line: undefined, before: undefined, after: undefined };
    });
    (condition ? this.#queued : this.#quiet).add(wait);
    this.settle();
    if (wait.line) this.#keepWaiting(wait);
    return promise;
  }

  /** Settles every wait that the history now allows. */
  settle(): void {
    if (!this.isAwaited) return;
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

  clear(): void {
    this.settle();
    this.history = new History();
    this.#offered = 0;
  }

  /** Settles every wait, now and in future, from the events that have come. Only the first ending counts. */
  end(ending: Ending): void {
    this.settle();
    if (this.ending) return;
    this.ending = ending;
    if (ending === 'disposed') {
      // Each error is written before any wait leaves, so that it tells how things stood.
      const waits = this.#pending().filter((wait) => !wait.condition?.acceptsEnd);
      const errors = waits.map((wait) => [wait, this.#disposedError(wait)] as const);
      for (const [wait, error] of errors) this.#refuse(wait, error);
    }
    this.settle();
  }

  /** Rejects every pending wait, and says whether there was one. */
  rejectAll(reason: unknown): boolean {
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
      else this.#refuse(wait, this.#report.unexpected(`${wait.ms} ms of quiet`, history));
    }
  }

  /** For a wait that the events cannot resolve, when no more will come. */
  #giveUp(wait: Wait): void {
    const { ending } = this;
    if (typeof ending === 'function') this.#reject(wait, ending());
    else if (ending === 'disposed') this.#refuse(wait, this.#disposedError(wait));
    else if (wait.condition) this.#refuse(wait, this.#report.ended(this.#unmet(wait, wait.condition)));
    else this.#remove(wait).resolve(undefined);
  }

  /** Settles the wait if its condition is met. */
  #offer(wait: Wait): void {
    const { history } = this;
    const { condition, signal } = wait;
    if (!wait.line || !condition) return;
    try {
      const isMet = condition.isMet(history, typeof this.ending === 'string');
      // An abort reaches its listeners one by one, so this wait's may not have run yet.
      if (signal?.aborted) throw signal.reason;
      if (isMet && isPending(wait)) this.#remove(wait).resolve(condition.consume(history));
    } catch (exception) {
      this.#reject(wait, exception);
    }
  }

  /** Only a wait that could not be resolved at once pays for a stack and a timer. */
  #keepWaiting(wait: Wait): void {
    const { condition, ms, signal } = wait;
    const abort = (): void => {
      this.#remove(wait).reject(signal?.reason);
      this.settle();
    };
    const timeOut = (): void => {
      if (condition) this.#refuse(wait, this.#report.timedOut(ms, this.#unmet(wait, condition)));
      else this.#remove(wait).resolve(undefined);
      this.settle();
    };
    // An error that is made later, in a timer or in the code under test, would have no line of the test in its stack.
    wait.site = traceBelow(beginWait);
    const stopTimer = ms === Infinity ? undefined : startTimer(ms, timeOut);
    const stopWatching = signal && onAbort(signal, abort);
    wait.stop = () => {
      stopTimer?.();
      stopWatching?.();
      this.#onPendingChange();
    };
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

  #refuse(wait: Wait, error: Error): void {
    this.#remove(wait).reject(atCaller(error, wait.site));
  }

  #reject(wait: Wait, exception: unknown): void {
    this.#remove(wait).reject(claim(exception, wait.site));
  }

  #remove(wait: Wait): Wait {
    if (!wait.line) return wait;
    wait.line.delete(wait);
    wait.stop?.();
    return wait;
  }
}

function isPending(wait: Wait): boolean {
  return wait.line !== undefined;
}

/** What a line keeps on each of its members. */
interface Member<Item extends Member<Item>> {
  line: Line<Item> | undefined;
  before: Item | undefined;
  after: Item | undefined;
}

/** A linked list. A Set would do, but to find its first item V8 walks past every one that was deleted before it. */
class Line<Item extends Member<Item>> {
  first: Item | undefined;
  #last: Item | undefined;

  /** Moves the item to the end of this line, from any other. */
  add(item: Item): void {
    item.line?.delete(item);
    item.line = this;
    item.before = this.#last;
    item.after = undefined;
    if (this.#last) this.#last.after = item;
    else this.first = item;
    this.#last = item;
  }

  /** The item keeps its `after`, so that a walk can go on from it. */
  delete(item: Item): void {
    const { before, after } = item;
    item.line = undefined;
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

interface Watch {
  readonly callbacks: Set<() => void>;
  readonly listener: () => void;
}

const watches = new WeakMap<AbortSignalLike, Watch>();

/** All waits on a signal share one listener. Node searches a signal's listeners at each change, and warns past ten. */
function onAbort(signal: AbortSignalLike, callback: () => void): Cleanup {
  const { callbacks, listener } = watches.get(signal) ?? startWatching(signal);
  callbacks.add(callback);
  return () => {
    callbacks.delete(callback);
    if (callbacks.size > 0) return;
    watches.delete(signal);
    signal.removeEventListener('abort', listener);
  };
}

function startWatching(signal: AbortSignalLike): Watch {
  const callbacks = new Set<() => void>();
  const listener = (): void => {
    for (const callback of callbacks) callback();
  };
  const watch = { callbacks, listener };
  signal.addEventListener('abort', listener);
  watches.set(signal, watch);
  return watch;
}
