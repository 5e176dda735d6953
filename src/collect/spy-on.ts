import type { MethodNames, ParamsOf } from '../builder/types/signatures.js';
import type { EventCollector } from '../collector/event-collector.js';
import { badInput, mustBe } from '../errors/bad-input.js';
import { bareCalls, spyOrigin } from '../messages/origin.js';
import { hasMembers } from '../values/kinds.js';
import { allArgumentsRule, namedRule } from './all-arguments.js';
import { createCollector } from './create-collector.js';
import { requireNames } from './names.js';
import { checkOptions } from './options.js';
import type { Each, MethodEvent, Settled, ValuesUnlessMany } from './types/events.js';
import type { IntoFor, IntoOptions, NoInto } from './types/into.js';

type SpiedArgs<Target, Names> = ParamsOf<Target[Each<Names> & keyof Target]>;

type SpiedEvent<Target, Names, Into> = ValuesUnlessMany<Names, MethodEvent<Target, Each<Names>, Into>>;

/**
 * Follows a method of a real object until `dispose()`. Each event is a call's arguments; an array of names gives
 * a timeline. The real method still runs, unless `base` has one to run in its place.
 *
 * @example
 * using warnings = collect.spyOn(console, 'warn', { base: { warn() {} } });
 */
export function collectSpyOn<
  Target extends object,
  const Names extends MethodNames<Target> | readonly MethodNames<Target>[],
  Into extends IntoFor<SpiedArgs<Target, Names>> = NoInto<SpiedArgs<Target, Names>>,
  Kept extends SpiedEvent<Target, Names, Into> = SpiedEvent<Target, Names, Into>,
>(
  object: Target,
  names: Names,
  options?: IntoOptions<Into, SpiedEvent<NoInfer<Target>, Names, Into>, Kept> & {
    readonly base?: NoInfer<Partial<Target>> | undefined;
  },
): EventCollector<Target, Settled<Kept>>;
export function collectSpyOn(object: unknown, names: unknown, options: unknown = {}): unknown {
  if (!hasMembers(object)) throw badInput(mustBe('the first argument of collect.spyOn()', 'an object', object));
  const methods = requireNames(names, 'the second argument of collect.spyOn()');
  checkOptions('collect.spyOn', options);
  const ruleFor = Array.isArray(names) ? namedRule : allArgumentsRule;
  const declared = methods.map((method) => ruleFor(method, options.into));
  return createCollector({
    rules: { declared },
    options: { ...options, spyOn: object },
    origin: spyOrigin(object, bareCalls(declared)),
  });
}
