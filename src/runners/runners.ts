// A wait that nothing awaited must fail its own test, and only if that test would otherwise have passed.
// This file knows how each test runner says whether a test has passed, and how it can be told of a failure.
//
// The end of a `using` block cannot see whether an error is already on its way out. If it threw, JavaScript would wrap
// both errors in a SuppressedError, which most runners print without either message. So it throws only as a last resort.
import { escapeControls, printValue } from '../printing/print.js';
import { hasMembers, isFunction, isObject, outcomeOf, type Members } from '../values/reflection.js';

/** Whether a test has passed so far. A test that was skipped, or is expected to fail, counts as failed. */
export type TestOutcome = 'passed' | 'failed' | 'unknown';

/** Writes the error for the waits that are still not awaited. It returns nothing if there is nothing to report. */
export type WriteForgotten = (outcome: TestOutcome) => Error | undefined;

/** One run of one test. A retry is another attempt. */
export interface Attempt {
  hasFailed(): boolean;
  /** Arranges for a report when the attempt ends, and returns whether the runner allowed that. */
  reportAtEnd?(write: WriteForgotten): boolean;
}

interface VitestTask {
  readonly type: string;
  readonly concurrent?: boolean;
  readonly fails?: boolean;
  readonly result?: { readonly state: string; readonly retryCount?: number; readonly pending?: boolean };
  readonly file?: VitestTask;
  readonly tasks?: readonly VitestTask[];
  readonly context: { onTestFinished(hook: () => void): void };
}

interface JestTest {
  readonly errors: unknown[];
  readonly failing: boolean;
  readonly invocations: number;
}

interface JestExpectState {
  readonly suppressedErrors?: unknown[];
  readonly currentConcurrentTestName?: () => unknown;
  readonly currentTestIdentity?: () => JestTest | undefined;
}

interface PlaywrightTest {
  status: string;
  readonly expectedStatus: string;
  readonly errors: unknown[];
}

interface MochaContext {
  readonly currentTest?: { readonly state?: string };
  readonly test: { readonly title?: string; error(error: unknown): void };
}

type MochaHook = (title: string, hook: (this: MochaContext) => void) => void;

interface NodeTest {
  readonly signal?: unknown;
  readonly skipped?: boolean;
  readonly subtests?: readonly NodeTest[];
}

interface NodeModules {
  'node:async_hooks': { executionAsyncResource(): { readonly parentTest?: NodeTest } };
  'node:test': { after(hook: (context: unknown) => void): void };
  'node:module': { createRequire(from: unknown): (name: string) => { test: { info(): PlaywrightTest } } };
}

/** The globals by which the runners are recognised. */
interface Host {
  readonly [key: symbol]: { readonly state?: JestExpectState; readonly currentlyRunningTest?: JestTest } | undefined;
  readonly __vitest_worker__?: { readonly current?: VitestTask };
  readonly jasmine?: unknown;
  readonly fail?: (error: Error) => void;
  readonly xspecify?: unknown;
  readonly afterEach?: MochaHook;
  readonly after?: MochaHook;
  readonly Bun?: { jest(path: string): { onTestFinished(hook: () => void): void }; readonly main: string };
  readonly Deno?: unknown;
  readonly SuppressedError?: { readonly prototype: object };
  readonly console: { error(text: string): void };
  readonly process?: {
    readonly argv?: string[];
    readonly env?: Members;
    readonly moduleLoadList?: string[];
    exitCode?: number;
    on(name: 'exit', listener: () => void): void;
    off(name: 'exit', listener: () => void): void;
    readonly stderr?: { write(text: string): unknown };
    readonly getBuiltinModule?: <Name extends keyof NodeModules>(name: Name) => NodeModules[Name];
  };
}

const host = globalThis as unknown as Host;

/** Awaiting a value that is not a promise takes one tick of the engine's own, which no fake or zone holds back. */
export const engineTick: unknown = undefined;

