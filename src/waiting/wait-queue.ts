import { atCaller, claim, type Trace } from '../errors/stack.js';
import { onAbort } from './abort.js';
import { siteOfWait } from './begin-wait.js';
import { startTimer } from './clock.js';
import type { Goal } from './goals.js';
import { History } from './history.js';
import { Line, type Member } from './line.js';
import type { UnmetWait, WaitErrors } from './wait-errors.js';
import type { AbortSignalLike } from './wait-options.js';

/** A promise of the test's. It is in a line until it settles. */
interface Wait<Event> extends Member<Wait<Event>> {
  /** Nothing, for `quietFor`. */
  readonly goal: Goal<Event, unknown> | undefined;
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
export class WaitQueue<Event> {
  history = new History<Event>();
  ending: Ending | undefined;
  readonly #errors: WaitErrors;
  readonly #onPendingChange: () => void;
  /** The `waitFor`s that no earlier wait holds back. They have seen the events before `#offered`. */
  readonly #searching = new Line<Wait<Event>>();
  /** The later waits. The first holds the unconsumed events back from the others. */
  readonly #queued = new Line<Wait<Event>>();
  readonly #quiet = new Line<Wait<Event>>();
  #offered = 0;
  #isServing = false;
  #hasChanged = false;

  constructor(errors: WaitErrors, onPendingChange: () => void) {
    this.#onPendingChange = onPendingChange;
    this.#errors = errors;
  }

