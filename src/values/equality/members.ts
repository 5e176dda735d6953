import { isMap } from '../kinds.js';
import { pairUp } from './pair-up.js';

type Collection = Map<unknown, unknown> | Set<unknown>;

/** Whether two Sets, or two Maps, hold the same in any order. The library would let one member stand for several. */
export function haveEqualMembers(
  expected: Collection,
  other: object,
  areEqual: (expected: unknown, actual: unknown) => boolean,
): boolean {
  const actual = other as Collection;
  if (expected.size !== actual.size) return false;
  const shared = new Set(
    [...expected.keys()].filter((key) => actual.has(key) && areEqual(valueIn(expected, key), valueIn(actual, key))),
  );
  const rest = (collection: Collection): unknown[] =>
    [...collection.keys()]
      .filter((key) => !shared.has(key))
      .map((key) => (isMap(collection) ? [key, collection.get(key)] : key));
  const [wanted, offered] = [rest(expected), rest(actual)];
  return pairUp(wanted.length, (one, another) => areEqual(wanted[one], offered[another])) !== undefined;
}

function valueIn(collection: Collection, key: unknown): unknown {
  return isMap(collection) ? collection.get(key) : key;
}
