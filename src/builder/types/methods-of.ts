import type { Mistake } from '../../errors/mistake.js';
import type { PossibleParams } from '../../pattern/types/candidates.js';
import type { MaxDepth } from '../../pattern/types/pattern-parts.js';
import type { PatternsFor } from '../../pattern/types/pattern-types.js';
import type { Judged } from './declared-call.js';
import type { Callable, IsUnion, MethodNames, ParamsOf } from './signatures.js';

/** The `l` of a chain: the target's twin, whose methods take patterns and return what the captors will catch. */
export type Twin<Target, Count extends number> = [Extract<Target, Callable>] extends [never]
  ? MethodsOf<NonNullable<Target>, Count>
  : MethodsOf<Target, Count> & Declare<ParamsOf<Target>, Count>;

/** The twin of each of a target's methods. */
export type MethodsOf<Target, Count extends number> = {
  readonly [Name in MethodNames<Target>]: Declare<ParamsOf<Target[Name]>, Count>;
};

type Declare<Params extends readonly unknown[], Count extends number> = [Params] extends [readonly []]
  ? (...args: unknown[]) => Mistake<'there is no parameter to capture: use captureAll'>
  : IsUnion<Params> extends false
    ? DeclareOne<Params, Count>
    : DeclareOverloaded<Params, Count>;

/** `Args` alone would infer; the other half of the union gives `matching` and `containing` their position. */
type DeclareOne<Params extends readonly unknown[], Count extends number> = <const Args extends PatternsFor<Params>>(
  ...args: Args | PatternsFor<Params>
) => Judged<Args, Params, Count>;

/**
 * The first argument is inferred by itself, so that it can choose the overloads that type a later `matching`.
 * The fit is checked in the result, since the compiler's own error would print every overload.
 */
type DeclareOverloaded<Params extends readonly unknown[], Count extends number> = <
  const First,
  const Rest extends readonly unknown[],
>(
  first: First | PatternsFor<Params>[0],
  ...rest: Rest | PatternsFor<Tail<PossibleParams<[First], Params, MaxDepth>>>
) => [First, ...Rest] extends PatternsFor<Params>
  ? Judged<[First, ...Rest], Params, Count>
  : Mistake<'these arguments fit none of the overloads: check their number and types'>;

type Tail<List> = List extends readonly [unknown?, ...infer Rest] ? Rest : never;
