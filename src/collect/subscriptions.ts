// The helpers that subscribe: `collect.on`, `collect.once` and `collect.from`.
import { first } from '../chain/combinators.js';
import { badInput, mustBe } from '../errors.js';
import { ITSELF } from '../pattern/call.js';
import { Collector } from '../recording/collector.js';
import type { EventCollector } from '../recording/interface.js';
import { argumentsRule } from '../recording/recorder.js';
import { emitterOrigin, valueSourceOrigin } from '../report/origins.js';
import { noteErrorsOf, rejection, subscribeAll, type Emitter, type Subscription } from '../sources/emitter.js';
import { subscribeTo } from '../sources/observable.js';
import type { Each, Settled, Valid } from '../types/basics.js';
import type { Combinator } from '../types/combinators.js';
import type { EventName, ListenerArgs } from '../types/emitters.js';
import type { Combined, EventFilter, IntoFor, IntoOptions, KeptBy, NoInto, RefusedOptions } from '../types/options.js';
import type { TakingListener, ValueOf, ValueSource } from '../types/sources.js';
import type {
  EmittedEvent,
  FromOptions,
  Listeners,
  NamesFor,
  OnceOptions,
  OneOrMany,
  OnOptions,
} from '../types/subscriptions.js';
import { ignore, type AnyFunction } from '../values/reflection.js';
import { checkWaitOptions } from '../waiting/wait-options.js';
import { beginWait } from '../waiting/wait-queue.js';
import { checkOptions, includesName, requireNames, type CheckedOptions } from './options.js';

/**
 * Records one event of an emitter until `dispose()`. Each recorded event holds the listener's arguments, with the types
 * that the emitter declares. If you pass an array of names, each event is `{ type, value }`.
 *
 * @example
 * using exits = collect.on(child, 'exit');
 * const [code, signal] = await exits.next();
 */
export function collectOn<Source extends Emitter, const Names extends OneOrMany<EventName<Source>>>(
  emitter: Source,
  names: NamesFor<Source, Names>,
): EventCollector<Listeners<Source, Names>, Settled<EmittedEvent<Source, Names>>>;
/**
 * Records one or more events of an emitter until `dispose()`.
 *
 * @example
 * using codes = collect.on(child, 'exit', { into: first, rejectOn: 'error' });
 */
export function collectOn<
  Source extends Emitter,
  const Names extends OneOrMany<EventName<Source>>,
  Into extends IntoFor<ListenerArgs<Source, Each<Names>>> = NoInto<ListenerArgs<Source, Each<Names>>>,
  Kept extends EmittedEvent<Source, Names, Into> = EmittedEvent<Source, Names, Into>,
>(
  emitter: Source,
  names: NamesFor<Source, Names>,
  options: OnOptions<Source, Into, EmittedEvent<Source, Names, Into>, Kept> | undefined,
): EventCollector<Listeners<Source, Names>, Settled<Kept>>;
export function collectOn(emitter: unknown, names: unknown, options: unknown = {}, ...later: unknown[]): unknown {
  const collected = requireNames(names, 'the second argument of collect.on()');
  checkOptions('collect.on', options, later);
  const rejectOn = options.rejectOn === undefined ? [] : requireNames(options.rejectOn, 'rejectOn');
  const endOn = options.endOn === undefined ? [] : requireNames(options.endOn, 'endOn');
  return collectorOf(emitter, { collected, isTimeline: Array.isArray(names), rejectOn, endOn }, options);
}

/**
 * Returns a promise of the arguments of an emitter's next event, and then unsubscribes. The promise rejects if the
 * emitter sends `'error'` first, or if no event comes within a second.
 *
 * @example
 * const [code, signal] = await collect.once(child, 'exit');
 */
export function collectOnce<Source extends Emitter, const Names extends OneOrMany<EventName<Source>>>(
  emitter: Source,
  names: NamesFor<Source, Names>,
): Promise<Awaited<Settled<EmittedEvent<Source, Names>>>>;
/**
 * Returns a promise of the next event that `filter` keeps, and then unsubscribes. The promise rejects if the emitter
 * sends `'error'` first, or if the timeout passes.
 *
 * @example
 * const code = await collect.once(child, 'exit', { into: first, timeout: 5000 });
 */
export function collectOnce<
  Source extends Emitter,
  const Names extends OneOrMany<EventName<Source>>,
  Into extends IntoFor<ListenerArgs<Source, Each<Names>>> = NoInto<ListenerArgs<Source, Each<Names>>>,
  Kept extends EmittedEvent<Source, Names, Into> = EmittedEvent<Source, Names, Into>,
