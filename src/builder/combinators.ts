import { madeByTuple, markAsMakingTuples } from '../combiner/made-by-tuple.js';
import { badInput, mustBe } from '../errors/bad-input.js';
import type { Mistake } from '../errors/mistake.js';
import type { ArgumentsAt } from '../pattern/types/candidates.js';
import { printValue } from '../values/printing/print.js';
import { counted, printItems } from '../values/printing/text.js';

/** Registered, so that a chain of one build (ESM or CommonJS) can check the `fields` of the other. */
const NAMES = Symbol.for('event-combiner.fields');

/** The event is all the values, as a plain readonly array: a `Tuple2`, a `Tuple3` and so on. */
export function tuple<Values extends readonly unknown[]>(...values: Values): Readonly<Values> {
  madeByTuple.add(values);
  return values;
}
markAsMakingTuples(tuple);

/** The event is the first value, bare. */
export function first<Values extends readonly unknown[]>(...values: Values): FirstOf<Values>;
export function first(value: unknown): unknown {
  return value;
}

/** `[string, number]` → `string`, and `string[]` → `string | undefined` */
export type FirstOf<Values extends readonly unknown[]> = Values extends readonly [unknown, ...unknown[]]
  ? Values[0]
  : Values[0] | undefined;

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

/** The combinator that `fields` makes. Given the wrong number of values it takes none, and its result says why. */
export type Fields<Names extends readonly string[]> = {
  <Values extends readonly unknown[]>(
    ...values: Names['length'] extends Values['length'] ? Values : [never]
  ): Named<Names, Values>;
  readonly [NAMES]?: Names;
};

/** `Fields<['id', 'x']>` → `['id', 'x']`, and any other combinator → `never` */
export type NamesOf<Into> = typeof NAMES extends keyof Into ? Extract<Into[typeof NAMES], readonly string[]> : never;

/** `['id', 'x']`, `[string, number]` → `{ id: string; x: number }` */
export type Named<
  Names extends readonly string[],
  Values extends readonly unknown[],
> = Names['length'] extends Values['length']
  ? Zipped<Names, ArgumentsAt<Names, Values>>
  : Mistake<'fields() needs one name for each value'>;

/** ts-toolbelt's `ZipObj` would do, but the compiler runs out of stack when it compares two that are still generic. */
type Zipped<Names, Values> = {
  -readonly [Key in keyof Names & `${number}` as Names[Key] & string]: Values[Key & keyof Values];
} & {};

/** Refuses `fields` with too few names, which would drop values, or too many, which would invent them. */
export function requireNameCount(combinator: object, count: number): void {
  const names: unknown = Reflect.get(combinator, NAMES);
  if (Array.isArray(names) && names.length !== count) {
    throw badInput(
      `fields(${printItems(names, printValue)}) has ${counted(names.length, 'name')} for ${counted(count, 'value')}: give one name for each`,
    );
  }
}
