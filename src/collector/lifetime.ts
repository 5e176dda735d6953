import { claim, forLater } from '../errors/stack.js';
import type { Report } from '../messages/report.js';
import type { Sink } from '../sources/sink.js';
import { undoAll, type Undo } from '../sources/undo.js';
import type { History } from '../waiting/history.js';
import { WaitQueue, type Ending } from '../waiting/wait-queue.js';
import { enlist } from './dispose-all.js';
import { Pace } from './pace.js';

const READ_AHEAD = 1000;

interface Failure {
  readonly exception: unknown;
  wasThrown: boolean;
}

/** What a collector holds while it lives, and the ways in which it stops: by an end, a failure or `dispose()`. */
export class Lifetime<Event> implements Sink {
  /** Whether calls still count. */
  isOpen = true;
  readonly queue: WaitQueue<Event>;
  readonly #report: Report;
  readonly #maxEvents: number;
  readonly #undos: Undo[] = [];
  readonly #setHolding = enlist(() => {
    this.dispose();
  });
  #pace: Pace | undefined;
  /** Every read and wait throws it. */
  #failure: Failure | undefined;
  /** It comes after the events, which stay readable. */
  #sourceError: Failure | undefined;

  constructor(report: Report, maxEvents: number) {
    this.#report = report;
    this.#maxEvents = maxEvents;
    this.queue = new WaitQueue(report, this.#noteHoldings);
  }

  /** The history, unless the collector has failed. */
  read(): History<Event> {
    if (this.#failure) throw claim(this.#take(this.#failure));
    return this.queue.history;
  }

  throwSourceError(): void {
    if (this.#sourceError) throw claim(this.#take(this.#sourceError));
  }

  /** The test has asked for events, or made room for them. */
  wakeSource(): void {
    this.#pace?.wake();
  }

  dispose(): void {
    this.#stop('disposed');
    const unthrown = this.#unthrown();
    if (unthrown) throw claim(this.#take(unthrown));
  }

  /** For a collector that the test will never get. Nothing may be left of it, not even a failure. */
  abandon(): void {
    this.#stop('disposed');
    this.#failure = this.#sourceError = undefined;
    this.#noteHoldings();
  }

  failCollector(exception: unknown): void {
    this.isOpen = false;
    this.#failure ??= { exception, wasThrown: this.queue.rejectAll(exception) };
    this.#noteHoldings();
  }

  readonly hold = (undo: Undo): void => {
    this.#undos.push(undo);
    if (this.queue.ending) this.#release();
    this.#noteHoldings();
  };

  readonly end = (): void => {
    if (this.isOpen) this.#stop('completed');
  };

  readonly fail = (exception: unknown): void => {
    if (!this.isOpen) return;
    const error = (this.#sourceError = { exception, wasThrown: false });
    this.#stop(() => this.#take(error));
  };

  readonly reject = (name: PropertyKey, payload: unknown): void => {
    if (this.isOpen) this.failCollector(forLater(this.#report.rejected(name, payload)));
  };

  readonly pause = (): Promise<void> | undefined => (this.#pace ??= new Pace(() => this.#wantsMore())).pause();

  #wantsMore(): boolean {
    const { history, isAwaited } = this.queue;
    const hasRoom = history.unconsumedCount < READ_AHEAD && history.events.length < this.#maxEvents;
    return this.isOpen && (isAwaited || hasRoom);
  }

  #stop(ending: Ending): void {
    this.isOpen = false;
    this.#pace?.stop();
    this.#release();
    this.queue.end(ending);
    this.#noteHoldings();
  }

  #release(): void {
    try {
      undoAll(this.#undos.splice(0));
    } catch (exception) {
      this.failCollector(exception);
    }
  }

  #take(failure: Failure): unknown {
    failure.wasThrown = true;
    this.#noteHoldings();
    return failure.exception;
  }

  #unthrown(): Failure | undefined {
    if (this.#sourceError?.wasThrown === false) return this.#sourceError;
    return this.#failure?.wasThrown === false ? this.#failure : undefined;
  }

  readonly #noteHoldings = (): void => {
    this.#setHolding(this.#undos.length > 0 || this.queue.isAwaited || this.#unthrown() !== undefined);
  };
}
