import { requireCaptorCount } from '../combiner/captor-count.js';
import { EventCombiner } from '../combiner/event-combiner.js';
import { asTuple, makesTuples, markAsMakingTuples } from '../combiner/made-by-tuple.js';
import { badInput, mustBe, requireFunction } from '../errors/bad-input.js';
import { ALL_ARGUMENTS } from '../pattern/rest.js';
import { isKey, type AnyFunction, type Members } from '../values/kinds.js';
import { requireNameCount } from './combinators.js';
import type { CaptureStage } from './stages.js';

const START = Object.freeze({
  capture,
  captureAll,
  call: outOfOrder('capture(n) must come before call()'),
  into: outOfOrder('capture(n).call(…) or captureAll(…) must come before into()'),
});
const INTO_TOO_EARLY = outOfOrder('call(…) must come before into()');
const CALL_TOO_LATE = outOfOrder('the call is declared already: into() comes next');
const onlyTuple = markAsMakingTuples((values: [unknown[]]): unknown => values[0]);

/**
 * Starts a chain that declares which arguments of which call on a `Target` make an event.
 * Each stage is immutable, so it can be kept and used again.
 *
 * @example
 * const moved = combine<Listener>().capture(3).call((l, c) => l.moved(c[0], c[1], c[2])).into(tuple);
 */
export function combine<Target>(): CaptureStage<Target> {
  // The one place where the typed chain meets the run time, which is the same for every target.
  return START as unknown as CaptureStage<Target>;
}

function capture(count: number): object {
  requireCaptorCount(count);
  const call = (declaration: (target: unknown, captors: unknown[]) => void): object => {
    requireFunction(declaration, 'the argument of call()');
    return intoStage((combinator) => {
      requireNameCount(combinator, count);
      return EventCombiner.forCaptors(count, declaration, spreadInto(combinator));
    });
  };
  return Object.freeze({ call, into: INTO_TOO_EARLY });
}

function captureAll(method?: unknown): object {
  if (method !== undefined && !isKey(method)) {
    throw badInput(mustBe('the argument of captureAll()', "a method's name, or nothing for a function target", method));
  }
  const declaration = (target: Members & AnyFunction): void => {
    if (method === undefined) target(ALL_ARGUMENTS);
    else (target[method] as AnyFunction)(ALL_ARGUMENTS);
  };
  return intoStage((combinator) =>
    EventCombiner.forCaptors(
      1,
      declaration,
      makesTuples(combinator) ? onlyTuple : ([args]: [unknown[]]) => combinator(...args),
    ),
  );
}

function intoStage(build: (combinator: AnyFunction) => unknown): object {
  const into = (combinator: AnyFunction): unknown => {
    requireFunction(combinator, 'the argument of into()');
    return build(combinator);
  };
  return Object.freeze({ into, call: CALL_TOO_LATE });
}

function spreadInto(combinator: AnyFunction): (values: unknown[]) => unknown {
  return makesTuples(combinator) ? asTuple : (values) => combinator(...values);
}

function outOfOrder(sentence: string): () => never {
  return () => {
    throw badInput(sentence);
  };
}
