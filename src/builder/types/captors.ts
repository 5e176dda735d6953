import type { Range } from 'ts-toolbelt/out/Number/Range.js';
import type { Sub } from 'ts-toolbelt/out/Number/Sub.js';
import type { Mistake } from '../../errors/mistake.js';
import type { CaptorSlot } from '../../pattern/types/pattern-types.js';

/** `c[Index]` in a chain. Its value takes the type of the place where it is passed. */
export interface Captor<Index> extends CaptorSlot<Index, []> {
  /** The same as passing the captor itself. */
  capture(): CaptorSlot<Index, []>;

  /**
   * Narrows the value's type where the signature is too wide. Like a cast, it checks nothing at run time.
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

/** A table, because the compiler runs out of stack when it compares `Sub` of a count that is still generic. */
type IndexLists = { [Count in CaptorCount]: Range<0, Sub<Count, 1>> };

/** `2` → `readonly [Captor<0>, Captor<1>]` */
export type Captors<Count extends number> = CaptorsAt<Indices<Count>>;

type CaptorsAt<List> = { readonly [Key in keyof List]: Captor<List[Key]> };

/** A count that is one literal from 1 to 32 stays as it is. Any other becomes the reason why it cannot be used. */
export type CheckedCount<Count, Whole = Count> = number extends Count
  ? Mistake<'the number of captors must be a literal, as in capture(2)'>
  : Count extends CaptorCount
    ? [Whole] extends [Count]
      ? Count
      : Mistake<'the number of captors must be a literal, as in capture(2)'>
    : Mistake<'the number of captors must be an integer from 1 to 32'>;
