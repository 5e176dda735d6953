// Gives `l` its type in a declaration, and infers the captured values from what the declaration returns.
//
// TypeScript cannot infer a type from what a callback does, but it can from what the callback returns. Take
// `capture(2).call((l, c) => l.status(c[0]).json(c[1]))` on a response:
//
// 1. `l` is the response's twin, `MethodsOf<Response, 2>`. It has the same members, but its methods take patterns.
// 2. `l.status(c[0])` infers its arguments as `[Captor<0>]`. `Traced` looks up the parameter in that place, and gives a
//    `Progress` which says that captor 0 holds a `number`.
// 3. The real `status` returns an object, so the twin's method returns a `Step`. A step is two things. It is a verdict, in
//    case the path ends here: "captor c[1] is never used". And it is the twin of that object, which carries the progress.
// 4. `.json(c[1])` adds captor 1 to the progress. Its verdict is `DeclaredCall<[number, Body]>`.
// 5. `call` reads only the last verdict. `Declaration` turns a `Mistake` into a compile error, and `ValuesOf` gives
//    `[number, Body]` to `into`.
import type { AfterMistake, Inheriting, Mistake, Top, Untyped, Valid } from './basics.js';
import type {
  AcceptsNarrowed,
  AnyCatch,
  Captors,
  Catches,
  HasForeignMatcher,
  HasInstance,
  Indices,
  UsedIn,
  UsedTwiceIn,
  ValuesByIndex,
  WronglyNarrowed,
} from './captors.js';
import type { ChosenByName, ObjectsBeforeCallbacks, ResultOf } from './choices.js';
import type {
  EmittedParams,
  IsUnknownEvent,
  OfferedArgs,
  SubscribingName,
  WithEventNames,
  WithHandler,
} from './handlers.js';
import type {
  ArgumentPatterns,
  CaptorSlot,
  IsInChain,
  MaxDepth,
  PatternsFor,
  PossibleParams,
  Primitive,
  UnknownKeys,
} from './patterns.js';
import type {
  Callable,
  Constructor,
  ConstructorParamsOf,
  IsPlain,
  IsUnion,
  MethodNames,
  ParamsOf,
  ParamsUpTo,
} from './signatures.js';

// The twin

/**
 * The type of `l` in a chain, called the target's twin. It has the target's methods, and its properties that hold objects.
 * Each method takes patterns, and returns the types of the captured values.
 */
export type Twin<Target, Count extends number> = [Extract<Target, Callable | Constructor>] extends [never]
  ? MethodsOf<NonNullable<Target>, Count>
  : MethodsOf<Target, Count> & DeclareItself<Target, Count, Start>;

type DeclareItself<Value, Count extends number, Before> = ([Extract<Value, Callable>] extends [never]
  ? unknown
  : Declare<Value, Itself, Count, Before>) &
  DeclareNew<Value, Count, Before>;

/** The twin of each of a target's methods, and of each property that holds an object. */
export type MethodsOf<Target, Count extends number> = Members<Target, Count, Start>;

/** Mapping over `keyof` links each twin to the real member, so that an editor can find it and rename it. */
type Members<in out Owner, in out Count extends number, in out Before> = {
  readonly [Key in keyof NonNullable<Owner> as IfObject<NonNullable<Owner>[Key], Key>]-?: MemberTwin<
    NonNullable<Owner>,
    Key,
    Count,
    Before
  >;
};

/** The first test is for a type from a missing package, which turns a condition without brackets into `any`. */
type IfObject<Member, Key> = [Member] extends [object] ? Key : Member extends object ? Key : never;

type MemberTwin<Owner, Key extends keyof Owner, Count extends number, Before, Member = Owner[Key]> = [Member] extends [
  Callable | null | undefined,
]
  ? [keyof NonNullable<Member>] extends [never]
    ? Declare<Owner, Key, Count, Before>
    : Declare<Owner, Key, Count, Before> &
        Members<0 extends 1 & Member ? Anything : Member, Count, Before> &
        DeclareNew<Member, Count, Before>
  : [Extract<Member, Callable | Constructor>] extends [never]
    ? Members<Extract<Member, object>, Count, Before>
    : Declare<Owner, Key, Count, Before> &
        Members<Extract<Member, object>, Count, Before> &
        DeclareNew<Member, Count, Before>;

type Anything = Record<string, Untyped>;

