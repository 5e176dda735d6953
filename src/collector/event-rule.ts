import { isCombiner, requireCombiner, type EventCombiner } from '../combiner/event-combiner.js';
import { patternOf } from '../combiner/pattern-of.js';
import { printKey, type MethodKey } from '../pattern/call.js';
import type { CallPattern } from '../pattern/call-pattern.js';
import { isObject, keysOf, tagOf } from '../values/kinds.js';

/** One way from a call to an event. */
export interface EventRule<Event = unknown> {
  readonly pattern: CallPattern;
  readonly toEvent: (values: unknown[]) => Event;
}

/** The rule of a combiner, or one for each combiner of a timeline. */
export function rulesOf(source: unknown): EventRule[] {
  if (isCombiner(source) || !isTimeline(source)) {
    requireCombiner(source, 'the first argument of collect(), unless it is an object of combiners,');
    return [ruleOf(source)];
  }
  return keysOf(source).map((type) => {
    const combiner = source[type];
    requireCombiner(combiner, `the timeline's ${printKey(type)}`);
    const { pattern, toEvent } = ruleOf(combiner);
    return { pattern, toEvent: (values) => ({ type, value: toEvent(values) }) };
  });
}

export function byMethod(rules: readonly EventRule[]): Map<MethodKey, EventRule[]> {
  const groups = new Map<MethodKey, EventRule[]>();
  for (const rule of rules) groups.set(rule.pattern.key, [...(groups.get(rule.pattern.key) ?? []), rule]);
  return groups;
}

function ruleOf(combiner: EventCombiner<unknown, unknown>): EventRule {
  return { pattern: patternOf(combiner), toEvent: combiner.getCombiner() };
}

/** An unfinished chain is an object too, but holds no combiner. */
function isTimeline(source: unknown): source is Record<MethodKey, unknown> {
  return (
    isObject(source) &&
    ['Object', 'Module'].includes(tagOf(source)) &&
    keysOf(source).some((key) => isCombiner(source[key]))
  );
}
