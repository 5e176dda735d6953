// A matcher in a literal turns one comparison into many steps. None of the literal's demands may be lost on the way.
import { any, collect, combine, containing, matching, mock, tuple } from 'event-combiner';
import { expect, test } from 'vitest';
import { range } from '../support/fixtures.js';
import { accepts, catches, reasonFor, type Wide } from '../support/matching.js';

const key = { id: 1 };
const mapOf = (...entries: [unknown, unknown][]) => new Map(entries);
const coded = (error: Error, code: unknown) => Object.assign(error, { code });
const Hidden = (0, eval)(
  "(class extends Error { #n; constructor(n) { super('x'); this.#n = n; } get n() { return this.#n; } })",
);

test.each<[string, unknown, unknown, unknown[]]>([
  [
    'an error',
    coded(new TypeError('x'), any()),
    coded(new TypeError('x'), 1),
    [coded(new RangeError('x'), 1), { message: 'x', code: 1 }, null],
  ],
  ['an error with #private state', coded(new Hidden(1), any()), coded(new Hidden(1), 1), [coded(new Hidden(2), 1)]],
  ['an error with an undefined property', Object.assign(new Error(), { a: undefined, b: any() }), new Error(), [{}]],
  [
    'a Map',
    mapOf(['a', any()]),
    mapOf(['a', 1]),
    [mapOf(['a', 1], ['b', 2]), mapOf(['b', 1]), new Set(['a']), { size: 1 }, null],
  ],
  [
    'a Map with an object among its keys',
    mapOf([{ id: 1 }, any()], ['a', 1]),
    mapOf(['a', 1], [{ id: 1 }, 2]),
    [mapOf(['a', 1], [{ id: 2 }, 2]), mapOf([key, 2], ['a', 1], ['b', 1]), new Set(mapOf([key, 2], ['a', 1]))],
  ],
  ['a Set', new Set([any()]), new Set([1]), [new Set([1, 2]), new Set(), [1], mapOf([1, 1]), null]],
  ['an object', { a: 1, b: any() }, { a: 1 }, [Object.create({ a: 1 }), { b: 1 }]],
  ['an object that states nothing else', { a: any() }, {}, [new EventTarget(), new Date(), mock(), []]],
])('%s with a matcher in it matches no more than it says', (_, pattern, accepted, others) => {
  expect(accepts(pattern, accepted)).toBe(true);
  expect(others.map((other) => accepts(pattern, other))).toEqual(others.map(() => false));
});

test('captors under keys that are objects hold the values of the entries that were paired with them', () => {
  const pattern = (c: unknown[]) => mapOf([any(), { n: c[0] }], [containing({ id: 1 }), { n: c[1] }]);
  expect(catches(2, pattern, mapOf([{ id: 1 }, { n: 'one' }], [{ id: 2 }, { n: 'two' }]))).toEqual([['two', 'one']]);
});

test.each<[string, unknown, unknown, string]>([
  ['an equal date', [new Date(0), 1], [new Date(0), 2], 'has 2 at [1], not 1'],
  ['an equal Set', [new Set([1]), 1], [new Set([1]), 2], 'has 2 at [1], not 1'],
  ['a date that differs', { at: new Date(0), n: 1 }, { at: new Date(1), n: 2 }, 'has at '],
  ['a URL that differs', { to: new URL('a:b'), n: 1 }, { to: new URL('a:c'), n: 2 }, 'has to '],
  ['ten equal items', range(11), [...range(10), 0], 'has 0 at [10], not 10'],
  ['an item with properties', [{ n: 1 }], [{ n: 2 }], 'has [0].n 2, not 1'],
  ['a Set with a matcher', { tags: new Set([matching(() => false)]) }, { tags: new Set([1]) }, 'has tags '],
])('the reason names the first difference, given %s', (_, pattern, actual, reason) => {
  expect(reasonFor(pattern, actual)).toContain(reason);
});

test('an argument after the last captor is no part of the event', () => {
  const calls = collect(
    combine<Wide>()
      .capture(2)
      .call((l, c) => l(c[0], c[1], any()))
      .into(tuple),
  );
  calls.target(1, 2, 3);
  expect(calls.events).toEqual([[1, 2]]);
});