/** Stands in place of a method's name where a function is called directly. */
export interface Itself {
  itself: true;
}

/**
 * The twins name a method by its owner and its key. An editor would print the method's own type in full, with all its
 * overloads.
 */
export type MethodAt<Owner, Key> = Key extends keyof Owner ? Owner[Key] : Owner;

/** With a literal name, the types of `collect.on` read all the overloads of a subscribing method. Ten are enough here. */
type ParamsAt<Owner, Key> = ParamsUpTo<MethodAt<Owner, Key>, Key extends SubscribingName ? 10 : 'all'>;

/** The twin of one method. */
type Declare<Owner, Key, Count extends number, Before, Params extends readonly unknown[] = ParamsAt<Owner, Key>> = [
  Params,
] extends [readonly []]
  ? DeclareNone<Owner, Key, Count, Before>
  : IsUnion<Params> extends false
    ? DeclareOne<Owner, Key, Params, Count, Before>
    : DeclareOverloaded<Owner, Key, Count, Before>;

/** The first type parameter of each method is a spare. It only notices a type argument, which was meant for the real method. */
type NoTypeArgument =
  Mistake<'a call with a type argument needs stated types, as in capture<[User]>(1)'> extends infer Sentence
    ? Sentence
    : never;

/** The twin of a class, for a step with `new`. Its constructor is read as a function that returns the instance. */
type DeclareNew<Member, Count extends number, Before, Class = Extract<Member, Constructor>> = [Class] extends [never]
  ? unknown
  : Constructing<AsFunction<Class>, ParamsOf<AsFunction<Class>>, Count, Before, Class>;

type AsFunction<Class> = Class extends new (...args: never) => infer Instance
  ? (...args: ConstructorParamsOf<Class>) => Instance
  : never;

// The variances below are stated, because working them out takes the compiler 200,000 instantiations.

type DeclareNone<in out Owner, in out Key, in out Count extends number, in out Before> = <
  _Given extends NoTypeArgument = never,
  Args extends unknown[] = [],
>(
  ...args: Args
) => Next<
  Owner,
  Key,
  [],
  Count,
  Args extends [] ? Before : Mistake<'there is no parameter to capture: use captureAll, or capture(0)'>,
  MethodAt<Owner, Key>
>;

/**
 * The first member of the union lets the compiler infer `Args`, and then mostly vanishes. So each argument is checked against
 * the second member, which finds a misspelt property. That member also gives `matching` and `containing` their position.
 */
type DeclareOne<
  in out Owner,
  in out Key,
  in out Params extends readonly unknown[],
  in out Count extends number,
  in out Before,
> = <Given extends NoTypeArgument = never, const Args extends ArgumentPatterns<Params> = ArgumentPatterns<Params>>(
  ...args: (Args & IfUnchecked<Args, Params, Owner, Key>) | ArgumentPatterns<Params> | OfferedArgs<Params, Owner, Key>
) => Called<Owner, Key, Args, Params, Count, Before, 'single', Given>;

/** A generic method shows only the constraint of a parameter, and a right literal may have more properties than that. */
type IfUnchecked<Args extends readonly unknown[], Params extends readonly unknown[], Owner, Key> = Args[number] extends
  CaptorSlot | Primitive
  ? never
  : IsPlain<NonNullable<MethodAt<Owner, Key>>, Params> extends true
    ? never
    : unknown;

/**
 * The first argument is inferred separately, so that it can choose the overloads that give a later `matching` its type.
 * The arguments are checked in the return type, because the compiler's own error would print every overload.
 */
interface DeclareOverloaded<in out Owner, in out Key, in out Count extends number, in out Before> {
  <Given extends NoTypeArgument = never, const First = never, const Rest extends readonly unknown[] = []>(
    first: First | WithEventNames<PatternsFor<ParamsAt<Owner, Key>>[0], Owner, Key>,
    ...rest: Rest | LaterPatterns<PossibleParams<[First], ParamsAt<Owner, Key>, MaxDepth>>
  ): Called<Owner, Key, [First, ...Rest], ParamsAt<Owner, Key>, Count, Before, 'overloaded', Given>;
  <_Given extends NoTypeArgument = never>(): Next<Owner, Key, [], Count, Before, unknown>;
}

type Constructing<
  in out Owner,
  in out Params extends readonly unknown[],
  in out Count extends number,
  in out Before,
  in out Class,
