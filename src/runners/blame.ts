// Decides who is told of a strict failure that the test has not seen. The code under test may have caught the error.
//
// 1. A collector belongs to the test in which it was made, or in whose `beforeEach`. Its failure goes to that test.
// 2. If that test has ended, the run fails. Another test is running by then, and it may be innocent.
// 3. A collector that was made outside any test blames the test that is running. If no test can be named, the run fails.
import { reworded } from '../errors.js';
import type { Cleanup } from '../types/basics.js';
import type { WriteFailure } from './outcomes.js';
import { failRun, reportWithoutWatching, watchTest } from './runners.js';
import type { WatchedTest } from './watched-test.js';

const LATE =
  'the test that made this mock or collector had ended by then: await the work that makes the call, or stop it';

export class Blame {
  #owner = watchTest();
  readonly #write: WriteFailure;
  /** The test that was told last. */
  #told: WatchedTest | undefined;
  #withdraw: Cleanup | undefined;

  /** `write` is called when the blamed test ends. It gives what that test has not seen, and forgets the failures. */
  constructor(write: WriteFailure) {
    this.#write = write;
  }

  /** Whether the collector belongs to no test that is known. */
  get isShared(): boolean {
    return this.#owner?.isOutside ?? true;
  }

  /** Whether the test that owns the collector has ended. */
  get isLate(): boolean {
    return !this.isShared && this.#owner?.isOver === true;
  }

  /** Whether a test that is still running will be told. */
  get isPending(): boolean {
    return this.#told?.isOver === false;
  }

  /** Arranges for a new failure to be reported, by the three rules at the top of this file. */
  tell(): void {
    this.withdraw();
    if (this.isLate) this.#withdraw = failRun((outcome) => late(this.#write(outcome)));
    else {
      this.#told = this.isShared ? watchTest() : this.#owner;
      if (this.#told) this.#told.atEnd(this.#write);
      else this.#withdraw = reportWithoutWatching(this.#write);
    }
  }

  /** Arranges for an unfinished path to be reported, if the path is still unfinished when a test ends. */
  warn(): void {
    if (this.isPending) return;
    const { isLate } = this;
    const test = (this.#told = isLate || this.isShared ? watchTest() : this.#owner);
    test?.atEnd((outcome) => {
      if (isLate && !test.isOutside) this.tell();
      return isLate || test.isOutside ? undefined : this.#write(outcome);
    });
  }

  /** The running test has added an expectation, which is to be verified when that test ends. */
  claim(mayRetry = true): void {
    const test = watchTest();
    if (!test) return;
    if (!this.isShared) this.#owner = test;
    this.#told = test;
    test.atEnd((outcome) => {
      if (!test.isOutside) return this.#write(outcome);
      // Mocha may take an asynchronous `beforeEach` for code outside a test. The expectation is then for the next test.
      if (mayRetry) this.claim(false);
      return undefined;
    });
  }

  /** Leaves a report to the end of the running test, if an error there is sure to fail that test. */
  postpone(write: WriteFailure): boolean {
    const test = this.isPending && this.#told?.canBeFailed ? this.#told : undefined;
    test?.atEnd(write);
    return test !== undefined;
  }

  /** A read has thrown the failure. node:test could not name a test if the call came from a server that `before` started. */
  noteRead(): void {
    if (this.isShared) watchTest()?.atEnd(this.#write);
  }

  /** The test has been given the failure. In a runner that announces the end of a test, the failure must still be forgotten then. */
  withdraw(): void {
    this.#withdraw?.();
    this.#withdraw = undefined;
  }
}

function late(error: Error | undefined): Error | undefined {
  return error && reworded(error, `${error.message}\n  ${LATE}`);
}
