// What a test may give in place of the real thing, in `base` and in `returns`. It may leave out any part at any depth,
// but a part that it gives must have the right type.
import type { IfGeneric, Inheriting, Mistake, Settled, Top, Untyped, Valid } from './basics.js';
import type { ChosenSignatures } from './choices.js';
import type { Callable, Signature, SignaturesOf } from './overloads.js';
import type { Deeper, Depth, Primitive } from './patterns.js';
import type { IsUnion } from './signatures.js';

/**
 * A value with any of its parts left out. Below `Levels` of properties, the whole value is named too. That spares the
 * compiler a walk through all of a large real object. Higher up it would take the types from a stub's parameters.
 */
export type PartOf<Value, Levels extends Depth = 3> = Top extends Value
  ? Value
  : // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- the result of a method
    Value extends Primitive | void
    ? Value
    : Value extends Callable
      ? [keyof Value] extends [never]
        ? Stub<[Value], 0>
        : Stub<[Value], 0> | (Parts<Value, Levels> & { call?: never } & object)
      : Value extends readonly unknown[]
        ? Value[number][] extends Value
          ? readonly PartOf<Value[number], Levels>[]
          : PartOfTuple<Value, Levels>
        : Value extends { then: Callable }
          ? PartOfThenable<Value, PartOf<Awaited<Value>>, Levels>
          : | (Levels extends 0 ? Value : never)
            | (Value extends abstract new (...args: never) => unknown ? Value | ClassStub<Value> : never)
            | Parts<Value, Levels>;

export type Parts<Value, Levels extends Depth = 3> = {
  [Key in keyof Value]?:
    | ([NonNullable<Value[Key]>, keyof NonNullable<Value[Key]>] extends [Callable, never]
        ? Stub<Value, Key>
        : PartOf<Value[Key], Deeper<Levels>> | ThisInside<Value[Key]>)
    | IfGeneric<Value[Key], Value[Key]>;
};

/** A class or a function in place of a class. What it makes may leave out any part of the real instance. */
type ClassStub<Class> = Class extends abstract new (...args: infer Params) => infer Instance
  ? (new (...args: Params) => PartOf<Instance>) | Fitting<Signature<Params, Instance>>
  : never;

/** Gives `this` the type of a nested object, so that its stubs can return `this`. No value has this type. */
type ThisInside<Value> = Value extends object ? ThisType<Value> & Valid : never;

/**
 * A tuple, or an array with more members, such as the rows of a query. This maps it as an object, because a mapped tuple
 * type is expanded at once, and that never ends if it contains itself.
 */
type PartOfTuple<Tuple extends readonly unknown[], Levels extends Depth> = readonly (number extends Tuple['length']
  ? PartOf<Tuple[number], Levels>
  : unknown)[] & {
  readonly [Key in keyof Tuple as Key & `${number}`]?: PartOf<Tuple[Key], Levels>;
};

/** A builder that can be awaited may be given as a plain promise, as some of its methods, or as both. */
type PartOfThenable<Value, Result, Levels extends Depth, Own = Omit<Value, keyof Promise<unknown>>> = [
  keyof Own,
] extends [never]
  ? Promised<Result>
  : | Promised<Result>
    | (Parts<Own, Levels> &
        object & { then?: (resolve: (result: Result) => Untyped, reject: (reason: unknown) => Untyped) => unknown });

/** The compiler explains a wrong promise by the first member, in a third of the words. */
type Promised<Result> = Promise<Result> | PromiseLike<Result>;

/**
 * A function in place of the method `Owner[Key]`. It must fit one overload, with each type parameter at its constraint.
 * The compiler explains a refusal by the first member alone, which keeps the error short.
 */
export type Stub<Owner, Key extends keyof Owner> =
  | StubMistake<'a stub must fit the parameters and the result of the real method'>
  | (Owner[Key] extends infer Method
      ? Method extends Callable
        ? Unseen<Method> | StubFor<SignaturesOf<Method>>
        : Method
      : never);

interface StubMistake<Sentence extends string> extends Mistake<Sentence>, AnyStub {}

/** The stubs of a function, for a place where the function's own type already gives a lambda its parameter types. */
export type OtherStubs<Fn> = UnseenEach<Fitting<SignaturesOf<Fn>>>;

/**
 * The argument of `returns`, for a call to `Method` with the patterns `Args`. `This` is the receiver, if there is one.
 * The second member accepts a function that states another type for its `this`.
 */
export type Answer<Method, Args, This = never> = 0 extends 1 & Method
  ? (...args: Untyped[]) => unknown
  : StubFor<ChosenSignatures<Method, Args>, This> | UnseenEach<Fitting<ChosenSignatures<Method, Args>>>;

/**
 * A lambda takes its parameter types from a union of functions only if they all agree. So with several overloads, one
 * function that no value can be has all their parameters, and the others are unseen.
 */
type StubFor<Overload, This = never> =
  true extends IsUnion<Overload>
    ? UnseenEach<Fitting<Overload, This>> | (FittingAny<Overload, This> & Valid)
    : Fitting<Overload, This>;

type FittingAny<Overload, This> = [Overload] extends [Signature<infer Params extends readonly unknown[], infer Result>]
  ? [This] extends [never]
    ? (...args: Params) => PartOf<Result>
    : (this: This, ...args: Params) => PartOf<Result>
  : never;

/** This is declared as a method, so that a stub may narrow a parameter as an implementation of the real method may. */
type Fitting<Overload, This = never> =
  Overload extends Signature<infer Params extends readonly unknown[], infer Result>
    ? [This] extends [never]
      ? { stub(...args: Params): PartOf<Result> }['stub']
      : { stub(this: This, ...args: Params): PartOf<Result> }['stub']
    : never;

/**
 * Every function fits the second member. But if the signatures of a type differ in their type parameters, the compiler
 * takes no parameter types for a lambda from that type.
 */
type Unseen<Fn> = Fn & AnyStub;

/** Inside an intersection, the compiler lets any value pass for an object whose properties are all optional. */
type UnseenEach<Fn> = Fn extends object ? UnseenStub<Fn> : never;

interface UnseenStub<Fn extends object> extends Inheriting<Fn>, AnyStub {}

interface AnyStub {
  (...args: Untyped[]): Untyped;
  // eslint-disable-next-line -- it only has to differ from the other signature
  <_Unused>(...args: Untyped[]): Untyped;
}

/**
 * The type of `ignored()`. It is the type argument, if there is one. Otherwise it is `never` where a type is expected, since
 * every place accepts that, and `any` elsewhere.
 */
export type Ignored<Type, Place> = [Type] extends [never] ? (0 extends 1 & Place ? Place : never) : Settled<Type>;
