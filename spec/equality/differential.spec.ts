import { arrayBufferEquality, equals, iterableEquality } from '@jest/expect-utils';
import { any } from 'event-combiner';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { accepts } from '../support/matching.js';
import { seededRuns } from '../support/runs.js';

const tagOf = (value: unknown) => Object.prototype.toString.call(value);

/** The rule of version 0.1.0, less its cases for matchers and errors, which plain data does not reach. */
const releasedRule = (expected: unknown, actual: unknown) =>
  equals(expected, actual, [
    (one: unknown, other: unknown) => {
      if (Array.isArray(one) && Array.isArray(other)) return one.length === other.length ? undefined : false;
      return tagOf(one) === tagOf(other) ? arrayBufferEquality(one, other) : undefined;
    },
    iterableEquality,
  ]);

// Few leaves and keys, so that two values are often equal, or nearly so.
const primitive = fc.constantFrom(0, -0, 1, NaN, '', 'a', '1', true, null, undefined, 1n);
const key = fc.constantFrom('a', 'b', 'length');
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    primitive,
    fc.constantFrom(0, 1).map((time) => new Date(time)),
    fc.constantFrom('a', 'b').map((source) => new RegExp(source)),
    fc.uint8Array({ max: 1, maxLength: 2 }),
    fc.array(tie('data'), { maxLength: 3 }),
    fc.dictionary(key, tie('data'), { maxKeys: 3 }),
    fc.array(fc.tuple(key, tie('data')), { maxLength: 2 }).map((entries) => new Map(entries)),
    fc.array(primitive, { maxLength: 2 }).map((members) => new Set(members)),
  ),
}));

/** A copy in which the part at the end of `path` is another. */
function replaced(value: unknown, [turn, ...path]: number[], part: unknown): unknown {
  const copy = structuredClone(value);
  const keys = copy instanceof Map ? [...copy.keys()] : /Array|Object/.test(tagOf(copy)) ? Object.keys(copy!) : [];
  if (turn === undefined || keys.length === 0 || ArrayBuffer.isView(copy)) return part;
  const chosen = keys[turn % keys.length];
  if (copy instanceof Map) return copy.set(chosen, replaced(copy.get(chosen), path, part));
  return Object.assign(copy!, { [chosen]: replaced(Reflect.get(copy!, chosen), path, part) });
}

const path = fc.array(fc.nat(2), { maxLength: 3 });
const pairs = fc
  .tuple(data, path, data, fc.boolean())
  .map(([value, where, part, isCopy]) => [value, isCopy ? structuredClone(value) : replaced(value, where, part)]);
const RUNS = seededRuns(5000);

test('on plain data, a literal matches exactly what it did in version 0.1.0', () => {
  const verdicts = { true: 0, false: 0 };
  fc.assert(
    fc.property(pairs, ([literal, argument]) => {
      const verdict = releasedRule(literal, argument);
      verdicts[`${verdict}`]++;
      expect(accepts(literal, argument)).toBe(verdict);
    }),
    RUNS,
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(RUNS.numRuns / 4);
});

test('and so does one with a matcher in it, which is compared step by step', () => {
  fc.assert(
    fc.property(pairs, path, ([literal, argument], where) => {
      const pattern = replaced(literal, where, any());
      expect(accepts(pattern, argument)).toBe(releasedRule(pattern, argument));
    }),
    RUNS,
  );
});
