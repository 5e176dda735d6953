// Vitest. This reads the private `__vitest_worker__.current`, and a task's `result`. CI checks Vitest 4 and 5.
import { guarded, hasMembers, isObject } from '../values/reflection.js';
import { deliver, deliverSoon, rethrow, type Attempt, type TestOutcome, type WriteFailure } from './outcomes.js';
import type { Runner, Tests } from './runner.js';
import { showBeside, WatchedTest } from './watched-test.js';

interface Task {
  readonly type: string;
  readonly concurrent?: boolean;
  readonly fails?: boolean;
  readonly result?: {
    readonly state: string;
    readonly retryCount?: number;
    readonly repeatCount?: number;
    readonly pending?: boolean;
    readonly errors?: readonly { readonly message?: string }[];
  };
  readonly file?: Task;
  readonly tasks?: readonly Task[];
  readonly context: { onTestFinished(hook: () => void): void };
}

const host = globalThis as { readonly __vitest_worker__?: { readonly current?: Task } };

const TESTS: Tests = { watch, prepareToFailRun: () => failRun, showsWhatUsingThrows: true };

export const vitestRunner: Runner = {
  tests: () => host.__vitest_worker__ && TESTS,

  currentAttempt() {
    const task = host.__vitest_worker__?.current;
    // Among concurrent tests, `current` is merely the one that started last.
    return task?.type === 'test' && !task.concurrent ? attemptOf(task) : undefined;
  },

  reportAfterBlock(write) {
    if (reportAtEnd(write)) return true;
    const current = host.__vitest_worker__?.current;
    if (!current) return false;
    // The test's body is over, so this block is in a fixture or a hook, and has no error of the test's to hide.
    const outcome = testOutcomeOf(current);
    if (outcome !== 'unknown') deliver(write, outcome, rethrow);
    return outcome !== 'unknown';
  },

  outcomeInHook(_, context) {
    const task = hasMembers(context) ? context.task : undefined;
    return isObject(task) && task.type === 'test' ? testOutcomeOf(task as unknown as Task) : undefined;
  },
};

/** The latest attempt that was watched. A test that makes many collectors gets only one hook. */
let latest: { readonly task: Task; readonly attempt: string; readonly test: WatchedTest } | undefined;

function watch(): WatchedTest | undefined {
  const task = host.__vitest_worker__?.current;
  if (task?.type !== 'test' || task.concurrent) return watchAll(runningTestsIn(task?.file ?? task));
  const { retryCount = 0, repeatCount = 0, pending } = task.result ?? {};
  const attempt = `${retryCount} ${repeatCount}`;
  if (latest?.task === task && latest.attempt === attempt) return latest.test.isOver ? undefined : latest.test;
  // A test that has skipped itself stays the current one until the next begins.
  const test = pending ? undefined : watchAll([task]);
  latest = test && { task, attempt, test };
  return test;
}

/** The code belongs to one of these tests. If there are several, the run fails when they have all ended. */
function watchAll(tasks: Task[]): WatchedTest | undefined {
  if (tasks.length === 0) return undefined;
  const test = new WatchedTest();
  test.canBeFailed = tasks.length === 1;
  const outcomes: TestOutcome[] = [];
  let reported = '';
  for (const task of tasks) {
    task.context.onTestFinished(() => {
      // A test that is expected to fail must get its error too, because Vitest turns the result around afterwards.
      outcomes.push(testOutcomeOf({ ...task, fails: false }));
      reported += task.result?.errors?.map(({ message }) => message).join('\n') ?? '';
      if (outcomes.length < tasks.length) return;
      const error = test.end(outcomes.includes('failed') ? 'failed' : (outcomes[0] as TestOutcome), reported);
      if (error) (!test.canBeFailed ? failRun : task.result?.pending ? showBeside : rethrow)(error);
    });
  }
  return test;
}

/** Vitest reports an unhandled rejection as an error of the run. */
function failRun(error: Error): void {
  void Promise.reject(error);
}

function reportAtEnd(write: WriteFailure): boolean {
  if (!host.__vitest_worker__) return false;
  const { current } = host.__vitest_worker__;
  const isAlone = current?.type === 'test' && !current.concurrent;
  if (isAlone && !isRunning(current)) return false;
  reportWhenAllPass(write, isAlone ? [current] : runningTestsIn(current?.file));
  return true;
}

function attemptOf(task: Task): Attempt {
  const retries = (): number => task.result?.retryCount ?? 0;
  const earlierRetries = retries();
  return {
    hasFailed: () => testOutcomeOf(task) === 'failed' || retries() > earlierRetries,
    reportAtEnd(write) {
      if (!isRunning(task)) return false;
      task.context.onTestFinished(() => {
        deliver(write, testOutcomeOf(task), rethrow);
      });
      return true;
    },
  };
}

/** The block belongs to one of these tests. If there are several, no test is blamed, and the run fails instead. */
function reportWhenAllPass(write: WriteFailure, running: Task[]): void {
  let unfinished = running.length;
  if (unfinished === 0) void deliverSoon(write, 'unknown', rethrow);
  for (const task of running) {
    task.context.onTestFinished(() => {
      const outcome = testOutcomeOf(task);
      if (outcome !== 'failed' && --unfinished > 0) return;
      if (running.length === 1 || outcome === 'failed') deliver(write, outcome, rethrow);
      else void deliverSoon(write, outcome, rethrow);
    });
  }
}

function runningTestsIn(task: Task | undefined): Task[] {
  if (task?.type === 'test') return task.result?.state === 'run' ? [task] : [];
  return task?.tasks?.flatMap(runningTestsIn) ?? [];
}

function isRunning({ result }: Task): boolean {
  return result?.state === 'run' && result.pending !== true;
}

/** Only the states that are known to be no pass count as failed, because a failed test gets no report. */
function testOutcomeOf(task: Task): TestOutcome {
  return guarded((): TestOutcome => {
    const { state = '', pending } = task.result ?? {};
    if (pending === true || ['fail', 'skip', 'todo'].includes(state)) return 'failed';
    if (state !== 'pass') return 'unknown';
    return task.fails === true ? 'failed' : 'passed';
  }, 'unknown');
}
