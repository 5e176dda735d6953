// `using` cannot tell whether its test is failing already. If it then throws, the two errors are wrapped in a third,
// which is all that most runners print. This file knows how each runner can be made to show both.
import { isObject, type Members } from '../values/kinds.js';
import { escapeControls, printValue } from '../values/printing.js';

interface JestState {
  readonly suppressedErrors?: unknown[];
  readonly currentConcurrentTestName?: () => unknown;
}

interface MochaContext {
  readonly test: { error(error: Error): void };
}

type MochaHook = (title: string, hook: (this: MochaContext) => void) => void;

interface Host {
  readonly [key: symbol]: { readonly state?: JestState } | undefined;
  readonly __vitest_worker__?: unknown;
  readonly jasmine?: unknown;
  readonly fail?: (error: Error) => void;
  readonly xspecify?: unknown;
  readonly afterEach?: MochaHook;
  readonly after?: MochaHook;
  readonly console: { error(text: string): void };
  readonly process?: {
    readonly env?: Members;
    readonly moduleLoadList?: string[];
    readonly stderr?: { write(text: string): unknown };
  };
}

const host = globalThis as unknown as Host;

/** Throws, and shows the failure beside the runner's output too. Not on the console, which the test may be spying on. */
export function throwAndShow(failure: unknown): never {
  const stack = isObject(failure) ? failure.stack : undefined;
  const text = `A collector failed, and \`using\` throws this: ${typeof stack === 'string' ? escapeControls(stack) : printValue(failure)}`;
  const stderr = host.process?.stderr;
  if (stderr) stderr.write(`${text}\n`);
  else host.console.error(text);
  throw failure;
}

/** Fails the run with the error that `write` gives, if it gives one. It throws only where it knows no other way. */
export function failRun(write: () => Error | undefined): void {
  const report = (to: (error: Error) => unknown): void => {
    const error = write();
    if (error) to(error);
  };
  // The engine's own promise, which no fake or zone holds back. A wait that the block returns is awaited by then.
  const reportSoon = async (to: (error: Error) => unknown): Promise<void> => {
    // eslint-disable-next-line @typescript-eslint/await-thenable -- one tick
    await undefined;
    report(to);
  };
  const jest = host[Symbol.for('$$jest-matchers-object')]?.state;
  const { fail, afterEach, after } = host;

  if (host.__vitest_worker__) void reportSoon(rethrow);
  // Jest adds these to the errors of the test that is running, as it does a snapshot's.
  else if (jest?.suppressedErrors) {
    if (jest.currentConcurrentTestName?.()) void reportSoon((error) => jest.suppressedErrors?.push(error));
    else report(throwAndShow);
  } else if (host.jasmine && fail) report(fail);
  else if (host.xspecify && afterEach && after) {
    // Mocha takes a hook even now. One after the test can fail it and let the run go on; the other is for an `after`.
    let isReported = false;
    const once = (to: (error: Error) => unknown): void => {
      if (!isReported) report(to);
      isReported = true;
    };
    afterEach('a wait that nothing awaited', function () {
      once((error) => {
        this.test.error(error);
      });
    });
    after('a wait that nothing awaited', () => {
      once(rethrow);
    });
  } else if (isUnderNodeTest()) void reportSoon(rethrow);
  else report(throwAndShow);
}

/** The variable is set only under `node --test`. */
function isUnderNodeTest(): boolean {
  const { env, moduleLoadList } = host.process ?? {};
  return Boolean(env?.NODE_TEST_CONTEXT ?? moduleLoadList?.includes('NativeModule internal/test_runner/harness'));
}

function rethrow(error: Error): never {
  throw error;
}
