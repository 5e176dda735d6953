import { arrayBufferEquality, equals, iterableEquality } from '@jest/expect-utils';
import { isDeepStrictEqual } from 'node:util';
import { any } from 'event-combiner';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../support/fixtures.js';
import { accepts, classFrom, failureFor } from '../support/matching.js';
import { seededRuns } from '../support/runs.js';
import { releasedRule } from './released-rule.js';

const tagOf = (value: unknown) => Object.prototype.toString.call(value);

/** Jest's rule for `toHaveBeenCalledWith`, with the lengths of arrays. */
const jestsRule = (expected: unknown, actual: unknown) =>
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

test('on plain data, a literal matches exactly what it does in Jest', () => {
  const verdicts = { true: 0, false: 0 };
  fc.assert(
    fc.property(pairs, ([literal, argument]) => {
      const verdict = jestsRule(literal, argument);
      verdicts[`${verdict}`]++;
      expect(accepts(literal, argument)).toBe(verdict);
    }),
    RUNS,
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(RUNS.numRuns / 4);
});

test('and so does one with a matcher in it', () => {
  fc.assert(
    fc.property(pairs, path, ([literal, argument], where) => {
      const pattern = replaced(literal, where, any());
      expect(accepts(pattern, argument)).toBe(jestsRule(pattern, argument));
    }),
    RUNS,
  );
});

test("on plain data, what Node's strict equality accepts matches, and the verdict is the same both ways", () => {
  fc.assert(
    fc.property(pairs, ([one, other]) => {
      if (isDeepStrictEqual(one, other)) expect(accepts(one, other)).toBe(true);
      expect(accepts(one, other)).toBe(accepts(other, one));
    }),
    RUNS,
  );
});

test('a structured clone matches, one changed leaf does not, and the failure shows that leaf alone', () => {
  type Wrap = (inner: unknown) => unknown;
  const wrappers = fc.tuple(data, data).chain(([one, other]) =>
    fc.constantFrom<[step: string, wrap: Wrap]>(
      ['.in', (inner) => ({ one, in: inner, other })],
      ['[1]', (inner) => [one, inner, other]],
      [
        ".get('in')",
        (inner) =>
          new Map([
            ['one', one],
            ['in', inner],
          ]),
      ],
      ['.<member>.in', (inner) => new Set([one, { in: inner }])],
    ),
  );
  fc.assert(
    fc.property(fc.array(wrappers, { minLength: 1, maxLength: 4 }), (steps) => {
      // The long name calls for a table, however small the rest is.
      const name = 'n'.repeat(50);
      const around = (leaf: number) => ({ [name]: steps.reduceRight<unknown>((inner, [, wrap]) => wrap(inner), leaf) });
      expect(accepts(around(41), structuredClone(around(41)))).toBe(true);
      expect(failureFor(around(41), structuredClone(around(42)))).toContain(
        `with 1 difference:\n    [0].${name}${steps.map(([step]) => step).join('')}   expected 41   got 42\n`,
      );
    }),
    seededRuns(1000),
  );
});

const Money = classFrom('(class { #n; constructor(n) { this.#n = n; } get n() { return this.#n; } })');
const Json = classFrom('(class { #n; constructor(n) { this.#n = n; } toJSON() { return this.#n; } })');
const Secret = classFrom('(class { #n; constructor(n) { this.#n = n; } })');
class Box {
  constructor(readonly n: unknown) {}
  toJSON() {
    return { ...this };
  }
}
const unlisted = <Owner>(owner: Owner, value: unknown) => Object.defineProperty(owner, 'hidden', { value });

const WRAPPERS: ((n: unknown) => unknown)[] = [
  (n) => [n],
  (n) => ({ n }),
  (n) => ({ n, more: undefined }),
  (n) => new Box(n),
  (n) => new Money(n),
  (n) => new Json(n),
  (n) => new Secret(n),
  (n) => new Set([n, [0], [1]]),
  (n) => new Set([[1], n, [0]]),
  (n) => new Map([[{}, n]]),
  (n) => new Map([[n, 0]]),
  (n) => unlisted({}, n),
  (n) => Object.defineProperty({}, 'n', { get: () => n, enumerable: true }),
  (n) => Object.assign(Object.create(null), { n }),
  (n) => Object.assign([], { n }),
  (n) => Object.assign(new Date(0), { n }),
  (n) => ({ [Symbol.iterator]: () => [n].values() }),
  (n) => new Error('x', { cause: n }),
  (n) => new TypeError('x', { cause: n }),
  (n) => new CustomEvent('x', { detail: n }),
  (n) => [new URL('a:b'), n],
  (n) => [Promise.resolve(), n],
  (n) => ((node) => Object.assign(node, { node }))({ n }),
];

test('on classes, errors, host objects and cycles, a literal matches exactly what it did in version 0.1.0', () => {
  const wrapper = fc.nat(WRAPPERS.length - 1);
  const layer = fc.oneof({ weight: 4, arbitrary: wrapper.map((one) => [one, one]) }, fc.tuple(wrapper, wrapper));
  const verdicts = { true: 0, false: 0 };
  fc.assert(
    fc.property(fc.array(layer, { maxLength: 3 }), fc.nat(1), (layers, leaf) => {
      const [literal, argument] = [0, 1].map((side) =>
        layers.reduce<unknown>((inner, pair) => WRAPPERS[pair[side]!]!(inner), side * leaf),
      );
      const verdict = releasedRule(literal, argument);
      verdicts[`${verdict}`]++;
      expect(accepts(literal, argument)).toBe(verdict);
    }),
    RUNS,
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(RUNS.numRuns / 5);
});

function ring(length: number) {
  const nodes = range(length).map(() => ({ next: {} }));
  return nodes.map((node, index) => Object.assign(node, { next: nodes[(index + 1) % length] }))[0];
}
const two = (source: string, ...args: unknown[]) => {
  const Class = classFrom(source);
  return [new Class(args[0]), new Class(args[1])] as const;
};

test.each<[string, boolean, readonly [literal: unknown, argument: unknown]]>([
  ["an array's unlisted property is state", false, [unlisted([], 1), unlisted([], 2)]],
  ["so is a regular expression's", false, [unlisted(/a/, 1), unlisted(/a/, 2)]],
  ['an unlisted property matches an enumerable one on either side', true, [unlisted({}, 1), { hidden: 1 }]],
  ['a property of a date counts on either side', false, [new Date(0), Object.assign(new Date(0), { zone: 'Z' })]],
  [
    'what a conversion shows counts, wherever the state is kept',
    false,
    two(
      '{ const all = new WeakMap(), put = (o, n) => all.set(o, n); (class { constructor(n) { put(this, n); } toJSON() { return all.get(this); } }) }',
      1,
      2,
    ),
  ],
  [
    'a minified #private field that nothing shows is unreadable, as it is unminified',
    false,
    two(
      '{ const f = new WeakMap(), s = (o, m, v) => m.set(o, v); (class { constructor(n) { s(this, f), s(this, f, n); } }) }',
      1,
      2,
    ),
  ],
  [
    'a getter that uses its items up is not run',
    false,
    two('(class { #items = [1]; get next() { return this.#items.shift(); } })'),
  ],
  ['a #private field that is never used is a brand', true, two('(class { #type; })')],
  ['a # in a regular expression is no field', true, two('(class { test(text) { return /^#fff=?$/.test(text); } })')],
  [
    'a #private method can be the one that shows a field',
    true,
    two('(class { #n = 1; #text() { return `${this.#n}`; } toString() { return this.#text(); } })'),
  ],
  [
    'a getter that binds a method shows no state',
    true,
    two('(class { go() {} get run() { return this.go.bind(this); } })'),
  ],
  ['cycles of different lengths cannot be told apart from within', true, [ring(1), ring(2)]],
])('a verdict has changed since version 0.1.0, because %s', (_, verdict, [literal, argument]) => {
  expect(accepts(literal, argument)).toBe(verdict);
  expect(releasedRule(literal, argument)).toBe(!verdict);
});
