import { madeByTuple } from '../combiner/made-by-tuple.js';
import { badDeclaration } from '../errors/bad-input.js';
import { explainerOf } from '../pattern/explain.js';
import { isContaining } from '../pattern/matcher.js';
import { firstFailing, type Step } from '../pattern/step.js';
import { Walk } from '../pattern/walk.js';
import { isObject } from '../values/kinds.js';
import { printValue } from '../values/printing/print.js';
import { fittingEvent, type Goal, type TypedEvent } from '../waiting/goals.js';
import type { RuleSet } from './event-rule.js';

/** The goal of `waitFor(pattern)`. */
export function matchingEvent<Event>(pattern: unknown, rules: RuleSet): Goal<Event, Event> {
  const walk = new Walk([pattern], {
    placeCaptor(captor) {
      throw badDeclaration(
        `waitFor() gives the whole event, so it has no use for captor ${captor.toString()}: write any() in its place`,
      );
    },
  });
  const view = viewFor(pattern, rules);
  /** The events that a matcher turned down, so that a failure can name it without running it again. */
  const stops = new Map<unknown, Step>();

  function fits(event: Event): boolean {
    const stop = firstFailing(walk.steps, walk.start([view(event)]));
    if (stop?.kind === 'matcher') stops.set(event, stop);
    return !stop;
  }

  return {
    ...fittingEvent(fits),
    describe: (source) => `an event from ${source} that fits ${printValue(pattern)}`,
    explainer() {
      const explain = explainerOf(pattern);
      return (event) => explain(view(event), stops.get(event));
    },
  };
}

/** An event as the pattern is to see it: a tuple has the pattern's length, since its items are as arguments. */
function viewFor(pattern: unknown, { declared, forAnyMethod }: RuleSet): (event: unknown) => unknown {
  const isTimeline = forAnyMethod !== undefined || declared.some(({ type }) => type !== undefined);
  const items = isTimeline && isObject(pattern) ? (isContaining(pattern) ? pattern.shape : pattern).value : pattern;
  if (!Array.isArray(items)) return (event) => event;

  const resized = (value: unknown, type?: PropertyKey): unknown => {
    if (!Array.isArray(value) || value.length === items.length) return value;
    const isTuple = madeByTuple.has(value) || (declared.find((rule) => rule.type === type)?.isOfTuples ?? true);
    return isTuple ? Array.from(items, (_, index): unknown => value[index]) : value;
  };
  if (!isTimeline) return (event) => resized(event);
  return (event) => {
    const { type, value } = event as TypedEvent;
    return { type, value: resized(value, type) };
  };
}
