import type { Candidates, ChildOf } from '../../pattern/types/candidates.js';
import type { Deeper, Depth, KeysIn, KindOf, ShapeOf } from '../../pattern/types/pattern-parts.js';
import type { CaptorSlot } from '../../pattern/types/pattern-types.js';
import type { Used } from './captor-use.js';

/** One place where a captor may be filled. `Declared` is the place's own type, if `.as<Value>()` has replaced it. */
export interface Catch<Index, Value, Declared = never> {
  index: `${Index & number}`;
  value: Value;
  declared: Declared;
}

export type AnyCatch = Record<'index', string> & Record<'value' | 'declared', unknown>;

/** What each captor in a shape meets: `[c0, { id: c1 }]`, `[string, { id: Date }]` → `Catch<0, string> | Catch<1, Date>` */
export type Catches<Shape, Value, Kind, Levels extends Depth, Key = KeysIn<Shape>> = Value extends unknown
  ? Key extends keyof Shape
    ? CatchesAt<Shape[Key], ChildOf<Value, Key, Kind>, Levels>
    : never
  : never;

type CatchesAt<Pattern, Value, Levels extends Depth, Index = Used<Pattern, Levels>> = [Index] extends [never]
  ? never
  : Pattern extends CaptorSlot<unknown, []>
    ? Catch<Index, Value>
    : Pattern extends CaptorSlot<unknown, [infer Narrowed]>
      ? Catch<Index, Narrowed, Value>
      : Catches<ShapeOf<Pattern>, Candidates<Pattern, Value, Levels>, KindOf<Pattern>, Deeper<Levels>>;

/** Each captor's type, over all its places: `Catch<0, string> | Catch<0, Date>` → `{ '0': string | Date }` */
export type ValuesByIndex<Caught extends AnyCatch> = { [Place in Caught as Place['index']]: Place['value'] };

/** The captors whose `.as<U>()` names a type that none of their places can hold. */
export type WronglyNarrowed<Caught extends AnyCatch, All extends AnyCatch = Caught> = Caught extends { declared: never }
  ? never
  : [Caught['value']] extends [Extract<All, { index: Caught['index'] }>['declared']]
    ? never
    : Caught['index'];
