import type { Disposer, Report } from '../report/report.js';
import { Blame } from '../runners/blame.js';
import { throwAndShow } from '../runners/fallback.js';
import type { WriteFailure } from '../runners/outcomes.js';
import { failBlock, reportAfterBlock } from '../runners/runners.js';
import { cleanUpAll, type Sink } from '../sources/source.js';
import { claim, forLater } from '../stacks.js';
import type { MockFamily } from '../targets/mock/mock.js';
import type { Cleanup } from '../types/basics.js';
import { isObject } from '../values/reflection.js';
import { isUsed, type WatchedPromise } from '../waiting/forgotten.js';
import { WaitQueue, type Ending } from '../waiting/wait-queue.js';
import { enlist } from './dispose-all.js';
import { Failures, traitsOf, type Kind } from './failures.js';

const READ_AHEAD = 1000;

/**
 * Holds a collector's subscriptions and spies, and stops the collector when its source ends, when it fails, or when it
 * is disposed.
 */
export class Lifecycle implements Sink {
  /** Whether calls are still recorded. */
  isOpen = true;
  mayEnd = false;
  /** Tells a source that is read at the test's pace that the test has asked for events, or made room for them. */
  wakeSource: (() => void) | undefined;
  /** The target's mocks, which remember the calls to their stubs. */
  mocks: MockFamily | undefined;
  readonly failures: Failures;
  readonly waits: WaitQueue;
  readonly maxEvents: number;
  readonly #report: Report;
  readonly #cleanups: Cleanup[] = [];
  readonly #setHolding = enlist((outcome) => {
    // Later tests may need a collector from `beforeAll`, so a failure alone does not end it.
    const goesOn = this.failures.blame?.isShared && !this.#holdsMoreThanFailures();
    const error = goesOn ? undefined : this.disposeBy('disposeAll')?.(outcome);
    const failure = this.failures.takeInHook(outcome);
    if (failure) throw claim(failure.error);
    if (error) throw error;
  });
  #stopsWhenIdle = false;
  /** Whether `disposeAll` has disposed the collector, which the test may not know. */
  #wasDisposedByAll = false;

  constructor(report: Report, maxEvents: number, isStrict = false) {
    this.#report = report;
    this.maxEvents = maxEvents;
    this.failures = new Failures(this.#noteHoldings, isStrict ? new Blame(() => this.failures.takeAtEnd()) : undefined);
    this.waits = new WaitQueue(report, this.#noteHoldings, (read, isMissing) => {
      const { failures } = this;
      return (failures.findAt(read) ?? (isMissing ? failures.findAt('missing') : undefined))?.error as
        Error | undefined;
    });
  }

  clear(): void {
    const report = this.#report;
    this.waits.clear();
    report.otherCalls.clear();
    this.failures.blindSpots?.clear();
    this.mocks?.stubCalls?.clear();
    this.wakeSource?.();
    // The test means to use the collector again. It would stay empty, so every check that nothing happened would pass.
    if (this.#wasDisposedByAll) this.failures.add('exception', forLater(report.reused()), true);
  }

  dispose(): void {
    this.waits.forgotten.close();
    this.#stop('disposed');
    const failure = this.failures.take();
    if (failure) throw claim(failure.error);
  }

  /** At the end of a `using` block. */
  leaveBlock(): void {
    const writeForgotten = this.disposeBy('using');
    const failure = this.failures.take();
    if (writeForgotten) reportAfterBlock(writeForgotten);
    if (failure && traitsOf(failure.kind).tellsRunner) failBlock(claim(failure.error) as Error);
    else if (failure) throwAndShow(claim(failure.error));
  }

  /** For `collect.once`: from now on, the collector stops as soon as no wait is pending. */
  stopWhenIdle(): void {
    this.#stopsWhenIdle = true;
    this.#noteHoldings();
  }

  /**
   * Cleans up a collector whose constructor threw. The test never gets that collector, so no failure may be left for
   * `disposeAll` to report.
   */
  abandon(): void {
    this.#stop('disposed');
    while (this.failures.take());
  }

  fail(kind: Kind, error: unknown): void {
    if (traitsOf(kind).closes) this.isOpen = false;
    this.failures.add(kind, error, this.waits.rejectAll(error));
  }

  readonly hold = (cleanup: Cleanup): void => {
    this.#cleanups.push(cleanup);
    if (this.waits.ending) this.#release();
    this.#noteHoldings();
  };

  readonly end = (): void => {
    if (this.isOpen) this.#stop('completed');
  };

  readonly failSource = (exception: unknown): void => {
    if (!this.isOpen) return;
    // An abort is something that the test asked for. A wait rejects with it, but it does not fail `dispose()`.
    const isAbort = isObject(exception) && exception.name === 'AbortError';
    this.failures.add('source', exception, isAbort);
    this.#stop(() => this.failures.findAt('drained')?.error);
  };

  readonly reject = (name: PropertyKey, payload: unknown): void => {
    if (this.isOpen) this.fail('exception', forLater(this.#report.rejected(name, payload, this.waits.history)));
  };

  readonly cutShort = (): void => {
    if (this.isOpen) this.#stop('destroyed');
  };

  readonly noteError = (error: unknown): void => {
    this.#report.noteError(error);
  };

  readonly onDemand = (wake: () => void): void => {
    this.wakeSource = wake;
    this.waits.isSourcePulled = true;
  };

  demand(): 'wait' | 'room' | undefined {
    const { history, needsEvents } = this.waits;
    if (!this.isOpen) return undefined;
    if (needsEvents) return 'wait';
    return history.unconsumedCount < READ_AHEAD && history.events.length < this.maxEvents ? 'room' : undefined;
  }

  #stop(ending: Ending, isCutShort?: (promise: WatchedPromise) => boolean): void {
    this.isOpen = false;
    this.#release();
    this.waits.end(ending, isCutShort);
    this.#noteHoldings();
  }

  /** Returns a function that writes the error for the waits that nothing has awaited, if there are any. */
  disposeBy(disposer: Disposer): WriteFailure | undefined {
    const isFirst = !this.waits.ending;
    if (isFirst) this.#report.noteDisposal(disposer);
    // If the source can still end, `toArray()` must reject. Otherwise the events so far would pass for the whole list.
    this.#stop('disposed', (promise) => this.mayEnd && (disposer === 'using' || !isUsed(promise)));
    if (isFirst && disposer === 'disposeAll') {
      this.#wasDisposedByAll = true;
      this.#report.noteDisposal('earlierDisposeAll');
    }
    const writeForgotten = this.waits.forgotten.take();
    this.#noteHoldings();
    return writeForgotten;
  }

  #release(): void {
    this.failures.blindSpots?.close();
    try {
      cleanUpAll(this.#cleanups.splice(0));
    } catch (exception) {
      this.fail('exception', exception);
    }
  }

  readonly #noteHoldings = (): void => {
    if (this.#stopsWhenIdle && !this.waits.hasPending) {
      this.#stopsWhenIdle = false;
      this.#stop('completed');
    }
    this.#setHolding(this.#holdsMoreThanFailures() || this.failures.isForDisposeAll);
  };

  #holdsMoreThanFailures(): boolean {
    return this.#cleanups.length > 0 || this.waits.hasPending || !this.waits.forgotten.isEmpty;
  }
}
