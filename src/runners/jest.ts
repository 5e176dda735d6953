// Jest. This reads the private state of `expect`, and jest-circus's record of the running test, whose `errors` it adds to.
// CI checks Jest 29, 30.3 and the latest 30.
import { deliverSoon, type Runner } from './runner.js';

interface Test {
  readonly name?: string;
  readonly concurrent?: boolean;
  readonly errors: unknown[];
  readonly failing: unknown;
  readonly invocations: number;
}

interface ExpectState {
  readonly suppressedErrors?: unknown[];
  readonly currentConcurrentTestName?: () => string | undefined;
  readonly currentTestIdentity?: () => Test | undefined;
}

const host = globalThis as unknown as Readonly<
  Record<symbol, { readonly state?: ExpectState; readonly currentlyRunningTest?: Test | null } | undefined>
>;

export const jestRunner: Runner = {
  currentAttempt() {
    const test = currentTest();
    if (!test) return undefined;
    const { invocations } = test;
    return { hasFailed: () => hasFailed(test) || test.invocations > invocations };
  },

  addError(error) {
    const test = currentTest();
    if (!test) return undefined;
    // A test that is expected to fail would really fail if it had an error.
    if (test.failing !== true) test.errors.push(error);
    return () => {
      const index = test.errors.indexOf(error);
      if (index >= 0) test.errors.splice(index, 1);
    };
  },

  /** Jest lets no hook be added while a test runs. So the error joins the test's errors, and leaves if another comes. */
  reportAfterBlock(write) {
    const test = currentTest();
    if (test) {
      void deliverSoon(write, hasFailed(test) ? 'failed' : 'passed', (error) => {
        addUntilAnotherComes(test.errors, error);
      });
      return true;
    }
    const { currentConcurrentTestName, suppressedErrors } = expectState() ?? {};
    if (!currentConcurrentTestName?.() || !Array.isArray(suppressedErrors)) return false;
    // Jest adds these errors to the next test that ends, which need not be the concurrent test that had the block.
    void deliverSoon(write, 'unknown', (error) => (expectState()?.suppressedErrors ?? suppressedErrors).push(error));
    return true;
  },
};

function hasFailed({ errors, failing }: Test): boolean {
  return errors.length > 0 || failing === true;
}

function addUntilAnotherComes(errors: unknown[], error: Error): void {
  if (errors.length > 0) return;
  errors.push(error);
  const replace = (...others: unknown[]): number => {
    Reflect.deleteProperty(errors, 'push');
    errors.length = 0;
    return errors.push(...others);
  };
  Object.defineProperty(errors, 'push', { value: replace, configurable: true });
}

/** The standalone `expect` package sets this too, so it does not prove that the runner is Jest. */
function expectState(): ExpectState | undefined {
  return host[Symbol.for('$$jest-matchers-object')]?.state;
}

function currentTest(): Test | undefined {
  const state = expectState();
  const test = state?.currentTestIdentity ? state.currentTestIdentity() : state && runningTest(state);
  return Array.isArray(test?.errors) ? test : undefined;
}

/** Before 30.5, Jest names the running test only in its own state, under a symbol that is not registered. */
function runningTest(state: ExpectState): Test | undefined {
  const key = Object.getOwnPropertySymbols(host).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  const test = (key && host[key]?.currentlyRunningTest) ?? undefined;
  // Jest 29 sets this name only in a concurrent test, which may run beside `test`. Jest 30.2 sets it in every test.
  const name = state.currentConcurrentTestName?.();
  return !name || (!test?.concurrent && name.endsWith(test?.name ?? '')) ? test : undefined;
}
