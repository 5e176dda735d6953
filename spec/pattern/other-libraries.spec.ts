import { createRequire } from 'node:module';
import { any, containing, DeclarationError, matching } from 'event-combiner';
import sinon from 'sinon';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import { mock, mockDeep, anyString } from 'vitest-mock-extended';
import { tagged, untyped } from '../support/fixtures.js';
import { accepts, catches, reasonFor, tableFor } from '../support/matching.js';

const load = createRequire(import.meta.url);
const { jasmine } = load('jasmine-core').noGlobals();
const [testdouble, mockito] = [load('testdouble'), load('ts-mockito')];

describe("another library's matcher", () => {
  test.each<[string, unknown, unknown, unknown]>([
    ['typeOf("string")', sinon.match.string, 'a', 1],
    ['match(a: 1)', sinon.match({ a: 1 }), { a: 1, b: 2 }, { a: 2 }],
    ['jasmine.any(Number)', jasmine.any(Number), 1, 'a'],
    ['jasmine.objectContaining({ a: [1] })', jasmine.objectContaining({ a: [1] }), { a: [1], b: 2 }, { a: [2] }],
    ['jasmine.arrayContaining([[1]])', jasmine.arrayContaining([[1]]), [[2], [1]], [[2]]],
    [
      'jasmine.setContaining',
      jasmine.setContaining(new Set([{ a: jasmine.any(Number) }])),
      new Set([{ a: 1 }]),
      new Set([{ a: 'a' }]),
    ],
    [
      'jasmine.mapContaining',
      jasmine.mapContaining(new Map([[[jasmine.any(String)], { a: jasmine.any(Number) }]])),
      new Map([[['k'], { a: 1 }]]),
      new Map([[['k'], { a: 'a' }]]),
    ],
    ['jasmine.setContaining', jasmine.setContaining(new Set([jasmine.any(Number)])), new Set([1]), new Set(['a'])],
    ['isA(Number)', testdouble.matchers.isA(Number), 1, 'a'],
    ['anyNumber()', mockito.anyNumber(), 1, 'a'],
    ['anyString', anyString(), 'a', 1],
  ])('%s works, at the top and nested, and is named in a failure', (name, matcher, accepted, other) => {
    expect(accepts(matcher, accepted)).toBe(true);
    expect(accepts({ a: [matcher] }, { a: [accepted] })).toBe(true);
    expect(accepts({ a: [matcher] }, { a: [other] })).toBe(false);
    expect(reasonFor(matcher, other)).toContain(name);
  });

  const partial = Object.entries({
    Vitest: (shape: object) => expect.objectContaining(shape),
    Jasmine: jasmine.objectContaining,
  });

  test.each(partial)("such as %s's objectContaining compares what it holds by our rule", (_, having) => {
    const on = (day: number) => ({ on: new Temporal.PlainDate(2024, 3, day) });
    expect(accepts(having(on(1)), on(1))).toBe(true);
    expect(accepts(having(on(1)), on(2))).toBe(false);
  });

  test.each(partial)("such as %s's objectContaining cannot hold a captor", (_, having) => {
    expect(() => catches(1, (c) => having({ a: c[0] }))).toThrow(DeclarationError);
  });

  test.each([
    ['not.objectContaining', expect.not.objectContaining({ a: 1 }), { a: 1 }],
    ['arrayContaining', expect.arrayContaining([1]), [2]],
    ['a hand-written one', Object.assign(Object.create(null), { asymmetricMatch: () => false, sample: { a: 2 } }), {}],
  ])('such as %s is reported whole, since its sample lists no properties to have', async (_, matcher, value) => {
    expect((await tableFor([matcher, 1], [value, 2]))[1]).toMatch(/^\[0\]\[0\] expected /);
  });

  test('must answer at once', () => {
    expect(() => accepts({ asymmetricMatch: async () => true }, 1)).toThrow(/^a matcher returned a promise/);
  });

  test("of a class that extends one of ts-mockito's works too", () => {
    class Strict extends mockito.anyNumber().constructor {}
    expect(accepts(new Strict(), 1)).toBe(true);
  });

  test("is not confused with a user's object of a like shape", () => {
    class Matcher {
      message = 'a';
      test() {}
      match() {}
    }
    expect(accepts(new Matcher(), new Matcher())).toBe(true);
  });

  const no = () => false;
  const Matcher = class {
    match = no;
  };
  const Rule = Object.assign(class Rule {}.prototype, { match: no, toString: no });

  test.each<[string, () => object]>([
    ['test and message', () => ({ test: no, message: 'a' })],
    ['and and message', () => ({ and: no, message: 'a' })],
    ['test and and', () => ({ test: no, and: no })],
    ['test, message, and data under and', () => ({ test: no, and: 1, message: 'a' })],
    ['match', () => ({ match: no })],
    ['match, from a class named Matcher', () => new Matcher()],
    ['match and toString, from another class', () => Object.create(Rule)],
    ['match and toString, from no class', () => Object.create({ match: no, toString: no })],
  ])("is not confused with a user's object that has %s", (_, make) => {
    expect(accepts(make(), make())).toBe(true);
  });

  test("is refused if it is Bun's, which shows nothing but its tag", () => {
    expect(() => accepts([tagged('ExpectAny')], [1])).toThrow(
      new DeclarationError("ExpectAny is a matcher of Bun's, which only Bun can run: use matching() or containing()"),
    );
    expect(accepts(tagged('NoExpectAny'), 1)).toBe(false);
  });
});

test.each<[string, () => unknown]>([
  ["vitest-mock-extended's mock()", () => mock()],
  ["vitest-mock-extended's mockDeep()", () => mockDeep()],
  ["testdouble's object()", () => testdouble.object()],
  ["ts-mockito's instance()", () => mockito.instance(mockito.mock())],
])('%s matches itself alone, and can be captured', (_, make) => {
  const [one, other] = [make(), make()];
  expect(accepts(one, one)).toBe(true);
  expect(accepts({ one }, { one })).toBe(true);
  expect(accepts([one, any()], [one, 1])).toBe(true);
  expect([accepts(one, other), accepts([one], [other]), accepts({}, one), accepts([1], [one])]).not.toContain(true);
  expect(catches(1, (c) => ({ a: c[0] }), { a: one })[0]?.[0] === one).toBe(true);
});

test("our matchers carry the mark by which a runner's diff prints them as they were written", () => {
  const isAdult = (age: unknown) => Number(age) >= 18;
  const matchers = [any(), matching(isAdult), containing({ id: 1 })].map(untyped);
  expect(matchers.map((matcher) => [matcher.$$typeof, matcher.toAsymmetricMatcher()])).toEqual(
    ['any()', 'matching(isAdult)', 'containing({ id: 1 })'].map((text) => [untyped(expect.anything()).$$typeof, text]),
  );
});