> = new <Given extends NoTypeArgument = never, const Args extends ArgumentPatterns<Params> = ArgumentPatterns<Params>>(
  ...args: (Args & IfUnchecked<Args, Params, Class, Itself>) | ArgumentPatterns<Params>
) => Called<Owner, Itself, Args, Params, Count, Before, 'single', Given>;

/** The patterns for the arguments after the first. */
type LaterPatterns<Params> = Params extends readonly [unknown?, ...infer Rest] ? ArgumentPatterns<Rest> : never;

// One call

/** What the calls of a path have said so far. After an error, a `Mistake` or `Refused` stands in its place. */
export interface Progress<Used = unknown, Caught extends AnyCatch = AnyCatch, Written = unknown> {
  /** The indices of the captors that are used. */
  used: Used;
  caught: Caught;
  /** The arguments of the calls. */
  written: Written;
}

export type Start = Progress<never, never, never>;

/** The compiler has already reported an argument, so the rest of the chain must raise no error. */
export interface Refused {
  refused: true;
}

/**
 * What a twin's method returns. The index stays undecided while `Args` is being inferred. Otherwise the compiler would
 * search the whole result for a way to infer it, at ten times the cost.
 */
type Called<
  Owner,
  Key,
  Args extends readonly unknown[],
  Params,
  Count extends number,
  Before,
  Kind extends 'single' | 'overloaded',
  Given,
> = Calls<Owner, Key, Args, Params, Count, Before>[Args extends unknown
  ? [Given] extends [never]
    ? Kind
    : 0 extends 1 & Given
      ? 'unchecked'
      : 'refused'
  : never];

interface Calls<
  in out Owner,
  in out Key,
  in out Args extends readonly unknown[],
  in out Params,
  in out Count extends number,
  in out Before,
> {
  single: Next<Owner, Key, Args, Count, Traced<Owner, Key, Args, Params, Before>, MethodAt<Owner, Key>>;
  /** After the type argument `any`, nothing is inferred from the arguments. */
  unchecked: Next<
    Owner,
    Key,
    Untyped,
    Count,
    Before extends Progress ? Progress<Before['used'], Before['caught'], Untyped> : Before,
    unknown
  >;
  /** Any other type argument is a compile error of its own. */
  refused: Next<Owner, Key, [], Count, Refused, unknown>;
  overloaded: Next<
    Owner,
    Key,
    Args,
    Count,
    Args extends ArgumentPatterns<Params>
      ? Traced<Owner, Key, Args, ObjectsBeforeCallbacks<Args, Params>, Before>
      : Before extends Progress
        ? Mistake<'these arguments match none of the overloads: check their number and types; if the call is right, state the types with capture<[…]>(n)'>
        : Before,
    unknown
  >;
}

/** Adds one call to the progress: `[Captor<1>]`, `[string]` → captor 1 is used, and holds a `string`. */
export type Traced<Owner, Key, Args extends readonly unknown[], Params, Before, Used = UsedIn<Args, MaxDepth>> =
  WasRefused<Args, Used> extends true
    ? Refused
    : Before extends Progress
      ? [UsedTwiceIn<Args, MaxDepth> | (Used & Before['used'])] extends [never]
        ? Key extends SubscribingName
          ? TracedSubscription<
              Owner,
              MethodAt<Owner, Key>,
              Args,
              PossibleParams<Args, Args[0] extends PropertyKey ? Params : ParamsOf<MethodAt<Owner, Key>>, MaxDepth>,
              Before
            >
          : TracedAgainst<
              MethodAt<Owner, Key>,
              Args,
              ChosenByName<
                MethodAt<Owner, Key>,
                Args,
                PossibleParams<Args, Key extends 'emit' ? EmittedParams<Owner, Args, Params> : Params, MaxDepth>
              >,
              Before
            >
        : Mistake<`captor c[${(UsedTwiceIn<Args, MaxDepth> | (Used & Before['used'])) & number}] is used twice`>
      : Before;

/**
 * Whether an argument already has its own compile error. In that case the compiler has inferred the constraint in place
 * of the arguments, or `containing` has returned a captor with no index.
 */
type WasRefused<Args extends readonly unknown[], Used> = [Used] extends [never]
  ? Args extends readonly []
    ? false
    : IsInChain<Args[0]>
  : number extends Used
    ? true
    : false;

