// Vitest. This reads the private `__vitest_worker__.current`, and a task's `result`. CI checks Vitest 4 and 5.
import { guarded, hasMembers, isObject } from '../values/reflection.js';
import {
  deliver,
  deliverSoon,
  rethrow,
  type Attempt,
  type Runner,
  type TestOutcome,
  type WriteFailure,
} from './runner.js';

interface Task {
  readonly type: string;
  readonly concurrent?: boolean;
  readonly fails?: boolean;
  readonly result?: { readonly state: string; readonly retryCount?: number; readonly pending?: boolean };
  readonly file?: Task;
  readonly tasks?: readonly Task[];
  readonly context: { onTestFinished(hook: () => void): void };
}

const host = globalThis as { readonly __vitest_worker__?: { readonly current?: Task } };

export const vitestRunner: Runner = {
  currentAttempt() {
    const task = host.__vitest_worker__?.current;
    // Among concurrent tests, `current` is merely the one that started last.
    return task?.type === 'test' && !task.concurrent ? attemptOf(task) : undefined;
  },

  reportAtEnd,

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
