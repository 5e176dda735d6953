import { badInput, mustBe, requireFunction } from '../errors.js';
import { ALL_ARGUMENTS } from '../pattern/matcher.js';
import { isKey, type AnyFunction, type Members } from '../values/reflection.js';
import { requireAnswers } from './answers.js';
import { makesTuples, markAsMakingTuples, requireNameCount, spreadInto } from './combinators.js';
import { EventCombiner, requireCaptorCount, withExtras, withoutCaptors, type Extras } from './event-combiner.js';
import type { CaptureStage } from './stages.js';

const START = Object.freeze({
  capture,
  captureAll,
  call: outOfOrder('capture(n) must come before call()'),
  returns: outOfOrder('capture(n).call(…) or captureAll(…) must come before returns()'),
  into: outOfOrder('capture(n).call(…) or captureAll(…) must come before into()'),
});
const INTO_TOO_EARLY = outOfOrder('call(…) must come before into()');
const RETURNS_TOO_EARLY = outOfOrder('call(…) must come before returns()');
const RETURNS_TWICE = outOfOrder('the result is declared already: into() comes next');
const CALL_TOO_LATE = outOfOrder('the call is declared already: into() comes next');
const onlyTuple = markAsMakingTuples((values: [unknown[]]): unknown => values[0]);

/**
 * Starts a chain, which declares the call to record on a `Target` and the arguments to keep. The chain goes on with
 * `.capture(n).call(…).into(…)`, or with `.captureAll(name).into(…)`. You can store any step and use it again.
 *
 * @example
 * const moved = combine<Listener>().capture(3).call((l, c) => l.moved(c[0], c[1], c[2])).into(tuple);
 */
export function combine<Target>(): CaptureStage<Target> {
  // The run-time chain is the same for every target. This cast is the one place where it gets its types.
  return START as unknown as CaptureStage<Target>;
}

function capture(count: number): object {
  requireCaptorCount(count, 0);
  const call = (declaration: (target: unknown, captors: unknown[]) => void): object => {
    requireFunction(declaration, 'the argument of call()');
    return intoStage((combinator) => {
      requireNameCount(combinator, count);
      const combiner = spreadInto(combinator);
      return count === 0
        ? withoutCaptors(declaration, combiner)
        : EventCombiner.forCaptors(count, declaration, combiner);
    });
  };
  return Object.freeze({ call, returns: RETURNS_TOO_EARLY, into: INTO_TOO_EARLY });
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

function intoStage(build: (combinator: AnyFunction) => object, extras?: Extras): object {
  const into = (combinator: AnyFunction): unknown => {
    requireFunction(combinator, 'the argument of into()');
    return extras ? withExtras(build(combinator), extras) : build(combinator);
  };
  const returns = (...answers: unknown[]): object => {
    requireAnswers(answers);
    return intoStage(build, { answer: answers[0], laterAnswers: answers.slice(1) });
  };
  return Object.freeze({ into, returns: extras ? RETURNS_TWICE : returns, call: CALL_TOO_LATE });
}

function outOfOrder(sentence: string): () => never {
  return () => {
    throw badInput(sentence);
  };
}
