import type { EventCombiner } from '../chain/event-combiner.js';
import type { AnsweringCombiner } from '../chain/stages.js';
import type { CollectorOfOne } from '../collect/collect.js';
import type { Disposal, Mistake, Top } from '../types/basics.js';
import type { Base } from '../types/options.js';
import type { Callable } from '../types/signatures.js';
import type { StatedAnswer } from '../types/stated.js';
import type { PartOf } from '../types/stubs.js';

/** A mock that accepts only the calls that the current test has asked for. `strictMock` makes one. */
export interface StrictMock<in out Target> extends Disposal {
  /**
   * The object to pass to the code under test. It stays the same object for good, and so does each of its parts.
   *
   * @example
   * board.addListener(strictMock<Listener>().target);
   */
  readonly target: NonNullable<Target>;

  /**
   * Says that the code must make a call exactly once, or `times` times. Write the call on `l`, as ordinary code. To capture
   * its arguments or to wait for it, pass a chain instead, and you get a collector of its calls.
   *
   * @example
   * strictMock<Users>().expect((l) => l.find(7), { times: 2 }).resolves({ name: 'Ann' });
   */
  readonly expect: Expecting<Target, [options?: ExpectOptions]>;

  /**
   * Says that the code may make a call any number of times, or never. An expectation of the same call comes first.
   *
   * @example
   * strictMock<Users>().allow((l) => l.find(any())).rejects(new Error('no such user'));
   */
  readonly allow: Expecting<Target, []>;

  /**
   * Throws if a call was unexpected or an expectation is unmet. It then forgets every expectation, allowance and failure.
   * `using` and `disposeAll` call it for you.
   *
   * @example
   * afterEach(strictMock<Users>().verify);
   */
  readonly verify: () => void;
}

/** The type of `expect` and of `allow`. It has one signature, because a wrong option would otherwise leave `l` without a type. */
export type Expecting<in out Target, in out Options extends unknown[]> = <Result, Event = never, Call = never>(
  call:
    | ((l: NonNullable<Target>) => Result)
    | EventCombiner<Target, Event>
    | AnsweringCombiner<Target, Event, Call>
    | Mistake<'a chain must end with .into(…)'>,
  ...options: Options
) => [Event] extends [never] ? ExpectedCall<Result> : CollectorOfOne<Target, Event, Call>;

/** The options of `strictMock`. */
export interface StrictMockOptions<Target> {
  /**
   * The data and methods that every test gets. A method of `base` may be called freely while it has no expectation.
   *
   * @example
   * strictMock<Listener>({ base: { closed() {} } });
   */
  readonly base?: Base<Target> | undefined;
  /**
   * How long a wait on an expectation's collector lasts, in milliseconds of real time. The default is 1000.
   *
   * @example
   * strictMock<Listener>({ timeout: 5000 });
   */
  readonly timeout?: number | undefined;
}

/** The options of a strict mock's `expect`. */
export interface ExpectOptions {
  /**
   * How often the code must make the call. The default is 1, and 0 forbids the call.
   *
   * @example
   * strictMock<Listener>().expect((l) => l.closed(any()), { times: 0 });
   */
  readonly times?: number | undefined;
}

/** A call that a test has expected or allowed. Give it at most one answer. Without one, it gives what `base` gives. */
export interface ExpectedCall<in out Result> {
  /**
   * Answers with a function, which receives the call's arguments. Its result may leave out any part of the real one.
   *
   * @example
   * strictMock<Users>().expect((l) => l.find(7)).returns(async () => ({ name: 'Ann' }));
   */
  returns(...answers: StatedAnswer<Result>[]): void;

  /**
   * Answers with a promise of this value, which may leave out any part of the real one.
   *
   * @example
   * strictMock<Users>().expect((l) => l.find(7)).resolves({ name: 'Ann' });
   */
  resolves(this: IfAwaitable<Result>, value: PartOf<Awaited<Result>>): void;

  /**
   * Answers with a promise that is rejected with this error. The promise is made at the time of the call.
   *
   * @example
   * strictMock<Users>().expect((l) => l.find(7)).rejects(new Error('offline'));
   */
  rejects(this: IfAwaitable<Result>, error: unknown): void;
}

type IfAwaitable<Result> = Top extends Result
  ? unknown
  : [Extract<Result, { then: Callable }>] extends [never]
    ? Mistake<'this call gives no promise: answer it with returns(() => …)'>
    : unknown;
