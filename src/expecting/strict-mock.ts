// `strictMock`: checks what a test asks for, turns it into paths on one lasting mock, and verifies them.
import { Answers, requireAnswers } from '../chain/answers.js';
import { tuple } from '../chain/combinators.js';
import { combine } from '../chain/combine.js';
import { isCombiner, pathOf } from '../chain/event-combiner.js';
import { checkOptions } from '../collect/options.js';
import { badDeclaration, badInput, mustBe, requireNumber, requireOptions, together } from '../errors.js';
import { startOf } from '../following/cursors.js';
import { ITSELF } from '../pattern/call.js';
import { Collector } from '../recording/collector.js';
import { enlist } from '../recording/dispose-all.js';
import { Failures, type Kind } from '../recording/failures.js';
import { combinerRule } from '../recording/recorder.js';
import { mockOrigin } from '../report/origins.js';
import { Blame } from '../runners/blame.js';
import { deliver, rethrow, type TestOutcome, type WriteFailure } from '../runners/outcomes.js';
import { failBlock, failFromHook, outcomeInHook } from '../runners/runners.js';
import { showBeside } from '../runners/watched-test.js';
import { traceBelow, type Trace } from '../stacks.js';
import { keysOfBase } from '../targets/base.js';
import { LastingMock } from '../targets/mock/lasting.js';
import { MockFamily } from '../targets/mock/mock.js';
import type { Untyped } from '../types/basics.js';
import type { ThisIs } from '../types/options.js';
import { DISPOSE, isFunction, isMock, MOCK, type AnyFunction, type Members } from '../values/reflection.js';
import { Expectations, type Expectation } from './expectations.js';
import type { StrictMock, StrictMockOptions } from './interface.js';

/**
 * Makes a mock that expects no call yet. Each test says which calls it needs, and any other call fails that test.
 *
 * @example
 * using users = strictMock<Users>();
 * users.expect((l) => l.find(7)).resolves({ name: 'Ann' });
 * await users.target.find(7);
 */
export function strictMock<Target = Untyped>(
  options?: StrictMockOptions<NoInfer<Target>> | ThisIs<Target>,
): StrictMock<Target>;
export function strictMock(options: unknown = {}, ...later: unknown[]): unknown {
  checkOptions('strictMock', options, later);
  const verifier = new Verifier(options.base, options.timeout);

  function expect(call: unknown, given: unknown = {}): unknown {
    requireOptions(given, 'the options of expect()', ['times']);
    const { times = 1 } = given;
    const range = 'a whole number from 0 up (for any number of calls, use allow)';
    requireNumber(times, 'times', range, (count) => Number.isInteger(count) && count >= 0);
    return verifier.add('expect', call, times as number, traceBelow(expect));
  }

  function allow(call: unknown, given?: unknown): unknown {
    if (given instanceof Object) {
      throw badInput('allow() takes no options: to require some calls, write expect(call, { times })');
    }
    return verifier.add('allow', call, undefined, traceBelow(allow));
  }

  function verify(this: unknown): void {
    // A runner would take a declared parameter for a `done` callback or a fixture.
    // eslint-disable-next-line prefer-rest-params
    const context: unknown = arguments[0];
    try {
      verifier.verify(outcomeInHook(this, context), context === undefined);
    } catch (failure) {
      failFromHook(this, context, failure);
    }
  }

  return { target: verifier.target, expect, allow, verify, [DISPOSE]: verifier.leaveBlock };
}

