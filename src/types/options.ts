// The options that a test can pass, and the types that read them.
import type { IfGeneric, Mistake, Same, Settled, Untyped, Valid } from './basics.js';
import type { Combinator, FirstCombinator, FirstOf, Named, NamesOf, TupleCombinator } from './combinators.js';
import type { Callable } from './signatures.js';
import type { PartOf, Parts } from './stubs.js';

/** The options of `collect`. */
export interface CollectOptions<Target, Event, Filter = EventFilter<Event>> {
  /**
   * Keeps an event only if this returns true. `index` counts the matching calls from 0, whether or not they were kept.
   * If the filter is a type guard, it narrows the type of the events.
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
   * The data and methods that the target should have. Without this, the target's methods return `undefined`. A method
   * of `base` runs after its call is recorded, and its result is returned to the caller. Together with `spyOn`, the
   * methods of `base` run in place of the real methods.
   *
   * @example
   * collect(moved, { base: { closed() {} } });
   */
  readonly base?: Base<Target> | undefined;
  /**
   * A real object whose methods are recorded until `dispose()`. That object is then the collector's `target`.
   *
   * @example
   * using moves = collect(moved, { spyOn: mock<Listener>() });
   */
  readonly spyOn?: Target | undefined;
  /**
   * How long a wait lasts, in milliseconds of real time. The default is 1000, and `Infinity` is allowed.
   *
   * @example
   * collect(moved, { timeout: 5000 });
   */
  readonly timeout?: number | undefined;
  /**
   * The collector fails if it would hold more events than this. The default is 2,000,000.
   *
   * @example
   * collect(moved, { maxEvents: 100 });
   */
  readonly maxEvents?: number | undefined;
  /**
   * If true, the target has only the declared methods and the members of `base`. Every other name is `undefined`.
   *
   * @example
   * collect(moved, { plain: true });
   */
  readonly plain?: boolean | undefined;
  /**
   * If true, a call that no chain expects fails the test. On a mock, that call also throws `UnexpectedEventError`. Put
   * the dependencies that the test does not care about in `base`.
   *
   * @example
   * collect(moved, { strict: true, base: { closed() {} } });
   */
  readonly strict?: boolean | undefined;
}

/** Says whether a collector keeps an event. */
export type EventFilter<Event> = (event: Event, index: number) => boolean;

/**
 * The type of the events that a filter keeps. A type guard narrows the type, and any other filter leaves it unchanged.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only `any` lets a guard name every type
export type KeptBy<Filter, Event> = Filter extends (event: any, index: never) => event is infer Kept ? Kept : Event;

/**
 * The type of the `base` option. For an object target it has the target's shape, with any part left out at any depth. For
 * a function target it is an implementation.
 */
export type Base<Target> = Target extends (...args: never) => unknown ? PartOf<Target> : Parts<Target>;

/**
 * Gives `this` the target's type inside the options, so that a method of `base` can return `this`.
 * No value has this type. It stands in a union, because an intersection would let a misplaced argument pass.
 */
export type ThisIs<Target> =
  (ThisType<Target> & Valid) | IfGeneric<Settled<Target>, Valid & { readonly base?: ThisAtEachLevel<Settled<Target>> }>;

/**
 * In a nested object of `base`, `this` has the type of that part of the target. `Parts` says so too, but the compiler does
 * not look there while it is still inferring the target. Once the target is known, `IfGeneric` removes this type.
 */
type ThisAtEachLevel<Value> = Value extends Callable
  ? never
  : Value extends object
    ? ThisType<Value> & Valid & { [Key in keyof Value]: ThisAtEachLevel<Value[Key]> }
    : never;

/** The options that `collect` and all its helpers share. */
export type CommonOptions<Event, Filter> = Pick<
  CollectOptions<unknown, Event, Filter>,
  'filter' | 'onEvent' | 'timeout' | 'maxEvents'
>;

/**
 * The type that `into` must have. No value has the second member. Without it, the compiler would delay a generic
 * combinator until after it had typed the `filter` option.
 */
export type IntoFor<Args extends readonly unknown[]> = Combinator<Args, unknown> | Valid;

/**
 * The default when there is no `into`. The compiler also falls back on it if `filter` comes first and needs the event's
 * type.
 */
export type NoInto<Args extends readonly unknown[]> = Combinator<Args, TooLate>;

type TooLate = Mistake<'write into before filter and onEvent'>;

/**
 * The event that a combinator makes of some arguments: `typeof first`, `[string, number]` → `string`. A type cannot
 * call a generic function, so `tuple`, `first` and `fields` are recognised. Any other combinator gives its declared
 * return type.
 */
export type Combined<Into, Args extends readonly unknown[]> = true extends
  Same<Into, TupleCombinator> | Same<ResultOf<Into>, TooLate>
  ? Readonly<Args>
  : Same<Into, FirstCombinator> extends true
    ? FirstOf<Args>
    : [NamesOf<Into>] extends [never]
      ? ResultOf<Into>
      : Named<NamesOf<Into>, Args>;

/** The options of a helper that accepts `into`. */
export interface IntoOptions<Into, Event, Kept extends Event> extends Pick<
  CollectOptions<unknown, Event>,
  'timeout' | 'maxEvents'
> {
  /**
   * A function that turns a call's arguments into the event. It runs during the call. The default is `tuple`.
   *
   * @example
   * collect.on(child, 'exit', { into: first });
   */
  readonly into?: Into | undefined;
  /**
   * Keeps an event only if this returns true. `index` counts the calls from 0, whether or not they were kept. If the
   * filter is a type guard, it narrows the type of the events.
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

/**
 * The options of a helper's last overload, which no call fits. If more than three overloads refuse a call, the compiler
 * reports only the last one. This gives a wrong option one short error, in place of an error for each overload.
 */
export type RefusedOptions<Own> = CommonOptions<Untyped, EventFilter<Untyped>> &
  Own &
  Mistake<'filter or onEvent does not fit the events'>;

type ResultOf<Into> = Into extends (...args: never) => infer Value ? Value : never;

/** The options of `next`, `take`, `waitFor`, `skipTo` and `toArray`. */
export interface WaitOptions {
  /**
   * How long this wait lasts, in milliseconds of real time. After that it rejects with `EventTimeoutError`.
   *
   * @example
   * await moves.next({ timeout: 5000 });
   */
  readonly timeout?: number | undefined;
  /**
   * If this signal is aborted, the wait rejects with the signal's reason.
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