type TracedSubscription<Emitter, Method, Args extends readonly unknown[], Params, Before extends Progress> =
  IsUnknownEvent<Args[0], Emitter, Method> extends true
    ? Mistake<`the target has no event named ${Args[0] & (string | number)}`>
    : TracedAgainst<Method, Args, WithHandler<Params, Args, Emitter, Method>, Before>;

type TracedAgainst<
  Method,
  Args,
  Params,
  Before extends Progress,
  Caught extends AnyCatch = Catches<Args, Params, 'arguments', MaxDepth>,
> = [Params] extends [never]
  ? IsReported<Method, Args> extends true
    ? Refused
    : Mistake<'no call can match this pattern: check its literals and property names; if the call is right, state the types with capture<[…]>(n)'>
  : ([WronglyNarrowed<Caught>] extends [never] ? true : AcceptsNarrowed<Method, Args, Params>) extends true
    ? Progress<Before['used'] | UsedIn<Args, MaxDepth>, Before['caught'] | Caught, Before['written'] | Args>
    : Mistake<`c[${WronglyNarrowed<Caught>}].as<…>() can only narrow the type of its parameter`>;

/** Whether the compiler has found a misspelt property itself, so that a second error would only be in the way. */
type IsReported<Method, Args, Params extends readonly unknown[] = ParamsOf<Method>> = [
  UnknownKeys<Args, Params, MaxDepth>,
] extends [never]
  ? false
  : IsPlain<NonNullable<Method>, Params>;

// What a call returns

declare const values: unique symbol;

/**
 * What a correct declaration returns. It exists only for the compiler, and carries the types of the captured values.
 */
export interface DeclaredCall<Values = unknown> {
  readonly [values]: Values;
}

/** The verdict on a path that ends here: its values in the order of the captors, or a `Mistake`. */
export type Verdict<List, After> = After extends Progress
  ? [List[keyof List & `${number}`]] extends [After['used']]
    ? DeclaredCall<InOrder<List, ValuesByIndex<After['caught']>>>
    : 0 extends 1 & After['written']
      ? DeclaredCall<AfterMistake[]>
      : Mistake<`captor c[${Exclude<List[keyof List & `${number}`], After['used']> & number}] is never used${UnusedHint<After['written']>}`>
  : After extends Refused
    ? DeclaredCall<AfterMistake[]>
    : After;

/** A captor whose place has no known type holds `unknown`. */
type InOrder<List, Values> = { [Index in keyof List]: (Values & Record<string, unknown>)[Index & string] };

type UnusedHint<Args> = true extends (Args extends unknown ? HasForeignMatcher<Args, MaxDepth> : never)
  ? ": a captor inside a runner's matcher cannot be seen, so use containing(…)"
  : true extends (Args extends unknown ? HasInstance<Args, MaxDepth> : never)
    ? ': if it is inside a command or a condition, state the types with capture<[…]>(n)'
    : '';

/** If `Single`, a method without overloads, returns nothing to go on from, a `Mistake` stands alone for a shorter error. */
type Next<Owner, Key, Args, Count extends number, After, Single, Judgement = Verdict<Indices<Count>, After>> = (
  Judgement extends DeclaredCall ? false : ReturnsNoObject<Single>
) extends true
  ? Judgement
  : Step<Judgement, ResultTwin<Owner, Key, Args, Count, After>>;

type ReturnsNoObject<Method> = [NonNullable<Method>] extends [(...args: never) => infer Result]
  ? Top extends Result
    ? false
    : [Extract<Result, object>] extends [never]
      ? true
      : false
  : false;

/** The verdict on a path that ends here, and the twin from which a path can go on. */
export type Step<Judgement, Result extends object> = Judgement & Inheriting<Result>;

/**
 * The twin of a call's result. It is an interface, because the compiler works out the base of an interface only when a
 * member is read. So a path that ends here costs the same whatever the method returns.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- see above
export interface ResultTwin<
  in out Owner,
  in out Key,
  in out Args,
  in out Count extends number,
  in out After,
> extends Inheriting<TwinOfValue<ResultOf<MethodAt<Owner, Key>, Args>, Count, After> & object> {}

/** The members of an awaited value are here too, so that the error for them can say what to write. */
type TwinOfValue<Value, Count extends number, Before, Own = AsOneObject<Value>> = Top extends Value
  ? Members<Anything, Count, Before>
  : ([Extract<Value, Callable>] extends [never] ? unknown : Declare<Extract<Value, Callable>, Itself, Count, Before>) &
      DeclareNew<Value, Count, Before> &
      Members<Without<Own, PromiseMethod>, Count, Before> &
      ([Extract<Value, { then: Callable }>] extends [never]
        ? unknown
        : Members<Without<AsOneObject<Awaited<Value>>, keyof Own>, Count, OnAwaitedValue>);

