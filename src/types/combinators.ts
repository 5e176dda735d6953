// The types of `tuple`, `first` and `fields`.
import type { IsBivariant, Mistake, Valid } from './basics.js';
import type { ArgumentsAt } from './patterns.js';

/** Turns the captured values into an event. */
export type Combinator<Values extends readonly unknown[], Event> = (...values: Values) => Event;

/** The type of `tuple`. A test of identity recognises it, so it must stay the same as that function's signature. */
export type TupleCombinator = <Values extends readonly unknown[], This = unknown>(
  this: This,
  ...values: Values
) => [This] extends [never] ? NumberedTuple<Values> : Readonly<Values>;

/** The type of `first`, which is recognised in the same way. */
export type FirstCombinator = <Values extends readonly unknown[]>(...values: Values) => FirstOf<Values>;

/** This key exists for the compiler only. */
declare const NAMES: unique symbol;

/** Two captured values, as a plain array. */
export type Tuple2<A, B> = readonly [A, B];

/** Three captured values, as a plain array. */
export type Tuple3<A, B, C> = readonly [A, B, C];

/** Four captured values, as a plain array. */
export type Tuple4<A, B, C, D> = readonly [A, B, C, D];

/**
 * `[string, number]` → `Tuple2<string, number>`. The two types are equal, but a hover shows the name.
 * The last condition keeps the result assignable to `Readonly<Values>` inside a generic helper.
 */
export type NumberedTuple<Values extends readonly unknown[]> = (
  Values['length'] extends 2
    ? Tuple2<Values[0], Values[1]>
    : Values['length'] extends 3
      ? Tuple3<Values[0], Values[1], Values[2]>
      : Values['length'] extends 4
        ? Tuple4<Values[0], Values[1], Values[2], Values[3]>
        : Readonly<Values>
) extends infer Tuple extends Readonly<Values>
  ? Tuple
  : Readonly<Values>;

/** `[string, number]` → `string`, and `string[]` → `string | undefined` */
export type FirstOf<Values extends readonly unknown[]> = Values extends readonly [unknown, ...unknown[]]
  ? Values[0]
  : Values[0] | undefined;

/**
 * The combinator that `fields` returns. If the number of values is wrong, it accepts none, and its result type says
 * why.
 */
export type Fields<Names extends readonly string[]> = {
  <Values extends readonly unknown[]>(
    ...values: Names['length'] extends Values['length'] ? Values : NoValues
  ): Named<Names, Values>;
  readonly [NAMES]?: Names;
};

/** If parameters are compared in both directions, `never` would fit every value. */
type NoValues = [IsBivariant extends true ? Valid : never];

/** `Fields<['id', 'x']>` → `['id', 'x']`, and any other combinator → `never` */
export type NamesOf<Into> = typeof NAMES extends keyof Into ? Extract<Into[typeof NAMES], readonly string[]> : never;

/** `['id', 'x']`, `[string, number]` → `{ id: string; x: number }` */
export type Named<
  Names extends readonly string[],
  Values extends readonly unknown[],
> = Names['length'] extends Values['length']
  ? Zipped<Names, ArgumentsAt<Names, Values>>
  : Mistake<'fields() needs one name for each value'>;

/** ts-toolbelt's `ZipObj` would do, but the compiler runs out of stack when it compares two that are still generic. */
type Zipped<Names, Values> = {
  -readonly [Key in keyof Names & `${number}` as Names[Key] & string]: Values[Key & keyof Values];
} & {};

// eslint-disable-next-line @typescript-eslint/no-namespace -- compile errors then show the public name, `Combinator`
export declare namespace ForCaptors {
  /**
   * The combinator of `capture(n)`. Its `this: never` accepts any function. It also tells `tuple` that the values have
   * no parameter names to keep, so that `tuple` can give a `Tuple2`.
   */
  type Combinator<Values extends readonly unknown[], Event> = (this: never, ...values: Values) => Event;
}
