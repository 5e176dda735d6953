import type { Callable, ParamsOf } from '../builder/types/signatures.js';
import type { EventCollector } from '../collector/event-collector.js';
import { badInput } from '../errors/bad-input.js';
import { namedStandInOrigin } from '../messages/origin.js';
import { isFunction } from '../values/kinds.js';
import { allArgumentsRule } from './all-arguments.js';
import { createCollector } from './create-collector.js';
import { checkOptions, type CommonOptions, type EventFilter, type KeptBy } from './options.js';
import type { AnyCallback } from './types/events.js';

/**
 * A plain function whose calls are the events, each as its arguments. `base` is its implementation.
 *
 * @example
 * const changes = collect.fn<(text: string) => void>();
 * changes.target('a');
 * await changes.next(); // ['a']
 */
export function collectFn<
  Fn extends Callable | null | undefined = AnyCallback,
  Filter extends EventFilter<Readonly<ParamsOf<Fn>>> = EventFilter<Readonly<ParamsOf<Fn>>>,
>(
  options?: CommonOptions<NoInfer<Readonly<ParamsOf<Fn>>>, Filter> & { readonly base?: Fn | undefined },
): EventCollector<NonNullable<Fn>, KeptBy<Filter, Readonly<ParamsOf<Fn>>>>;
export function collectFn(options: unknown = {}): unknown {
  if (isFunction(options)) {
    throw badInput('collect.fn() takes options, not a function: write collect.fn({ base: implementation })');
  }
  checkOptions('collect.fn', options);
  return createCollector({
    rules: { declared: [allArgumentsRule()] },
    options: { ...options, plain: true },
    origin: namedStandInOrigin('collect.fn()'),
  });
}
