// These keys exist for the compiler only.
import type { Mistake, Top } from './basics.js';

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

/**
 * Marks `any<Type>()`, and a `matching` that was made outside a call, so that it is not taken for a literal. It is no
 * interface, because the marked type would then not fit a parameter that has an index signature.
 */
export type Tested = { readonly [tested]: true };

/** What a chain accepts where a `Value` goes: a literal, a captor or a matcher. */
export type PatternFor<Value> = LiteralFor<Value> | CaptorSlot | Position<Value>;

/** A pattern for each element or property: `[string]` → `[PatternFor<string>]` */
export type PatternsFor<Values> = { [Key in keyof Values]: PatternFor<Values[Key]> };

/** The same for a call, which may leave out its last arguments: `[string]` → `[PatternFor<string>?]` */
export type ArgumentPatterns<Params> = { [Key in keyof Params]?: PatternFor<Params[Key]> | undefined };

/** The value itself, or an object or array of its shape with patterns inside. */
type LiteralFor<Value> = Top extends Value
  ? // This is every value. `unknown` itself would absorb the other members of `PatternFor`.
    NonNullable<unknown> | null | undefined
  : Value extends (...args: never) => unknown
    ? Value
    : Value extends readonly unknown[]
      ? // If `Value` stood here too, the compiler would explain a misspelt property by it, and blame a captor beside that property.
        PartialMatch | (Value[number][] extends Value ? readonly PatternFor<Value[number]>[] : TupleFor<Value>)
      : Value extends object
        ? Value | PartialMatch | PatternsFor<Value>
        : Value;

/**
 * This maps the tuple as an object. A mapped tuple type is expanded at once, and that never ends if the tuple contains
 * itself.
 */
type TupleFor<Tuple extends readonly unknown[]> = readonly unknown[] &
  Pick<Tuple, 'length'> & { readonly [Key in keyof Tuple as Key & `${number}`]: PatternFor<Tuple[Key]> };

/** What one part of a pattern is: `Captor<0>` → `'captor'`, `{ id: 1 }` → `'object'`, `Date` → `'value'`. */
export type FormOf<Pattern> = 0 extends 1 & Pattern
  ? 'matcher' // a runner's matcher is `any`
  : [Pattern] extends [Tested]
    ? 'matcher' // and ours are `never`, which lands here too
    : [Pattern] extends [CaptorSlot]
      ? 'captor'
      : [Pattern] extends [PartialMatch]
        ? 'partial'
        : [Pattern] extends [readonly unknown[]]
          ? 'array'
          : // True of object literals, and false of classes and interfaces, which can be huge and hold no captor.
            [Pattern] extends [Record<string, unknown>]
            ? 'object'
            : 'value';

/** The forms that hold further patterns. */
export type Container = 'partial' | 'array' | 'object';

/** What holds a container's children: `PartialMatch<{ id: 1 }>` → `{ id: 1 }` */
export type ShapeOf<Pattern> = Pattern extends PartialMatch<infer Shape> ? Shape : Pattern;

/** The keys that were written: `[a, b]` → `'0' | '1'`, `{ id: a }` → `'id'` */
export type KeysIn<Shape> = Shape extends readonly unknown[] ? keyof Shape & `${number}` : keyof Shape;

/** How many more levels a type may descend. Without a limit, a literal of a recursive type would be walked for ever. */
export type Depth = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;

export type MaxDepth = 8;

/** `3` → `2` */
export type Deeper<Levels extends Depth> = [0, 0, 1, 2, 3, 4, 5, 6, 7][Levels];

// How `matching` and `containing` take their types from the place where they are written.

/**
 * Whether a matcher is written inside a chain. `Place` is the type that is expected where the matcher stands. In a
 * factory that is the plain type of a parameter, and outside a call it is `never`.
 */
export type IsInChain<Place> = 0 extends 1 & Place
  ? false
  : [Extract<Place, Position<unknown>>] extends [never]
    ? false
    : true;

/** The type of the value that a matcher will see: `PatternFor<string>` → `string`, and `string` → `string`. */
export type SubjectAt<Place> =
  IsInChain<Place> extends true ? ValueAt<Extract<Place, Position<unknown>>> : 0 extends 1 & Place ? Place & {} : Place;

/**
 * The type of `matching(…)`. Inside a call it is a type that the parameter accepts. Outside a call it is accepted
 * wherever the predicate's parameter type is expected.
 */
export type MatchingResult<Place, Predicate> = [Place] extends [never]
  ? Predicate extends (value: infer Value) => unknown
    ? Top extends Value
      ? never
      : Value & Tested
    : never
  : IsInChain<Place> extends true
    ? never
    : Place & Tested;

/**
 * The argument of `containing`: any of the object's properties, each as a pattern. The first member is a distributive
 * conditional type for the sake of TypeScript 5.4. That version asks while `Place` is still generic, and cannot yet
 * resolve the second member.
 */
