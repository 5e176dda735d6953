// Jest. This reads the private state of `expect`, and jest-circus's record of the running test, whose `errors` it adds to.
// It learns that a test has ended when Jest takes the `suppressedErrors` of `expect`. CI checks Jest 29, 30.3 and the latest 30.
import { throwUncaught } from '../clock.js';
import { ignore, isObject, sharedByBuilds } from '../values/reflection.js';
import { deliverSoon } from './outcomes.js';
import type { Runner, Tests } from './runner.js';
import { showBeside, WatchedTest } from './watched-test.js';

interface Test {
  readonly name?: string;
  readonly concurrent?: boolean;
  readonly errors: unknown[];
  readonly failing: unknown;
  readonly invocations: number;
}

interface ExpectState {
  readonly suppressedErrors?: unknown[];
  readonly currentTestName?: string;
  readonly currentConcurrentTestName?: () => string | undefined;
  readonly currentTestIdentity?: () => Test | undefined;
}

const host = globalThis as unknown as Readonly<
  Record<symbol, { readonly state?: ExpectState; readonly currentlyRunningTest?: Test | null } | undefined>
>;

const TESTS: Tests = {
  watch,

  /**
   * Between two tests, Jest takes an uncaught error for a failure of the whole file. But on Node 24, Jest 30.5 blames the test
   * in whose context the error is thrown. So that context must be the one of the wrong call, and the promise keeps it.
   */
  prepareToFailRun() {
    let fail: (error: Error) => void = ignore;
    void new Promise((resolve) => (fail = resolve)).then(throwUncaught);
    return fail;
  },
};

export const jestRunner: Runner = {
  tests: () => (Array.isArray(expectState()?.suppressedErrors) && circusState() ? TESTS : undefined),

  currentAttempt() {
    const test = currentTest();
    if (!test) return undefined;
    const { invocations } = test;
    return { hasFailed: () => hasFailed(test) || test.invocations > invocations };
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

/** Jest may load the library anew for each test, and every copy must use the one listener. */
const WATCHING = Symbol.for('event-combiner.jest.1');

interface Watching {
  /** A concurrent test is listed by its name, because not every version of Jest gives its record. */
  readonly tests: Map<Test | string, WatchedTest>;
  readonly endedNames: Set<string | undefined>;
}

function watch(): WatchedTest | undefined {
  const state = expectState() as ExpectState;
  const { tests, endedNames } = sharedByBuilds(WATCHING, () => listenForEnds(state), state);
  // The name and the identity are those of the test that began the work, which may be an earlier test that started a server.
  const [name, identity] = [state.currentConcurrentTestName?.(), state.currentTestIdentity?.()];
  const running = circusState()?.currentlyRunningTest;
  const isConcurrent = identity ? identity.concurrent : !(running && runningTest(state));
  const key = name && isConcurrent && !endedNames.has(name) ? name : running;
  if (!key) return undefined;
  const test = tests.get(key) ?? new WatchedTest();
  test.canBeFailed = (typeof key === 'string' ? identity : key)?.failing !== true;
  tests.set(key, test);
  return test;
}

/** When a test has ended, Jest puts a new list in the place of `suppressedErrors`, and then gives the test the old list. */
function listenForEnds(state: ExpectState): Watching {
  const watching: Watching = { tests: new Map(), endedNames: new Set() };
  let errors = state.suppressedErrors as unknown[];
  const set = (next: unknown[]): void => {
    const name = state.currentConcurrentTestName?.() ?? state.currentTestName;
    watching.endedNames.add(name);
    for (const [key, test] of watching.tests) {
      if (typeof key === 'string' ? key !== name : key === circusState()?.currentlyRunningTest) continue;
      watching.tests.delete(key);
      const record = typeof key === 'string' ? state.currentTestIdentity?.() : key;
      const reported = record?.errors.flat().map((error) => isObject(error) && error.message);
      const error = test.end(record ? (hasFailed(record) ? 'failed' : 'passed') : 'unknown', reported?.join('\n'));
      // A test that is expected to fail would really fail if it had an error.
      if (error && test.canBeFailed) errors.push(error);
      else if (error) showBeside(error);
    }
    errors = next;
  };
  Object.defineProperty(state, 'suppressedErrors', { get: () => errors, set, enumerable: true, configurable: true });
  return watching;
}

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

/** jest-circus keeps its state under a symbol that `Symbol.for` cannot find, so this looks for the symbol's description. */
function circusState(): (typeof host)[symbol] {
  const key = Object.getOwnPropertySymbols(host).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  return key && host[key];
}

/** Before 30.5, Jest names the running test only in jest-circus's own state. */
function runningTest(state: ExpectState): Test | undefined {
  const test = circusState()?.currentlyRunningTest ?? undefined;
  // Jest 29 sets this name only in a concurrent test, which may run beside `test`. Jest 30.2 sets it in every test.
  const name = state.currentConcurrentTestName?.();
  return !name || (!test?.concurrent && name.endsWith(test?.name ?? '')) ? test : undefined;
}