  get isAwaited(): boolean {
    return (this.#queued.first ?? this.#searching.first ?? this.#quiet.first) !== undefined;
  }

  /** Resolves once the goal is met. With no goal, resolves after `ms` unless an event is left unconsumed. */
  wait<Result>(goal: Goal<Event, Result> | undefined, ms: number, signal?: AbortSignalLike): Promise<Awaited<Result>> {
    // What asks for nothing has no turn to wait for.
    if (goal?.count === 0) return Promise.resolve(goal.consume(this.history));

    let wait!: Wait<Event>;
    const promise = new Promise<unknown>((resolve, reject) => {
      wait = { goal, ms, signal, resolve, reject, line: undefined, before: undefined, after: undefined };
    });
    (goal ? this.#queued : this.#quiet).add(wait);
    this.serve();
    if (wait.line) this.#keepWaiting(wait);
    return promise as Promise<Awaited<Result>>;
  }

  /** Settles every wait that the history now allows. */
  serve(): void {
    if (!this.isAwaited) return;
    // A `waitFor` predicate may call back into the collector. The round that is running then starts again.
    this.#hasChanged = true;
    if (this.#isServing) return;
    this.#isServing = true;
    while (this.#hasChanged) {
      this.#hasChanged = false;
      this.#serveSearching();
      this.#serveQueued();
    }
    this.#isServing = false;
    this.#serveQuiet();
  }

  clear(): void {
    this.serve();
    this.history = new History();
    this.#offered = 0;
  }

  /** Settles every wait, now and in future, from the events that have come. Only the first ending counts. */
  end(ending: Ending): void {
    this.serve();
    if (this.ending) return;
    this.ending = ending;
    if (ending === 'disposed') {
      // Each error is written before any wait leaves, so that it tells how things stood.
      const waits = this.#pending().filter((wait) => !wait.goal?.acceptsEnd);
      const errors = waits.map((wait) => [wait, this.#disposedError(wait)] as const);
      for (const [wait, error] of errors) this.#refuse(wait, error);
    }
    this.serve();
  }

  /** Rejects every pending wait, and says whether there was one. */
  rejectAll(reason: unknown): boolean {
    const waits = this.#pending();
    for (const wait of waits) this.#reject(wait, reason);
    return waits.length > 0;
  }

  #serveSearching(): void {
    const { history } = this;
    for (let wait = this.#searching.first; wait; wait = wait.after) {
      if (history.nextUnconsumed(this.#offered) === history.events.length) break;
      this.#offer(wait);
      if (this.#hasChanged) return;
    }
    this.#offered = history.events.length;
    if (this.ending) for (const wait of this.#searching.toArray()) this.#giveUp(wait);
  }

  #serveQueued(): void {
    for (let wait = this.#queued.first; wait && !this.#hasChanged; wait = this.#queued.first) {
      this.#offer(wait);
      if (!wait.line) continue;
      if (this.ending) this.#giveUp(wait);
      else if (wait.goal?.reserves) return;
      else this.#searching.add(wait);
    }
  }

  #serveQuiet(): void {
    const { history } = this;
    if (!this.#quiet.first || (history.unconsumedCount === 0 && !this.ending)) return;
    for (const wait of this.#quiet.toArray()) {
      if (history.unconsumedCount === 0) this.#giveUp(wait);
      else this.#refuse(wait, this.#errors.unexpected(`${wait.ms} ms of quiet`, history));
    }
  }

  /** For a wait that the events cannot serve, when no more will come. */
  #giveUp(wait: Wait<Event>): void {
    const { ending } = this;
    if (typeof ending === 'function') this.#reject(wait, ending());
    else if (ending === 'disposed') this.#refuse(wait, this.#disposedError(wait));
    else if (wait.goal) this.#refuse(wait, this.#errors.ended(this.#unmet(wait, wait.goal)));
    else this.#remove(wait).resolve(undefined);
  }

  /** Settles the wait if its goal is met. */
  #offer(wait: Wait<Event>): void {
    const { history } = this;
    const { goal, signal } = wait;
    if (!wait.line || !goal) return;
    try {
      const isMet = goal.isMet(history, typeof this.ending === 'string');
      // An abort reaches its listeners one by one, so this wait's may not have run yet.
      if (signal?.aborted) throw signal.reason;
      if (isMet && isPending(wait)) this.#remove(wait).resolve(goal.consume(history));
    } catch (exception) {
      this.#reject(wait, exception);
    }
  }

  /** Only a wait that could not be served at once pays for a stack and a timer. */
  #keepWaiting(wait: Wait<Event>): void {
    const { goal, ms, signal } = wait;
    const abort = (): void => {
      this.#remove(wait).reject(signal?.reason);
      this.serve();
    };
    const timeOut = (): void => {
      if (goal) this.#refuse(wait, this.#errors.timedOut(ms, this.#unmet(wait, goal)));
      else this.#remove(wait).resolve(undefined);
      this.serve();
    };
    wait.site = siteOfWait();
    const stopTimer = ms === Infinity ? undefined : startTimer(ms, timeOut);
    const stopWatching = signal && onAbort(signal, abort);
    wait.stop = () => {
      stopTimer?.();
      stopWatching?.();
      this.#onPendingChange();
    };
    this.#onPendingChange();
  }

  #disposedError(wait: Wait<Event>): Error {
    return wait.goal ? this.#errors.disposed(this.#unmet(wait, wait.goal)) : this.#errors.disposedWhileQuiet();
  }

  #unmet(wait: Wait<Event>, goal: Goal<Event, unknown>): UnmetWait {
    return { goal, history: this.history, isBlocked: wait.line === this.#queued && wait !== this.#queued.first };
  }

  #pending(): Wait<Event>[] {
    return [this.#searching, this.#queued, this.#quiet].flatMap((line) => line.toArray());
  }

  #refuse(wait: Wait<Event>, error: Error): void {
    this.#remove(wait).reject(atCaller(error, wait.site));
  }

  #reject(wait: Wait<Event>, exception: unknown): void {
    this.#remove(wait).reject(claim(exception, wait.site));
  }

  #remove(wait: Wait<Event>): Wait<Event> {
    if (!wait.line) return wait;
    wait.line.delete(wait);
    wait.stop?.();
    return wait;
  }
}

function isPending<Event>(wait: Wait<Event>): boolean {
  return wait.line !== undefined;
}
