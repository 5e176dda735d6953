// The types of captors, and how to find each captor in a pattern together with the type of the value that it captures.
import type { Range } from 'ts-toolbelt/out/Number/Range.js';
import type { Sub } from 'ts-toolbelt/out/Number/Sub.js';
import type { Mistake, Or, Untyped, Valid } from './basics.js';
import type {
  Candidates,
  CaptorSlot,
  ChildOf,
  Container,
  Deeper,
  Depth,
  FormOf,
  KeysIn,
  MaxDepth,
  PartialMatch,
  Primitive,
  ShapeOf,
} from './patterns.js';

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

// prettier-ignore
type CaptorCount =
  | 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 | 16
  | 17 | 18 | 19 | 20 | 21 | 22 | 23 | 24 | 25 | 26 | 27 | 28 | 29 | 30 | 31 | 32;

/**
 * This is a lookup table, because the compiler runs out of stack when it compares `Sub` of a count that is still
 * generic.
 */
type IndexLists = { [Count in CaptorCount]: Count extends 0 ? [] : Range<0, Sub<Count, 1>> };

/** `2` → `readonly [Captor<0>, Captor<1>]` */
export type Captors<Count extends number> = CaptorsAt<Indices<Count>>;

type CaptorsAt<List> = { readonly [Key in keyof List]: Captor<List[Key]> };

/**
 * A count that is one literal from 0 to 32 stays as it is. Any other count becomes the reason why it cannot be used.
 * `Count` is `never` until the argument is typed, and an editor then shows `number`.
 */
export type CheckedCount<Count, Whole = Count> = [Whole] extends [never] ? number : CountOrMistake<Count, Whole>;

type CountOrMistake<Count, Whole> = number extends Count
  ? Mistake<'the number of captors must be a literal, as in capture(2); to state a type, write capture<[number]>(1)'>
  : Count extends CaptorCount
    ? [Whole] extends [Count]
      ? Count
      : Mistake<'the number of captors must be a literal, as in capture(2)'>
    : Mistake<'the number of captors must be an integer from 0 to 32'>;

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
    ? // Only `never` refuses `any`. A captor always holds some value, so `unknown` is the honest type then.
      { value: Untyped } extends { value: Value }
      ? Catch<Index, Value>
      : Catch<Index, unknown>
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

/**
 * Whether the real method accepts the types that `.as<U>()` names. A generic method may accept a type that is not
 * assignable to its parameter's constraint, as `S3Client.send` accepts a `PutObjectCommand`.
 * The second test rules out a method that would accept any type at all in those places.
 */
export type AcceptsNarrowed<Method, Args, Params> =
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

/** Whether a pattern has a runner's matcher, whose type is `any`. */
export type HasForeignMatcher<Pattern, Levels extends Depth> = 0 extends 1 & Pattern
  ? true
  : Levels extends 0
    ? never
    : FormOf<Pattern> extends Container
      ? ForeignMatchersIn<ShapeOf<Pattern>, Deeper<Levels>>
      : never;

type ForeignMatchersIn<Shape, Levels extends Depth, Key = KeysIn<Shape>> = Key extends keyof Shape
  ? HasForeignMatcher<Shape[Key], Levels>
  : never;

/** Whether a pattern has an object that is no literal, such as a command or a condition. No captor can be seen in there. */
export type HasInstance<Pattern, Levels extends Depth> = Levels extends 0
  ? never
  : FormOf<Pattern> extends Container
    ? InstancesIn<ShapeOf<Pattern>, Deeper<Levels>>
    : [FormOf<Pattern>, [Pattern] extends [Primitive] ? 'primitive' : 'object'] extends ['value', 'object']
      ? true
      : never;

type InstancesIn<Shape, Levels extends Depth, Key = KeysIn<Shape>> = Key extends keyof Shape
  ? HasInstance<Shape[Key], Levels>
  : never;
