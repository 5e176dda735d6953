import type { AfterMistake, Mistake } from '../../errors/mistake.js';
import type { PossibleParams } from '../../pattern/types/candidates.js';
import type { IsInChain } from '../../pattern/types/matcher-types.js';
import type { MaxDepth } from '../../pattern/types/pattern-parts.js';
import type { UsedIn, UsedTwiceIn } from './captor-use.js';
import type { Indices } from './captors.js';
import type { AnyCatch, Catches, ValuesByIndex, WronglyNarrowed } from './catches.js';

declare const values: unique symbol;

/** What a sound declaration returns. It exists for the compiler only, to carry the types of the captured values. */
export interface DeclaredCall<Values = unknown> {
  readonly [values]: Values;
}

/** Judges a declared call: `[Captor<1>, Captor<0>]`, `[string, number]`, `2` → `DeclaredCall<[number, string]>` */
export type Judged<Args extends readonly unknown[], Params, Count extends number> =
  // `infer` hides the branches. The compiler would search them all for a way to infer `Args`, at ten times the cost.
  CallOrMistake<Args, Params, Count> extends infer Result ? Result : never;

type CallOrMistake<Args extends readonly unknown[], Params, Count extends number> =
  WasRefused<Args> extends true
    ? DeclaredCall<AfterMistake[]>
    : [CaptorMistake<Args, Indices<Count>>] extends [never]
      ? JudgedAgainst<Args, PossibleParams<Args, Params, MaxDepth>, Indices<Count>>
      : Mistake<CaptorMistake<Args, Indices<Count>>>;

/**
 * Whether an argument has an error where it stands. The compiler then infers the constraint in place of the arguments,
 * or `containing` gives a captor with no index.
 */
type WasRefused<Args extends readonly unknown[]> = [UsedIn<Args, MaxDepth>] extends [never]
  ? IsInChain<Args[0]>
  : number extends UsedIn<Args, MaxDepth>
    ? true
    : false;

type CaptorMistake<Args, List> = [UsedTwiceIn<Args, MaxDepth>] extends [never]
  ? `captor c[${Exclude<List[keyof List & `${number}`], UsedIn<Args, MaxDepth>> & number}] is never used`
  : `captor c[${UsedTwiceIn<Args, MaxDepth> & number}] is used twice`;

type JudgedAgainst<Args, Params, List> = [Params] extends [never]
  ? Mistake<'no call can match this pattern: check its literals and property names'>
  : JudgedCatches<Catches<Args, Params, 'arguments', MaxDepth>, List>;

type JudgedCatches<Caught extends AnyCatch, List> = [WronglyNarrowed<Caught>] extends [never]
  ? DeclaredCall<InOrder<List, ValuesByIndex<Caught>>>
  : Mistake<`c[${WronglyNarrowed<Caught>}].as<…>() can only narrow the type of its parameter`>;

type InOrder<List, Values> = { [Index in keyof List]: Values[Index & keyof Values] };