export type ShapeAt<Place> =
  | (Place extends Position<infer Subject> ? ShapeFor<Subject> : never)
  | (IsInChain<Place> extends true ? never : ShapeFor<SubjectAt<Place>>);

type ShapeFor<Subject> = Top extends Subject
  ? object
  : [Extract<Subject, object>] extends [never]
    ? object // and `KnownKeys` refuses every key
    : SomeOf<Extract<Subject, object>>;

type SomeOf<Subject> = Subject extends unknown
  ? [keyof Subject] extends [never]
    ? object
    : OptionalPatterns<Subject, keyof Subject>
  : never;

/** `Keys extends keyof Subject` links each key to the real property, so that an editor can find it and rename it. */
type OptionalPatterns<Subject, Keys extends keyof Subject> = {
  readonly [Key in Keys]?: PatternFor<Subject[Key]> | Inherited<Key>;
};

/**
 * Every object literal inherits `valueOf` and similar methods. They must not conflict with a type that declares its
 * own.
 */
// eslint-disable-next-line @typescript-eslint/no-wrapper-object-types -- the members of that very interface
type Inherited<Key> = Object[Key & keyof Object];

/** Refuses a misspelt property, which inference alone would let through. */
export type KnownKeys<Shape, Place> = [Place] extends [never]
  ? unknown
  : NoneOf<Exclude<keyof Shape, KeysOf<SubjectAt<Place>>>>;

/**
 * Gives an error at each unknown key. It also gives one for the whole shape, because `any()` is accepted even in place
 * of a `Mistake`.
 */
type NoneOf<Keys extends PropertyKey> = [Keys] extends [never]
  ? unknown
  : { readonly [Key in Keys]: Mistake<NoProperty<Key>> } & Mistake<NoProperty<Keys>>;

type NoProperty<Key> = `the argument has no property ${Key extends string | number ? Key : 'under this symbol'}`;

/** The keys of all the objects in a union. A type that declares no keys may have any key. */
export type KeysOf<Value> = Top extends Value
  ? PropertyKey
  : Value extends object
    ? [keyof Value] extends [never]
      ? PropertyKey
      : keyof Value
    : never;

/**
 * The type of `containing(…)`. A chain reads the shape from this type. A factory needs the plain type of its parameter
 * instead, and so does a chain with stated types. The place is unknown outside a call, and also where a generic method
 * is still inferring that place, as Prisma's do. There the shape itself has to pass for the value.
 */
export type ContainingResult<Place, Shape> = [Place] extends [never]
  ? PartialMatch<Shape> & Shape
  : IsInChain<Place> extends true
    ? WasRefused<Place, Shape> extends true
      ? CaptorSlot // with no index, which tells the chain that the error is reported already
      : PartialMatch<Shape>
    : Place;

/** Whether the shape has a compile error. In that case the compiler has inferred the constraint in its place. */
type WasRefused<Place, Shape> = [keyof Shape] extends [never]
  ? false
  : [ShapeAt<Place>] extends [Shape]
    ? true
    : keyof Shape extends KeysOf<SubjectAt<Place>>
      ? false
      : true;

export type Primitive = string | number | bigint | boolean | symbol | null | undefined;

/** The type under one key of a value, given that a pattern of this form has matched the value. */
export type ChildOf<Value, Key, Form> = Top extends Value
  ? Value
  : Key extends keyof Value
    ? // An object literal also matches where an index signature has nothing under the key.
      Value[Key] | (Form extends 'object' ? (Value extends { [K in Key]: unknown } ? never : undefined) : never)
    : Value extends readonly unknown[]
      ? number extends Value['length']
        ? // A rest argument may be left out, where an array must have the pattern's length.
          ElementAt<Value, Key> | (Form extends 'arguments' ? undefined : never)
        : undefined
      : [keyof Value] extends [never]
        ? unknown
        : undefined;

type ElementAt<List extends readonly unknown[], Key> = Key extends `${infer Index extends number}`
  ? List[Index]
  : undefined;

/** The argument at each of a list's positions: `[_, _]`, `[string] | [Date, 1]` → `[string | Date, undefined | 1]` */
export type ArgumentsAt<List extends readonly unknown[], Params> = {
  -readonly [Key in keyof List]: Params extends unknown ? ChildOf<Params, Key, 'arguments'> : never;
};

/** The signatures that a pattern's literals leave possible: `['tick', c]`, `['tick', N] | ['line', S]` → `['tick', N]` */
export type PossibleParams<Args, Params, Levels extends Depth> = [LiteralKeys<Args>] extends [never]
  ? Params
  : Params extends unknown
    ? IfChildrenFit<Args, Params, 'arguments', Levels>
    : never;