/** Unlike `Omit`, this keeps the named members beside an index signature. */
type Without<Value, Keys> = [keyof Value & Keys] extends [never]
  ? Value
  : { [Key in keyof Value as Exclude<Key, Keys>]: Value[Key] };

type PromiseMethod = 'then' | 'catch' | 'finally';

/** `infer` keeps this type's name out of the error, so that its first line shows the sentence. */
type OnAwaitedValue =
  Mistake<'a path cannot go through a promise: end it at the call that returns the promise, and make a second chain for the awaited value'> extends infer Sentence
    ? Sentence
    : never;

/** If a result may be one of several objects, a path can go on with a member of any of them. */
type AsOneObject<Result, Objects = Extract<Result, object>> = Top extends Result
  ? Anything
  : [Objects] extends [never]
    ? object
    : true extends IsUnion<Objects>
      ? {
          [Name in Objects extends unknown ? keyof Objects : never]: Objects extends unknown
            ? Objects[Name & keyof Objects]
            : never;
        }
      : Objects;

// The declaration

/**
 * The verdict and the last call of what a declaration returns. They are read from the arguments of `Step`, inside an
 * object. Any other way would make the compiler list the step's members. Without the constraint on the verdict, the compiler
 * would decide this condition before it knows `Result`, if `strictNullChecks` is off.
 */
type Ending<Result> = { result: Result } extends {
  result: Step<
    infer Judgement extends object,
    ResultTwin<infer Owner, infer Key, infer Args, infer _Count, infer _After>
  >;
}
  ? [verdict: Judgement, call: Judgement extends DeclaredCall ? [Owner, Key, Args] : unknown]
  : [verdict: Result, call: unknown];

/** `Name` is `never` until the argument is typed, and an editor then shows the names to choose from. */
export type NameOrChoices<Target, Name> = [Name] extends [never] ? MethodNames<NonNullable<Target>> : Name;

/** The callback of a chain that already has an error. An editor can complete it, and its arguments are not checked. */
export type UncheckedDeclaration<Target> = (
  target: Record<keyof MethodsOf<Target, 1>, AfterMistake> &
    ([Extract<Target, Callable>] extends [never] ? unknown : (...args: Untyped[]) => Untyped),
  captors: Captors<32>,
) => unknown;

/**
 * The callback of `call`. If the callback's `Result` is not a declared call, this type carries the reason.
 * Every branch gives `l` and `c` their types, so that an editor can complete a callback that is still being typed.
 */
export type Declaration<Target, Count extends number, Result> = [IsAcceptable<Ending<Result>[0]>] extends [true]
  ? (target: Twin<Target, Count>, captors: Captors<Count>) => Result
  : [Result] extends [Mistake<string>]
    ? (target: Twin<Target, Count>, captors: Captors<Count>) => Valid
    : Mistake<WrongResult<Result>> & ((target: Twin<Target, Count>, captors: Captors<Count>) => unknown);

/**
 * `unknown` is the result until the compiler has read the callback. The brackets matter: an unfinished callback
 * returns the compiler's error type, which turns a condition without brackets into `any`.
 */
type IsAcceptable<Result> = [Top] extends [Result] ? true : [Result] extends [DeclaredCall] ? true : false;

type WrongResult<Result> = [Result] extends [Promise<unknown>]
  ? 'remove async: the callback must return its call, as in (l, c) => l.save(c[0])'
  : [Result] extends [object]
    ? 'the callback must return its call, and not a property: end the path with a call, as in l.users.save(c[0])'
    : 'the callback must return its call, as in (l, c) => l.moved(c[0])';

/** `DeclaredCall<[string]>` → `[string]`. After a compile error in the callback, only the constraint is inferred. */
export type ValuesOf<Result> = [Ending<Result>[0]] extends [DeclaredCall<infer Values extends readonly unknown[]>]
  ? readonly unknown[] extends Values
    ? AfterMistake[]
    : Values
  : AfterMistake[];

/** The owner, the name and the arguments of a declaration's last call. They are unknown if it has an error. */
export type LastCallOf<Result> = Ending<Result>[1];
