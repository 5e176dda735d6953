import { isCombiner, pathOf, requireCombiner, type EventCombiner } from '../chain/event-combiner.js';
import type { AnsweringCombiner } from '../chain/stages.js';
import { badInput } from '../errors.js';
import { printKey, type MethodKey } from '../pattern/call.js';
import { Collector } from '../recording/collector.js';
import type { AnsweringCollector, EventCollector } from '../recording/interface.js';
import { combinerRule, type Rule } from '../recording/recorder.js';
import { mockOrigin, spyOrigin } from '../report/origins.js';
import type { NamedAnswers, OneAnswer } from '../types/answers.js';
import type { HavingKeys, Mistake, SkipIf, Top, Untyped } from '../types/basics.js';
import type { CollectOptions, EventFilter, KeptBy, ThisIs } from '../types/options.js';
import type { Callable } from '../types/signatures.js';
import { isObject, keysOf, tagOf } from '../values/reflection.js';
import { collectFn, collectMethods, collectSpyOn } from './calls.js';
import { checkOptions } from './options.js';
import { collectFrom, collectOn, collectOnce } from './subscriptions.js';

/** An object of combiners. Each key becomes the `type` of that combiner's events. */
export type Timeline<Combiners> = { readonly [Name in keyof Combiners]: EventCombiner<never, unknown> };

/** The target that all the combiners share: `{ moved: EventCombiner<Listener, …> }` → `Listener` */
export type TimelineTarget<Combiners> = Combiners[keyof Combiners] extends {
  getMethodCall(): (target: infer Target, captors: never) => void;
}
  ? Target
  : never;

/** `{ closed: EventCombiner<…, string>, … }` → `{ type: 'closed'; value: string } | …` */
export type TimelineEvent<Combiners, Name = keyof Combiners> = Name extends keyof Combiners
  ? Combiners[Name] extends { getValue(): infer Value }
    ? { type: Name extends number ? `${Name}` : Name; value: Value }
    : never
  : never;

/**
 * The type that `collect(chains)` returns, for one chain or for an object of chains. Use it for a variable that
 * `beforeEach` sets.
 *
 * @example
 * const chains = { moved, closed };
 * let calls: CollectorOf<typeof chains>;
 */
export type CollectorOf<Chains> = [Chains] extends [EventCombiner<infer Target, infer Event>]
  ? CollectorOfOne<Target, Event, AnsweredCall<Chains>>
  : CollectorOfMany<Chains, TimelineEvent<Chains>>;

/** The last call of a chain that has `returns`, and `never` for any other combiner. */
type AnsweredCall<Chain> =
  Chain extends AnsweringCombiner<Untyped, Untyped, infer Call> ? (Top extends Call ? never : Call) : never;

export type CollectorOfOne<Target, Event, Call> = [Call] extends [never]
  ? EventCollector<Target, Event>
  : AnsweringCollector<Target, Event, OneAnswer<Call>>;

type CollectorOfMany<Chains, Event> = [AnsweredCall<Chains[keyof Chains]>] extends [never]
  ? EventCollector<TimelineTarget<Chains>, Event>
  : AnsweringCollector<
      TimelineTarget<Chains>,
      Event,
      NamedAnswers<{ [Name in keyof Chains]: AnsweredCall<Chains[Name]> }>
    >;

/** A combiner has `getCombiner`, and every step of an unfinished chain has `into` and `call`. */
type IsTimeline<Keys> = [Keys] extends [never]
  ? false
  : 'getCombiner' extends Keys
    ? false
    : 'into' | 'call' extends Keys
      ? false
      : true;

/**
 * Makes a collector for the calls that a combiner matches. Pass the collector's `target` to the code under test, and
 * then read or await its events.
 *
 * @example
 * const moves = collect(moved);
 * board.addListener(moves.target);
 * await moves.next(); // ['pawn', 4, 2]
 */
export function collect<
  Target,
  Event,
  Filter extends EventFilter<Event> = EventFilter<Event>,
  Keys extends PropertyKey = never,
  Call = never,
>(
  combiner:
    | EventCombiner<Target, Event>
    | AnsweringCombiner<Target, Event, Call>
    | (Mistake<'a chain must end with .into(…)'> & HavingKeys<Keys>),
  options?: CollectOptions<NoInfer<Target>, NoInfer<Event>, Filter> | ThisIs<Target>,
  ...nothing: SkipIf<IsTimeline<Keys>>
): CollectorOfOne<Target, KeptBy<Filter, Event>, Call>;
/**
 * Makes one collector for several combiners of the same target. The events come in call order. Each event is
 * `{ type, value }`, where `type` is the combiner's key.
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
  timeline: Combiners & { readonly into?: Into; readonly getCombiner?: Into },
  options?:
    | CollectOptions<NoInfer<TimelineTarget<Combiners>>, TimelineEvent<Combiners>, Filter>
    | ThisIs<TimelineTarget<Combiners>>,
  ...nothing: SkipIf<[Extract<Into, Callable>] extends [never] ? false : true>
): CollectorOfMany<Combiners, KeptBy<Filter, TimelineEvent<Combiners>>>;
export function collect(source: unknown, options: unknown = {}, ...others: unknown[]): unknown {
  if (isCombiner(options) || others.some(isCombiner)) {
    throw badInput('collect() takes one chain, or one object of chains: to record several, write collect({ a, b })');
  }
  const declared = rulesOf(source, isObject(options) && options.spyOn !== undefined);
  checkOptions('collect', options, others);
  const origin = options.spyOn ? spyOrigin(options.spyOn, declared) : mockOrigin(declared);
  return new Collector({ declared }, origin, options);
}

collect.fn = collectFn;
collect.methods = collectMethods;
collect.spyOn = collectSpyOn;
collect.on = collectOn;
collect.once = collectOnce;
collect.from = collectFrom;

/** The rule of a combiner, or one for each combiner of a timeline. */
function rulesOf(source: unknown, isOnRealObject: boolean): Rule[] {
  const ruleOf = (combiner: EventCombiner<unknown, unknown>, type?: MethodKey): Rule =>
    combinerRule(combiner, type, isOnRealObject ? pathOf(combiner).throughPrototypes() : undefined);
  if (isCombiner(source) || !isTimeline(source)) {
    requireCombiner(source, 'the first argument of collect(), unless it is an object of combiners,');
    return [ruleOf(source)];
  }
  return keysOf(source).map((type) => {
    const combiner = source[type];
    requireCombiner(combiner, `the timeline's ${printKey(type)}`);
    return ruleOf(combiner, type);
  });
}

/** An unfinished chain is an object too, but holds no combiner. */
function isTimeline(source: unknown): source is Record<MethodKey, unknown> {
  return (
    isObject(source) &&
    ['Object', 'Module'].includes(tagOf(source)) &&
    keysOf(source).some((key) => isCombiner(source[key]))
  );
}
