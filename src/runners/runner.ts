// What the library asks of a test runner. Each runner has one file that implements this.
import type { Cleanup } from '../types/basics.js';
import type { Attempt, TestOutcome, WriteFailure } from './outcomes.js';
import type { WatchedTest } from './watched-test.js';

/** The tests of the runner that is in charge. */
export interface Tests {
  /** Begins to watch the test that is running. It gives nothing if it is known that none is. */
  watch(): WatchedTest | undefined;
  /** Returns a function that fails the run, and no innocent test. That function is called as a test ends, or when none runs. */
  prepareToFailRun(): (error: Error) => void;
  /** Whether the runner's report shows what `using` throws, also inside a SuppressedError that has been given a message. */
  readonly showsWhatUsingThrows?: boolean;
}

/**
 * One test runner. Each method gives nothing, or false, if this is another runner or if the state is not recognised. It may
 * also throw on such a state. Either way the next runner is asked, and at last the fallback reports loudly.
 */
export interface Runner {
  /** Gives something only if this runner is in charge, and can announce the end of a test. */
  tests?(): Tests | undefined;
  /** The attempt that is running. */
  currentAttempt?(): Attempt | undefined;
  /** At the end of a `using` block, arranges for the report of the waits that nothing awaited. */
  reportAfterBlock?(write: WriteFailure): boolean;
  /** For a runner without `tests`: arranges for `write` to be called when the running test has ended. */
  reportAtEnd?(write: WriteFailure): boolean;
  /** Where no test can be named: reports after the test has had time to read the error. The result withdraws the report. */
  reportLater?(write: WriteFailure): Cleanup | undefined;
  /** Whether the runner is known to report what a hook throws, although it does not tell the hook how the test ended. */
  showsErrorsOfHooks?(): boolean;
  /** How the test has ended, judged by the `this` and the first argument of a hook. */
  outcomeInHook?(self: unknown, context: unknown): TestOutcome | undefined;
  /** Fails the test of a hook, if throwing from the hook would do harm. */
  failFromHook?(self: unknown, failure: unknown): boolean;
  /** Whether the runner prints a SuppressedError in a way that the fallback cannot notice. */
  hidesSuppressedErrors?(): boolean;
  /** Whether the runner can await a settled promise without the promise noticing. */
  hidesUseOfSettledPromises?(): boolean;
}
