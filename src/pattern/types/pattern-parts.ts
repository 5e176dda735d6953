import type { CaptorSlot, PartialMatch, Tested } from './pattern-types.js';

/** What one part of a pattern is: `Captor<0>` → `'captor'`, `{ id: 1 }` → `'object'`, `Date` → `'value'`. */
export type KindOf<Pattern> = 0 extends 1 & Pattern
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

/** The kinds that hold further patterns. */
export type Container = 'partial' | 'array' | 'object';

/** What holds a container's children: `PartialMatch<{ id: 1 }>` → `{ id: 1 }` */
export type ShapeOf<Pattern> = Pattern extends PartialMatch<infer Shape> ? Shape : Pattern;

/** The keys that were written: `[a, b]` → `'0' | '1'`, `{ id: a }` → `'id'` */
export type KeysIn<Shape> = Shape extends readonly unknown[] ? keyof Shape & `${number}` : keyof Shape;

/** How many more levels a walk may descend. A literal of a recursive type would otherwise have no bottom. */
export type Depth = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;

export type MaxDepth = 8;

/** `3` → `2` */
export type Deeper<Levels extends Depth> = [0, 0, 1, 2, 3, 4, 5, 6, 7][Levels];
