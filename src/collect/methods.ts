import type { MethodNames } from '../builder/types/signatures.js';
import type { EventCollector } from '../collector/event-collector.js';
import { badInput, mustBe } from '../errors/bad-input.js';
import { bareCalls, namedStandInOrigin, standInOrigin } from '../messages/origin.js';
import { tagOf } from '../values/kinds.js';
import { namedRule } from './all-arguments.js';
import { createCollector } from './create-collector.js';
import { requireNames } from './names.js';
import { checkOptions, type CommonOptions, type EventFilter, type KeptBy } from './options.js';
import type { AnyCallback, MethodEvent, Settled, Untyped } from './types/events.js';

type EventOf<Target> = unknown extends Target
  ? UntypedEvent<string>
  : MethodEvent<NonNullable<Target>, MethodNames<NonNullable<Target>>>;

type UntypedEvent<Name> = Name extends unknown ? { type: Name; value: readonly Untyped[] } : never;

type MethodsOptions<Target, Filter> = CommonOptions<NoInfer<EventOf<Target>>, Filter> & {
  readonly base?: NoInfer<Partial<NonNullable<Target>>> | undefined;
};

/** With no type to go by: a plain object that has the named methods, each of which fits any callback. */
export function collectMethods<
  const Name extends PropertyKey,
  Extra extends object = object,
  Filter extends EventFilter<UntypedEvent<Name>> = EventFilter<UntypedEvent<Name>>,
>(
  names: readonly Name[],
  options?: CommonOptions<NoInfer<UntypedEvent<Name>>, Filter> & { readonly base?: Extra | undefined },
): EventCollector<Settled<Record<Name, AnyCallback> & Extra>, KeptBy<Filter, UntypedEvent<Name>>>;
/**
 * A listener whose calls are one timeline of `{ type: name, value: arguments }`. With no names, every method is
 * followed. With names, it is a plain object that has just those methods, and what `base` has.
 *
 * @example
 * const calls = collect.methods<Listener>();
 * board.addListener(calls.target);
 * await calls.next('moved'); // ['pawn', 4, 2]
 */
export function collectMethods<
  Target extends object | null | undefined = Untyped,
  Filter extends EventFilter<EventOf<Target>> = EventFilter<EventOf<Target>>,
>(
  ...args:
    | [
        names?: readonly NoInfer<MethodNames<NonNullable<Target>>>[] | undefined,
        options?: MethodsOptions<Target, Filter>,
      ]
    | [options: MethodsOptions<Target, Filter>]
): EventCollector<NonNullable<Target>, KeptBy<Filter, EventOf<Target>>>;
export function collectMethods(...args: unknown[]): unknown {
  const [names, options = {}] = args.length === 1 && tagOf(args[0]) === 'Object' ? [undefined, ...args] : args;
  checkOptions('collect.methods', options);
  if (names === undefined) {
    return createCollector({
      rules: { declared: [], forAnyMethod: namedRule },
      options,
      origin: namedStandInOrigin('any method of collect.methods()'),
    });
  }
  const subject = 'the first argument of collect.methods()';
  if (!Array.isArray(names)) throw badInput(mustBe(subject, "an array of names, as in ['moved']", names));
  const declared = requireNames(names, subject).map((name) => namedRule(name));
  return createCollector({
    rules: { declared },
    options: { ...options, plain: true },
    origin: standInOrigin(bareCalls(declared)),
  });
}