/** The attempt that is running, in the runners that say which it is. */
export function currentAttempt(): Attempt | undefined {
  if (host.__vitest_worker__) {
    const task = host.__vitest_worker__.current;
    // Among concurrent tests, `current` is merely the one that started last.
    if (task?.type !== 'test' || task.concurrent) return undefined;
    return attemptInVitest(task);
  }
  const jestTest = currentJestTest();
  if (jestTest) {
    const { invocations } = jestTest;
    return { hasFailed: () => jestTest.errors.length > 0 || jestTest.failing || jestTest.invocations > invocations };
  }
  const info = currentPlaywrightTest();
  return info && { hasFailed: () => info.status !== 'passed' || info.expectedStatus !== 'passed' };
}

function attemptInVitest(task: VitestTask): Attempt {
  const retries = (): number => task.result?.retryCount ?? 0;
  const earlierRetries = retries();
  return {
    hasFailed: () => outcomeInVitest(task) === 'failed' || retries() > earlierRetries,
    reportAtEnd(write) {
      if (outcomeInVitest(task) !== 'unknown') return false;
      task.context.onTestFinished(() => {
        report(write, outcomeInVitest(task), rethrow);
      });
      return true;
    },
  };
}

/** Bun's `expect(promise).rejects` reads a settled promise natively, so no one can see that it was awaited. */
export function hidesUseOfSettledPromises(): boolean {
  return host.Bun !== undefined;
}

// At the end of a `using` block

/** Reports the waits that nothing awaited, in the best way that the runner allows. */
export function reportAfterBlock(write: WriteForgotten): void {
  const { __vitest_worker__: vitest, fail, afterEach, after } = host;
  if (vitest) reportToVitest(write, vitest.current);
  else if (host.jasmine && fail) report(write, 'unknown', fail);
  else if (host.xspecify && afterEach && after) reportToMocha(write, afterEach, after);
  else if (
    ![reportToJest, reportToPlaywright, reportToBun, reportToNodeTest].some((tryToReport) => tryToReport(write))
  ) {
    report(write, 'unknown', throwAndShow);
  }
}

function report(write: WriteForgotten, outcome: TestOutcome, to: (error: Error) => unknown): void {
  const error = write(outcome);
  if (error) to(error);
}

/**
 * Reports one tick later, because a wait that the block returns is awaited just after the block ends.
 * If `to` throws, the error becomes an unhandled rejection.
 */
async function reportSoon(write: WriteForgotten, outcome: TestOutcome, to: (error: Error) => unknown): Promise<void> {
  await engineTick;
  report(write, outcome, to);
}

function rethrow(error: unknown): never {
  throw error;
}

function reportToVitest(write: WriteForgotten, current: VitestTask | undefined): void {
  const isAlone = current?.type === 'test' && !current.concurrent;
  if (isAlone && outcomeInVitest(current) !== 'unknown') {
    // The test's body is over, so this block is in a fixture or a hook, and has no error of the test's to hide.
    report(write, outcomeInVitest(current), rethrow);
    return;
  }
  // The block belongs to one of these tests. If there are several, no test is blamed, and the run fails instead.
  const running = isAlone ? [current] : runningTestsIn(current?.file);
  let unfinished = running.length;
  if (unfinished === 0) void reportSoon(write, 'unknown', rethrow);
  for (const task of running) {
    task.context.onTestFinished(() => {
      if (outcomeInVitest(task) !== 'passed' || --unfinished > 0) return;
      if (running.length === 1) report(write, 'passed', rethrow);
      else void reportSoon(write, 'passed', rethrow);
    });
  }
}

function runningTestsIn(task: VitestTask | undefined): VitestTask[] {
  if (task?.type === 'test') return task.result?.state === 'run' ? [task] : [];
  return task?.tasks?.flatMap(runningTestsIn) ?? [];
}

