import { runInNewContext } from 'node:vm';
import { any, collect, combine, containing, first, matching, tuple } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { thrownBy, untyped } from '../support/fixtures.js';
import { accepts, catches, type Wide } from '../support/matching.js';

const answersToAll = () => new Proxy({}, { get: (_, key) => (typeof key === 'string' ? () => undefined : undefined) });

class Point {
  constructor(readonly x: unknown) {}
  get double() {
    return Number(this.x) * 2;
  }
}

describe('a call', () => {
  test('that fails on one argument changes no captor', () => {
    const turned = combine<Wide>()
      .capture(2)
      .call((l, c) => l(c[0], { by: c[1] }, 'north'))
      .into(tuple);
    const turns = collect(turned);
    turns.target(1, { by: 2 }, 'north');
    turns.target(4, { by: 5 }, 'south');
    expect(turns.events).toEqual([[1, 2]]);
    expect(turned.getValue()).toEqual([1, 2]);
  });

  test("gives undefined for an argument that was left out, and ignores those past the pattern's end", () => {
    const saves = collect(
      combine<Wide>()
        .capture(2)
        .call((l, c) => l(c[0], c[1]))
        .into(tuple),
    );
    saves.target(1, 2, 3);
    saves.target(7);
    expect(saves.events).toStrictEqual([
      [1, 2],
      [7, undefined],
    ]);
  });

  test('gives the very object, unless the combinator copies it', () => {
    const stage = combine<(point: { x: number }) => void>().captureAll();
    const points = collect({ same: stage.into(first), copy: stage.into((p) => structuredClone(p)) });
    const point = { x: 1 };
    points.target(point);
    point.x = 2;
    points.target(point);

    const values = (type: string) => points.events.filter((event) => event.type === type).map((event) => event.value);
    expect(values('same').map((value) => value === point)).toEqual([true, true]);
    expect(values('copy')).toEqual([{ x: 1 }, { x: 2 }]);
  });

  test('keeps its own nested values when a predicate calls the target again', () => {
    const again = matching((go: unknown) => {
      if (go) calls.target({ a: 3 }, false, { b: 4 });
      return true;
    });
    const calls = collect(
      combine<Wide>()
        .capture(2)
        .call((l, c) => l({ a: c[0] }, again, { b: c[1] }))
        .into(tuple),
    );
    calls.target({ a: 1 }, true, { b: 2 });
    expect(calls.events).toEqual([
      [3, 4],
      [1, 2],
    ]);
  });
});

describe('a literal', () => {
  const pairs = [
    ['{ floor: 2 }', '{ floor: 3 }'],
    ['{ floor: 2 }', '{ floor: 2, wing: 1 }'],
    ['[1, [2]]', '[1, [3]]'],
    ['[1, undefined]', '[1]'],
    ['[1]', '{ 0: 1 }'],
    ['new Map([[1, { a: 1 }]])', 'new Map([[1, { a: 2 }]])'],
    ['{ in: new Set([{ a: 1 }]) }', '{ in: new Set([{ a: 2 }]) }'],
    ['new Date(5)', 'new Date(6)'],
    ['/a/g', '/a/i'],
    ['NaN', '0'],
    ['0', '-0'],
    ['1', "'1'"],
    ['1n', '2n'],
    ['null', 'undefined'],
    ['{ a: null }', '{ a: {} }'],
    ['{ a: {} }', '{ a: null }'],
    ["new Error('a')", "new Error('b')"],
    ["new Error('a')", "{ message: 'a' }"],
    ["{ message: 'a' }", "new Error('a')"],
    ['new Uint8Array([255])', 'new Uint8Array([254])'],
    ['new Uint8Array([255])', 'new Int8Array([-1])'],
    ['new Uint8Array([1]).buffer', 'new Uint8Array([2]).buffer'],
  ];
  const here = (source: string): unknown => (0, eval)(`(${source})`);
  const elsewhere = (source: string): unknown => runInNewContext(`(${source})`);

  test.each(pairs)('%s matches a fresh equal value from any realm, and not %s', (literal, other) => {
    for (const make of [here, elsewhere]) {
      expect(accepts(here(literal), make(literal))).toBe(true);
      expect(accepts(here(literal), make(other))).toBe(false);
    }
  });

  test('ignores classes and undefined properties, as toHaveBeenCalledWith does', () => {
    expect(accepts({ x: 1, y: undefined }, new Point(1))).toBe(true);
  });

  test('that is a function matches only itself', () => {
    expect(accepts(String, String)).toBe(true);
    expect(accepts(String, Number)).toBe(false);
  });

  test('that is an iterator matches itself without being used up', () => {
    const iterator = [1, 2].values();
    expect(accepts(iterator, iterator)).toBe(true);
    expect([...iterator]).toEqual([1, 2]);
  });

  test('may be cyclic', () => {
    const loop = (name: unknown) => {
      const node = { name, children: [] as unknown[] };
      node.children.push({ parent: node });
      return node;
    };
    expect(accepts(loop('a'), loop('a'))).toBe(true);
    expect(accepts(loop('a'), loop('b'))).toBe(false);
    expect(catches(1, (c) => loop(c[0]), loop('a'), { name: 'b', children: [] })).toEqual([['a']]);
  });

  test('may be a very long list, passed as itself', () => {
    let list = {};
    for (let length = 0; length < 50_000; length++) list = { next: list };
    expect(accepts(list, list)).toBe(true);
  });

  test('holds captors in objects, arrays, instances, Map values and under symbols', () => {
    const key = Symbol('key');
    const shape = (v: unknown[]) => ({
      list: [1, v[0]],
      point: new Point(v[1]),
      map: new Map([['k', v[2]]]),
      [key]: v[3],
      at: new Date(1),
    });
    expect(catches(4, shape, shape([1, 2, 3, 4]), { ...shape([5, 6, 7, 8]), at: new Date(2) })).toEqual([[1, 2, 3, 4]]);
  });

  test('holds matchers in Sets and Map keys', () => {
    expect(accepts(new Set([expect.any(Number)]), new Set([1]))).toBe(true);
    expect(accepts(new Set([expect.any(Number)]), new Set(['1']))).toBe(false);
    expect(accepts(new Map([[expect.any(Number), 'a']]), new Map([[1, 'a']]))).toBe(true);
  });

  test('with captors needs an array of its length, but lets a property be missing', () => {
    expect(catches(2, (c) => [c[0], c[1]], [1], [1, 2], [1, 2, 3])).toEqual([[1, 2]]);
    expect(catches(1, (c) => ({ a: c[0] }), { a: 1 }, {}, { b: 1 }, null)).toEqual([[1], [undefined]]);
  });

  test('captures a mock that looks like a matcher', () => {
    const chameleon = answersToAll();
    expect(catches(1, (c) => ({ a: c[0] }), { a: chameleon })[0]?.[0] === chameleon).toBe(true);
  });

  test('is not changed by being declared', () => {
    let literal: { a: unknown } | undefined;
    let captor: unknown;
    catches(1, (c) => (literal = Object.freeze({ a: (captor = c[0]) })), { a: 1 });
    expect(literal?.a).toBe(captor);
  });
});