>(
  emitter: Source,
  names: NamesFor<Source, Names>,
  options: OnceOptions<Source, Into, EmittedEvent<Source, Names, Into>, Kept> | undefined,
): Promise<Awaited<Settled<Kept>>>;
export function collectOnce(
  emitter: unknown,
  names: unknown,
  options: unknown = {},
  ...later: unknown[]
): Promise<unknown> {
  return beginWait(undefined, () => {
    const collected = requireNames(names, 'the second argument of collect.once()');
    checkOptions('collect.once', options, later);
    const { signal, rejectOn: named } = options;
    checkWaitOptions({ signal });
    if (signal?.aborted) throw signal.reason;
    const isOff = named === undefined ? includesName(collected, 'error') : Array.isArray(named) && named.length === 0;
    const rejectOn = isOff ? [] : requireNames(named === undefined ? 'error' : named, 'rejectOn');
    const plan = { collected, isTimeline: Array.isArray(names), rejectOn, endOn: [], isOnce: true };
    return Collector.once(collectorOf(emitter, plan, options), { signal });
  });
}

/** Says which event names are collected, which fail the collector, and which end it. */
interface Plan extends Record<'collected' | 'rejectOn' | 'endOn', readonly PropertyKey[]> {
  readonly isTimeline: boolean;
  /** Whether the collector stops after it has kept one event. */
  readonly isOnce?: boolean;
}

function collectorOf(emitter: unknown, plan: Plan, options: CheckedOptions): Collector {
  const { collected, isTimeline, rejectOn, endOn, isOnce } = plan;
  const clash = rejectOn.find((name) => includesName([...collected, ...endOn], name));
  if (clash !== undefined) {
    throw badInput(
      mustBe('rejectOn', `another event than those collected${isOnce ? '' : ' or named by endOn'}`, clash),
    );
  }
  const declared = collected.map((name) =>
    isTimeline ? argumentsRule(name, options.into, name) : argumentsRule(ITSELF, options.into),
  );
  let end: () => void = ignore;
  const settings = {
    ...options,
    plain: true,
    ...(isOnce && {
      onEvent: () => {
        end();
      },
    }),
  };

  return new Collector({ declared }, emitterOrigin(emitter, collected), settings, (target, sink) => {
    ({ end } = sink);
    sink.mayEnd = endOn.length > 0;
    // If the test did not ask for `rejectOn`, the subscription is optional, because an emitter may refuse the name
    // 'error'.
    const rejecting = rejectOn.map((name) => rejection(name, sink, options.rejectOn === undefined));
    const collecting = collected.map((name): Subscription => {
      const record = (isTimeline ? target[name] : target) as AnyFunction;
      if (!includesName(endOn, name)) return [name, record];
      // This name is collected and also ends the collector. One listener does both, so that the event is kept first.
      const recordAndEnd: AnyFunction = (...args) => {
        record(...args);
        end();
      };
      return [name, recordAndEnd];
    });
    const ending = endOn.filter((name) => !includesName(collected, name)).map((name): Subscription => [name, end]);
    // Subscribe to the error events first, because adding another listener may start work that fails at once.
    subscribeAll(emitter, [...rejecting, ...collecting, ...ending], sink);
    if (!includesName([...rejectOn, ...collected, ...endOn], 'error')) noteErrorsOf(emitter, sink);
  });
}

/**
 * Records the values of an observable, a store, a stream, an async iterable, or a function that takes a listener. If
 * the source ends or fails, pending waits settle at once. `dispose()` unsubscribes.
 *
 * @example
 * using chunks = collect.from(child.stdout!);
 * await chunks.toArray();
 */
export function collectFrom<
  Source extends ValueSource,
  Filter extends EventFilter<ValueOf<Source>> = EventFilter<ValueOf<Source>>,
>(
  source: Source & TakingListener<Source>,
  options?: FromOptions<Settled<ValueOf<Source>>, Filter>,
): EventCollector<(value: ValueOf<Source>) => void, KeptBy<Filter, ValueOf<Source>>>;
/**
 * With `into`, each event is what `into` returns for a value.
 *
 * @example
 * using lines = collect.from(child.stdout!, { into: (chunk) => String(chunk) });
 */
export function collectFrom<
  Source extends ValueSource,
  Into extends IntoFor<[value: ValueOf<Source>]> = NoInto<[value: ValueOf<Source>]>,
  Kept extends Combined<Into, [value: ValueOf<Source>]> = Combined<Into, [value: ValueOf<Source>]>,
>(
  source: Source & TakingListener<Source>,
  options: IntoOptions<Into, Combined<Into, [value: ValueOf<Source>]>, Kept> & { readonly into: unknown },
): EventCollector<(value: ValueOf<Source>) => void, Settled<Kept>>;
/** @deprecated No call fits this overload. It only keeps the error for a wrong option short. */
export function collectFrom(source: Valid, options: Valid): never;
/** @deprecated No call fits this overload. It only keeps the error for a wrong option short. */
export function collectFrom<Source extends ValueSource>(
  source: Source & TakingListener<Source>,
  options: RefusedOptions<{ into?: Combinator<[value: ValueOf<Source>], unknown> }>,
): never;
export function collectFrom(source: unknown, options: unknown = {}, ...later: unknown[]): unknown {
  checkOptions('collect.from', options, later);
  const declared = [argumentsRule(ITSELF, options.into ?? first)];
  return new Collector({ declared }, valueSourceOrigin(source), { ...options, plain: true }, (target, sink) => {
    subscribeTo(source, target, sink);
  });
}
