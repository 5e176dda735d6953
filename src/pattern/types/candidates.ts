import type { KeysOf } from './matcher-types.js';
import type { Deeper, Depth, KeysIn, KindOf, ShapeOf } from './pattern-parts.js';

export type Primitive = string | number | bigint | boolean | symbol | null | undefined;

/** What is found under a key of a value that a pattern of this kind has matched. */
export type ChildOf<Value, Key, Kind> = unknown extends Value
  ? Value
  : Key extends keyof Value
    ? // An object literal also matches where an index signature has nothing under the key.
      Value[Key] | (Kind extends 'object' ? (Value extends { [K in Key]: unknown } ? never : undefined) : never)
    : Value extends readonly unknown[]
      ? number extends Value['length']
        ? // A rest argument may be left out, where an array must have the pattern's length.
          ElementAt<Value, Key> | (Kind extends 'arguments' ? undefined : never)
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
  ? CandidatesByKind<Pattern, KindOf<Pattern>, Value, Levels>
  : never;

type CandidatesByKind<Pattern, Kind, Value, Levels extends Depth> = unknown extends Value
  ? Value
  : Levels extends 0
    ? Value
    : Kind extends 'captor' | 'matcher'
      ? Value
      : Kind extends 'value'
        ? Overlap<Pattern, Value>
        : Kind extends 'array'
          ? ArrayCandidates<Pattern, Exclude<Value, Primitive>, Deeper<Levels>>
          : keyof ShapeOf<Pattern> extends KeysOf<Value>
            ? ObjectCandidates<ShapeOf<Pattern>, Exclude<Value, Primitive>, Kind, Deeper<Levels>>
            : // An index signature in the pattern names no key.
              string extends keyof ShapeOf<Pattern>
              ? Value
              : never;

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

type ObjectCandidates<Shape, Value, Kind, Levels extends Depth> = Value extends unknown
  ? [Kind extends 'partial' ? Exclude<keyof Shape, KeysOf<Value>> : Unlisted<Shape, Value>] extends [never]
    ? IfChildrenFit<Shape, Value, Kind, Levels>
    : never
  : never;

/** The data that a value always has and a whole-object pattern leaves out. Methods are not compared. */
type Unlisted<Shape, Value, Key = Exclude<keyof Value, keyof Shape>> = Key extends keyof Value
  ? Value extends { [K in Key]: Exclude<Primitive, undefined> }
    ? string extends Key
      ? never
      : Key
    : never
  : never;

type IfChildrenFit<Shape, Value, Kind, Levels extends Depth> = [Misfits<Shape, Value, Kind, Levels>] extends [never]
  ? Value
  : never;

type Misfits<Shape, Value, Kind, Levels extends Depth, Key = LiteralKeys<Shape>> = Key extends keyof Shape
  ? CanMatch<Shape[Key], ChildOf<Value, Key, Kind>, Levels> extends true
    ? never
    : Key
  : never;

/** A plain value of the type can, though it may have more properties than the type lists. */
type CanMatch<Pattern, Value, Levels extends Depth> = [Extract<Pattern, Value>] extends [never]
  ? [Candidates<Pattern, Value, Levels>] extends [never]
    ? false
    : true
  : true;

/** The keys that can rule a value out: `['tick', Captor<0>, any]` → `'0'` */
type LiteralKeys<Shape, Key = KeysIn<Shape>> = Key extends keyof Shape
  ? KindOf<Shape[Key]> extends 'captor' | 'matcher'
    ? never
    : Key
  : never;
