import type { EventCombiner } from '../combiner/event-combiner.js';
import type { AfterMistake, Mistake, Valid } from '../errors/mistake.js';
import type { ArgumentsAt } from '../pattern/types/candidates.js';
import type { Captors, CheckedCount, Indices } from './types/captors.js';
import type { DeclaredCall } from './types/declared-call.js';
import type { Twin } from './types/methods-of.js';
import type { Callable, IsUnion, MethodNames, ParamsOf } from './types/signatures.js';

/** The start of a chain: say how much to capture. */
export interface CaptureStage<Target> {
  /** Asks for `count` captors, from 1 to 32. */
  capture<Count extends number>(
    count: CheckedCount<Count>,
  ): [CheckedCount<Count>] extends [number] ? CallStage<Target, Count> : FailedStage<Target>;

  /**
   * Captures every argument of every call to a method. A function target takes no name.
   *
   * @example
   * combine<Listener>().captureAll('moved').into(tuple);
   */
  captureAll<Name extends MethodNames<NonNullable<Target>> = never>(
    ...name: [Extract<Target, Callable>] extends [never] ? [method: Name] : [method?: Name]
  ): IntoAllStage<Target, ParamsOf<[Name] extends [never] ? Target : NonNullable<Target>[Name]>>;

  /** @deprecated Not yet: `capture(n)` comes first. This is declared so that the slip raises one error, not three. */
  call: OutOfOrder<'capture(n) must come before call()'>;

  /** @deprecated Not yet: `capture(n).call(…)` or `captureAll(…)` comes first. */
  into: OutOfOrder<'capture(n).call(…) or captureAll(…) must come before into()'>;
}

/** The middle of a chain: say which call, and where the captors go. */
export interface CallStage<Target, Count extends number> {
  /**
   * Declares the call to follow. The callback must make one call, use each captor once, and return the call.
   *
   * @example
   * combine<Listener>().capture(2).call((l, c) => l.moved('pawn', c[0], c[1]));
   */
  call<Result>(declaration: Declaration<Target, Count, Result>): IntoStage<Target, ValuesOf<Result>>;

  /** @deprecated Not yet: `call(…)` comes first. */
  into: OutOfOrder<'call(…) must come before into()'>;
}

/** The end of a chain: say how the values become an event. */
export interface IntoStage<Target, Values extends readonly unknown[]> {
  /** Makes a new combiner. The combinator gets the values spread: use `tuple`, `first`, `fields(…)` or your own. */
  into<Event>(combinator: Combinator<Values, Event>): EventCombiner<Target, Event>;

  /** @deprecated Too late: the call is declared already. */
  call: OutOfOrder<'the call is declared already: into() comes next'>;
}

/**
 * The stage after `captureAll`. Given the parameters of several overloads, the compiler refuses
 * a combinator that takes only the first few, so a second `into` offers them position by position.
 */
export type IntoAllStage<Target, Params extends readonly unknown[]> =
  true extends IsUnion<Params>
    ? IntoStage<Target, Params> & IntoStage<Target, ArgumentsAt<Indices<10>, Params>>
    : IntoStage<Target, Params>;

/** Turns the captured values into an event. */
export type Combinator<Values extends readonly unknown[], Event> = (...values: Values) => Event;

/** The callback of `call`, or the reason why one that returns `Result` will not do. */
export type Declaration<Target, Count extends number, Result> =
  IsAcceptable<Result> extends true
    ? (target: Twin<Target, Count>, captors: Captors<Count>) => Result
    : [Result] extends [Mistake<string>]
      ? (target: Twin<Target, Count>, captors: Captors<Count>) => Valid
      : Mistake<'the callback must return its call, as in (l, c) => l.moved(c[0])'>;

/** `unknown` is the result until the compiler has read the callback. */
type IsAcceptable<Result> = unknown extends Result ? true : Result extends DeclaredCall ? true : false;

/** `DeclaredCall<[string]>` → `[string]` */
export type ValuesOf<Result> = 0 extends 1 & Result
  ? AfterMistake[]
  : [Result] extends [DeclaredCall<infer Values extends readonly unknown[]>]
    ? Values
    : AfterMistake[];

/** The rest of a chain that has had its error. */
export interface FailedStage<Target> {
  call(declaration: (target: AfterMistake, captors: AfterMistake) => unknown): IntoStage<Target, AfterMistake[]>;
}

/** A step that cannot be taken here. Its callback is still given types, so that it raises no errors of its own. */
export type OutOfOrder<Sentence extends string> = (
  this: Mistake<Sentence>,
  callback: (...args: AfterMistake[]) => unknown,
) => IntoStage<AfterMistake, AfterMistake[]>;
