declare const sentence: unique symbol;

/**
 * Carries the text of a compile error. No value has this type, so the compiler refuses the code and prints the text.
 */
export interface Mistake<Sentence extends string> {
  readonly [sentence]: Sentence;
}

/**
 * The type that the compiler expects where it finds a `Mistake`. Both have the same key, which keeps the error's first
 * line short.
 */
export interface Valid {
  readonly [sentence]: never;
}

/** The type of a value in code that already has an error. Only `any` raises no second error. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AfterMistake = any;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as with `vi.fn()`, a test that gives no type gets no checks
export type Untyped = any;

/**
 * `Top extends Type` asks whether a type is `unknown` or `any`. Without `strictNullChecks`, `unknown` itself would also pass for
 * every object type whose properties are all optional.
 */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type, @typescript-eslint/no-empty-object-type -- no object takes `void`
export type Top = null extends 0 ? void | {} : unknown;

/** Without `strictFunctionTypes`, the compiler compares the parameters of two functions in both directions. */
export type IsBivariant = ((value: 0) => void) extends (value: number) => void ? true : false;

declare const asked: unique symbol;

/**
 * The parameter of a function that is compared with another, to ask whether the other takes this value. If the compiler
 * would also try the other direction, the value gets a mark that makes that direction fail.
 */
export type Marked<Value> = IsBivariant extends true
  ? Value extends null | undefined
    ? Value
    : Value & { readonly [asked]: true }
  : Value;

/** Applies `Marked` to each parameter of a list. */
export type Given<Args extends readonly unknown[]> = IsBivariant extends true
  ? { [Index in keyof Args]: Marked<Args[Index]> }
  : Args;

/**
 * The parameters of a function that is compared with another, to ask whether they take the other function's values. If the
 * compiler would also try the other direction, each parameter is widened so that this direction fails.
 */
export type Taken<Args extends readonly unknown[]> = IsBivariant extends true
  ? { [Index in keyof Args]: Args[Index] | Valid }
  : Args;

/** A function that is assignable to every callback type. */
export type AnyCallback = (...args: Untyped[]) => Untyped;

/** Undoes something, such as a subscription or a spy. */
export type Cleanup = () => void;

/** `'a'` → `'a'`, and `['a', 'b']` → `'a' | 'b'` */
export type Each<Names> = Names extends readonly (infer Name)[] ? Name : Names;

/** For an array of names, the events are `{ type, value }`. For a single name, they are only the values. */
export type ValuesUnlessMany<Names, Event> = Names extends readonly unknown[]
  ? Event
  : Event extends { value: infer Value }
    ? Value
    : never;

/** `First`, or `Second` if `First` is `never`. */
export type Or<First, Second> = [First] extends [never] ? Second : First;

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the one way to ask if two types are identical
export type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/**
 * `never` if `Type` is known. If `Type` is a type parameter or `this`, the index stays undecided, and the compiler then
 * accepts any value of the type `Accepted`.
 */
export type IfGeneric<Type, Accepted> = { generic: Accepted }[[Type] extends [Type | undefined] ? never : 'generic'];

/**
 * Blocks inference as `NoInfer` does, but leaves no wrapper. A wrapper would show in hovers, and would keep a union
 * from being narrowed.
 */
export type Settled<Type> = [Type][Type extends unknown ? 0 : never];

/**
 * The rest parameter of an overload that is not meant for a call. It demands more arguments, so the compiler skips that
 * overload. If a single overload is left, the compiler reports its short error, and not "No overload matches".
 */
export type SkipIf<Condition> = Condition extends true ? [never, never, never] : [];

/** Every object has this type. It lets the compiler infer the keys of an argument. */
export type HavingKeys<Keys extends PropertyKey> = { readonly [Key in Keys]?: unknown };

/** `[Symbol.dispose]()` where the project's `lib` knows that symbol, and nothing where it does not. */
// eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- it is empty under this project's `lib`
export type Disposal = Record<
  SymbolConstructor extends { readonly dispose: infer Key extends symbol } ? Key : never,
  () => void
>;

/* eslint-disable @typescript-eslint/ban-ts-comment, @typescript-eslint/no-empty-object-type */
// The compiler cannot prove that this interface is assignable to its own base, but it does inherit the members. A
// `ts-ignore` must be a doc comment to reach the built declarations.
/** @ts-ignore */
export interface Inheriting<out Base extends object> extends Base {}
/* eslint-enable */