class Verifier {
  readonly isOpen = true;
  readonly target: Members;
  readonly failures: Failures;
  readonly #blame = new Blame((outcome) => this.#finish().write(outcome));
  readonly #expectations = new Expectations(this);
  readonly #mock: LastingMock;
  readonly #timeout: number | undefined;
  readonly #setHolding = enlist((outcome) => {
    if (!this.#blame.isLate) this.verify(outcome, false);
  });
  #isDeclaring = false;

  constructor(base: Members | undefined, timeout: number | undefined) {
    if (isFunction(base) && !isMock(base) && keysOfBase(base).length === 0) {
      throw badInput(`the base of a strict mock must be an object: ${AS_PROPERTY}`);
    }
    this.#timeout = timeout;
    this.failures = new Failures(this.#noteHoldings, this.#blame);
    this.#mock = new LastingMock(new MockFamily(false, this.#expectations.judge), this.#expectations, base);
    this.target = this.#mock.target;
  }

  add(method: string, call: unknown, times: number | undefined, site: Trace): unknown {
    const expectation: Expectation = { ...this.#ruleOf(method, call), times, site, count: 0, isOver: false };
    const result = isCombiner(call) ? this.#collectorOf(expectation) : answering(expectation);
    this.#expectations.all.push(expectation);
    this.#mock.arrive([startOf(expectation, this.#expectations)]);
    this.#blame.claim();
    this.#noteHoldings();
    return result;
  }

  fail(kind: Kind, error: unknown): void {
    if (this.#isDeclaring) {
      throw badDeclaration(
        'the declaration called the target itself: make the call on its parameter, as in (l) => l.save(1)',
      );
    }
    for (const { collector } of this.#expectations.all) collector?.lifecycle.waits.rejectAll(error);
    this.failures.add(kind, error, false);
  }

  /** `isInTest` says that the caller is no hook of the runner's. */
  verify(outcome: TestOutcome, isInTest: boolean): void {
    const { write } = this.#finish();
    // Only the end of the test shows whether it was meant to fail, and which errors it has already.
    if (outcome !== 'failed') deliver(write, outcome, rethrow);
    else if (this.#blame.postpone(write)) return;
    else if (isInTest && this.#blame.isPending) deliver(write, 'unknown', rethrow);
    else deliver(write, outcome, showBeside);
  }

  /** `using` cannot see whether the test is throwing, and an unmet expectation must not hide the test's own error. */
  readonly leaveBlock = (): void => {
    const { failure, write } = this.#finish();
    if (failure || !this.#blame.postpone(write)) deliver(write, failure ? 'failed' : 'unknown', failBlock);
  };

  /** Makes the mock ready for the next test. `write` gives the error for this one. */
  #finish(): { readonly failure: Error | undefined; readonly write: WriteFailure } {
    const forgotten = this.#expectations.all.flatMap(({ collector }) => {
      if (collector) collector.lifecycle.failures.ofMock = undefined;
      return collector?.lifecycle.disposeBy('verify') ?? [];
    });
    const failure = this.failures.takeAtEnd();
    const unmet = this.#expectations.finish();
    this.#mock.forgetPaths();
    this.#noteHoldings();
    const write: WriteFailure = (outcome) =>
      outcome === 'failed'
        ? failure
        : together([failure, unmet, ...forgotten.map((writeOne) => writeOne(outcome))].flatMap((error) => error ?? []));
    return { failure, write };
  }

  #ruleOf(method: string, call: unknown): ReturnType<typeof combinerRule> {
    if (!isCombiner(call) && (!isFunction(call) || MOCK in call)) {
      const requirement = 'a declaration such as (l) => l.save(1), or a chain that ends with .into(…)';
      throw badInput(mustBe(`the first argument of ${method}()`, requirement, call));
    }
    const chain = isCombiner(call) ? call : combine().capture<[]>(0).call(call).into(tuple);
    this.#isDeclaring = true;
    try {
      const path = pathOf(chain, true);
      if (path.first.key === ITSELF) {
        throw badDeclaration(`the declaration calls its target, which is an object: ${AS_PROPERTY}`);
      }
      return combinerRule(chain, undefined, path);
    } finally {
      this.#isDeclaring = false;
    }
  }

  #collectorOf(expectation: Expectation): Collector {
    const declared = [expectation];
    return new Collector(
      { declared },
      mockOrigin(declared),
      { timeout: this.#timeout },
      undefined,
      (recorder, lifecycle) => {
        lifecycle.failures.ofMock = this.failures;
        expectation.collector = { recorder, lifecycle };
        return this.target;
      },
    );
  }

  readonly #noteHoldings = (): void => {
    this.#setHolding(this.#expectations.all.length > 0 || !this.failures.isEmpty);
  };
}

const AS_PROPERTY = 'to mock a function, make it a property of the target, as in strictMock<{ send: Send }>()';

/** What `expect` and `allow` return for a declaration. */
function answering(expectation: Expectation): object {
  const answer = (functions: AnyFunction[]): void => {
    if (expectation.answer) {
      throw badInput(
        `${expectation.path.toString()} has an answer already: to answer two calls in turn, expect the call twice`,
      );
    }
    expectation.answer = new Answers(functions);
  };
  return {
    returns(...functions: unknown[]): void {
      requireAnswers(functions);
      answer(functions);
    },
    resolves(value: unknown): void {
      answer([() => Promise.resolve(value)]);
    },
    rejects(error: Error): void {
      answer([() => Promise.reject(error)]);
    },
  };
}
