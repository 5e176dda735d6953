import type { first, FirstOf, Named, NamesOf, tuple } from '../../builder/combinators.js';
import type { Combinator } from '../../builder/stages.js';
import type { Mistake, Valid } from '../../errors/mistake.js';
import type { CollectOptions, EventFilter } from '../options.js';
import type { Same } from './events.js';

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
  Same<Into, typeof tuple> | Same<ResultOf<Into>, TooLate>
  ? Readonly<Args>
  : Same<Into, typeof first> extends true
    ? FirstOf<Args>
    : [NamesOf<Into>] extends [never]
      ? ResultOf<Into>
      : Named<NamesOf<Into>, Args>;

/** The options of a form that takes `into`. */
export interface IntoOptions<Into, Event, Kept extends Event> extends Pick<
  CollectOptions<unknown, Event>,
  'timeout' | 'maxEvents'
> {
  /** Makes the event of the arguments: `tuple` unless set. */
  readonly into?: Into | undefined;
  /** Keeps an event if true. `index` counts calls from 0, kept or not. A type guard narrows the events. */
  readonly filter?: ((event: Event, index: number) => event is Kept) | EventFilter<Event> | undefined;
  /** Runs after an event is kept, during the call that made it. */
  readonly onEvent?: ((event: NoInfer<Kept>) => void) | undefined;
}

type ResultOf<Into> = Into extends (...args: never) => infer Value ? Value : never;