function outcomeInVitest({ result, fails }: VitestTask): TestOutcome {
  if (!result || (result.state === 'run' && !result.pending)) return 'unknown';
  return result.state === 'pass' && !result.pending && !fails ? 'passed' : 'failed';
}

/** Mocha accepts a new hook even while a test runs. The second hook is for a block that was itself in an `after`. */
function reportToMocha(write: WriteForgotten, afterEach: MochaHook, after: MochaHook): void {
  let isReported = false;
  afterEach('a wait that nothing awaited', function () {
    if (!isReported) report(write, outcomeInMocha(this), this.test.error.bind(this.test));
    isReported = true;
  });
  after('a wait that nothing awaited', () => {
    if (!isReported) report(write, 'unknown', rethrow);
  });
}

/** An attempt that Mocha is going to retry has no state. */
function outcomeInMocha({ currentTest }: MochaContext): TestOutcome {
  return !currentTest || currentTest.state === 'passed' ? 'passed' : 'failed';
}

/** Jest lets no hook be added while a test runs. So the error joins the test's errors, and leaves if another comes. */
function reportToJest(write: WriteForgotten): boolean {
  const test = currentJestTest();
  const state = jestExpectState();
  if (test) {
    void reportSoon(write, test.errors.length > 0 || test.failing ? 'failed' : 'passed', (error) => {
      addUntilAnotherComes(test.errors, error);
    });
  } else if (state?.currentConcurrentTestName?.()) {
    // Jest adds these errors to the next test that ends, which need not be the concurrent test that had the block.
    void reportSoon(write, 'unknown', (error) => state.suppressedErrors?.push(error));
  } else return false;
  return true;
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
function jestExpectState(): JestExpectState | undefined {
  return host[Symbol.for('$$jest-matchers-object')]?.state;
}

function currentJestTest(): JestTest | undefined {
  const state = jestExpectState();
  if (!state || state.currentTestIdentity) return state?.currentTestIdentity?.();
  if (state.currentConcurrentTestName?.()) return undefined;
  // Jest 29 names the running test only in its own state, under a symbol that is not registered.
  const key = Object.getOwnPropertySymbols(host).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  return (key && host[key]?.currentlyRunningTest) ?? undefined;
}

/** Fails the test as a soft assertion does, so that an error of the test's own is shown too. */
function reportToPlaywright(write: WriteForgotten): boolean {
  const info = currentPlaywrightTest();
  if (!info) return false;
  void reportSoon(write, info.expectedStatus === 'passed' ? 'unknown' : 'failed', ({ name, message, stack }) => {
    info.errors.push({ message: `${name}: ${message}`, stack });
    info.status = 'failed';
  });
  return true;
}

/** Playwright sets this variable in its workers, whose entry file is inside the `playwright` package. */
function currentPlaywrightTest(): PlaywrightTest | undefined {
  const { process } = host;
  if (host.Deno || process?.env?.TEST_WORKER_INDEX === undefined) return undefined;
  const { threw, value } = outcomeOf(() =>
    process.getBuiltinModule?.('node:module').createRequire(process.argv?.[1])('playwright/test').test.info(),
  );
  return threw ? undefined : (value as PlaywrightTest | undefined);
}

/** Bun refuses the hook outside a test, and in a concurrent test. */
function reportToBun(write: WriteForgotten): boolean {
  const { Bun } = host;
  const addHook = (): unknown =>
    Bun?.jest(Bun.main).onTestFinished(() => {
      report(write, 'unknown', rethrow);
    });
  return Bun !== undefined && !outcomeOf(addHook).threw;
}

/** The variable is set only under `node --test`. */
function reportToNodeTest(write: WriteForgotten): boolean {
  const { process } = host;
  if (host.Deno || !process) return false;
  const isLoaded = process.moduleLoadList?.includes('NativeModule internal/test_runner/harness');
  const nodeTest = isLoaded ? process.getBuiltinModule?.('node:test') : undefined;
  if (!nodeTest) {
    if (!isLoaded && !process.env?.NODE_TEST_CONTEXT) return false;
    void reportSoon(write, 'unknown', rethrow);
    return true;
  }
  // Inside a test, `after` adds a hook to that test. If the test has already ended, the hook never runs.
  const reportAtExit = (): void => {
    report(write, 'unknown', (error) => {
      show('A test ended too early', error);
      process.exitCode = 1;
    });
  };
  process.on('exit', reportAtExit);
  nodeTest.after((context) => {
    process.off('exit', reportAtExit);
    report(write, outcomeInHook(undefined, context), rethrow);
  });
  return true;
}

// In a hook that calls `disposeAll`

/** What a hook knows of its test: Mocha says it in `this`, and Vitest and node:test say it in the first argument. */
export function outcomeInHook(self: unknown, context: unknown): TestOutcome {
  if (isMochaAfterEach(self)) return outcomeInMocha(self);
  if (!hasMembers(context)) return 'unknown';
  if (isObject(context.task) && context.task.type === 'test') {
    return outcomeInVitest(context.task as unknown as VitestTask);
  }
  if (context.passed === true) return isSkippedInNodeTest(context) ? 'failed' : 'passed';
  return context.error ? 'failed' : 'unknown';
}

/** After `t.skip()`, the context still says that the test has passed. Only the runner's own record knows better. */
function isSkippedInNodeTest({ signal }: Members): boolean {
  const hook = host.process?.getBuiltinModule?.('node:async_hooks').executionAsyncResource();
  const isSkipped = (test: NodeTest): boolean =>
    test.signal === signal ? test.skipped === true : (test.subtests?.some(isSkipped) ?? false);
  return hook?.parentTest ? isSkipped(hook.parentTest) : false;
}

/** Fails the test that a hook belongs to. If a hook of Mocha's threw, Mocha would skip all the remaining tests. */
export function failFromHook(self: unknown, failure: unknown): void {
  if (!isMochaAfterEach(self)) throw failure;
  if (outcomeInMocha(self) === 'passed') self.test.error(failure);
  else show('A collector failed too', failure);
}

function isMochaAfterEach(self: unknown): self is MochaContext {
  const hook = isObject(self) && 'currentTest' in self ? self.test : undefined;
  return isObject(hook) && isFunction(hook.error) && String(hook.title).startsWith('"after each" hook');
}

/** Throws at the end of a `using` block, and also shows the failure in case a SuppressedError hides it. */
export function throwAndShow(failure: unknown): never {
  show('A collector failed, and `using` throws this', failure);
  exposeSuppressedError(failure);
  throw failure;
}

const thrownByUsing = new WeakSet();

/**
 * Runners print an error's `cause`, but not the error that a SuppressedError hides. The engine makes that object, so
 * only its prototype can supply a `cause`. It does so only where the error that won is one of ours.
 */
function exposeSuppressedError(failure: unknown): void {
  const prototype = host.SuppressedError?.prototype;
  if (!prototype || !isObject(failure)) return;
  thrownByUsing.add(failure);
  Reflect.defineProperty(prototype, 'cause', {
    get(this: Members): unknown {
      return isObject(this.error) && thrownByUsing.has(this.error) ? this.suppressed : undefined;
    },
    set(this: object, value: unknown) {
      Reflect.defineProperty(this, 'cause', { value, writable: true, enumerable: true, configurable: true });
    },
    configurable: true,
  });
}

/** Writes to stderr and not to the console, which the test may be spying on. */
function show(title: string, failure: unknown): void {
  const stack = isObject(failure) ? failure.stack : undefined;
  const text = `${title}: ${typeof stack === 'string' ? escapeControls(stack) : printValue(failure)}`;
  const stderr = host.process?.stderr;
  if (stderr) stderr.write(`${text}\n`);
  else host.console.error(text);
}
