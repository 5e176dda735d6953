import type { Emitter } from '../sources/emitter.js';
import type { LaterAnswers, NameOrAnswer } from '../types/answers.js';
import type { Disposal, Settled, Untyped } from '../types/basics.js';
import type { WaitOptions } from '../types/options.js';
import type { Position } from '../types/patterns.js';
import type { DefaultEvent } from '../types/sources.js';
import type { EventPattern, GenericPattern, Matched, TypeOf, ValueOfType, WaitForArgument } from '../types/waits.js';
import type { Members } from '../values/reflection.js';

/**
 * Records the calls to its `target` as events, and lets a test read and await them. `collect` makes a collector.
 *
 * A wait, such as `next()`, consumes the event that it returns, so that no later wait sees that event. A wait that
 * fails consumes nothing. Waits resolve in the order in which they were made.
 *
 * If a matcher, `into`, `filter` or `onEvent` throws, the collector fails, and every read and wait throws that error.
 */
export interface EventCollector<Target, Event = DefaultEvent<Target>> extends Disposal {
  /**
   * The function or object to pass to the code under test. Calls to it become events.
   *
   * @example
   * board.addListener(moves.target);
   */
  readonly target: NonNullable<Target>;

  /**
   * A copy of all the events so far, including those that a wait has consumed.
   *
   * @example
   * expect(moves.events).toEqual([['pawn', 4, 2]]);
   */
  readonly events: readonly Event[];

  /**
   * The number of events so far, including those that a wait has consumed.
   *
   * @example
   * if (moves.size > 0) moves.clear();
   */
  readonly size: number;

  /**
   * For events of the form `{ type, value }`: returns the `value` of the latest event of one type. It consumes nothing,
   * and throws `NoEventError` if there is no such event.
   *
   * @example
   * const reason = timeline.last('closed');
   */
  last<Item extends Event = Event, const Type extends TypeOf<Item> = TypeOf<Item>>(type: Type): ValueOfType<Item, Type>;
  /**
   * Returns the latest event without waiting, even if a wait has consumed it. Throws `NoEventError` if there is none.
   *
   * @example
   * const [id, x, y] = moves.last();
   */
  last(): Event;

  /**
   * For events of the form `{ type, value }`: returns the `value` of the only event of one type. It consumes nothing. It
   * throws `NoEventError` if there is no such event, and `UnexpectedEventError` if there are several.
   *
   * @example
   * const reason = timeline.single('closed');
   */
  single<Item extends Event = Event, const Type extends TypeOf<Item> = TypeOf<Item>>(
    type: Type,
  ): ValueOfType<Item, Type>;
  /**
   * Returns the only event in the history, whether or not it is consumed. It does not wait, and it consumes nothing.
   * It throws `NoEventError` if there is no event, and `UnexpectedEventError` if there are several.
   *
   * @example
   * const [id, x, y] = moves.single();
   */
  single(): Event;

  /**
   * For events of the form `{ type, value }`: returns the values of all the events of one type, oldest first. The array
   * can be empty. It does not wait, and it consumes nothing.
   *
   * @example
   * expect(timeline.all('closed')).toEqual(['mate']);
   */
  all<Item extends Event = Event, const Type extends TypeOf<Item> = TypeOf<Item>>(
    type: Type,
  ): ValueOfType<Item, Type>[];

  /**
   * For events of the form `{ type, value }`: consumes the next event and returns its `value`. If the next event has
   * another type, this rejects at once with `UnexpectedEventError` and consumes nothing.
   *
   * @example
   * const reason = await timeline.next('closed');
   */
  next<Item extends Event = Event, const Type extends TypeOf<Item> = TypeOf<Item>>(
    type: Type,
    wait?: WaitOptions,
  ): Promise<Awaited<ValueOfType<Item, Type>>>;
  /**
   * Returns the oldest event that you have not consumed yet, even if it arrived before you asked, and consumes it. If
   * no event arrives within the timeout, which is a second by default, it rejects with `EventTimeoutError`.
   *
   * @example
   * const [id, x, y] = await moves.next({ timeout: 5000 });
   */
  next(wait?: WaitOptions): Promise<Awaited<Event>>;

  /**
   * Waits until `count` unconsumed events have arrived, and then consumes and returns them.
   *
   * @example
   * const [opening, reply] = await moves.take(2);
   */
  take(count: number, wait?: WaitOptions): Promise<Event[]>;

  /**
   * Waits for the first unconsumed event that matches a pattern or a predicate, and consumes only that event. A pattern
   * may leave out the last arguments. A type guard, or a literal in the pattern, narrows the result's type.
   *
   * @example
   * await moves.waitFor(['pawn', matching((x) => x > 3)]);
   * await moves.waitFor(([id, x, y]) => x === y);
   */
  waitFor<
    Found extends Event = Event,
    const Pattern extends EventPattern<Event> | ((event: Event) => boolean) = (event: Event) => boolean,
  >(
    // `Position` is outside the conditional type, because `containing` can only read it from there.
    wanted: WaitForArgument<Event, Found, Pattern> | GenericPattern<Event> | Position<Event>,
    wait?: WaitOptions,
  ): Promise<Awaited<Matched<Pattern, Settled<Found>>>>;

