import { isCombiner, requireCombiner, type EventCombiner } from '../combiner/event-combiner.js';
import { patternOf } from '../combiner/pattern-of.js';
import { printKey, type MethodKey } from '../pattern/call.js';
import type { CallPattern } from '../pattern/call-pattern.js';
import { isObject, keysOf, tagOf } from '../values/kinds.js';

/** One way from a call to an event. */
export interface Route {
  readonly pattern: CallPattern;
  readonly toEvent: (values: unknown[]) => unknown;
}

/** The route of a combiner, or one for each combiner of a timeline. */
export function routesOf(source: unknown): Route[] {
  if (isCombiner(source) || !isTimeline(source)) {
    requireCombiner(source, 'the first argument of collect(), unless it is an object of combiners,');
    return [routeOf(source)];
  }
  return keysOf(source).map((type) => {
    const combiner = source[type];
    requireCombiner(combiner, `the timeline's ${printKey(type)}`);
    const { pattern, toEvent } = routeOf(combiner);
    return { pattern, toEvent: (values) => ({ type, value: toEvent(values) }) };
  });
}

export function byMethod(routes: readonly Route[]): Map<MethodKey, Route[]> {
  const groups = new Map<MethodKey, Route[]>();
  for (const route of routes) groups.set(route.pattern.key, [...(groups.get(route.pattern.key) ?? []), route]);
  return groups;
}

function routeOf(combiner: EventCombiner<unknown, unknown>): Route {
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
