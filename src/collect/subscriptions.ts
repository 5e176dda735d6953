// The helpers that subscribe: `collect.on` and `collect.from`.
import { Collector } from '../collector/collector.js';
import type { EventCollector } from '../collector/event-collector.js';
import { emitterOrigin, valueSourceOrigin } from '../collector/origins.js';
import { argumentsRule } from '../collector/recorder.js';
import { first } from '../combiner/combinators.js';
import { badInput, mustBe } from '../errors.js';
import { ITSELF } from '../pattern/call.js';
import { rejection, subscribeAll, type Emitter, type Subscription } from '../sources/emitter.js';
import { subscribeTo } from '../sources/observable.js';
import type { Each, Settled, ValuesUnlessMany } from '../types/basics.js';
import type { EventName, ListenerArgs, ListenerOf } from '../types/emitters.js';
import type { ValueOf, ValueSource } from '../types/sources.js';
import type { AnyFunction } from '../values/kinds.js';
import {
  checkOptions,
  includesName,
  requireNames,
  type Combined,
  type CommonOptions,
  type EventFilter,
  type IntoFor,
  type IntoOptions,
  type KeptBy,
  type NoInto,
} from './options.js';

type OneOrMany<Name> = Name | readonly Name[];

interface EndOptions<Name> {
  /** Events, such as `'error'`, that fail the collector. The payload becomes the failure's `cause`. */
  readonly rejectOn?: OneOrMany<Name> | undefined;
  /** Events, such as `'close'`, after which no more will come. */
  readonly endOn?: OneOrMany<Name> | undefined;
}

type NamedEvent<Source, Name, Into> = Name extends unknown
  ? { type: Name; value: Combined<Into, ListenerArgs<Source, Name>> }
  : never;

type EmittedEvent<Source, Names, Into> = ValuesUnlessMany<Names, NamedEvent<Source, Each<Names>, Into>>;

type Listeners<Source, Names> = Names extends readonly (infer Name extends PropertyKey)[]
  ? { [Key in Name]: ListenerOf<Source, Key> }
  : ListenerOf<Source, Names>;

/**
 * Records an emitter's event until `dispose()`. Each event is the listener's arguments, typed as the emitter declares
 * them; an array of names gives a timeline.
 *
 * @example
 * using exits = collect.on(child, 'exit', { rejectOn: 'error' });
 * const [code, signal] = await exits.next();
 */
export function collectOn<
  Source extends Emitter,
  const Names extends OneOrMany<EventName<Source>>,
  Into extends IntoFor<ListenerArgs<Source, Each<Names>>> = NoInto<ListenerArgs<Source, Each<Names>>>,
  Kept extends EmittedEvent<Source, Names, Into> = EmittedEvent<Source, Names, Into>,
>(
  emitter: Source,
  names: Names,
  options?: IntoOptions<Into, EmittedEvent<Source, Names, Into>, Kept> & EndOptions<EventName<Source>>,
): EventCollector<Listeners<Source, Names>, Settled<Kept>>;
export function collectOn(emitter: unknown, names: unknown, options: unknown = {}): unknown {
  const collected = requireNames(names, 'the second argument of collect.on()');
  checkOptions('collect.on', options);
  const rejectOn = options.rejectOn === undefined ? [] : requireNames(options.rejectOn, 'rejectOn');
  const endOn = options.endOn === undefined ? [] : requireNames(options.endOn, 'endOn');
  const clash = rejectOn.find((name) => includesName([...collected, ...endOn], name));
  if (clash !== undefined) {
    throw badInput(mustBe('rejectOn', 'another event than those collected or named by endOn', clash));
  }

  const isTimeline = Array.isArray(names);
  const declared = collected.map((name) =>
    isTimeline ? argumentsRule(name, options.into, name) : argumentsRule(ITSELF, options.into),
  );
  return new Collector({ declared }, emitterOrigin(emitter, collected), { ...options, plain: true }, (target, sink) => {
    const collecting = collected.map((name): Subscription => {
      const record = (isTimeline ? target[name] : target) as AnyFunction;
      if (!includesName(endOn, name)) return [name, record];
      // One listener for a name that is both collected and the end, so that its event is kept first.
      const recordAndEnd: AnyFunction = (...args) => {
        record(...args);
        sink.end();
      };
      return [name, recordAndEnd];
    });
    const ending = endOn.filter((name) => !includesName(collected, name)).map((name): Subscription => [name, sink.end]);
    // The errors first: subscribing may itself start what fails.
    sink.hold(subscribeAll(emitter, [...rejectOn.map((name) => rejection(name, sink)), ...collecting, ...ending]));
  });
}

/**
 * The values of an observable, a store, an async iterable, or a function that takes a listener.
 * When the source ends or fails, waits learn it at once. `dispose()` unsubscribes.
 *
 * @example
 * using chunks = collect.from(child.stdout!);
 * await chunks.toArray();
 */
export function collectFrom<
  Source extends ValueSource,
  Filter extends EventFilter<ValueOf<Source>> = EventFilter<ValueOf<Source>>,
>(
  source: Source,
  options?: CommonOptions<NoInfer<ValueOf<Source>>, Filter>,
): EventCollector<(value: ValueOf<Source>) => void, KeptBy<Filter, ValueOf<Source>>>;
export function collectFrom(source: unknown, options: unknown = {}): unknown {
  checkOptions('collect.from', options);
  const declared = [argumentsRule(ITSELF, first)];
  return new Collector({ declared }, valueSourceOrigin(source), { ...options, plain: true }, (target, sink) => {
    subscribeTo(source, target, sink);
  });
}