describe('a matcher', () => {
  test.each([undefined, null, 0, {}])('any() accepts %o, at the top and nested', (value) => {
    expect(accepts(any(), value)).toBe(true);
    expect(accepts([any()], [value])).toBe(true);
  });

  test('matching() accepts what its predicate does', () => {
    const even = matching((n: number) => n % 2 === 0);
    expect(accepts(even, 2)).toBe(true);
    expect(accepts(even, 3)).toBe(false);
    expect(accepts({ n: even }, { n: 2 })).toBe(true);
    expect(accepts({ n: even }, { n: 3 })).toBe(false);
  });

  test('matching() gives its predicate the value alone, and only if the arguments before it match', () => {
    const predicate = vi.fn(() => true);
    const calls = collect(
      combine<Wide>()
        .capture(1)
        .call((l, c) => l('a', matching(predicate), c[0]))
        .into(first),
    );
    calls.target('b', 1);
    calls.target('a', 2);
    expect(predicate.mock.calls).toEqual([[2]]);
  });

  test('matching() refuses a non-function, and an async predicate', () => {
    expect(() => matching(untyped(5))).toThrow(
      new TypeError('the predicate of matching() must be a function, but got 5'),
    );
    expect(() => accepts(matching(untyped(async () => false)), 1)).toThrow(
      'the predicate of matching() returned a promise',
    );
  });

  test("a runner's matcher accepts what it does, at the top and nested", () => {
    expect(accepts(expect.any(Number), 1)).toBe(true);
    expect(accepts(expect.any(Number), '1')).toBe(false);
    const holdsMap = expect.objectContaining({ map: new Map([[1, 2]]) });
    const withMap = (value: number) => ({ map: new Map([[1, value]]) });
    expect(accepts(holdsMap, withMap(2))).toBe(true);
    expect(accepts(holdsMap, withMap(3))).toBe(false);
    expect(accepts([holdsMap], [withMap(2)])).toBe(true);
    expect(accepts([holdsMap], [withMap(3)])).toBe(false);
  });

  test("ours work in the runner's assertions", () => {
    expect({ a: 1, b: { c: 2, d: 3 } }).toEqual({ a: any(), b: containing({ c: matching((c: number) => c > 1) }) });
    expect({ c: 1 }).not.toEqual(containing({ c: matching((c: number) => c > 1) }));
  });
});

describe('containing()', () => {
  test('looks at the listed properties, own or inherited, and ignores the rest', () => {
    expect(accepts(containing({ x: 2, double: 4 }), new Point(2))).toBe(true);
    expect(accepts(containing({ x: 2, double: 5 }), new Point(2))).toBe(false);
    expect(accepts(containing({ name: 'String' }), String)).toBe(true);
  });

  test('needs the properties to be there', () => {
    expect(catches(1, (c) => containing({ a: c[0] }), {}, { a: undefined }, null, 'text')).toEqual([[undefined]]);
  });

  test('nests, and compares a literal inside it whole', () => {
    const order = { id: 1, buyer: { name: 'Ada', age: 36 } };
    expect(catches(1, (c) => containing({ buyer: containing({ age: c[0] }) }), order)).toEqual([[36]]);
    expect(catches(1, (c) => containing({ buyer: { age: c[0] } }), order)).toEqual([]);
  });

  test.each([null, 'id', [1], new Map([[1, 2]]), containing({})])('refuses %o, which lists no properties', (shape) => {
    expect(String(thrownBy(() => containing(untyped(shape))))).toMatch(
      /^TypeError: the argument of containing\(\) must be an object that lists properties/,
    );
  });
});

test.each([
  [['a match'], true],
  [1, true],
  [null, false],
  [undefined, false],
])("a predicate's answer %o counts as %s", (answer, isMatch) => {
  expect(accepts(matching(untyped(() => answer)), 'a')).toBe(isMatch);
});

test('an array that holds a matcher keeps its length, holes and all', () => {
  const pattern = Object.assign(new Array(3), { 0: any() });
  expect(accepts(pattern, [1])).toBe(false);
  expect(accepts(pattern, Object.assign(new Array(3), { 0: 1 }))).toBe(true);
});
