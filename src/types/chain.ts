import type { Range } from 'ts-toolbelt/out/Number/Range.js';
import type { Sub } from 'ts-toolbelt/out/Number/Sub.js';
import type { AfterMistake, AnyCallback, Mistake, Or, Valid } from './basics.js';
import type { IsUnknownEvent, OfferedArgs, SubscribingName, WithEventNames, WithHandler } from './handlers.js';
import type {
  Candidates,
  CaptorSlot,
  ChildOf,
  Container,
  Deeper,
  Depth,
  FormOf,
  IsInChain,
  KeysIn,
  MaxDepth,
  PartialMatch,
  PatternsFor,
  PossibleParams,
  Primitive,
  ShapeOf,
} from './patterns.js';
import type { Callable, IsUnion, MethodNames, ParamsOf } from './signatures.js';

/**
 * A placeholder for one argument in a chain, written `c[Index]`. The captured value has the type of the parameter where
 * you pass the captor.
 */
export interface Captor<Index> extends CaptorSlot<Index, []> {
  /** The same as passing the captor itself. */
  capture(): CaptorSlot<Index, []>;

  /**
   * Gives the captured value a more specific type, where the parameter's type is too wide. The real method must accept
   * that type. Like a cast, this checks nothing at run time.
   *
   * @example
   * combine<Bus>().capture(1).call((l, c) => l.publish('users', c[0].as<User>())).into(first);
   */
  as<Narrowed>(): NarrowedCaptor<Index, Narrowed>;
}

/** `c[Index].as<Narrowed>()` */
export interface NarrowedCaptor<Index, Narrowed> extends CaptorSlot<Index, [Narrowed]> {
  /** The same as passing the captor itself. */
  capture(): CaptorSlot<Index, [Narrowed]>;
}

/** `3` → `[0, 1, 2]` */
export type Indices<Count extends number> = IndexLists[Count & CaptorCount];

type CaptorCount = Range<1, 32>[number];

/**
 * This is a lookup table, because the compiler runs out of stack when it compares `Sub` of a count that is still
 * generic.
 */
type IndexLists = { [Count in CaptorCount]: Range<0, Sub<Count, 1>> };

/** `2` → `readonly [Captor<0>, Captor<1>]` */
export type Captors<Count extends number> = CaptorsAt<Indices<Count>>;

type CaptorsAt<List> = { readonly [Key in keyof List]: Captor<List[Key]> };

/**
 * A count that is one literal from 1 to 32 stays as it is. Any other count becomes the reason why it cannot be used.
 * `Count` is `never` until the argument is typed, and an editor then shows `number`.
 */
export type CheckedCount<Count, Whole = Count> = [Whole] extends [never] ? number : CountOrMistake<Count, Whole>;

type CountOrMistake<Count, Whole> = number extends Count
  ? Mistake<'the number of captors must be a literal, as in capture(2)'>
  : Count extends CaptorCount
    ? [Whole] extends [Count]
      ? Count
      : Mistake<'the number of captors must be a literal, as in capture(2)'>
    : Count extends 0
      ? Mistake<'the number of captors must be an integer from 1 to 32: to record a call without captors, use captureAll'>
      : Mistake<'the number of captors must be an integer from 1 to 32'>;

/**
 * The type of `l` in a chain, called the target's twin. It has the target's methods, but each takes patterns, and
 * returns the types of the captured values.
 */
export type Twin<Target, Count extends number> = [Extract<Target, Callable>] extends [never]
  ? MethodsOf<NonNullable<Target>, Count>
  : MethodsOf<Target, Count> & Declare<Target, Count>;

/** The twin of each of a target's methods. */
export type MethodsOf<Target, Count extends number> = TwinMethods<Target, MethodNames<Target> & keyof Target, Count>;

/** `Name extends keyof Target` links each twin to the real method, so that an editor can find it and rename it. */
type TwinMethods<Target, Name extends keyof Target, Count extends number> = {
  readonly [Key in Name]-?: Declare<Target[Key], Count, Key extends SubscribingName ? Target : never>;
};

