// node:test. This reads the private `process.moduleLoadList` to learn whether the runner is loaded, and the runner's own
// record of a test to learn whether the test was skipped. CI checks Node 20 and 24.
import { guarded, hasMembers, type Members } from '../values/reflection.js';
import {
  host,
  deliver,
  deliverSoon,
  rethrow,
  show,
  type Runner,
  type TestOutcome,
  type WriteFailure,
} from './runner.js';

interface Test {
  readonly signal?: unknown;
  readonly skipped?: boolean;
  readonly subtests?: readonly Test[];
}

interface AsyncHooks {
  executionAsyncResource(): { readonly parentTest?: Test };
}

interface NodeTest {
  after(hook: (context: unknown) => void): void;
}

export const nodeTestRunner: Runner = {
  reportAtEnd,
  reportAfterBlock: reportAtEnd,

  outcomeInHook: (_, context) => testOutcomeOf(context),
};

function reportAtEnd(write: WriteFailure): boolean {
  const { process } = host;
  if (host.Deno || !process) return false;
  const isLoaded = process.moduleLoadList?.includes('NativeModule internal/test_runner/harness');
  const module = isLoaded ? (process.getBuiltinModule?.('node:test') as NodeTest | undefined) : undefined;
  if (!module) {
    // The variable is set only under `node --test`.
    if (!isLoaded && !process.env?.NODE_TEST_CONTEXT) return false;
    void deliverSoon(write, 'unknown', rethrow);
    return true;
  }
  const reportAtExit = (): void => {
    deliver(write, 'unknown', (error) => {
      show('A test ended too early', error);
      process.exitCode = 1;
    });
  };
  // Inside a test, `after` adds a hook to that test. If the test has already ended, the hook never runs.
  module.after((context) => {
    process.off('exit', reportAtExit);
    deliver(write, guarded(() => testOutcomeOf(context), undefined) ?? 'unknown', rethrow);
  });
  process.on('exit', reportAtExit);
  return true;
}

/** Another runner's context may have a member named `error` too, so `passed` must agree with it. */
function testOutcomeOf(context: unknown): TestOutcome | undefined {
  if (!hasMembers(context)) return undefined;
  if (context.passed === true) return wasSkipped(context) ? 'failed' : 'passed';
  return context.passed === false && context.error ? 'failed' : undefined;
}

/** After `t.skip()`, the context still says that the test has passed. Only the runner's own record knows better. */
function wasSkipped({ signal }: Members): boolean {
  const hook = (
    host.process?.getBuiltinModule?.('node:async_hooks') as AsyncHooks | undefined
  )?.executionAsyncResource();
  const isSkipped = (test: Test): boolean =>
    test.signal === signal ? test.skipped === true : (test.subtests?.some(isSkipped) ?? false);
  return hook?.parentTest ? isSkipped(hook.parentTest) : false;
}
