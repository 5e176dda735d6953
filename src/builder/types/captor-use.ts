import type { Container, Deeper, Depth, KeysIn, KindOf, ShapeOf } from '../../pattern/types/pattern-parts.js';
import type { CaptorSlot } from '../../pattern/types/pattern-types.js';

/** The captors anywhere in a pattern: `{ id: Captor<0>, at: [Captor<2>] }` → `0 | 2` */
export type Used<Pattern, Levels extends Depth> =
  KindOf<Pattern> extends 'captor'
    ? Pattern extends CaptorSlot<infer Index>
      ? Index
      : never
    : KindOf<Pattern> extends Container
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
      | (KindOf<Shape[Key]> extends Container ? UsedTwiceIn<ShapeOf<Shape[Key]>, Deeper<Levels>> : never)
  : never;