/** The callback of a chain that already has an error. An editor can complete it, and its arguments are not checked. */
export type UncheckedDeclaration<Target> = (
  target: Record<MethodNames<NonNullable<Target>>, AnyCallback> &
    ([Extract<Target, Callable>] extends [never] ? unknown : AnyCallback),
  captors: Captors<32>,
) => unknown;

/** The twin of one method. If the method subscribes a listener, `Emitter` is the target, and otherwise `never`. */
type Declare<Method, Count extends number, Emitter = never, Params extends readonly unknown[] = ParamsOf<Method>> = [
  Params,
] extends [readonly []]
  ? (...args: unknown[]) => Mistake<'there is no parameter to capture: use captureAll'>
  : IsUnion<Params> extends false
    ? DeclareOne<Params, Count, Method, Emitter>
    : DeclareOverloaded<Params, Count, Method, Emitter>;

/**
 * `Args` alone would infer. The second member of the union gives `matching` and `containing` their position.
 * The variances are stated, because working them out takes the compiler 200,000 instantiations.
 */
type DeclareOne<
  in out Params extends readonly unknown[],
  in out Count extends number,
  in out Method,
  in out Emitter,
> = <const Args extends PatternsFor<Params>>(
  ...args: Args | PatternsFor<Params> | OfferedArgs<Params, Emitter, Method>
) => Judged<Args, Params, Count, Method, Emitter>;

/**
 * The first argument is inferred separately, so that it can choose the overloads that give a later `matching` its type.
 * The arguments are checked in the return type, because the compiler's own error would print every overload.
 */
type DeclareOverloaded<
  in out Params extends readonly unknown[],
  in out Count extends number,
  in out Method,
  in out Emitter,
> = <const First = never, const Rest extends readonly unknown[] = []>(
  first: First | WithEventNames<PatternsFor<Params>[0], Emitter, Method>,
  ...rest: Rest | PatternsFor<Tail<PossibleParams<[First], Params, MaxDepth>>>
) => [First, ...Rest] extends PatternsFor<Params>
  ? Judged<[First, ...Rest], Params, Count, Method, Emitter>
  : Mistake<'these arguments match none of the overloads: check their number and types'>;

type Tail<List> = List extends readonly [unknown?, ...infer Rest] ? Rest : never;

declare const values: unique symbol;

/**
 * What a correct declaration returns. It exists only for the compiler, and carries the types of the captured values.
 */
export interface DeclaredCall<Values = unknown> {
  readonly [values]: Values;
}

/** Judges a declared call: `[Captor<1>, Captor<0>]`, `[string, number]`, `2` → `DeclaredCall<[number, string]>` */
export type Judged<Args extends readonly unknown[], Params, Count extends number, Method = never, Emitter = never> =
  // `infer` hides the branches. Otherwise the compiler would search them all for a way to infer `Args`, at ten times
  // the cost.
  CallOrMistake<Args, Params, Count, Method, Emitter> extends infer Result ? Result : never;

type CallOrMistake<Args extends readonly unknown[], Params, Count extends number, Method, Emitter> =
  WasRefused<Args> extends true
    ? DeclaredCall<AfterMistake[]>
    : [CaptorMistake<Args, Indices<Count>>] extends [never]
      ? [Emitter] extends [never]
        ? JudgedAgainst<Args, PossibleParams<Args, Params, MaxDepth>, Indices<Count>, Method>
        : JudgedSubscription<Args, PossibleParams<Args, Params, MaxDepth>, Indices<Count>, Method, Emitter>
      : Mistake<CaptorMistake<Args, Indices<Count>>>;

type JudgedSubscription<Args extends readonly unknown[], Params, List, Method, Emitter> =
  IsUnknownEvent<Args[0], Emitter, Method> extends true
    ? Mistake<`the target has no event named ${Args[0] & (string | number)}`>
    : JudgedAgainst<Args, WithHandler<Params, Args, Emitter, Method>, List, Method>;

