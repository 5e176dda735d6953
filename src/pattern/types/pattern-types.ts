// These keys exist for the compiler only.
declare const slot: unique symbol;
declare const subject: unique symbol;
declare const partial: unique symbol;
declare const tested: unique symbol;

/** A captor's place in a pattern. `Narrowing` is `[U]` after `.as<U>()`. */
export interface CaptorSlot<Index = number, Narrowing = unknown[]> {
  readonly [slot]: [Index, Narrowing];
}

/** No value has this type. It lets `matching` and `containing` read the type of their position. */
export interface Position<Value> {
  readonly [subject]: Value;
}

/** `Position<string>` → `string` */
export type ValueAt<Place extends Position<unknown>> = Place[typeof subject];

/** What `containing(shape)` gives in a chain. */
export interface PartialMatch<Shape = unknown> {
  readonly [partial]: Shape;
}

/** Marks a `matching` that was made outside a call, so that it is not taken for a literal. */
export interface Tested {
  readonly [tested]: true;
}

/** What a chain accepts where a `Value` goes: a literal, a captor or a matcher. */
export type PatternFor<Value> = LiteralFor<Value> | CaptorSlot | Position<Value>;

/** A pattern for each element or property: `[string]` → `[PatternFor<string>]` */
export type PatternsFor<Values> = { [Key in keyof Values]: PatternFor<Values[Key]> };

/** The value itself, or an object or array of its shape with patterns inside. */
type LiteralFor<Value> = unknown extends Value
  ? // Everything, spelt out: `unknown` would swallow the rest of `PatternFor`.
    NonNullable<unknown> | null | undefined
  : Value extends (...args: never) => unknown
    ? Value
    : Value extends readonly unknown[]
      ? Value | PartialMatch | (Value[number][] extends Value ? readonly PatternFor<Value[number]>[] : TupleFor<Value>)
      : Value extends object
        ? Value | PartialMatch | PatternsFor<Value>
        : Value;

/** Mapped as an object: a mapped tuple is expanded at once, which never ends if the tuple contains itself. */
type TupleFor<Tuple extends readonly unknown[]> = readonly unknown[] &
  Pick<Tuple, 'length'> & { readonly [Key in keyof Tuple as Key & `${number}`]: PatternFor<Tuple[Key]> };
