// The types behind `collect.on`, `collect.once` and `collect.from`.
import type { Each, ValuesUnlessMany } from './basics.js';
import type { TupleCombinator } from './combinators.js';
import type { EventName, ListenerArgs, ListenerOf } from './emitters.js';
import type { Combined, CommonOptions, IntoOptions, WaitOptions } from './options.js';

export type OneOrMany<Name> = Name | readonly Name[];

/** The options of `collect.on`. */
export interface OnOptions<Source, Into, Event, Kept extends Event> extends IntoOptions<Into, Event, Kept> {
  /**
   * The names of events that fail the collector. The event's first argument becomes the error's `cause`.
   *
   * @example
   * collect.on(child, 'exit', { rejectOn: 'error' });
   */
  readonly rejectOn?: OneOrMany<EventName<Source>> | undefined;
  /**
   * The names of events that end the source. After one of them, `toArray()` resolves and other waits reject.
   *
   * @example
   * collect.on(child, 'message', { endOn: 'close' });
   */
  readonly endOn?: OneOrMany<EventName<Source>> | undefined;
}

/** The options of `collect.once`. */
export interface OnceOptions<Source, Into, Event, Kept extends Event>
  extends WaitOptions, Pick<IntoOptions<Into, Event, Kept>, 'into' | 'filter'> {
  /**
   * The names of events that reject the promise. The default is `'error'`. The event's first argument becomes the
   * error's `cause`.
   *
   * @example
   * await collect.once(child, 'exit', { rejectOn: [] });
   */
  readonly rejectOn?: OneOrMany<EventName<Source>> | undefined;
}

/** `Names` alone would be enough for inference. The array type lets an editor complete the names inside an array. */
export type NamesFor<Source, Names> = Names | readonly EventName<Source>[];

/** The options of `collect.from`. */
export interface FromOptions<Value, Filter> extends CommonOptions<Value, Filter> {
  readonly into?: undefined;
}

export type NamedEvent<Source, Name, Into> = Name extends unknown
  ? { type: Name; value: Combined<Into, ListenerArgs<Source, Name>> }
  : never;

export type EmittedEvent<Source, Names, Into = TupleCombinator> = ValuesUnlessMany<
  Names,
  NamedEvent<Source, Each<Names>, Into>
>;

export type Listeners<Source, Names> = Names extends readonly (infer Name extends PropertyKey)[]
  ? { [Key in Name]: ListenerOf<Source, Key> }
  : ListenerOf<Source, Names>;