/**
 * Whether an argument already has its own compile error. In that case the compiler has inferred the constraint in place
 * of the arguments, or `containing` has returned a captor with no index.
 */
type WasRefused<Args extends readonly unknown[]> = [UsedIn<Args, MaxDepth>] extends [never]
  ? IsInChain<Args[0]>
  : number extends UsedIn<Args, MaxDepth>
    ? true
    : false;

type CaptorMistake<Args, List> = [UsedTwiceIn<Args, MaxDepth>] extends [never]
  ? `captor c[${Exclude<List[keyof List & `${number}`], UsedIn<Args, MaxDepth>> & number}] is never used`
  : `captor c[${UsedTwiceIn<Args, MaxDepth> & number}] is used twice`;

type JudgedAgainst<Args, Params, List, Method> = [Params] extends [never]
  ? Mistake<'no call can match this pattern: check its literals and property names'>
  : JudgedCatches<Catches<Args, Params, 'arguments', MaxDepth>, List, Args, Params, Method>;

type JudgedCatches<Caught extends AnyCatch, List, Args, Params, Method> = [WronglyNarrowed<Caught>] extends [never]
  ? DeclaredCall<InOrder<List, ValuesByIndex<Caught>>>
  : AcceptsNarrowed<Method, Args, Params> extends true
    ? DeclaredCall<InOrder<List, ValuesByIndex<Caught>>>
    : Mistake<`c[${WronglyNarrowed<Caught>}].as<…>() can only narrow the type of its parameter`>;

/**
 * Whether the real method accepts the types that `.as<U>()` names. A generic method may accept a type that is not
 * assignable to its parameter's constraint, as `S3Client.send` accepts a `PutObjectCommand`.
 * The second test rules out a method that would accept any type at all in those places.
 */
type AcceptsNarrowed<Method, Args, Params> =
  Accepts<Method, RealArgs<Args, Params, never>> extends true
    ? Accepts<Method, RealArgs<Args, Params, Valid>> extends true
      ? false
      : true
    : false;

type Accepts<Method, Args> = Args extends readonly unknown[]
  ? NonNullable<Method> extends (...args: Args) => unknown
    ? true
    : false
  : false;

/** The arguments that a pattern stands for: `['a', c[0].as<U>(), c[1]]` → `['a', U, never]`. `Instead` replaces `U`. */
type RealArgs<Shape, Value, Instead> = {
  -readonly [Key in keyof Shape]: RealArg<Shape[Key], ChildOf<Value, Key, 'partial'>, Instead>;
};

type RealArg<Pattern, Value, Instead> = [Used<Pattern, MaxDepth>] extends [never]
  ? Extract<Pattern, Primitive>
  : Pattern extends CaptorSlot<unknown, [infer Narrowed]>
    ? Or<Instead, Narrowed>
    : Pattern extends CaptorSlot
      ? never
      : Pattern extends PartialMatch<infer Shape>
        ? RealArgs<Shape, Value, Instead> & Record<Exclude<keyof NonNullable<Value>, keyof Shape>, never>
        : RealArgs<Pattern, Value, Instead>;

type InOrder<List, Values> = { [Index in keyof List]: Values[Index & keyof Values] };

/** The captors anywhere in a pattern: `{ id: Captor<0>, at: [Captor<2>] }` → `0 | 2` */
export type Used<Pattern, Levels extends Depth> =
  FormOf<Pattern> extends 'captor'
    ? Pattern extends CaptorSlot<infer Index>
      ? Index
      : never
    : FormOf<Pattern> extends Container
      ? Levels extends 0
        ? never
        : UsedIn<ShapeOf<Pattern>, Deeper<Levels>>
      : never;

/** The captors under some keys of a shape. */
export type UsedIn<Shape, Levels extends Depth, Key = KeysIn<Shape>> = Key extends keyof Shape
  ? Used<Shape[Key], Levels>
  : never;

