// Some failures never reach the test by themselves: a wait that nothing awaited, or an unexpected call whose error the code
// has caught. To report them, the library must learn from the test runner how a test has ended, and must tell it of a failure.
//
// The end of a `using` block cannot see whether the test is already throwing, and a second error would hide the first.
// So each runner's file reports in some other way if it can, and only the fallback always throws.
//
// This file asks each runner in turn, and guards every question. If no runner recognises the state, the failure is
// reported loudly by the fallback.
import type { Cleanup } from '../types/basics.js';
import { guarded, ignore, outcomeOf } from '../values/reflection.js';
import { bunRunner } from './bun.js';
import { denoRunner } from './deno.js';
import { failAtExit, reportAfterTurn, throwAndShow } from './fallback.js';
import { jasmineRunner } from './jasmine.js';
import { jestRunner } from './jest.js';
import { mochaRunner } from './mocha.js';
import { nodeTestRunner } from './node-test.js';
import { playwrightRunner } from './playwright.js';
import { deliver, type Attempt, type Runner, type TestOutcome, type WriteFailure } from './runner.js';
import { vitestRunner } from './vitest.js';

/** The order matters, because a runner may define the globals of a later one. */
const RUNNERS = [
  vitestRunner,
  jasmineRunner,
  mochaRunner,
  jestRunner,
  playwrightRunner,
  bunRunner,
  denoRunner,
  nodeTestRunner,
];

function firstAnswer<Answer>(ask: (runner: Runner) => Answer | undefined): Answer | undefined {
  for (const runner of RUNNERS) {
    const answer = guarded(() => ask(runner), undefined);
    if (answer) return answer;
  }
  return undefined;
}

/** The attempt that is running, in the runners that say which it is. */
export function currentAttempt(): Attempt | undefined {
  const attempt = firstAnswer((runner) => runner.currentAttempt?.());
  return (
    attempt && {
      hasFailed: () => guarded(() => attempt.hasFailed(), false),
      reportAtEnd: (write) => guarded(() => attempt.reportAtEnd?.(write) ?? false, false),
    }
  );
}

export function hidesUseOfSettledPromises(): boolean {
  return firstAnswer((runner) => runner.hidesUseOfSettledPromises?.()) ?? false;
}

/** At the end of a `using` block, reports the waits that nothing awaited, in the best way that the runner allows. */
export function reportAfterBlock(write: WriteFailure): void {
  let written: Error | undefined;
  let thrown: Error | undefined;
  const isReported = firstAnswer((runner) => {
    try {
      return runner.reportAfterBlock?.((outcome) => (written = write(outcome)));
    } catch (exception) {
      // A runner's file may throw the report itself. Any other exception comes from a state that it does not know.
      if (written && exception === written) thrown = written;
      return thrown !== undefined;
    }
  });
  if (thrown) throw thrown;
  if (!isReported) deliver(write, 'unknown', throwAndShow);
}

/**
 * Makes sure that an error fails the running test, even if no read or wait throws it. When the test ends, `write` gives the
 * error, or nothing if the error has been thrown by then. Call the returned function as soon as the error is thrown.
 */
export function reportAtEnd(error: Error, write: WriteFailure): Cleanup {
  const withdraw = firstAnswer((runner) => (runner.reportAtEnd?.(write) ? ignore : runner.addError?.(error)));
  return withdraw ?? firstAnswer((runner) => runner.reportLater?.(write)) ?? reportAfterTurn(write);
}

/** Throws at the end of a `using` block. Where that could hide the test's own error for good, it reports a little later. */
export function failBlock(error: Error): void {
  if (!firstAnswer((runner) => runner.hidesSuppressedErrors?.() && runner.reportAtEnd?.(() => error))) {
    throwAndShow(error);
  }
}

/** What a hook knows of its test. Mocha says it in `this`, and Vitest and node:test say it in the first argument. */
export function outcomeInHook(self: unknown, context: unknown): TestOutcome {
  const told = firstAnswer((runner) => runner.outcomeInHook?.(self, context));
  // If the hook is told nothing but the runner says which attempt is running, each wait knows whether its attempt failed.
  return told ?? (currentAttempt() ? 'passed' : 'unknown');
}

/** Fails the test that a hook belongs to. */
export function failFromHook(self: unknown, context: unknown, failure: unknown): void {
  if (firstAnswer((runner) => runner.failFromHook?.(self, failure))) return;
  // Without a context, the test may have called `disposeAll()` itself, and may expect it to throw.
  const mayBeSwallowed = context !== undefined && !firstAnswer((runner) => runner.showsErrorsOfHooks?.());
  if (mayBeSwallowed && outcomeInHook(self, context) === 'unknown') {
    outcomeOf(() => {
      failAtExit(failure);
    });
  }
  throw failure;
}
