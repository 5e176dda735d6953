// The types of a chain's steps. combine.ts has the little that they do at run time.
import type { AfterMistake, Mistake } from '../types/basics.js';
import type { Indices } from '../types/captors.js';
import type { Declaration, Itself, LastCallOf, NameOrChoices, UncheckedDeclaration, ValuesOf } from '../types/chain.js';
import type { Combinator, ForCaptors } from '../types/combinators.js';
import type { ArgumentsAt } from '../types/patterns.js';
import type { Callable, IsUnion, MethodNames, ParamsOf } from '../types/signatures.js';
import type { AnswerTo } from '../types/answers.js';
import type { CountFor, CountOrTypes, StatedCall, StatedDeclaration } from '../types/stated.js';
import type { EventCombiner } from './event-combiner.js';

/** The first step of a chain, where you say how many arguments to keep. */
export interface CaptureStage<Target> {
  /**
   * Creates `count` captors, from 0 to 32. A captor is a placeholder for an argument that you want to keep. Their types
   * are inferred. For a query builder, a command or a call with a type argument, state the types in a tuple.
   *
   * @example
   * combine<Listener>().capture(2);
   * combine<Listener>().capture<[id: string, x: number]>(2);
   */
  capture<Count extends CountOrTypes = never>(count: CountFor<Count>): StageAfterCapture<Target, Count>;

  /**
   * Keeps every argument of every call to a method, in place of `capture` and `call`. If the target is a function, pass
   * no name.
   *
   * @example
   * combine<Listener>().captureAll('moved').into(tuple);
   */
  captureAll<Name extends MethodNames<NonNullable<Target>> = never>(
    ...name: [Extract<Target, Callable>] extends [never]
      ? [method: NameOrChoices<Target, Name>]
      : [method?: NameOrChoices<Target, Name>]
  ): StageAfterCaptureAll<Target, [Name] extends [never] ? Target : NonNullable<Target>[Name], Name>;

  /** @deprecated Call `capture(n)` first. This member exists only so that the mistake gives one clear error. */
  call: OutOfOrder<'capture(n) must come before call()', UncheckedDeclaration<Target>>;

  /** @deprecated Call `capture(n).call(…)` or `captureAll(…)` first. */
  returns: OutOfOrder<'capture(n).call(…) or captureAll(…) must come before returns()'>;

  /** @deprecated Call `capture(n).call(…)` or `captureAll(…)` first. */
  into: OutOfOrder<'capture(n).call(…) or captureAll(…) must come before into()'>;
}

type StageAfterCaptureAll<Target, Method, Name> = IntoAllStage<
  Target,
  ParamsOf<Method>,
  [Name] extends [never] ? [Method, Itself, never[]] : [NonNullable<Target>, Name, never[]]
>;

type StageAfterCapture<Target, Count> = [Count] extends [never]
  ? FailedStage<Target>
  : [CountFor<Count>] extends [number]
    ? [Count] extends [number]
      ? CallStage<Target, Count>
      : StatedStage<Target, Extract<Count, readonly unknown[]>>
    : FailedStage<Target>;

/** The second step of a chain whose captors' types are stated. */
export interface StatedStage<Target, Values extends readonly unknown[]> extends Omit<CallStage<Target, 0>, 'call'> {
  /**
   * Declares the call to record. In the callback, `l` has the target's real type, and `c` has the types that you stated.
   * Write the call as ordinary code, with a captor in place of each value to keep. Use each captor once, and do not read
   * from it or compute with it.
   *
   * @example
   * combine<Users>().capture<[id: number]>(1).call((l, [id]) => l.find(id));
   */
  call<Result>(declaration: StatedDeclaration<Target, Values, Result>): IntoStage<Target, Values, StatedCall<Result>>;
}

/** The second step of a chain, where you write the call to record. */
export interface CallStage<Target, Count extends number> {
  /**
   * Declares the call to record. In the callback, `l` stands for the target and `c` holds the captors. Write the call
   * that you expect, with a captor in place of each argument to keep. Use each captor once, and return the call. The
   * call may be at the end of a path, as in `l.status(400).json(c[0])` or `l.user.create(c[0])`.
   *
   * @example
   * combine<Listener>().capture(2).call((l, c) => l.moved('pawn', c[0], c[1]));
   */
  call<Result>(
    declaration: Declaration<Target, Count, Result>,
  ): IntoStage<Target, ValuesOf<Result>, LastCallOf<Result>>;

  /** @deprecated Call `call(…)` first. */
  returns: OutOfOrder<'call(…) must come before returns()'>;

  /** @deprecated Call `call(…)` first. */
  into: OutOfOrder<'call(…) must come before into()'>;
}

declare const lastCall: unique symbol;

/**
 * Carries a chain's last call to `returns`. No member uses the parameter, so two stages with the same values can stand in
 * for each other, whatever their calls are.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- see above
export interface Remembered<_Call> {}

/** The last step of a chain, where you can give the call a result, and say how the captured values become an event. */
export interface IntoStage<Target, Values extends readonly unknown[], Call = unknown> {
  readonly [lastCall]?: Remembered<Call>;

