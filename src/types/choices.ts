// What the arguments of a call choose: an overload, or the payload that a generic method takes with a name.
import type { Marked, Or, Same, Top, Untyped, Valid } from './basics.js';
import type { Callable, Signature, SignaturesOf } from './overloads.js';
import type {
  ArgumentPatterns,
  CaptorSlot,
  ChildOf,
  FormOf,
  KeysIn,
  MaxDepth,
  PatternsFor,
  PossibleParams,
  Tested,
} from './patterns.js';
import type { IsUnion } from './signatures.js';

/** The overloads that the arguments fill, or else those that they are the start of, or else all of them. */
export type ChosenSignatures<Method, Args, All = SignaturesOf<Method>> =
  true extends IsUnion<All> ? Chosen<All, WithoutMatchers<Args>> : All;

type Chosen<All, Args, Loose = Begun<Loosened<All>, Args>> = Or<
  Filled<Begun<All, Args>, Args>,
  Or<Filled<Loose, Args>, Or<Begun<All, Args>, Or<Loose, All>>>
>;

/** A matcher accepts every value of its place at run time, so its type must rule out no overload. */
type WithoutMatchers<Args> = { [Key in keyof Args]: FormOf<Args[Key]> extends 'matcher' ? never : Args[Key] };

/** A parameter that is computed from a type parameter may have become `never`, as the values of pg's `query` do. */
type Loosened<Overload> =
  Overload extends Signature<infer Params, infer Result>
    ? Signature<{ [Key in keyof Params]: [NonNullable<Params[Key]>] extends [never] ? Untyped : Params[Key] }, Result>
    : never;

type Begun<Overload, Args> =
  Overload extends Signature<infer Params>
    ? Args extends ArgumentPatterns<Params>
      ? [PossibleParams<Args, Params, MaxDepth>] extends [never]
        ? never
        : Overload
      : never
    : never;

type Filled<Overload, Args> =
  Overload extends Signature<infer Params> ? (Args extends PatternsFor<Params> ? Overload : never) : never;

/**
 * A callback could have any property, so an object pattern does not rule it out. But if another overload has an object in
 * that place, the pattern means that overload: `[fd, containing({ bigint: c })]` does not choose `[fd, callback]`.
 */
export type ObjectsBeforeCallbacks<Args, Params, Keys = ObjectKeys<Args>> = [Keys] extends [never]
  ? Params
  : Or<PossibleParams<Args, WithoutCallbackAt<Params, Keys>, MaxDepth>, Params>;

type ObjectKeys<Args, Key = KeysIn<Args>> = Key extends keyof Args
  ? FormOf<Args[Key]> extends 'object' | 'partial'
    ? Key
    : never
  : never;

type WithoutCallbackAt<Params, Keys> = Params extends unknown
  ? true extends (Keys extends keyof Params ? IsBareFunction<NonNullable<Params[Keys]>> : never)
    ? never
    : Params
  : never;

type IsBareFunction<Value> = [Value, keyof Value] extends [Callable, never] ? true : false;

/** The result of a call with these patterns. */
export type ResultOf<Method, Args> = 0 extends 1 & Method
  ? Untyped
  : ResultsIn<ChosenSignatures<Method, Args>> extends infer Results
    ? [NamesIn<Args>] extends [never]
      ? Results
      : Top extends Results
        ? Results
        : Or<Giving<Method, Asked<Args>, Results>, Results>
    : never;

/** An overload that returns `any` counts only if there is no other, because it would absorb their results. */
type ResultsIn<Overload, All = Overload> = Or<
  Overload extends Signature<unknown, infer Result> ? (Top extends Result ? never : Result) : never,
  All extends Signature<unknown, infer Result> ? Result : never
>;

type Giving<Method, Args, Result> = Result extends unknown
  ? Args extends readonly unknown[]
    ? NonNullable<Method> extends (...args: [...Args, ...never[]]) => Result
      ? Result
      : never
    : never
  : never;

// Inference cannot pass a name to a generic method, so `publish<K>(topic: K, payload: Topics[K])` shows the union of all
// the payloads. But an assignability check can pass the name. So each member of that union is tried with the name, and
// the members that the method accepts are kept.

/** The literal names among the arguments: `['paid', Captor<0>]` → `'paid'` */
type NamesIn<Args> = NameAt<Args[number & keyof Args]>;

type NameAt<Pattern> = Pattern extends PropertyKey ? (Pattern extends Tested ? never : Pattern) : never;

/** The arguments to try: the names as they were written, `Value` at `At`, and `never`, which fits anywhere, elsewhere. */
type Asked<Args, At = never, Value = never> = {
  -readonly [Key in keyof Args]: Key extends At ? Value : NameAt<Args[Key]>;
};

/** Narrows the parameters by the names among the arguments: `['paid', c]`, `[Topic, Paid | Sent]` → `[Topic, Paid]` */
export type ChosenByName<Method, Args, Params> = [NamesIn<Args>] extends [never]
  ? Params
  : true extends IsNarrowable<Method, Args, Params>
    ? PossibleParams<Args, { -readonly [Key in keyof Args]: Sifted<Method, Args, Key, ValueAt<Params, Key>> }, MaxDepth>
    : Params;

/** The compiler erases the type parameters of an overloaded method, so only a single signature can be asked. */
type IsNarrowable<Method, Args, Params, Key = KeysIn<Args>> = Key extends keyof Args
  ? Args[Key] extends PropertyKey
    ? never
    : IsRefusedWhole<Method, Args, Key, Exclude<ValueAt<Params, Key>, undefined>>
  : never;

type IsRefusedWhole<Method, Args, Key, Union> =
  true extends IsUnion<Union>
    ? Accepts<Method, Asked<Args, Key, Marked<Union>>> | IsUnion<SignaturesOf<Method>> extends false
      ? true
      : never
    : never;

type ValueAt<Params, Key> = Params extends unknown ? ChildOf<Params, Key, 'arguments'> : never;

/** The union stays whole if the kept members do not cover all that the method accepts, or if `.as<U>()` names a type. */
type Sifted<Method, Args, Key extends keyof Args, All, Kept = Passing<Method, Args, Key, All>> = Args[Key] extends
  CaptorSlot<unknown, [unknown]> | PropertyKey
  ? All
  : [All] extends [Kept]
    ? Same<All, Kept> extends true
      ? All
      : Widest<Kept>
    : Covers<Method, Asked<Args, Key, Kept | Valid>> extends true
      ? Or<Widest<Kept>, All>
      : All;

type Passing<Method, Args, Key, Value> = Value extends unknown
  ? Accepts<Method, Asked<Args, Key, Marked<Value>>> extends true
    ? Value
    : never
  : never;

type Accepts<Method, Args> = Args extends readonly unknown[]
  ? NonNullable<Method> extends (...args: [...Args, ...never[]]) => unknown
    ? true
    : false
  : false;

/** A method's parameters are compared in both directions. No parameter accepts `Valid`, so only the other one can pass. */
type Covers<Method, Args> = Args extends readonly unknown[]
  ? NonNullable<Method> extends { call(...args: [...Args, ...never[]]): unknown }['call']
    ? true
    : false
  : false;

/** Removes the members of a union that are subtypes of another member. */
export type Widest<Member, All = Member> = Member extends unknown
  ? true extends (
      All extends unknown ? ([Member] extends [All] ? ([All] extends [Member] ? false : true) : false) : never
    )
    ? never
    : Member
  : never;
