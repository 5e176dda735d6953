import { first } from '../builder/combinators.js';
import type { EventCollector } from '../collector/event-collector.js';
import { valueSourceOrigin } from '../messages/origin.js';
import { follow } from '../sources/subscriptions/value-source.js';
import { allArgumentsRule } from './all-arguments.js';
import { createCollector } from './create-collector.js';
import { checkOptions, type CommonOptions, type EventFilter, type KeptBy } from './options.js';
import type { ValueOf, ValueSource } from './types/value-of.js';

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
  return createCollector({
    rules: { declared: [allArgumentsRule(undefined, first)] },
    options: { ...options, plain: true },
    origin: valueSourceOrigin(source),
    subscribe: (target, sink) => {
      follow(source, target, sink);
    },
  });
}
