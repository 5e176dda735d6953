// Mocha. This reads a hook's `this.currentTest.state`, and fails a test through the private `this.test.error`.
// CI checks Mocha 11.
import { afterTurn } from '../clock.js';
import { together } from '../errors.js';
import { guarded, isFunction, isObject } from '../values/reflection.js';
import { deliver, rethrow, show, type TestOutcome, type WriteFailure } from './outcomes.js';
import type { Runner, Tests } from './runner.js';
import { showBeside, WatchedTest } from './watched-test.js';

interface Context {
  readonly currentTest?: { readonly state?: string; currentRetry?(): number; retries?(): number };
  readonly test: { readonly title?: string; error(error: unknown): void };
}

type AddHook = (title: string, hook: (this: Context) => void) => void;

type Hooks = Readonly<Record<'beforeEach' | 'afterEach' | 'after', AddHook>>;

const host = globalThis as Partial<Hooks> & { readonly xspecify?: unknown };

const TITLE = 'event-combiner';

const TESTS: Tests = { watch, prepareToFailRun: () => failRun };

export const mochaRunner: Runner = {
  tests: () => (host.xspecify ? TESTS : undefined),

  reportAfterBlock: reportAtEnd,

  outcomeInHook: (self) => (isAfterEach(self) ? testOutcomeOf(self) : undefined),

  /** If a hook threw, Mocha would skip all the remaining tests. */
  failFromHook(self, failure) {
    if (!isAfterEach(self)) return false;
    if (testOutcomeOf(self) === 'failed') show('A collector failed too', failure);
    else self.test.error(failure);
    return true;
  },
};

/** The test that was watched in this turn of the event loop. Mocha lets the loop turn between a test and each group of hooks. */
let latest: WatchedTest | undefined;
/** While the files load, a new hook joins the current `describe`. Once one of our hooks has run, it joins the root suite. */
let phase: 'loading' | 'running' = 'loading';
/** The tests that the hooks on the root suite will end. */
let onRoot: WatchedTest[] | undefined;

/** Mocha does not say whether a test is running. It was one if an `afterEach` comes before the next test's `beforeEach`. */
function watch(): WatchedTest {
  if (latest && !latest.isOver) return latest;
  const tests = onRoot ?? addHooks();
  if (phase === 'running') onRoot = tests;
  tests.push((latest = new WatchedTest(true)));
  afterTurn(() => (latest = undefined));
  return latest;
}

function addHooks(): WatchedTest[] {
  const tests: WatchedTest[] = [];
  const { beforeEach, afterEach, after } = host as Hooks;
  // A test from this turn was watched by an earlier hook of the same group, so it is the test that is about to run.
  const endOutside = (kept?: WatchedTest): void => {
    for (const test of tests.splice(0)) {
      if (test === kept) tests.push(test);
      else deliver(() => Object.assign(test, { isOutside: true }).end('unknown'), 'unknown', failRun);
    }
  };
  beforeEach(TITLE, () => {
    phase = 'running';
    endOutside(latest);
  });
  afterEach(TITLE, function () {
    phase = 'running';
    const outcome = testOutcomeOf(this);
    const error = together(tests.splice(0).flatMap((test) => test.end(outcome) ?? []));
    if (error && outcome === 'failed') showBeside(error);
    else if (error) this.test.error(error);
  });
  after(TITLE, () => {
    // With `--parallel` or `--watch`, this process goes on with another root suite.
    if (tests === onRoot || !onRoot) [phase, onRoot] = ['loading', undefined];
    endOutside();
  });
  return tests;
}

/** The run's last hook throws the error. If that hook has run already, the process fails as it exits. */
function failRun(error: Error): void {
  const last = new WatchedTest(true);
  last.atEnd(() => error);
  host.after?.(TITLE, () => {
    deliver(() => last.end('unknown'), 'unknown', rethrow);
  });
}

/** Mocha accepts a new hook even while a test runs. The second hook is for a block that was itself in an `after`. */
function reportAtEnd(write: WriteFailure): boolean {
  const { xspecify, afterEach, after } = host;
  if (!xspecify || !afterEach || !after) return false;
  let isReported = false;
  afterEach(TITLE, function () {
    if (isReported) return;
    isReported = true;
    deliver(write, testOutcomeOf(this), this.test.error.bind(this.test));
  });
  after(TITLE, () => {
    if (!isReported) deliver(write, 'unknown', rethrow);
  });
  return true;
}

function testOutcomeOf(context: Context): TestOutcome {
  return guarded((): TestOutcome => {
    const test = context.currentTest;
    if (!test || test.state === 'passed') return 'passed';
    // An attempt that Mocha is going to retry has no state.
    const isRetried = test.state === undefined && (test.currentRetry?.() ?? 0) < (test.retries?.() ?? 1);
    return isRetried || test.state === 'failed' || test.state === 'pending' ? 'failed' : 'unknown';
  }, 'unknown');
}

function isAfterEach(self: unknown): self is Context {
  const hook = isObject(self) && 'currentTest' in self ? self.test : undefined;
  return isObject(hook) && isFunction(hook.error) && String(hook.title).startsWith('"after each" hook');
}
