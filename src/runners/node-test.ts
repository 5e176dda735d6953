// node:test. This reads the private `process.moduleLoadList` to learn whether the runner is loaded, and the runner's own
// record of a test to learn whether the test was skipped. CI checks Node 20 and 24.
import { together } from '../errors.js';
import { guarded, hasMembers, isObject, type Members } from '../values/reflection.js';
import { host, deliverSoon, rethrow, type TestOutcome } from './outcomes.js';
import type { Runner, Tests } from './runner.js';
import { failProcess, showBeside, WatchedTest } from './watched-test.js';

interface Test {
  readonly signal?: unknown;
  readonly skipped?: boolean;
  readonly subtests?: readonly Test[];
  /** For a hook that the module has added: the test, suite or hook that it belongs to. */
  readonly parentTest?: Test;
}

interface AsyncHooks {
  executionAsyncId?(): number;
  executionAsyncResource(): Test;
}

/** The module, or the context of a test. The context of a suite has no hooks. */
interface Hooks {
  readonly name?: string;
  after?(hook: (context: Hooks & Members) => void): void;
  beforeEach?(hook: () => void): void;
}

const TESTS: Tests = { watch, prepareToFailRun: () => failProcess };

export const nodeTestRunner: Runner = {
  tests: () => loadedModule() && TESTS,

  reportAfterBlock(write) {
    if (loadedModule()) watch().atEnd(write);
    // The variable is set only under `node --test`.
    else if (isLoaded() || host.process?.env?.NODE_TEST_CONTEXT) void deliverSoon(write, 'unknown', rethrow);
    else return false;
    return true;
  },

  outcomeInHook: (_, context) => testOutcomeOf(context),
};

function isLoaded(): boolean {
  return host.process?.moduleLoadList?.includes('NativeModule internal/test_runner/harness') ?? false;
}

function loadedModule(): Required<Hooks> | undefined {
  return isLoaded() ? (host.process?.getBuiltinModule?.('node:test') as Required<Hooks> | undefined) : undefined;
}

function asyncHooks(): AsyncHooks | undefined {
  return host.process?.getBuiltinModule?.('node:async_hooks') as AsyncHooks | undefined;
}

/** The test that was watched last, until its first hook runs. Synchronous code that asks again gets no further hook. */
let latest: { readonly id: number; readonly test: WatchedTest } | undefined;

/** A new hook joins the test, suite or hook that began the current work. If that has ended, the new hook never runs. */
function watch(): WatchedTest {
  const id = asyncHooks()?.executionAsyncId?.();
  if (id && latest?.id === id) return latest.test;
  const [module, test] = [loadedModule() as Required<Hooks>, new WatchedTest(true)];
  module.after((context) => {
    latest = undefined;
    test.isOutside = context.after ? context.name === '<root>' : context.name !== undefined;
    if (context.after && !test.isOutside) endAfterHooks(context, test);
    else end(context, [test], !test.isOutside);
  });
  // Only a suite, or a test with subtests, runs this hook.
  (module as Hooks).beforeEach?.(() => (test.isOutside = true));
  latest = id ? { id, test } : undefined;
  return test;
}

const endingWith = new WeakMap<object, WatchedTest[]>();

/**
 * A hook that was added inside `beforeEach` runs before the test's body, so this adds one to the test itself. That hook adds
 * a last one, because the test's own `t.after` hooks would not run after a hook that throws.
 */
function endAfterHooks(context: Hooks & Members, test: WatchedTest): void {
  if (endingWith.get(context)?.push(test)) return;
  const tests = [test];
  const owner = ownerOfHook();
  endingWith.set(context, tests);
  context.after?.(() => {
    context.after?.(() => {
      endingWith.delete(context);
      end(context, tests, true, owner?.parentTest ?? owner);
    });
  });
}

function end(context: Members, tests: WatchedTest[], canFail: boolean, owner?: Test): void {
  const outcome = guarded(() => testOutcomeOf(context, owner), undefined) ?? 'unknown';
  const reported = isObject(context.error) ? String(context.error.message) : '';
  const error = together(tests.flatMap((test) => test.end(outcome, reported) ?? []));
  if (error) (!canFail ? failProcess : outcome === 'failed' ? showBeside : rethrow)(error);
}

/** Another runner's context may have a member named `error` too, so `passed` must agree with it. */
function testOutcomeOf(context: unknown, owner?: Test): TestOutcome | undefined {
  if (!hasMembers(context)) return undefined;
  if (context.passed === true) return wasSkipped(context, owner ?? ownerOfHook()) ? 'failed' : 'passed';
  return context.passed === false && context.error ? 'failed' : undefined;
}

/** After `t.skip()`, the context still says that the test has passed. Only the runner's own record knows better. */
function wasSkipped({ signal }: Members, owner: Test | undefined): boolean {
  const isSkipped = (test: Test): boolean =>
    test.signal === signal ? test.skipped === true : (test.subtests?.some(isSkipped) ?? false);
  return owner ? isSkipped(owner) : false;
}

function ownerOfHook(): Test | undefined {
  return asyncHooks()?.executionAsyncResource().parentTest;
}
