// A test whose end the runner will announce. Each runner's file makes these, and blame.ts decides which one gets a failure.
import { together } from '../errors.js';
import { host, show, type TestOutcome, type WriteFailure } from './outcomes.js';

/** The tests that have something to report, and that may never end. */
const unfinished = new Set<WatchedTest>();

export class WatchedTest {
  isOver = false;
  /** Whether the code turned out to be outside any test, as in `beforeAll`. Mocha and node:test say so only later. */
  isOutside = false;
  /** Whether an error at the end is sure to fail the very test that asked. */
  canBeFailed = true;
  readonly #writes = new Set<WriteFailure>();
  readonly #mayNeverEnd: boolean;

  /** If the runner may never announce the end, the test ends when the process exits. */
  constructor(mayNeverEnd = false) {
    this.#mayNeverEnd = mayNeverEnd;
  }

  /** `write` is called once, after the test's hooks. */
  atEnd(write: WriteFailure): void {
    this.#writes.add(write);
    if (!this.#mayNeverEnd) return;
    if (unfinished.size === 0) host.process?.on('exit', endAtExit);
    unfinished.add(this);
  }

  /** Returns the error for the runner to report. `reported` has the messages of the errors that the test has already. */
  end(outcome: TestOutcome, reported = ''): Error | undefined {
    this.isOver = true;
    const writes = [...this.#writes];
    this.#writes.clear();
    if (unfinished.delete(this) && unfinished.size === 0) host.process?.off('exit', endAtExit);
    const errors = writes.flatMap((write) => write(outcome) ?? []);
    return together(errors.filter(({ message }) => outcome !== 'failed' || !reported.includes(message)));
  }
}

/** For a test that has failed or was skipped, and that the runner lets no error be added to. */
export function showBeside(error: unknown): void {
  show('A strict collector has failed', error);
}

/** Fails the process, for a runner that has no other way to fail a run without blaming a test. */
export function failProcess(error: Error, title = 'No test can be blamed for this'): void {
  show(title, error);
  if (host.process) host.process.exitCode = 1;
}

function endAtExit(): void {
  for (const test of unfinished) {
    const error = test.end('unknown');
    if (error) failProcess(error, 'A test ended too early');
  }
}