  /**
   * Ends the chain, and returns a combiner to pass to `collect`. The combinator is a function that receives the
   * captured values and returns the event. Use `tuple`, `first`, `fields(…)` or your own function.
   *
   * @example
   * combine<Listener>().capture(2).call((l, c) => l.moved(c[0], c[1], any())).into((id, x) => `${id} to ${x}`);
   */
  into<Event>(combinator: ForCaptors.Combinator<Values, Event>): EventCombiner<Target, Event>;

  /**
   * Gives the last call a result. The function receives that call's arguments, and runs after the event is recorded.
   * What it returns or throws goes to the code under test. It answers only if the whole path matches. The result may
   * leave out any part of the real one. If you pass several functions, calls use them in turn, and the last one repeats.
   *
   * @example
   * combine<Users>().capture(1).call((l, c) => l.find(c[0])).returns(async () => ({ name: 'pawn' })).into(first);
   */
  returns<Last>(
    this: { readonly [lastCall]?: Remembered<Last> },
    ...answers: AnswerTo<Last>[]
  ): AnsweredStage<Target, Values, Last>;

  /** @deprecated The call is already declared. Call `into(…)` next. */
  call: OutOfOrder<'the call is declared already: into() comes next'>;
}

/** The end of a chain that began with `captureAll`. Its tuples keep the names of the method's parameters. */
export interface LabelledIntoStage<Target, Params extends readonly unknown[], Call = unknown> extends IntoStage<
  Target,
  Params,
  Call
> {
  /**
   * Ends the chain, and returns a combiner to pass to `collect`. The combinator is a function that receives the call's
   * arguments and returns the event. Use `tuple`, `first`, `fields(…)` or your own function.
   *
   * @example
   * combine<Listener>().captureAll('moved').into((id, x) => `${id} to ${x}`);
   */
  into<Event>(combinator: Combinator<Params, Event>): EventCombiner<Target, Event>;

  /**
   * Gives the call a result. The function receives the call's arguments, and runs after the event is recorded. What it
   * returns or throws goes to the code under test. The result may leave out any part of the real one. If you pass several
   * functions, calls use them in turn, and the last one repeats.
   *
   * @example
   * combine<Users>().captureAll('find').returns(async () => ({ name: 'pawn' })).into(first);
   */
  returns<Last>(
    this: { readonly [lastCall]?: Remembered<Last> },
    ...answers: AnswerTo<Last>[]
  ): AnsweredAllStage<Target, Params, Last>;
}

/** A combiner whose chain has `returns`. It is an `EventCombiner` that remembers its last call for the collector's `returns`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- as for `Remembered`
export interface AnsweringCombiner<Target, Event, _Call> extends EventCombiner<Target, Event> {}

/** The step after `returns`. */
export interface AnsweredStage<Target, Values extends readonly unknown[], Call> extends Omit<
  IntoStage<Target, Values, Call>,
  'returns' | 'into'
> {
  /**
   * Ends the chain, and returns a combiner to pass to `collect`. The combinator is a function that receives the
   * captured values and returns the event. Use `tuple`, `first`, `fields(…)` or your own function.
   */
  into<Event>(combinator: ForCaptors.Combinator<Values, Event>): AnsweringCombiner<Target, Event, Call>;
}

/** The step after `captureAll` and `returns`. */
export interface LabelledAnsweredStage<Target, Params extends readonly unknown[], Call> extends AnsweredStage<
  Target,
  Params,
  Call
> {
  /**
   * Ends the chain, and returns a combiner to pass to `collect`. The combinator is a function that receives the call's
   * arguments and returns the event. Use `tuple`, `first`, `fields(…)` or your own function.
   */
  into<Event>(combinator: Combinator<Params, Event>): AnsweringCombiner<Target, Event, Call>;
}

type AnsweredAllStage<Target, Params extends readonly unknown[], Call> =
  true extends IsUnion<Params>
    ? LabelledAnsweredStage<Target, Params, Call> &
        LabelledAnsweredStage<Target, ArgumentsAt<Indices<10>, Params>, Call>
    : LabelledAnsweredStage<Target, Params, Call>;

/**
 * The step after `captureAll`. For an overloaded method, the compiler refuses a combinator that takes only the first
 * few parameters. A second `into` therefore offers the parameters position by position.
 */
export type IntoAllStage<Target, Params extends readonly unknown[], Call = unknown> =
  true extends IsUnion<Params>
    ? LabelledIntoStage<Target, Params, Call> & LabelledIntoStage<Target, ArgumentsAt<Indices<10>, Params>, Call>
    : LabelledIntoStage<Target, Params, Call>;

/** The rest of a chain that already has a compile error. It raises no further errors. */
export interface FailedStage<Target> {
  call(declaration: UncheckedDeclaration<Target>): IntoStage<Target, AfterMistake[]>;
}

/** A step that cannot be taken here. Its callback is still given types, so that it raises no errors of its own. */
export type OutOfOrder<Sentence extends string, Callback = (...args: AfterMistake[]) => unknown> = (
  this: Mistake<Sentence>,
  callback: Callback,
) => IntoStage<AfterMistake, AfterMistake[]>;
