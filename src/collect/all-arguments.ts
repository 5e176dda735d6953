// A short form is a chain that captures every argument.
import { tuple } from '../builder/combinators.js';
import { combine } from '../builder/combine.js';
import { ruleOf, timelineRuleOf, type EventRule } from '../collector/event-rule.js';
import type { EventCombiner } from '../combiner/event-combiner.js';
import type { AnyFunction } from '../values/kinds.js';

/** The rule of `combine().captureAll(method).into(into)`. */
export function allArgumentsRule(method?: PropertyKey, into?: AnyFunction): EventRule {
  return ruleOf(allArguments(method, into));
}

/** The same on a timeline, where the method's name is the event's type. */
export function namedRule(method: PropertyKey, into?: AnyFunction): EventRule {
  return timelineRuleOf(method, allArguments(method, into));
}

function allArguments(method: PropertyKey | undefined, into: AnyFunction = tuple): EventCombiner<unknown, unknown> {
  return combine<AnyFunction & Record<PropertyKey, AnyFunction>>().captureAll(method).into(into) as EventCombiner<
    unknown,
    unknown
  >;
}
