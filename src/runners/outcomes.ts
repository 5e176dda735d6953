// What the library asks of a test runner, and the helpers that the runners' files share.
import { engineTick } from '../clock.js';
import { escapeControls, printValue } from '../printing/print.js';
import type { Cleanup } from '../types/basics.js';
import { isObject, type Members } from '../values/reflection.js';

/** Whether a test has passed so far. A test that was skipped, or is expected to fail, counts as failed. */
export type TestOutcome = 'passed' | 'failed' | 'unknown';

/** Writes the error for a failure that the test has not seen. It returns nothing if there is no longer anything to report. */
export type WriteFailure = (outcome: TestOutcome) => Error | undefined;

/** One run of one test. A retry is another attempt. */
export interface Attempt {
  hasFailed(): boolean;
  /** Arranges for a report when the attempt ends, and returns whether the runner allowed that. */
  reportAtEnd?(write: WriteFailure): boolean;
}

/**
 * One test runner. Each method gives nothing, or false, if this is another runner or if the state is not recognised. It may
 * also throw on such a state. Either way the next runner is asked, and at last the fallback reports loudly.
 */
export interface Runner {
  /** The attempt that is running. */
  currentAttempt?(): Attempt | undefined;
  /** At the end of a `using` block, arranges for the report of the waits that nothing awaited. */
  reportAfterBlock?(write: WriteFailure): boolean;
  /** While a test runs, arranges for `write` to be called when that test has ended. It reports nothing before then. */
  reportAtEnd?(write: WriteFailure): boolean;
  /** For a runner without such a hook: adds an error to the running test, and returns a function that removes it. */
  addError?(error: Error): Cleanup | undefined;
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

/** The globals that several runners' files read. The library is compiled with neither Node's types nor the DOM's. */
export interface Host {
  readonly Deno?: unknown;
  addEventListener?(name: 'unload', listener: () => void): void;
  removeEventListener?(name: 'unload', listener: () => void): void;
  readonly console: { error(text: string): void };
  readonly process?: {
    readonly argv?: string[];
    readonly env?: Members;
    readonly moduleLoadList?: string[];
    exitCode?: number;
    on(name: 'exit', listener: (code?: number) => void): void;
    off(name: 'exit', listener: () => void): void;
    readonly stderr?: { write(text: string): unknown };
    readonly getBuiltinModule?: (name: string) => unknown;
  };
}

export const host = globalThis as unknown as Host;

export function deliver(write: WriteFailure, outcome: TestOutcome, to: (error: Error) => unknown): void {
  const error = write(outcome);
  if (error) to(error);
}

/**
 * Reports one tick later, because a wait that the block returns is awaited just after the block ends.
 * If `to` throws, the error becomes an unhandled rejection.
 */
export async function deliverSoon(
  write: WriteFailure,
  outcome: TestOutcome,
  to: (error: Error) => unknown,
): Promise<void> {
  await engineTick;
  deliver(write, outcome, to);
}

export function rethrow(error: unknown): never {
  throw error;
}

/** Writes to stderr and not to the console, which the test may be spying on. */
export function show(title: string, failure: unknown): void {
  const stack = isObject(failure) ? failure.stack : undefined;
  const text = `${title}: ${typeof stack === 'string' ? escapeControls(stack) : printValue(failure)}`;
  const stderr = host.process?.stderr;
  if (stderr) stderr.write(`${text}\n`);
  else host.console.error(text);
}
