import type { Callable } from '../builder/types/signatures.js';
import type { EventCollector } from '../collector/event-collector.js';
import type { EventCombiner } from '../combiner/event-combiner.js';
import type { Mistake } from '../errors/mistake.js';
import { createCollector } from './create-collector.js';
import { collectFn } from './fn.js';
import { collectFrom } from './from.js';
import { collectMethods } from './methods.js';
import { collectOn } from './on.js';
import { checkOptions, type CollectOptions, type EventFilter, type KeptBy } from './options.js';
import { collectSpyOn } from './spy-on.js';
import { rulesOf, type Timeline, type TimelineEvent, type TimelineTarget } from './timeline.js';

/**
 * Gathers a combiner's events, for a test to read and await.
 *
 * @example
 * const moves = collect(moved);
 * board.addListener(moves.target);
 * await moves.next(); // ['pawn', 4, 2]
 */
export function collect<Target, Event, Filter extends EventFilter<Event> = EventFilter<Event>>(
  combiner: EventCombiner<Target, Event> | Mistake<'a chain must end with .into(…)'>,
  options?: CollectOptions<NoInfer<Target>, NoInfer<Event>, Filter>,
): EventCollector<Target, KeptBy<Filter, Event>>;
/**
 * Follows several combiners of one target, in one timeline of `{ type, value }` events in call order.
 *
 * @example
 * const game = collect({ moved, closed });
 * board.addListener(game.target);
 * await game.next(); // { type: 'moved', value: ['pawn', 4, 2] }
 */
export function collect<
  Combiners extends Timeline<Combiners>,
  Filter extends EventFilter<TimelineEvent<Combiners>> = EventFilter<TimelineEvent<Combiners>>,
  Into = never,
>(
  timeline: Combiners & { readonly into?: Into },
  options?: CollectOptions<NoInfer<TimelineTarget<Combiners>>, TimelineEvent<Combiners>, Filter>,
  // An unfinished chain cannot supply this, so the compiler passes over this overload, and prints the other's sentence alone.
  ...nothing: [Extract<Into, Callable>] extends [never] ? [] : [never, never]
): EventCollector<TimelineTarget<Combiners>, KeptBy<Filter, TimelineEvent<Combiners>>>;
export function collect(source: unknown, options: unknown = {}): unknown {
  const declared = rulesOf(source);
  checkOptions('collect', options);
  return createCollector({ rules: { declared }, options });
}

collect.fn = collectFn;
collect.methods = collectMethods;
collect.spyOn = collectSpyOn;
collect.on = collectOn;
collect.from = collectFrom;
