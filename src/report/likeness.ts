// Guesses how near a call came to its pattern, so that one call can be kept for the failure message when many do not match.
// It runs for most such calls. So it reads only a few plain values, and runs no getter and no matcher.
import type { Step } from '../pattern/path.js';
import type { Mismatch } from '../following/cursors.js';
import { isContaining, listedBy, matcherOf } from '../values/matchers.js';
import { hasMembers, isObject, keysOf, memberOf } from '../values/reflection.js';

const MAX_PARTS = 100;
const MAX_CHARACTERS = 200;

/** A primitive in a pattern, and the keys that lead to it from the list of arguments. */
interface Leaf {
  readonly keys: readonly PropertyKey[];
  readonly value: unknown;
}

const leavesOfSteps = new WeakMap<Step, Leaf[]>();

/** A higher number is nearer. A miss at a later step of a path is nearer than any miss at an earlier step. */
export function likenessOf({ step, args }: Mismatch): number {
  let likeness = step.index * (MAX_PARTS + 1);
  try {
    let leaves = leavesOfSteps.get(step);
    if (!leaves) leavesOfSteps.set(step, (leaves = leavesIn(step.args)));
    for (const { keys, value } of leaves) {
      let actual: unknown = args[Number(keys[0])];
      for (let index = 1; index < keys.length; index++) {
        actual = hasMembers(actual) ? memberOf(actual, keys[index] as PropertyKey).value : undefined;
      }
      likeness += likenessOfValues(value, actual);
    }
  } catch {
    // A revoked proxy cannot be read. The parts before it still count.
  }
  return likeness;
}

function leavesIn(patterns: unknown): Leaf[] {
  const parts: Leaf[] = [{ keys: [], value: patterns }];
  for (const { keys, value } of parts) {
    if (!isObject(value)) continue;
    const shape = isContaining(value) ? value.shape : matcherOf(value) ? (listedBy(value) ?? {}) : value;
    for (const key of keysOf(shape).slice(0, MAX_PARTS + 1 - parts.length)) {
      parts.push({ keys: [...keys, key], value: memberOf(shape, key).value });
    }
  }
  return parts.filter(({ value }) => !isObject(value));
}

/** From 0 to 1. Two texts are alike by the characters that they share at their start and at their end. */
function likenessOfValues(expected: unknown, actual: unknown): number {
  if (Object.is(expected, actual)) return 1;
  if (typeof expected !== 'string' || typeof actual !== 'string') return typeof expected === typeof actual ? 0.1 : 0;
  const limit = Math.min(expected.length, actual.length, MAX_CHARACTERS);
  let start = 0;
  let end = 0;
  while (start < limit && expected[start] === actual[start]) start++;
  while (start + end < limit && expected.at(-1 - end) === actual.at(-1 - end)) end++;
  return 0.1 + (0.8 * (start + end)) / Math.max(expected.length, actual.length);
}
