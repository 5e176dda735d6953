import type { Emitter } from '../sources/emitter.js';
import type { Disposal, Settled } from '../types/basics.js';
import type { WaitOptions } from '../types/options.js';
import type { Position } from '../types/patterns.js';
import type { DefaultEvent } from '../types/sources.js';
import type { EventPattern, GenericPattern, Matched, TypeOf, ValueOfType, WaitForArgument } from '../types/waits.js';
import type { Members } from '../values/reflection.js';

/**
 * Gathers a target's events, and lets a test read and await them. `collect` makes one.
 *
 * A wait consumes the events that it returns, and nothing if it fails. Waits are resolved in the order they were made.
 * An exception from a matcher, a combinator, `filter` or `onEvent` fails the collector: every read and wait throws it.
 */
export interface EventCollector<Target, Event = DefaultEvent<Target>> extends Disposal {
  /**
   * What to pass to the code under test.
   *
   * @example
   * board.addListener(moves.target);
   */
  readonly target: NonNullable<Target>;

  /**
   * A snapshot of the whole history, consumed or not.
   *
   * @example
   * expect(moves.events).toEqual([['pawn', 4, 2]]);
   */
  readonly events: readonly Event[];

  /**
   * The number of events in the history.
   *
   * @example
   * if (moves.size > 0) moves.clear();
   */
  readonly size: number;

  /**
   * The latest event, consumed or not. Throws `NoEventError` if there is none.
   *
   * @example
   * const [id, x, y] = moves.last();
   */
  last(): Event;

  /**
   * Returns the only event in the history, whether or not it is consumed. It does not wait, and it consumes nothing.
   * It throws `NoEventError` if there is no event, and `UnexpectedEventError` if there are several.
   *
   * @example
   * const [id, x, y] = moves.single();
   */
  single(): Event;

  /**
   * On a timeline: consumes the next event, which must be of this type, and gives its `value`.
   * Any other event rejects at once with `UnexpectedEventError`, and is left.
   *
   * @example
   * const reason = await timeline.next('closed');
   */
  next<Item extends Event = Event, const Type extends TypeOf<Item> = TypeOf<Item>>(
    type: Type,
    wait?: WaitOptions,
  ): Promise<Awaited<ValueOfType<Item, Type>>>;
  /**
   * Consumes the oldest unconsumed event, waiting for one if need be.
   *
   * @example
   * const [id, x, y] = await moves.next({ timeout: 5000 });
   */
  next(wait?: WaitOptions): Promise<Awaited<Event>>;

  /**
   * Consumes the next `count` events, once they have all come.
   *
   * @example
   * const [opening, reply] = await moves.take(2);
   */
  take(count: number, wait?: WaitOptions): Promise<Event[]>;

  /**
   * Consumes the first unconsumed event that matches a pattern or a predicate, and leaves the others.
   * A pattern may leave out the last arguments. Its literals narrow a union, and so does a type guard.
   *
   * @example
   * await moves.waitFor(['pawn', matching((x) => x > 3)]);
   * await moves.waitFor(([id, x, y]) => x === y);
   */
  waitFor<
    Found extends Event = Event,
    const Pattern extends EventPattern<Event> | ((event: Event) => boolean) = (event: Event) => boolean,
  >(
    // `Position` stands outside the condition, where a `containing` can read it.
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
   * Waits for the source's end, or for `dispose()`, and consumes all that is left.
   *
   * @example
   * const chunks = await collect.from(child.stdout!).toArray();
   */
  toArray(wait?: WaitOptions): Promise<Event[]>;

  /**
   * `next()` again and again, until the events run out after the source's end or `dispose()`.
   *
   * @example
   * for await (const [id] of moves) if (id === 'king') break;
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<Awaited<Event>>;

  /**
   * Throws `UnexpectedEventError`, listing them, if unconsumed events remain, and otherwise the source's error, if any.
   *
   * @example
   * await moves.take(2);
   * moves.assertDrained(); // there was no third
   */
  assertDrained(): void;

  /**
   * Resolves after `ms` of real time. Rejects with `UnexpectedEventError` as soon as an event is left unconsumed.
   *
   * @example
   * await moves.quietFor(50);
   */
  quietFor(ms: number): Promise<void>;

  /**
   * Subscribes a function target to one event of an emitter, until `dispose()`.
   * Like a cast, it checks neither the name nor the listener's type; `collect.on` does.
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
   * Forgets the history. Pending waits go on.
   *
   * @example
   * moves.clear();
   */
  clear(): void;

  /**
   * Stops collecting, restores what was patched, unsubscribes, and rejects pending waits with `NoEventError`.
   * The history stays readable. If the collector has failed and nothing has thrown the failure yet, this throws it.
   *
   * @example
   * const warnings = collect.spyOn(console, 'warn');
   * warnings.dispose();
   */
  dispose(): void;
}

/** The options of `listenTo`. */
export interface ListenOptions {
  /**
   * An event, such as `'error'`, that fails the collector. Its payload becomes the failure's `cause`.
   *
   * @example
   * collect(exited).listenTo(child, 'exit', { rejectOn: 'error' });
   */
  readonly rejectOn?: PropertyKey | undefined;
}

/** What any form of `collect` may ask of its collector. */
export interface CollectorOptions {
  readonly filter?: ((event: unknown, index: number) => boolean) | undefined;
  readonly onEvent?: ((event: unknown) => void) | undefined;
  readonly timeout?: number | undefined;
  readonly maxEvents?: number | undefined;
  readonly base?: Members | undefined;
  readonly spyOn?: Members | undefined;
  readonly plain?: boolean | undefined;
  /** Whether a function as `base` runs in place of the one method that is spied on. */
  readonly mayBaseBeMethod?: boolean;
}
