import { any, collect, combine, containing, first, matching } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { throwing } from '../support/fixtures.js';
import { accepts, catches, reasonFor, type Wide } from '../support/matching.js';

const tooEarly = matching(throwing(new Error('ran too early')));
const unreadable = (0, eval)('new (class { #key; })()');

describe('literals are compared before any predicate runs', () => {
  test('so a predicate sees only the member of a union that it was written for', () => {
    const greeting = (c: unknown[]) => ({ body: matching((b: string) => b.startsWith('hi')), type: 'text', id: c[0] });
    expect(catches(1, greeting, { type: 'ping', id: 1 }, { type: 'text', body: 'hi!', id: 2 })).toEqual([[2]]);
  });

  test.each<[string, (predicate: unknown, literal: unknown) => unknown]>([
    ['an object', (p, l) => ({ p, l })],
    ['an array', (p, l) => [p, l]],
    ['another branch', (p, l) => [{ p }, { deep: [l] }]],
    ['a Map', (p, l) => new Map(Object.entries({ p, l }))],
    ['a Set', (p, l) => [new Set([p]), l]],
    ['an error', (p, l) => Object.assign(new Error('x'), { p, l })],
  ])('in %s', (_, shape) => {
    expect(accepts(shape(tooEarly, 1), shape(0, 2))).toBe(false);
    expect(accepts(shape(expect.toSatisfy(throwing(new Error('ran too early'))), 1), shape(0, 2))).toBe(false);
    expect(() => accepts(shape(tooEarly, 1), shape(0, 1))).toThrow('ran too early');
  });

  test('in containing()', () => {
    expect(accepts([containing({ p: tooEarly }), containing({ l: 1 })], [{ p: 0 }, { l: 2 }])).toBe(false);
  });

  test('across arguments', () => {
    const calls = collect(
      combine<Wide>()
        .capture(1)
        .call((l, c) => l(tooEarly, { type: 'text', id: c[0] }))
        .into(first),
    );
    calls.target(0, { type: 'ping', id: 1 });
    expect(calls.events).toEqual([]);
  });

  test('and so are the keys and the length', () => {
    expect(accepts({ p: tooEarly }, { p: 0, more: 1 })).toBe(false);
    expect(accepts([tooEarly], [0, 1])).toBe(false);
  });
});

test('a predicate is shown a missing property, and does not match if it throws on it', () => {
  const isMissing = matching((value: unknown) => value === undefined);
  expect(accepts({ a: isMissing }, {})).toBe(true);
  expect(accepts({ a: tooEarly }, {})).toBe(false);
});

test('a predicate runs once for a call, even one whose failure is explained', () => {
  const predicate = vi.fn(() => false);
  expect(reasonFor({ a: [matching(predicate)] }, { a: [1] })).toMatch(/^has a\.0 1, not matching\(/);
  expect(predicate).toHaveBeenCalledOnce();
});

describe('the members of a Set', () => {
  const positive = matching((n: number) => n > 0);

  test('each need one of their own', () => {
    expect(accepts(new Set([positive, expect.any(Number)]), new Set([1, 'a']))).toBe(false);
    expect(accepts(new Set([positive, expect.any(Number)]), new Set([1]))).toBe(false);
    expect(accepts(new Set([positive]), new Map([[1, 1]]))).toBe(false);
  });

  test('are paired up however they are ordered', () => {
    expect(accepts(new Set([expect.any(Number), positive]), new Set([1, -1]))).toBe(true);
  });

  test('that are literals choose first', () => {
    const greeting = matching((text: string) => text.startsWith('hi'));
    expect(accepts(new Set([greeting, 1]), new Set([1, 'hi']))).toBe(true);
  });
});

test('a captor under a Map key that is an object gets the value of the entry that is chosen', () => {
  const entries = (one: unknown, two: unknown): [object, unknown][] => [
    [{ id: 1 }, one],
    [{ id: 2 }, two],
  ];
  expect(catches(2, (c) => new Map(entries(c[0], c[1])), new Map(entries('a', 'b').reverse()))).toEqual([['a', 'b']]);
});

test('a cycle in a pattern must come round to the same object', () => {
  const loop = (name: unknown) => {
    const node = { name, next: {} };
    return Object.assign(node, { next: node });
  };
  expect(accepts(loop(any()), loop('a'))).toBe(true);
  expect(accepts(loop(any()), { name: 'a', next: {} })).toBe(false);
});

test.each<[string, unknown, unknown]>([
  ['has buyer.age 17, not 18', { buyer: { age: 18 } }, { buyer: { age: 17 } }],
  ['has no buyer.age', { buyer: { age: 18 } }, { buyer: {} }],
  ['also has buyer.vip', { buyer: {} }, { buyer: { vip: true } }],
  ['also has vip', {}, { vip: true }],
  ["has get('a') 2, not 1", new Map([['a', 1]]), new Map([['a', 2]])],
  ["has no get('a') (and 1 more)", new Map([['a', undefined]]), new Map([['b', undefined]])],
  [
    'has status 500, not 404',
    Object.assign(new Error('x'), { status: 404 }),
    Object.assign(new Error('x'), { status: 500 }),
  ],
  ['is not [TypeError: x]', new TypeError('x'), new RangeError('x')],
  [
    `is not '${'a'.repeat(100)}…' (from index 150 it has 'dog', not 'cat')`,
    `${'a'.repeat(150)}cat`,
    `${'a'.repeat(150)}dog`,
  ],
  [`is not '${'a'.repeat(100)}' (from index 100 it has '!', not '')`, 'a'.repeat(100), `${'a'.repeat(100)}!`],
  ["is not 'cat'", 'cat', 'cap'],
  [
    'is not Uint8Array [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, … 2 more] (from index 11 it has Uint8Array [7], not Uint8Array [0])',
    new Uint8Array(12),
    new Uint8Array(12).fill(7, 11),
  ],
  ['has b 2, not 1', { unreadable, b: 1 }, { unreadable, b: 2 }],
  ['has b 2, not Any<String>', { a: expect.any(Number), b: expect.any(String) }, { a: 1, b: 2 }],
  ['does not match containing({ a: 1 })', containing({ a: 1 }), 5],
])('the walk says where it stopped: %s', (reason, pattern, actual) => {
  expect(reasonFor(pattern, actual)).toBe(reason);
});

test('predicates run from left to right, however deep each lies, so one can rely on those before it', () => {
  const order: unknown[] = [];
  const noting = matching((value: unknown) => order.push(value) > 0);
  const shape = (one: unknown, two: unknown, three: unknown) => [{ a: [one] }, new Set([two]), three];
  expect(accepts(shape(noting, noting, noting), shape(1, 2, 3))).toBe(true);
  expect(order).toEqual([1, 2, 3]);
});

test('a captor may stand in a part that closes a cycle, but not in one that is also held twice', () => {
  const looped = (c: unknown[]) => {
    const part: Record<string, unknown> = { n: c[0] };
    return Object.assign(part, { self: part });
  };
  expect(catches(1, (c) => [looped(c), any()], [looped([1]), 0])).toEqual([[1]]);
  expect(() => catches(1, (c) => Array(2).fill(looped(c)))).toThrow('is used twice');
});