/** The members of a union that a pattern could match at run time: `{ kind: 'cat' }`, `Cat | Dog` → `Cat` */
export type Candidates<Pattern, Value, Levels extends Depth> = Pattern extends unknown
  ? CandidatesByForm<Pattern, FormOf<Pattern>, Value, Levels>
  : never;

type CandidatesByForm<Pattern, Form, Value, Levels extends Depth> = Top extends Value
  ? Value
  : Levels extends 0
    ? Value
    : Form extends 'captor' | 'matcher'
      ? Value
      : Form extends 'value'
        ? Overlap<Pattern, Value>
        : Form extends 'array'
          ? ArrayCandidates<Pattern, Exclude<Value, Primitive>, Deeper<Levels>>
          : keyof ShapeOf<Pattern> extends KeysOf<Value>
            ? ObjectCandidates<
                ShapeOf<Pattern>,
                ObjectsIn<Exclude<Value, Primitive>, keyof ShapeOf<Pattern>>,
                Form,
                Deeper<Levels>
              >
            : // An index signature in the pattern names no key.
              string extends keyof ShapeOf<Pattern>
              ? Value
              : never;

/** A callback could have any property. But beside an object type that lists the keys, the pattern means that object. */
type ObjectsIn<Value, Keys> = [Value] extends [Exclude<Value, (...args: never) => unknown>]
  ? Value
  : [Keys] extends [KeysOf<Exclude<Value, (...args: never) => unknown>>]
    ? Value extends (...args: never) => unknown
      ? [keyof Value] extends [never]
        ? never
        : Value
      : Value
    : Value;

/** Equality looks at contents and not at classes, so any two object types may overlap. */
type Overlap<Literal, Value> = Literal extends Primitive
  ? Extract<Value, Primitive> & Literal
  : Exclude<Value, Primitive> | Extract<Value, Literal>;

type ArrayCandidates<Pattern, Value, Levels extends Depth> = Value extends readonly unknown[]
  ? [Pattern[keyof Pattern & 'length'] & Value['length']] extends [never]
    ? never
    : IfChildrenFit<Pattern, Value, 'array', Levels>
  : never[] extends Value
    ? unknown // `object`, `Iterable<T>`: it may be an array, of who knows what
    : never;

type ObjectCandidates<Shape, Value, Form, Levels extends Depth> = Value extends unknown
  ? [Form extends 'partial' ? Exclude<keyof Shape, KeysOf<Value>> : Unlisted<Shape, Value>] extends [never]
    ? IfChildrenFit<Shape, Value, Form, Levels>
    : never
  : never;

/**
 * The required data properties of a value that an object pattern leaves out. Methods do not count, because they are not
 * compared.
 */
type Unlisted<Shape, Value, Key = Exclude<keyof Value, keyof Shape>> = Key extends keyof Value
  ? Value extends { [K in Key]: Exclude<Primitive, undefined> }
    ? // eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- an object with no key
      Record<never, never> extends Record<Key, 0>
      ? never // An index signature requires no key.
      : Key
    : never
  : never;

type IfChildrenFit<Shape, Value, Form, Levels extends Depth> = [Misfits<Shape, Value, Form, Levels>] extends [never]
  ? Value
  : never;

type Misfits<Shape, Value, Form, Levels extends Depth, Key = LiteralKeys<Shape>> = Key extends keyof Shape
  ? CanMatch<Shape[Key], ChildOf<Value, Key, Form>, Levels> extends true
    ? never
    : Key
  : never;

/**
 * Whether a pattern can match a value of this type. A plain value of that type always can, even if it has more
 * properties than the type declares.
 */
type CanMatch<Pattern, Value, Levels extends Depth> = [Extract<Pattern, Value>] extends [never]
  ? [Candidates<Pattern, Value, Levels>] extends [never]
    ? false
    : true
  : true;

/** The keys of the object literals in a pattern that the value's type lacks, at any depth. */
export type UnknownKeys<Shape, Value, Levels extends Depth, Key = KeysIn<Shape>> = Levels extends 0
  ? never
  : Key extends keyof Shape
    ? UnknownKeysAt<Shape[Key], Value extends object ? ChildOf<Value, Key, 'partial'> : never, Levels>
    : never;

type UnknownKeysAt<Pattern, Value, Levels extends Depth> =
  FormOf<Pattern> extends Container
    ? [KeysOf<Value>] extends [never]
      ? never
      : | (FormOf<Pattern> extends 'object' ? Exclude<keyof Pattern, KeysOf<Value>> : never)
        | UnknownKeys<ShapeOf<Pattern>, Value, Deeper<Levels>>
    : never;

/** The keys that can rule a value out: `['tick', Captor<0>, any]` → `'0'` */
type LiteralKeys<Shape, Key = KeysIn<Shape>> = Key extends keyof Shape
  ? FormOf<Shape[Key]> extends 'captor' | 'matcher'
    ? never
    : Key
  : never;