/** The captors that a shape has in two places: `[Captor<0>, { id: Captor<0> }]` → `0` */
export type UsedTwiceIn<Shape, Levels extends Depth, Key = KeysIn<Shape>> = Key extends keyof Shape
  ? [Used<Shape[Key], Levels>] extends [never]
    ? never
    : | (Used<Shape[Key], Levels> & UsedIn<Shape, Levels, Exclude<KeysIn<Shape>, Key>>)
      | (FormOf<Shape[Key]> extends Container ? UsedTwiceIn<ShapeOf<Shape[Key]>, Deeper<Levels>> : never)
  : never;

/**
 * One place where a captor can be filled. If `.as<Value>()` was used, `Declared` is the type that the place really has.
 */
export interface Catch<Index, Value, Declared = never> {
  index: `${Index & number}`;
  value: Value;
  declared: Declared;
}

export type AnyCatch = Record<'index', string> & Record<'value' | 'declared', unknown>;

/**
 * The type that each captor in a shape captures: `[c0, { id: c1 }]`, `[string, { id: Date }]` → `Catch<0, string> |
 * Catch<1, Date>`
 */
export type Catches<Shape, Value, Form, Levels extends Depth, Key = KeysIn<Shape>> = Value extends unknown
  ? Key extends keyof Shape
    ? CatchesAt<Shape[Key], ChildOf<Value, Key, Form>, Levels>
    : never
  : never;

type CatchesAt<Pattern, Value, Levels extends Depth, Index = Used<Pattern, Levels>> = [Index] extends [never]
  ? never
  : Pattern extends CaptorSlot<unknown, []>
    ? Catch<Index, Value>
    : Pattern extends CaptorSlot<unknown, [infer Narrowed]>
      ? Catch<Index, Narrowed, Value>
      : Catches<ShapeOf<Pattern>, Candidates<Pattern, Value, Levels>, FormOf<Pattern>, Deeper<Levels>>;

/** Each captor's type, over all its places: `Catch<0, string> | Catch<0, Date>` → `{ '0': string | Date }` */
export type ValuesByIndex<Caught extends AnyCatch> = { [Place in Caught as Place['index']]: Place['value'] };

/** The captors whose `.as<U>()` names a type that none of their places can hold. */
export type WronglyNarrowed<Caught extends AnyCatch, All extends AnyCatch = Caught> = Caught extends { declared: never }
  ? never
  : [Caught['value']] extends [Extract<All, { index: Caught['index'] }>['declared']]
    ? never
    : Caught['index'];

/** `Name` is `never` until the argument is typed, and an editor then shows the names to choose from. */
export type NameOrChoices<Target, Name> = [Name] extends [never] ? MethodNames<NonNullable<Target>> : Name;

/**
 * The callback of `call`. If the callback's `Result` is not a declared call, this type carries the reason.
 * Every branch gives `l` and `c` their types, so that an editor can complete a callback that is still being typed.
 */
export type Declaration<Target, Count extends number, Result> = [IsAcceptable<Result>] extends [true]
  ? (target: Twin<Target, Count>, captors: Captors<Count>) => Result
  : [Result] extends [Mistake<string>]
    ? (target: Twin<Target, Count>, captors: Captors<Count>) => Valid
    : Mistake<WrongResult<Result>> & ((target: Twin<Target, Count>, captors: Captors<Count>) => unknown);

/**
 * `unknown` is the result until the compiler has read the callback. The brackets matter: an unfinished callback
 * returns the compiler's error type, which turns a condition without brackets into `any`.
 */
type IsAcceptable<Result> = [unknown] extends [Result] ? true : [Result] extends [DeclaredCall] ? true : false;

type WrongResult<Result> = [Result] extends [PromiseLike<unknown>]
  ? 'remove async: the callback must return its call, as in (l, c) => l.save(c[0])'
  : 'the callback must return its call, as in (l, c) => l.moved(c[0])';

/** `DeclaredCall<[string]>` → `[string]` */
export type ValuesOf<Result> = 0 extends 1 & Result
  ? AfterMistake[]
  : [Result] extends [DeclaredCall<infer Values extends readonly unknown[]>]
    ? Values
    : AfterMistake[];
