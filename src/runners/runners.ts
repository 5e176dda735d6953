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
import { deliver, deliverSoon, type Attempt, type TestOutcome, type WriteFailure } from './outcomes.js';
import type { WatchedTest } from './watched-test.js';
import type { Runner, Tests } from './runner.js';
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

function tests(): Tests | undefined {
  return firstAnswer((runner) => runner.tests?.());
}

/** Begins to watch the test that is running, in the runners that announce the end of a test. */
export function watchTest(): WatchedTest | undefined {
  return guarded(() => tests()?.watch(), undefined);
}

/** Fails the run, unless the running test reads the failure before it ends. The result withdraws the fallback's report. */
export function failRun(write: WriteFailure): Cleanup {
  const fail = tests()?.prepareToFailRun();
  if (!fail) return firstAnswer((runner) => runner.reportLater?.(write)) ?? reportAfterTurn(write);
  const test = watchTest();
  if (test) test.atEnd(() => (deliver(write, 'unknown', fail), undefined));
  else void deliverSoon(write, 'unknown', fail);
  return ignore;
}

/** Reports a failure for which no test is watched. */
export function reportWithoutWatching(write: WriteFailure): Cleanup {
  return firstAnswer((runner) => runner.reportAtEnd?.(write)) ? ignore : failRun(write);
}

/** Throws at the end of a `using` block. Where that could hide the test's own error for good, it reports a little later. */
export function failBlock(error: Error): void {
  if (!firstAnswer((runner) => runner.hidesSuppressedErrors?.() && runner.reportAtEnd?.(() => error))) {
    throwAndShow(error, !tests()?.showsWhatUsingThrows);
  }
}

/** What a hook knows of its test. Mocha says it in `this`, and Vitest and node:test say it in the first argument. */
export function outcomeInHook(self: unknown, context: unknown): TestOutcome {
  const told = firstAnswer((runner) => runner.outcomeInHook?.(self, context));
  if (told) return told;
  const attempt = currentAttempt();
  return attempt ? (attempt.hasFailed() ? 'failed' : 'passed') : 'unknown';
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
