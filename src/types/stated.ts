// The types of a chain whose captors' types are stated, as in `capture<[id: number]>(1)`.
//
// Nothing is inferred from the declaration, so `l` has the target's real type, and the compiler checks the callback as the
// ordinary code that it is. Only the callback's result is kept, for `returns`.
import type { Mistake } from './basics.js';
import type { CheckedCount } from './captors.js';
import type { PartOf } from './stubs.js';

/**
 * What `capture` accepts as its type argument. Only a number or a tuple is right. The others are here so that they get a
 * sentence, and not an error about a constraint.
 */
export type CountOrTypes = number | object | string | boolean | bigint;

/** The argument of `capture`: `3` → `3`, and `[string, Date]` → `2` */
export type CountFor<Given> = [Given] extends [number]
  ? CheckedCount<Given>
  : [Given] extends [readonly unknown[]]
    ? [CheckedCount<Given['length']>] extends [number]
      ? Given['length']
      : Mistake<'state one type for each of up to 32 captors, with none optional, as in capture<[number, string]>(2)'>
    : Mistake<"the captors' types must be in a tuple, as in capture<[string]>(1)">;

/** The callback of `call`. */
export type StatedDeclaration<Target, Values, Result> = (target: NonNullable<Target>, captors: Values) => Result;

/** All that is known of the last call of a chain with stated types. Use it to annotate an exported `AnsweringCombiner`. */
export interface StatedCall<Result> {
  result: Result;
}

/** The argument of `returns`. It is declared as a method, so that the function may name the types of its parameters. */
export type StatedAnswer<Result> = { answer(...args: unknown[]): PartOf<Result> }['answer'];