  /**
   * Waits for a matching event as `waitFor` does, and also consumes all the events before that one.
   * Two calls in a row therefore check that two events came in that order.
   *
   * @example
   * await moves.skipTo(['pawn']);
   * await moves.skipTo(['king']); // fails if the king moved only before the pawn
   */
  skipTo<
    Found extends Event = Event,
    const Pattern extends EventPattern<Event> | ((event: Event) => boolean) = (event: Event) => boolean,
  >(
    wanted: WaitForArgument<Event, Found, Pattern> | GenericPattern<Event> | Position<Event>,
    wait?: WaitOptions,
  ): Promise<Awaited<Matched<Pattern, Settled<Found>>>>;

  /**
   * Waits until the source ends or `dispose()` is called, and then consumes and returns all the unconsumed events.
   *
   * @example
   * const chunks = await collect.from(child.stdout!).toArray();
   */
  toArray(wait?: WaitOptions): Promise<Event[]>;

  /**
   * Calls `next()` repeatedly. The loop ends when no events are left and the source has ended or `dispose()` was
   * called.
   *
   * @example
   * for await (const [id] of moves) if (id === 'king') break;
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<Awaited<Event>>;

  /**
   * Throws `UnexpectedEventError` if any event is unconsumed, and lists those events. If there is none but the source
   * has failed, it throws the source's error.
   *
   * @example
   * await moves.take(2);
   * moves.assertDrained(); // there was no third
   */
  assertDrained(): void;

  /**
   * Checks that nothing happens for `ms` of real time. It rejects with `UnexpectedEventError` as soon as there is an
   * unconsumed event.
   *
   * @example
   * await moves.quietFor(50);
   */
  quietFor(ms: number): Promise<void>;

  /**
   * Subscribes the target, which must be a function, to one event of an emitter until `dispose()`. The compiler checks
   * neither the name nor the listener's type. Use `collect.on` if you want those checks.
   *
   * @example
   * const exits = collect(exited).listenTo(child, 'exit', { rejectOn: 'error' });
   */
  listenTo(
    emitter: Emitter & (Target extends (...args: never) => unknown ? unknown : 'listenTo() needs a function target'),
    name: PropertyKey,
    options?: ListenOptions,
  ): this;

  /**
   * Replaces the result of a chain that has `returns`, in this collector only, from the next call on. On a timeline, pass
   * the chain's name first. If you pass several functions, calls use them in turn, and the last one repeats.
   *
   * @example
   * const found = combine<Users>().captureAll('find').returns(async () => ({ name: 'pawn' })).into(first);
   * collect({ found }).returns('found', async () => ({ name: 'king' }));
   */
  returns<Answers, const Name extends PropertyKey = never>(
    this: AnsweringCollector<Untyped, Untyped, Answers>,
    nameOrAnswer?: NameOrAnswer<Answers, Name>,
    ...answers: LaterAnswers<Answers, NoInfer<Name>>
  ): void;

  /**
   * Forgets all the events so far. Pending waits keep waiting.
   *
   * @example
   * moves.clear();
   */
  clear(): void;

  /**
   * Stops recording, restores spied methods, unsubscribes, and rejects pending waits with `NoEventError`. You can still
   * read the events afterwards. If the collector has failed and the test has not seen that error yet, `dispose()`
   * throws it.
   *
   * @example
   * const warnings = collect.spyOn(console, 'warn');
   * warnings.dispose();
   */
  dispose(): void;
}

/** A collector of chains that have `returns`. It is an `EventCollector` that remembers their last calls for its own `returns`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- only inference reads it
export interface AnsweringCollector<Target, Event, _Answers> extends EventCollector<Target, Event> {}

/** The options of `listenTo`. */
export interface ListenOptions {
  /**
   * The name of an event, such as `'error'`, that fails the collector. Its first argument becomes the error's `cause`.
   *
   * @example
   * collect(exited).listenTo(child, 'exit', { rejectOn: 'error' });
   */
  readonly rejectOn?: PropertyKey | undefined;
}

/** The options of all the forms of `collect`, as the collector receives them. */
export interface CollectorOptions {
  readonly filter?: ((event: unknown, index: number) => boolean) | undefined;
  readonly onEvent?: ((event: unknown) => void) | undefined;
  readonly timeout?: number | undefined;
  readonly maxEvents?: number | undefined;
  readonly base?: Members | undefined;
  readonly spyOn?: Members | undefined;
  readonly plain?: boolean | undefined;
  readonly strict?: boolean | undefined;
}
