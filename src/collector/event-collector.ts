import type { Emitter } from '../sources/emitter.js';
import type { Disposal } from '../types/basics.js';
import type { DefaultEvent } from '../types/sources.js';
import type {
  CheckedPattern,
  EventPattern,
  Fitting,
  Holding,
  NoPredicate,
  TypeOf,
  ValueOfType,
} from '../types/waits.js';
import type { WaitOptions } from './wait-options.js';

/**
 * Gathers a target's events, and lets a test read and await them. `collect` makes one.
 *
 * A wait consumes the events that it returns, and nothing if it fails. Waits are served in the order they were made.
 * An exception from a matcher, a combinator, `filter` or `onEvent` fails the collector: every read and wait throws it.
 */
export interface EventCollector<Target, Event = DefaultEvent<Target>> extends Disposal {
  /** What to pass to the code under test. */
  readonly target: NonNullable<Target>;

  /** A snapshot of the whole history, consumed or not. */
  readonly events: readonly Event[];

  /** The number of events in the history. */
  readonly size: number;

  /** The latest event, consumed or not. Throws `NoEventError` if there is none. */
  last(): Event;

  /**
   * On a timeline: consumes the next event, which must be of this type, and gives its `value`.
   * Any other event rejects at once with `UnexpectedEventError`, and is left.
   *
   * @example
   * const reason = await timeline.next('closed');
   */
  next<Item, const Type extends TypeOf<Item>>(
    this: Holding<Item>,
    type: Type,
    wait?: WaitOptions,
  ): Promise<Awaited<ValueOfType<Item, Type>>>;
  /** Consumes the oldest unconsumed event, waiting for one if need be. */
  next(wait?: WaitOptions): Promise<Awaited<Event>>;

  /** Consumes the next `count` events, once they have all come. */
  take(count: number, wait?: WaitOptions): Promise<Event[]>;

  /**
   * Consumes the first unconsumed event that matches a pattern, and leaves the others.
   * The pattern may leave out a tuple's last items. Its literals narrow a union.
   *
   * @example
   * await collect(moved).waitFor(['pawn', matching((x) => x > 3)]);
   */
  waitFor<Item, const Pattern extends EventPattern<Event>>(
    this: Holding<Item> & CheckedPattern<Pattern, Item>,
    pattern: Pattern | EventPattern<Event> | NoPredicate<Event>,
    wait?: WaitOptions,
  ): Promise<Awaited<Fitting<Pattern, Item>>>;
  /**
   * Consumes the first unconsumed event that the type guard accepts, and leaves the others.
   *
   * @example
   * const { value: reason } = await timeline.waitFor((event) => event.type === 'closed');
   */
  waitFor<Guarded extends Event>(
    guard: (event: Event) => event is Guarded,
    wait?: WaitOptions,
  ): Promise<Awaited<Guarded>>;
  /** Consumes the first unconsumed event that matches, and leaves the others. */
  waitFor(predicate: (event: Event) => boolean, wait?: WaitOptions): Promise<Awaited<Event>>;

  /** Waits for the source's end, or for `dispose()`, and consumes all that is left. */
  toArray(wait?: WaitOptions): Promise<Event[]>;

  /** `next()` again and again, until the events run out after the source's end or `dispose()`. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Awaited<Event>>;

  /** Throws `UnexpectedEventError`, listing them, if unconsumed events remain, and otherwise the source's error, if any. */
  assertDrained(): void;

  /** Resolves after `ms` of real time. Rejects with `UnexpectedEventError` as soon as an event is left unconsumed. */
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

  /** Forgets the history. Pending waits go on. */
  clear(): void;

  /**
   * Stops collecting, restores what was patched, unsubscribes, and rejects pending waits with `NoEventError`.
   * The history stays readable. If the collector has failed and nothing has thrown the failure yet, this throws it.
   */
  dispose(): void;
}

/** The options of `listenTo`. */
export interface ListenOptions {
  /** An event, such as `'error'`, that fails the collector. Its payload becomes the failure's `cause`. */
  readonly rejectOn?: PropertyKey | undefined;
}
