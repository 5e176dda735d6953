// A pattern may leave out the last items of a tuple, as it may of arguments, but not those of any other array.

/** Registered, so that a collector of one build (ESM or CommonJS) knows the `tuple` and the combiners of the other. */
const MAKES_TUPLES = Symbol.for('event-combiner.makes-tuples');

/** What `tuple` made when a user's combinator called it. The library's own calls are spared this cost. */
export const madeByTuple = new WeakSet();

export function markAsMakingTuples<Fn extends object>(fn: Fn): Fn {
  return Object.defineProperty(fn, MAKES_TUPLES, { value: true });
}

export function makesTuples(fn: object): boolean {
  return MAKES_TUPLES in fn;
}

/** `tuple` for values that are a new array already. */
export const asTuple = markAsMakingTuples((values: unknown[]): unknown => values);
