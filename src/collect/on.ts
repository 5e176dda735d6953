import type { EventCollector } from '../collector/event-collector.js';
import { badInput, mustBe } from '../errors/bad-input.js';
import { emitterOrigin } from '../messages/origin.js';
import { rejection, subscribeAll, type Emitter, type Subscription } from '../sources/subscriptions/emitter.js';
import type { AnyFunction } from '../values/kinds.js';
import { allArgumentsRule, namedRule } from './all-arguments.js';
import { createCollector } from './create-collector.js';
import { includesName, requireNames } from './names.js';
import { checkOptions } from './options.js';
import type { EventName } from './types/event-name.js';
import type { Each, Settled, ValuesUnlessMany } from './types/events.js';
import type { Combined, IntoFor, IntoOptions, NoInto } from './types/into.js';
import type { ListenerArgs, ListenerOf } from './types/listener-args.js';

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
 * Follows an emitter's event until `dispose()`. Each event is the listener's arguments, typed as the emitter declares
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
  const { into } = options;
  return createCollector({
    rules: {
      declared: collected.map((name) => (isTimeline ? namedRule(name, into) : allArgumentsRule(undefined, into))),
    },
    options: { ...options, plain: true },
    origin: emitterOrigin(emitter, collected),
    subscribe(target, sink) {
      // One listener for a name that is both collected and the end, so that its event is kept first.
      const listeners = [...collected, ...endOn.filter((name) => !includesName(collected, name))].map(
        (name): Subscription => {
          const record = includesName(collected, name)
            ? ((isTimeline ? target[name] : target) as AnyFunction)
            : undefined;
          if (record && !includesName(endOn, name)) return [name, record];
          return [
            name,
            (...args) => {
              record?.(...args);
              sink.end();
            },
          ];
        },
      );
      // The errors first: subscribing may itself start what fails.
      sink.hold(subscribeAll(emitter, [...rejectOn.map((name) => rejection(name, sink)), ...listeners]));
    },
  });
}
