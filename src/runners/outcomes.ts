// The terms in which the runners' files speak of a test, and the helpers that those files share.
import { engineTick } from '../clock.js';
import { escapeControls, printValue } from '../printing/print.js';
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
