import { onAbort } from './abort.js';
import { CallSite } from './call-site.js';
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
  site?: CallSite;
  stop?: () => void;
}

/** Where events meet the waits for them. No step looks at a wait that it cannot concern, so the cost is linear. */
export class WaitQueue<Event> {
  history = new History<Event>();
  isClosed = false;
  readonly #errors: WaitErrors;
  /** The `waitFor`s that no earlier wait holds back. They have seen the events before `#offered`. */
  readonly #searching = new Line<Wait<Event>>();
  /** The later waits. The first holds the unconsumed events back from the others. */
  readonly #queued = new Line<Wait<Event>>();
  readonly #quiet = new Line<Wait<Event>>();
  #offered = 0;
  #isServing = false;
  #hasChanged = false;

  constructor(errors: WaitErrors) {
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

  /** Ends the waits that the history cannot serve, now and in future. */
  close(): void {
    this.serve();
    this.isClosed = true;
    const endings = this.#pending().map((wait) => [wait, this.#disposedError(wait)] as const);
    for (const [wait, error] of endings) this.#refuse(wait, error);
  }

  /** Rejects every pending wait, and says whether there was one. */
  rejectAll(reason: unknown): boolean {
    const waits = this.#pending();
    for (const wait of waits) this.#remove(wait).reject(reason);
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
  }

  #serveQueued(): void {
    for (let wait = this.#queued.first; wait && !this.#hasChanged; wait = this.#queued.first) {
      this.#offer(wait);
      if (!wait.line) continue;
      if (wait.goal?.reserves) return;
      this.#searching.add(wait);
    }
  }

  #serveQuiet(): void {
    if (this.history.unconsumedCount === 0) return;
    for (const wait of this.#quiet.toArray())
      this.#refuse(wait, this.#errors.unexpected(`${wait.ms} ms of quiet`, this.history));
  }

  /** Settles the wait if its goal is met. */
  #offer(wait: Wait<Event>): void {
    const { history } = this;
    const { goal, signal } = wait;
    if (!wait.line || !goal) return;
    try {
      const isMet = goal.isMet(history);
      // An abort reaches its listeners one by one, so this wait's may not have run yet.
      if (signal?.aborted) throw signal.reason;
      if (isMet && isPending(wait)) this.#remove(wait).resolve(goal.consume(history));
    } catch (exception) {
      this.#remove(wait).reject(exception);
    }
  }

  /** Only a wait that could not be served at once pays for a stack and a timer. */
  #keepWaiting(wait: Wait<Event>): void {
    const { goal, ms, signal } = wait;
    if (this.isClosed) {
      this.#refuse(wait, this.#disposedError(wait));
      return;
    }
    const abort = (): void => {
      this.#remove(wait).reject(signal?.reason);
      this.serve();
    };
    const timeOut = (): void => {
      if (goal) this.#refuse(wait, this.#errors.timedOut(ms, this.#unmet(wait, goal)));
      else this.#remove(wait).resolve(undefined);
      this.serve();
    };
    wait.site = new CallSite();
    const stopTimer = ms === Infinity ? undefined : startTimer(ms, timeOut);
    const stopWatching = signal && onAbort(signal, abort);
    wait.stop = () => {
      stopTimer?.();
      stopWatching?.();
    };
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
    this.#remove(wait).reject(wait.site?.claim(error) ?? error);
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
