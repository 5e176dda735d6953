// How `matching` and `containing` take their types from the place where they are written.
import type { Mistake } from '../../errors/mistake.js';
import type { CaptorSlot, PartialMatch, PatternFor, Position, Tested, ValueAt } from './pattern-types.js';

/** Whether a matcher's place is in a chain. In a factory it is a plain parameter, and outside a call it is `never`. */
export type IsInChain<Place> = 0 extends 1 & Place
  ? false
  : [Extract<Place, Position<unknown>>] extends [never]
    ? false
    : true;

/** The type of the value that a matcher will see: `PatternFor<string>` → `string`, and `string` → `string`. */
export type SubjectAt<Place> =
  IsInChain<Place> extends true ? ValueAt<Extract<Place, Position<unknown>>> : 0 extends 1 & Place ? Place & {} : Place;

/** Something that the place accepts. Outside a call, something that fits wherever the predicate does. */
export type MatchingResult<Place, Predicate> = [Place] extends [never]
  ? Predicate extends (value: infer Value) => unknown
    ? unknown extends Value
      ? never
      : Value & Tested
    : never
  : IsInChain<Place> extends true
    ? never
    : Place & Tested;

/**
 * Any of the subject's properties, each as a pattern. The first half distributes, because TypeScript 5.4
 * asks while the place still holds the chain's own type parameter, and would find no answer in the second.
 */
export type ShapeAt<Place> =
  | (Place extends Position<infer Subject> ? ShapeFor<Subject> : never)
  | (IsInChain<Place> extends true ? never : ShapeFor<SubjectAt<Place>>);

type ShapeFor<Subject> = unknown extends Subject
  ? object
  : [Extract<Subject, object>] extends [never]
    ? object // and `KnownKeys` refuses every key
    : SomeOf<Extract<Subject, object>>;

type SomeOf<Subject> = Subject extends unknown
  ? [keyof Subject] extends [never]
    ? object
    : { readonly [Key in keyof Subject & PropertyKey]?: PatternFor<Subject[Key]> }
  : never;

/** Refuses a misspelt property, which inference alone would let through. */
export type KnownKeys<Shape, Place> = [Place] extends [never]
  ? unknown
  : NoneOf<Exclude<keyof Shape, KeysOf<SubjectAt<Place>>>>;

/** An error at each such key, and one for the whole shape, since `any()` passes even for a `Mistake`. */
type NoneOf<Keys extends PropertyKey> = [Keys] extends [never]
  ? unknown
  : { readonly [Key in Keys]: Mistake<NoProperty<Key>> } & Mistake<NoProperty<Keys>>;

type NoProperty<Key> = `the argument has no property ${Key extends string | number ? Key : 'under this symbol'}`;

/** The keys of any object in a union. A type that lists none may have any. */
export type KeysOf<Value> = unknown extends Value
  ? PropertyKey
  : Value extends object
    ? [keyof Value] extends [never]
      ? PropertyKey
      : keyof Value
    : never;

/** A chain reads the shape from the result. A factory needs the plain type of its parameter. */
export type ContainingResult<Place, Shape> = [Place] extends [never]
  ? PartialMatch<Shape>
  : IsInChain<Place> extends true
    ? WasRefused<Place, Shape> extends true
      ? CaptorSlot // with no index, which tells the chain that the error is reported already
      : PartialMatch<Shape>
    : Place;

/** For a shape that does not fit, the compiler infers the constraint. */
type WasRefused<Place, Shape> = [keyof Shape] extends [never]
  ? false
  : [ShapeAt<Place>] extends [Shape]
    ? true
    : keyof Shape extends KeysOf<SubjectAt<Place>>
      ? false
      : true;
