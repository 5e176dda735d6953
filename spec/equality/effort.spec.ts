// How much a comparison looks at, counted and not timed.
import { containing, matching } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { range } from '../support/fixtures.js';
import { accepts, classFrom, failureFor, reasonFor } from '../support/matching.js';

/** `watch` wraps an object, and `looks` counts the times that the keys of such objects are listed. */
function watching() {
  const ownKeys = vi.fn(Reflect.ownKeys);
  return {
    watch: <Value extends object>(value: Value) => new Proxy<Value>(value, { ownKeys }),
    looks: () => ownKeys.mock.calls.length,
  };
}

const wide = () => ({ ...range(30) });

describe('the members of a shuffled Set are tried against those that look the same', () => {
  test.each<[string, (n: number, isOffered: boolean) => object]>([
    ['by their first item', (n) => [n, 0, 0]],
    ['by their second', (n) => [0, n, 0]],
    ['by their third', (n) => [0, 0, n]],
    ['by a date', (n) => new Date(n)],
    ['by a list inside', (n) => ({ list: [n] })],
    ['whatever the order of their keys', (n, isOffered) => (isOffered ? { a: n, b: 0 } : { b: 0, a: n })],
  ])('%s', (_, make) => {
    let trials = 0;
    const row = (n: number, isOffered = false) => ({ row: make(n, isOffered), z: 0 });
    const counted = (n: number) =>
      new Proxy(row(n, true), { get: (o, key) => ((trials += Number(key === 'z')), Reflect.get(o, key)) });
    expect(accepts(new Set(range(40).map((n) => row(n))), new Set(range(40).reverse().map(counted)))).toBe(true);
    expect(trials).toBeLessThanOrEqual(2 * 40);
  });
});

describe('a predicate in a Set', () => {
  const asking = (answer: (n: number) => boolean) => {
    const predicate = vi.fn(answer);
    return { pattern: matching((n) => predicate(n as number)), asked: () => predicate.mock.calls.flat() };
  };

  test('is asked about each member once, however often the others move', () => {
    const all = range(4).map((limit) => asking((n) => n <= 3 - limit));
    expect(accepts(new Set(all.map(({ pattern }) => pattern)), new Set(range(4)))).toBe(true);
    for (const { asked } of all) expect(asked()).toEqual([...new Set(asked())]);
  });

  test('is asked about a free member before one that is taken', () => {
    const all = range(3).map(() => asking(() => true));
    expect(accepts(new Set(all.map(({ pattern }) => pattern)), new Set(range(3)))).toBe(true);
    expect(all.map(({ asked }) => asked())).toEqual([[0], [1], [2]]);
  });

  test('is not asked once another has found no partner, nor to write the failure', () => {
    const [refusing, later] = [asking(() => false), asking(() => true)];
    failureFor(new Set([refusing.pattern, later.pattern]), new Set([1, 2]));
    expect(refusing.asked()).toEqual([1, 2]);
    expect(later.asked()).toEqual([]);
  });

  test('is asked only after a Set of literals beside it has matched', () => {
    const { pattern, asked } = asking(() => true);
    expect(accepts([pattern, new Set([[1]])], [1, new Set([[2]])])).toBe(false);
    expect(asked()).toEqual([]);
  });
});

test('no predicate is asked where lists of two lengths are lined up for a message', () => {
  const predicate = vi.fn(() => false);
  expect(failureFor([matching(predicate)], [1, 2, 3])).toContain('[0][1]   expected nothing');
  expect(predicate).not.toHaveBeenCalled();
});

describe('a part that is held many times is opened once', () => {
  function looksFor(times: number, compare: (ours: object, theirs: object, times: number) => void) {
    const { watch, looks } = watching();
    compare(watch(wide()), watch(wide()), times);
    return looks();
  }

  test.each<[string, Parameters<typeof looksFor>[1]]>([
    [
      'where it matches',
      (ours, theirs, times) => expect(accepts(Array(times).fill(ours), Array(times).fill(theirs))).toBe(true),
    ],
    [
      'where it has met another value first',
      (ours, theirs, times) =>
        expect(accepts(Array(times + 2).fill(ours), [wide(), ...Array(times).fill(theirs), wide()])).toBe(true),
    ],
    [
      'where it differs, in each member of a Set',
      (ours, theirs, times) => {
        const inEach = (part: object) => range(times).map(() => ({ deep: [[[part]]] }));
        const differing = Object.assign(theirs, { more: 1 });
        expect(accepts(new Set(inEach(ours)), new Set(inEach(differing)))).toBe(false);
      },
    ],
  ])('%s', (_, compare) => {
    expect(looksFor(8, compare)).toBe(looksFor(2, compare));
  });
});

test('a difference is reported once, though its object is held twice', () => {
  const [ours, theirs] = [{ n: 1 }, { n: 2 }];
  expect(reasonFor({ a: ours, b: ours }, { a: theirs, b: theirs })).toBe('has a.n 2, not 1');
});

test('a loop of one matches a list that ends in such a loop', () => {
  const loop = () => {
    const link: { next?: object } = {};
    return Object.assign(link, { next: link });
  };
  expect(accepts(loop(), { next: { next: loop() } })).toBe(true);
});

test('the first difference ends the comparison', () => {
  const { watch, looks } = watching();
  expect(accepts({ a: 1 }, watch({ a: 2 }))).toBe(false);
  expect(looks()).toBe(0);
});

test('a getter that uses something up is not run for a message, though the pattern names it', () => {
  const queue = new (classFrom('(class { id = 1; items = [1]; get next() { return this.items.shift(); } })'))();
  expect(reasonFor(containing({ id: 2, next: 5 }), queue)).toBe('has id 1, not 2');
  expect(queue.items).toEqual([1]);
});

describe('getters that make objects without end', () => {
  const endless = (depth = Infinity): unknown =>
    new (class {
      get next() {
        return depth > 0 ? [endless(depth - 1)] : 0;
      }
    })();

  test('give no match, and the message says why, in a Set too', () => {
    const note = '(its getters give new objects without end: use containing() or matching())';
    expect(failureFor(endless(), endless())).toContain(note);
    expect(failureFor(new Set([endless()]), new Set([endless()]))).toContain(note);
  });

  test('are told from those that end within two hundred steps', () => {
    expect(accepts(endless(200), endless(200))).toBe(true);
    expect(accepts(endless(201), endless(201))).toBe(false);
  });
});

test('two getters that each make a new object are refused after a few thousand reads', () => {
  let reads = 0;
  const tree = (): unknown => ({
    get left() {
      return (reads++, tree());
    },
    get right() {
      return (reads++, tree());
    },
  });
  expect(failureFor(tree(), tree())).toContain('its getters give new objects without end');
  expect(reads).toBeLessThan(10_000);
});

test('many rows with deep getters are not taken to be endless, nor is a deep copy of a list whose items are kept', () => {
  const behind = (get: () => unknown) => Object.defineProperty({}, 'inner', { get, enumerable: true });
  const row = (depth: number): unknown => (depth === 0 ? [] : behind(() => row(depth - 1)));
  const rows = () => range(4000).map(() => row(5));
  expect(accepts(rows(), rows())).toBe(true);
  const chain = () => range(500).reduce<unknown>((next) => behind(() => [next]), 0);
  expect(accepts(chain(), chain())).toBe(true);
});
