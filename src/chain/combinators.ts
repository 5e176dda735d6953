import { badInput, mustBe } from '../errors.js';
import { counted, printItems, printValue } from '../printing/print.js';
import type { Fields, FirstOf, NumberedTuple } from '../types/combinators.js';
import { sharedByBuilds, type AnyFunction } from '../values/reflection.js';

/**
 * Marks a combinator whose events are tuples. The symbol is registered, so that both builds (ESM and CommonJS)
 * recognise the mark.
 */
const MAKES_TUPLES = Symbol.for('event-combiner.makes-tuples');

/**
 * A pattern may leave out the last items of a tuple, but not those of any other array. A collector normally knows its
 * tuples by the mark above, which costs nothing for each event. This set is for the tuples that a user's own combinator
 * made by calling `tuple`.
 */
export function madeByTuple(): WeakSet<object> {
  return sharedByBuilds(TUPLES, () => new WeakSet());
}

const TUPLES = Symbol.for('event-combiner.tuples');

export function markAsMakingTuples<Fn extends object>(fn: Fn): Fn {
  return Object.defineProperty(fn, MAKES_TUPLES, { value: true });
}

export function makesTuples(fn: object): boolean {
  return MAKES_TUPLES in fn;
}

/** Does the work of `tuple` without a copy, for values that are already in a new array. */
export const asTuple = markAsMakingTuples((values: unknown[]): unknown => values);

/**
 * Adapts a combinator so that it takes its values in one array. The array must be new, because it may become the event.
 */
export function spreadInto(combinator: AnyFunction): (values: unknown[]) => unknown {
  return makesTuples(combinator) ? asTuple : (values) => combinator(...values);
}

/**
 * The key under which `fields` keeps its names. It is registered, so that both builds (ESM and CommonJS) can read them.
 */
const NAMES = Symbol.for('event-combiner.fields');

/**
 * Makes an event of all the values, as a plain readonly array. After `capture(2)` to `capture(4)`, its type is `Tuple2`
 * to `Tuple4`.
 *
 * @example
 * combine<Listener>().captureAll('moved').into(tuple); // ['pawn', 4, 2]
 */
export function tuple<Values extends readonly unknown[], This = unknown>(
  this: This,
  ...values: Values
): [This] extends [never] ? NumberedTuple<Values> : Readonly<Values>;
export function tuple(...values: unknown[]): unknown {
  madeByTuple().add(values);
  return values;
}
markAsMakingTuples(tuple);

/**
 * Makes the first value the event, with no array around it.
 *
 * @example
 * collect.on(child, 'exit', { into: first }); // the exit code
 */
export function first<Values extends readonly unknown[]>(...values: Values): FirstOf<Values>;
export function first(value: unknown): unknown {
  return value;
}

/**
 * Returns a combinator that makes an object of the values. Give one name for each value.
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
