import { ruleOf, timelineRuleOf, type EventRule } from '../collector/event-rule.js';
import { isCombiner, requireCombiner, type EventCombiner } from '../combiner/event-combiner.js';
import { printKey, type MethodKey } from '../pattern/call.js';
import { isObject, keysOf, tagOf } from '../values/kinds.js';

/** Combiners under the names that their events are to carry. */
export type Timeline<Combiners> = { readonly [Name in keyof Combiners]: EventCombiner<never, unknown> };

/** What all the combiners can follow: `{ moved: EventCombiner<Listener, …> }` → `Listener` */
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

/** The rule of a combiner, or one for each combiner of a timeline. */
export function rulesOf(source: unknown): EventRule[] {
  if (isCombiner(source) || !isTimeline(source)) {
    requireCombiner(source, 'the first argument of collect(), unless it is an object of combiners,');
    return [ruleOf(source)];
  }
  return keysOf(source).map((type) => {
    const combiner = source[type];
    requireCombiner(combiner, `the timeline's ${printKey(type)}`);
    return timelineRuleOf(type, combiner);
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
