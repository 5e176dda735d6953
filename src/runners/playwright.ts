// Playwright. This reads `test.info()`, and writes to its `errors` and `status`, as a soft assertion does.
// CI checks the version in spec/compat.
import { host, deliverSoon } from './outcomes.js';
import type { Runner } from './runner.js';

interface TestInfo {
  status: string;
  readonly expectedStatus: string;
  readonly errors: unknown[];
}

interface NodeModule {
  createRequire(from: unknown): (name: string) => { test: { info(): TestInfo } };
}

const NOT_PASSED = ['failed', 'timedOut', 'skipped', 'interrupted'];

export const playwrightRunner: Runner = {
  currentAttempt() {
    const info = currentTest();
    return info && { hasFailed: () => NOT_PASSED.includes(info.status) || NOT_PASSED.includes(info.expectedStatus) };
  },

  /** This does not throw, so that an error of the test's own is shown too. */
  reportAfterBlock(write) {
    const info = currentTest();
    if (!info) return false;
    void deliverSoon(write, info.expectedStatus === 'passed' ? 'unknown' : 'failed', ({ name, message, stack }) => {
      info.errors.push({ message: `${name}: ${message}`, stack });
      info.status = 'failed';
    });
    return true;
  },
};

/** Playwright sets this variable in its workers, whose entry file is inside the `playwright` package. */
function currentTest(): TestInfo | undefined {
  const { process } = host;
  if (host.Deno || process?.env?.TEST_WORKER_INDEX === undefined) return undefined;
  const module = process.getBuiltinModule?.('node:module') as NodeModule | undefined;
  const info = module?.createRequire(process.argv?.[1])('playwright/test').test.info();
  const isKnown = (status = ''): boolean => status === 'passed' || NOT_PASSED.includes(status);
  return isKnown(info?.status) && isKnown(info?.expectedStatus) && Array.isArray(info?.errors) ? info : undefined;
}
