import { CallSite } from './call-site.js';
import { startTimer } from './clock.js';
import type { Goal } from './goals.js';
import { History } from './history.js';
import type { UnmetWait, WaitErrors } from './wait-errors.js';
import type { AbortSignalLike } from './wait-options.js';

/** A promise of the test's that has not settled. */
interface Wait<Event> {
  /** Nothing, for `quietFor`. */
  readonly goal: Goal<Event, unknown> | undefined;
  readonly ms: number;
  readonly signal: AbortSignalLike | undefined;
  readonly resolve: (result: unknown) => void;
  readonly reject: (reason: unknown) => void;
  site?: CallSite;
  stop?: () => void;
}

/** Where events meet the waits for them. */
export class WaitQueue<Event> {
  history = new History<Event>();
  isClosed = false;
  readonly #errors: WaitErrors;
  /** In the order that they were made. */
  readonly #waits = new Set<Wait<Event>>();
  #isServing = false;
  #hasChanged = false;

  constructor(errors: WaitErrors) {
    this.#errors = errors;
  }

  /** Resolves once the goal is met. With no goal, resolves after `ms` unless an event is left unconsumed. */
  wait<Result>(goal: Goal<Event, Result> | undefined, ms: number, signal?: AbortSignalLike): Promise<Awaited<Result>> {
    // What asks for nothing has no turn to wait for.
    if (goal?.count === 0) return Promise.resolve(goal.consume(this.history));

    let wait!: Wait<Event>;
    const promise = new Promise<unknown>((resolve, reject) => {
      wait = { goal, ms, signal, resolve, reject };
    });
    this.#waits.add(wait);
    this.serve();
    if (this.#waits.has(wait)) this.#keepWaiting(wait);
    return promise as Promise<Awaited<Result>>;
  }

  /** Settles every wait that the history now allows. */
  serve(): void {
    if (this.#waits.size === 0) return;
    // A `waitFor` predicate may call back into the collector. The round that is running then goes round again.
    this.#hasChanged = true;
    if (this.#isServing) return;
    this.#isServing = true;
    while (this.#hasChanged) {
      this.#hasChanged = false;
      this.#serveInOrder();
    }
    this.#isServing = false;
    if (this.history.unconsumedCount > 0) this.#breakQuiet();
  }

  clear(): void {
    this.serve();
    this.history = new History();
  }

  /** Ends the waits that the history cannot serve, now and in future. */
  close(): void {
    this.serve();
    this.isClosed = true;
    const endings = [...this.#waits].map((wait) => [wait, this.#disposedError(wait)] as const);
    for (const [wait, error] of endings) this.#refuse(wait, error);
  }

  /** Rejects every pending wait, and says whether there was one. */
  rejectAll(reason: unknown): boolean {
    const waits = [...this.#waits];
    for (const wait of waits) this.#remove(wait).reject(reason);
    return waits.length > 0;
  }

  #serveInOrder(): void {
    for (const wait of this.#waits) {
      const { goal } = wait;
      if (!goal) continue;
      const { history } = this;
      try {
        const isMet = goal.isMet(history);
        // An abort reaches its listeners one by one, so this wait's may not have run yet.
        if (wait.signal?.aborted) throw wait.signal.reason;
        if (isMet && this.#waits.has(wait)) this.#remove(wait).resolve(goal.consume(history));
        else if (goal.reserves || this.#hasChanged) return;
      } catch (exception) {
        this.#remove(wait).reject(exception);
      }
    }
  }

  #breakQuiet(): void {
    for (const wait of this.#waits) {
      if (!wait.goal) this.#refuse(wait, this.#errors.unexpected(`${wait.ms} ms of quiet`, this.history));
    }
  }

  /** Only a wait that could not be served at once pays for a stack and a timer. */
  #keepWaiting(wait: Wait<Event>): void {
    const { signal } = wait;
    if (this.isClosed) {
      this.#refuse(wait, this.#disposedError(wait));
      return;
    }
    const onAbort = (): void => {
      this.#remove(wait).reject(signal?.reason);
      this.serve();
    };
    const onTimeout = (): void => {
      if (wait.goal) this.#refuse(wait, this.#errors.timedOut(wait.ms, this.#unmet(wait, wait.goal)));
      else this.#remove(wait).resolve(undefined);
      this.serve();
    };
    wait.site = new CallSite();
    const stopTimer = wait.ms === Infinity ? undefined : startTimer(wait.ms, onTimeout);
    signal?.addEventListener('abort', onAbort);
    wait.stop = () => {
      stopTimer?.();
      signal?.removeEventListener('abort', onAbort);
    };
  }

  #disposedError(wait: Wait<Event>): Error {
    return wait.goal ? this.#errors.disposed(this.#unmet(wait, wait.goal)) : this.#errors.disposedWhileQuiet();
  }

  #unmet(wait: Wait<Event>, goal: Goal<Event, unknown>): UnmetWait {
    let isBlocked = false;
    for (const earlier of this.#waits) {
      if (earlier === wait || isBlocked) break;
      isBlocked = earlier.goal?.reserves === true;
    }
    return { goal, history: this.history, isBlocked };
  }

  #refuse(wait: Wait<Event>, error: Error): void {
    this.#remove(wait).reject(wait.site?.claim(error) ?? error);
  }

  #remove(wait: Wait<Event>): Wait<Event> {
    this.#waits.delete(wait);
    wait.stop?.();
    return wait;
  }
}
