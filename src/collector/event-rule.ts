import type { EventCombiner } from '../combiner/event-combiner.js';
import { makesTuples } from '../combiner/made-by-tuple.js';
import { patternOf } from '../combiner/pattern-of.js';
import type { MethodKey } from '../pattern/call.js';
import type { CallPattern } from '../pattern/call-pattern.js';

/** One way from a call to an event. */
export interface EventRule<Event = unknown> {
  readonly pattern: CallPattern;
  readonly toEvent: (values: unknown[]) => Event;
  /** Whether `tuple` makes its events, or on a timeline their values. */
  readonly isOfTuples: boolean;
  /** The `type` of its events, on a timeline. */
  readonly type?: PropertyKey;
}

/** All the ways of one collector. */
export interface RuleSet<Event = unknown> {
  readonly declared: readonly EventRule<Event>[];
  /** For a timeline on which the calls of any method are events. */
  readonly forAnyMethod?: (key: MethodKey) => EventRule<Event>;
}

export function ruleOf(combiner: EventCombiner<unknown, unknown>): EventRule {
  const toEvent = combiner.getCombiner();
  return { pattern: patternOf(combiner), toEvent, isOfTuples: makesTuples(toEvent) };
}

export function timelineRuleOf(type: PropertyKey, combiner: EventCombiner<unknown, unknown>): EventRule {
  const rule = ruleOf(combiner);
  const { toEvent } = rule;
  return { ...rule, type, toEvent: (values) => ({ type, value: toEvent(values) }) };
}
