// Mocha. This reads a hook's `this.currentTest.state`, and fails a test through the private `this.test.error`.
// CI checks Mocha 11.
import { guarded, isFunction, isObject } from '../values/reflection.js';
import { deliver, rethrow, show, type Runner, type TestOutcome, type WriteFailure } from './runner.js';

interface Context {
  readonly currentTest?: { readonly state?: string; currentRetry?(): number; retries?(): number };
  readonly test: { readonly title?: string; error(error: unknown): void };
}

type AddHook = (title: string, hook: (this: Context) => void) => void;

const host = globalThis as { readonly xspecify?: unknown; readonly afterEach?: AddHook; readonly after?: AddHook };

export const mochaRunner: Runner = {
  reportAtEnd,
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

/** Mocha accepts a new hook even while a test runs. The second hook is for a block that was itself in an `after`. */
function reportAtEnd(write: WriteFailure): boolean {
  const { xspecify, afterEach, after } = host;
  if (!xspecify || !afterEach || !after) return false;
  let isReported = false;
  afterEach('event-combiner', function () {
    if (isReported) return;
    isReported = true;
    deliver(write, testOutcomeOf(this), this.test.error.bind(this.test));
  });
  after('event-combiner', () => {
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
