// The options that a test can pass, and the types that read them.
import type { Mistake, Same, Valid } from './basics.js';
import type { Combinator, FirstCombinator, FirstOf, Named, NamesOf, TupleCombinator } from './combinators.js';

/** The options of `collect`. */
export interface CollectOptions<Target, Event, Filter = EventFilter<Event>> {
  /**
   * Keeps an event if true. `index` counts matching calls from 0, kept or not. A type guard narrows the events.
   *
   * @example
   * collect(moved, { filter: ([id]) => id === 'pawn' });
   */
  readonly filter?: Filter | undefined;
  /**
   * Runs after an event is kept, during the call that made it.
   *
   * @example
   * collect(moved, { onEvent: (move) => console.log(move) });
   */
  readonly onEvent?: ((event: KeptBy<Filter, Event>) => void) | undefined;
  /**
   * Data and methods behind the mock. Its methods run, with it as `this`, and give the return values.
   * Beside `spyOn`, they run in place of the real ones.
   *
   * @example
   * collect(moved, { base: { closed() {} } });
   */
  readonly base?: Base<Target> | undefined;
  /**
   * A real object to patch in place until `dispose()`. It becomes the `target`.
   *
   * @example
   * using moves = collect(moved, { spyOn: mock<Listener>() });
   */
  readonly spyOn?: Target | undefined;
  /**
   * The default for waits, in milliseconds of real time: 1000 unless set. `Infinity` is allowed.
   *
   * @example
   * collect(moved, { timeout: 5000 });
   */
  readonly timeout?: number | undefined;
  /**
   * The size of history past which the collector fails: 2,000,000 unless set.
   *
   * @example
   * collect(moved, { maxEvents: 100 });
   */
  readonly maxEvents?: number | undefined;
  /**
   * The target has the declared methods and what `base` has, and every other name is `undefined`.
   *
   * @example
   * collect(moved, { plain: true });
   */
  readonly plain?: boolean | undefined;
}

/** Says whether a collector keeps an event. */
export type EventFilter<Event> = (event: Event, index: number) => boolean;

/** What a type guard narrows the events to. Any other filter leaves their type as it is. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only `any` lets a guard name every type
export type KeptBy<Filter, Event> = Filter extends (event: any, index: never) => event is infer Kept ? Kept : Event;

/** A part of an object target, or the whole of a function target. */
export type Base<Target> = Target extends (...args: never) => unknown ? Target : Partial<Target>;

/**
 * Gives `this` the target's type inside the options, so that a method of `base` can return `this`.
 * No value has this type. It stands in a union, because an intersection would let a misplaced argument pass.
 */
export type ThisIs<Target> = ThisType<Target> & Valid;

/** The options that every form takes. */
export type CommonOptions<Event, Filter> = Pick<
  CollectOptions<unknown, Event, Filter>,
  'filter' | 'onEvent' | 'timeout' | 'maxEvents'
>;

/**
 * What `into` may be. The member that no value has keeps the compiler from putting a generic combinator off until
 * after it has typed the `filter` beside it.
 */
export type IntoFor<Args extends readonly unknown[]> = Combinator<Args, unknown> | Valid;

/** No `into` was seen. The compiler also settles on this if `filter` needs the event's type first. */
export type NoInto<Args extends readonly unknown[]> = Combinator<Args, TooLate>;

type TooLate = Mistake<'write into before filter and onEvent'>;

/**
 * What a combinator makes of one name's arguments: `typeof first`, `[string, number]` → `string`.
 * A type cannot call a generic function, so the ready ones are recognised, and any other gives its declared result.
 */
export type Combined<Into, Args extends readonly unknown[]> = true extends
  Same<Into, TupleCombinator> | Same<ResultOf<Into>, TooLate>
  ? Readonly<Args>
  : Same<Into, FirstCombinator> extends true
    ? FirstOf<Args>
    : [NamesOf<Into>] extends [never]
      ? ResultOf<Into>
      : Named<NamesOf<Into>, Args>;

/** The options of a form that takes `into`. */
export interface IntoOptions<Into, Event, Kept extends Event> extends Pick<
  CollectOptions<unknown, Event>,
  'timeout' | 'maxEvents'
> {
  /**
   * Makes the event of the arguments: `tuple` unless set.
   *
   * @example
   * collect.on(child, 'exit', { into: first });
   */
  readonly into?: Into | undefined;
  /**
   * Keeps an event if true. `index` counts calls from 0, kept or not. A type guard narrows the events.
   *
   * @example
   * collect.on(child, 'exit', { filter: ([code]) => code !== 0 });
   */
  readonly filter?: ((event: Event, index: number) => event is Kept) | EventFilter<Event> | undefined;
  /**
   * Runs after an event is kept, during the call that made it.
   *
   * @example
   * collect.on(child, 'exit', { onEvent: ([code]) => console.log(code) });
   */
  readonly onEvent?: ((event: NoInfer<Kept>) => void) | undefined;
}

type ResultOf<Into> = Into extends (...args: never) => infer Value ? Value : never;

/** The options of `next`, `take`, `waitFor` and `toArray`. */
export interface WaitOptions {
  /**
   * Milliseconds of real time for the whole wait, after which it rejects with `EventTimeoutError`.
   *
   * @example
   * await moves.next({ timeout: 5000 });
   */
  readonly timeout?: number | undefined;
  /**
   * Rejects the wait with the signal's reason.
   *
   * @example
   * await moves.next({ signal: AbortSignal.timeout(50) });
   */
  readonly signal?: AbortSignalLike | undefined;
}

/** The part of `AbortSignal` that a wait uses, so that neither Node's types nor the DOM's are required. */
export interface AbortSignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}
