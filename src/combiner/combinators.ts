import { badInput, mustBe } from '../errors.js';
import { counted, printItems, printValue } from '../printing/print.js';
import type { Fields, FirstOf, NumberedTuple } from '../types/combinators.js';
import type { AnyFunction } from '../values/reflection.js';

/** Registered, so that a collector of one build (ESM or CommonJS) knows the `tuple` and the combiners of the other. */
const MAKES_TUPLES = Symbol.for('event-combiner.makes-tuples');

/**
 * A pattern may leave out the last items of a tuple, as it may of arguments, but not those of any other array.
 * These are what `tuple` made when a user's combinator called it. The library's own calls are spared this cost.
 */
export const madeByTuple = new WeakSet();

export function markAsMakingTuples<Fn extends object>(fn: Fn): Fn {
  return Object.defineProperty(fn, MAKES_TUPLES, { value: true });
}

export function makesTuples(fn: object): boolean {
  return MAKES_TUPLES in fn;
}

/** `tuple` for values that are a new array already. */
export const asTuple = markAsMakingTuples((values: unknown[]): unknown => values);

/** Has a combinator take its values in one array, which must be new. */
export function spreadInto(combinator: AnyFunction): (values: unknown[]) => unknown {
  return makesTuples(combinator) ? asTuple : (values) => combinator(...values);
}

/** Registered, so that a chain of one build (ESM or CommonJS) can check the `fields` of the other. */
const NAMES = Symbol.for('event-combiner.fields');

/**
 * The event is all the values, as a plain readonly array: a `Tuple2`, a `Tuple3` and so on.
 *
 * @example
 * combine<Listener>().captureAll('moved').into(tuple); // ['pawn', 4, 2]
 */
export function tuple<Values extends readonly unknown[], This = unknown>(
  this: This,
  ...values: Values
): [This] extends [never] ? NumberedTuple<Values> : Readonly<Values>;
export function tuple(...values: unknown[]): unknown {
  madeByTuple.add(values);
  return values;
}
markAsMakingTuples(tuple);

/**
 * The event is the first value, bare.
 *
 * @example
 * collect.on(child, 'exit', { into: first }); // the exit code
 */
export function first<Values extends readonly unknown[]>(...values: Values): FirstOf<Values>;
export function first(value: unknown): unknown {
  return value;
}

/**
 * The event is an object, with one name for each value.
 *
 * @example
 * combine<Listener>().captureAll('moved').into(fields('id', 'x', 'y')); // { id: 'pawn', x: 4, y: 2 }
 */
export function fields<const Names extends readonly [string, ...string[]]>(...names: Names): Fields<Names>;
export function fields(...names: string[]): (...values: unknown[]) => object {
  const isValid = names.length > 0 && names.every((name) => typeof name === 'string');
  if (!isValid || new Set(names).size < names.length) {
    throw badInput(mustBe('the names of fields()', 'one or more different strings', names));
  }
  const toObject = (...values: unknown[]): object =>
    Object.fromEntries(names.map((name, index) => [name, values[index]]));
  return Object.assign(toObject, { [NAMES]: names });
}

/** Refuses `fields` with too few names, which would drop values, or too many, which would invent them. */
export function requireNameCount(combinator: object, count: number): void {
  const names: unknown = Reflect.get(combinator, NAMES);
  if (Array.isArray(names) && names.length !== count) {
    throw badInput(
      `fields(${printItems(names, printValue)}) has ${counted(names.length, 'name')} for ${counted(count, 'value')}: give one name for each`,
    );
  }
}
