import type { TracedCall } from '../following/cursors.js';
import type { History } from '../history.js';
import type { Disposer, Report } from '../report/report.js';
import { throwAndShow } from '../runners/fallback.js';
import { show, type TestOutcome, type WriteForgotten } from '../runners/runner.js';
import { failBlock, reportAfterBlock, reportAtEnd } from '../runners/runners.js';
import { cleanUpAll, type Sink } from '../sources/source.js';
import { claim, forLater } from '../stacks.js';
import type { MockFamily } from '../targets/mock/mock.js';
import type { BlindSpots } from '../targets/real/blind-spots.js';
import type { Cleanup } from '../types/basics.js';
import { isObject } from '../values/reflection.js';
import { isUsed, type WatchedPromise } from '../waiting/forgotten.js';
import { WaitQueue, type Ending } from '../waiting/wait-queue.js';
import { enlist } from './dispose-all.js';
import { UnfinishedPaths } from './unfinished.js';

const READ_AHEAD = 1000;

interface Failure {
  readonly exception: unknown;
  wasThrown: boolean;
  /** Whether the failure is an unexpected call, or a path that was awaited too early. */
  readonly isOfStrictness?: boolean;
  /** Takes back the report that has gone to the runner. */
  withdraw?: Cleanup;
}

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
  /** With `spyOn`, this notices the calls that the spies could not see. */
  blindSpots: BlindSpots | undefined;
  /** The paths that a strict collector saw stop too early. */
  unfinished: UnfinishedPaths | undefined;
  readonly waits: WaitQueue;
  readonly maxEvents: number;
  readonly #report: Report;
  readonly #cleanups: Cleanup[] = [];
  readonly #setHolding = enlist((outcome) => {
    const error = this.#disposeBy('disposeAll')?.(outcome);
    const failure = this.#takeUnthrown();
    if (failure && !(failure.isOfStrictness && isOnlyShown(failure.exception, outcome))) throw claim(failure.exception);
    if (error) throw error;
  });
  #stopsWhenIdle = false;
  /** The collector's own failure, which every read and wait throws. */
  #failure: Failure | undefined;
  /** The source's error. It is thrown only after the events that came before it have been consumed. */
  #sourceError: Failure | undefined;

  constructor(report: Report, maxEvents: number) {
    this.#report = report;
    this.maxEvents = maxEvents;
    this.waits = new WaitQueue(
      report,
      this.#noteHoldings,
      (isQuiet) => this.blindSpots?.find() ?? (isQuiet ? this.#takeUnfinished() : undefined),
    );
  }

  /** The history, for a read that does not wait. */
  read(): History {
    this.throwFault();
    const unfinished = this.#takeUnfinished();
    if (unfinished) throw unfinished;
    return this.waits.history;
  }

  /** Throws if the collector has failed or has missed calls. */
  throwFault(): void {
    this.throwFailure();
    const blindSpot = this.blindSpots?.find();
    if (blindSpot) throw blindSpot;
  }

  throwFailure(): void {
    if (this.#failure) throw claim(this.#take(this.#failure));
  }

  clear(): void {
    const report = this.#report;
    this.waits.clear();
    report.otherCalls.clear();
    this.blindSpots?.clear();
    this.mocks?.stubCalls?.clear();
    this.wakeSource?.();
    // The test means to use the collector again. It would stay empty, so every check that nothing happened would pass.
    if (report.disposer === 'earlierDisposeAll') {
      this.#failure ??= { exception: forLater(report.reused()), wasThrown: true };
    }
  }

  throwSourceError(): void {
    if (this.#sourceError) throw claim(this.#take(this.#sourceError));
  }

  dispose(): void {
    this.waits.forgotten.close();
    this.#stop('disposed');
    this.#throwUnthrown();
  }

  /** At the end of a `using` block. */
  leaveBlock(): void {
    const writeForgotten = this.#disposeBy('using');
    const failure = this.#takeUnthrown();
    if (writeForgotten) reportAfterBlock(writeForgotten);
    if (failure?.isOfStrictness) failBlock(failure.exception as Error);
    else if (failure) throwAndShow(claim(failure.exception));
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
    this.#failure = this.#sourceError = undefined;
    this.#noteHoldings();
  }

  failCollector(exception: unknown): void {
    this.isOpen = false;
    this.#failure ??= { exception, wasThrown: this.waits.rejectAll(exception) };
    this.#noteHoldings();
  }

  /**
   * Fails a strict collector, which goes on matching. The code under test may catch the error, and the test may never
   * read the collector. So the runner is told as well, unless the test is given the error before it ends.
   */
  failByCall(error: Error): void {
    if (this.#failure) return;
    const failure: Failure = (this.#failure = {
      exception: error,
      wasThrown: this.waits.rejectAll(error),
      isOfStrictness: true,
    });
    if (failure.wasThrown) return;
    failure.withdraw = reportAtEnd(error, (outcome) => {
      if (failure.wasThrown) return undefined;
      this.#take(failure);
      return isOnlyShown(error, outcome) ? undefined : error;
    });
    this.#noteHoldings();
  }

  noteUnfinished(call: TracedCall, write: () => Error): void {
    (this.unfinished ??= new UnfinishedPaths()).add(call, write);
    this.#setHolding(true);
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
    const error = { exception, wasThrown: isAbort };
    this.#sourceError = error;
    this.#stop(() => this.#take(error));
  };

  readonly reject = (name: PropertyKey, payload: unknown): void => {
    if (this.isOpen) this.failCollector(forLater(this.#report.rejected(name, payload, this.waits.history)));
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
  #disposeBy(disposer: Disposer): WriteForgotten | undefined {
    if (!this.waits.ending) this.#report.disposer = disposer;
    // If the source can still end, `toArray()` must reject. Otherwise the events so far would pass for the whole list.
    this.#stop('disposed', (promise) => this.mayEnd && (disposer === 'using' || !isUsed(promise)));
    if (this.#report.disposer === 'disposeAll') this.#report.disposer = 'earlierDisposeAll';
    const writeForgotten = this.waits.forgotten.take();
    this.#noteHoldings();
    return writeForgotten;
  }

  #throwUnthrown(): void {
    const failure = this.#takeUnthrown();
    if (failure) throw claim(failure.exception);
  }

  /** The failure that the test has not been given yet, if there is one. The caller must report it. */
  #takeUnthrown(): Failure | undefined {
    const failure = this.#unthrown();
    if (failure) this.#take(failure);
    const unfinished = this.unfinished?.hasUnthrown ? this.#takeUnfinished() : undefined;
    // A path may well be unfinished because an earlier failure has stopped the code.
    if (this.#failure ?? failure) return failure;
    return unfinished && { exception: unfinished, wasThrown: true, isOfStrictness: true };
  }

  #takeUnfinished(): Error | undefined {
    const error = this.unfinished?.take();
    if (error) this.#noteHoldings();
    return error;
  }

  #release(): void {
    this.blindSpots?.close();
    try {
      cleanUpAll(this.#cleanups.splice(0));
    } catch (exception) {
      this.failCollector(exception);
    }
  }

  #take(failure: Failure): unknown {
    failure.wasThrown = true;
    failure.withdraw?.();
    this.#noteHoldings();
    return failure.exception;
  }

  #unthrown(): Failure | undefined {
    if (this.#sourceError?.wasThrown === false) return this.#sourceError;
    return this.#failure?.wasThrown === false ? this.#failure : undefined;
  }

  readonly #noteHoldings = (): void => {
    const { hasPending, forgotten } = this.waits;
    if (this.#stopsWhenIdle && !hasPending) {
      this.#stopsWhenIdle = false;
      this.#stop('completed');
    }
    const hasFailure = this.#unthrown() !== undefined || (this.unfinished?.hasUnthrown ?? false);
    this.#setHolding(this.#cleanups.length > 0 || hasPending || !forgotten.isEmpty || hasFailure);
  };
}

/**
 * A runner may show only one error for a test. So unless the test is known to have passed, a strict collector's error is
 * written to stderr. This returns whether that is enough, because the test has failed anyway.
 */
function isOnlyShown(error: unknown, outcome: TestOutcome): boolean {
  if (outcome !== 'passed') show('A strict collector has failed', error);
  return outcome === 'failed';
}
