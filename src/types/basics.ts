declare const sentence: unique symbol;

/** Carries the words of a compile error. No value has this type, so the compiler refuses the code and shows them. */
export interface Mistake<Sentence extends string> {
  readonly [sentence]: Sentence;
}

/** What the compiler says it wanted in place of a `Mistake`. The shared key keeps its first line short. */
export interface Valid {
  readonly [sentence]: never;
}

/** What code that already has an error gets for a type, since only `any` raises no second error. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AfterMistake = any;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as with `vi.fn()`, a test that gives no type gets no checks
export type Untyped = any;

/** Passes for any callback. */
export type AnyCallback = (...args: Untyped[]) => Untyped;

/** `'a'` → `'a'`, and `['a', 'b']` → `'a' | 'b'` */
export type Each<Names> = Names extends readonly (infer Name)[] ? Name : Names;

/** One name gives a timeline's bare values, and an array of names the timeline. */
export type ValuesUnlessMany<Names, Event> = Names extends readonly unknown[]
  ? Event
  : Event extends { value: infer Value }
    ? Value
    : never;

/** The first, unless that is `never`. */
export type Or<First, Second> = [First] extends [never] ? Second : First;

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the one way to ask if two types are identical
export type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/**
 * `never` if `Type` is known. If `Type` is a type parameter or `this`, the index stays undecided, and the compiler then
 * accepts any value of the type `Accepted`.
 */
export type IfGeneric<Type, Accepted> = { generic: Accepted }[[Type] extends [Type | undefined] ? never : 'generic'];

/** As `NoInfer`, for a result: it leaves no wrapper behind, which would show, and keep a union from being taken apart. */
export type Settled<Type> = [Type][Type extends unknown ? 0 : never];

/** `[Symbol.dispose]()` where the project's `lib` knows that symbol, and nothing where it does not. */
// eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- it is empty under this project's `lib`
export type Disposal = Record<
  SymbolConstructor extends { readonly dispose: infer Key extends symbol } ? Key : never,
  () => void
>;
