import { any, collect, containing, DeclarationError, EventCombiner, eventsOf, mock } from 'event-combiner';
import { expect, test, vi } from 'vitest';
import { thrownBy, throwing } from '../support/fixtures.js';

type Declare = (l: { m(...args: unknown[]): void }, c: [unknown, unknown]) => unknown;

const combinerOf = (declare: Declare) => EventCombiner.forValues(2, declare, String);
const [foreign] = EventCombiner.forCaptor(vi.fn()).getCaptors();
const twice = (value: unknown) => [value, value];

test.each<[string, Declare, string]>([
  ['no call', () => {}, 'the declaration made no call: it must call its target at once, as in (l, c) => l.moved(c[0])'],
  [
    'two calls',
    (l, c) => [l.m(c[0]), l.m(c[1])],
    'the declaration made 2 calls (m(c[0]), m(c[1])): give each call its own combiner, and record them together with collect({ one, other })',
  ],
  [
    'an unused captor',
    (l, c) => l.m(c[0], any()),
    'captor c[1] is never used in m(c[0], any()): pass it as an argument, or ask for fewer captors',
  ],
  [
    'a repeated captor',
    (l, c) => l.m(c[0], c[1], c[0]),
    'captor c[0] is used twice in m(c[0], c[1], c[0]): give each place its own captor, or any()',
  ],
  [
    'a captor repeated inside a literal',
    (l, c) => l.m(c[0], containing({ a: c[1], b: [c[1]] })),
    'captor c[1] is used twice in m(c[0], containing({ a: c[1], b: [c[1]] }))',
  ],
  ['one literal in two places', (l, c) => l.m([c[0], twice({ a: c[1] })]), 'captor c[1] is used twice'],
  [
    "another combiner's captor",
    (l, c) => l.m(foreign, c[1]),
    'captor c[0] of another combiner is used in m(c[0], c[1]): use the captors that the declaration is given',
  ],
  [
    'a captor in a Set',
    (l, c) => l.m(c[0], new Set([c[1]])),
    'captor c[1] is inside a Set, whose members have no position: put it in an object, an array or containing(), or capture the whole value',
  ],
  ["a captor in a Map's key", (l, c) => l.m(c[0], new Map([[c[1], 1]])), "captor c[1] is inside a Map's key"],
  [
    "a captor in a runner's matcher",
    (l, c) => l.m(c[0], expect.objectContaining({ a: c[1] })),
    'captor c[1] is inside ObjectContaining',
  ],
  [
    "a matcher of Bun's",
    (l, c) => l.m(...c, [{ [Symbol.toStringTag]: 'ExpectAny' }]),
    "ExpectAny is a matcher of Bun's, which only Bun can run: use matching() or containing()",
  ],
  [
    'a captor where no comparison looks',
    (l, c) => l.m(c[0], Object.assign(new Error('x'), { code: c[1] })),
    'captor c[1] is never used',
  ],
])('a declaration with %s is refused wherever it is attached', (_, declare, message) => {
  const combiner = combinerOf(declare);
  for (const attach of [
    () => collect(combiner),
    () => eventsOf(combiner, { m: vi.fn() }),
    () => combiner.accept(mock()),
  ]) {
    const error = thrownBy(attach);
    expect(error).toBeInstanceOf(DeclarationError);
    expect(error.message).toContain(message);
  }
});

test('a declaration may call its method through apply', () => {
  const calls = collect(combinerOf((l, c) => l.m.apply(undefined, c)));
  calls.target.m(1, 2);
  expect(calls.events).toEqual(['1,2']);
});

test('a literal without captors may stand in two places', () => {
  const calls = collect(combinerOf((l, c) => l.m([c[0], twice({ a: any() })], c[1])));
  calls.target.m([1, twice({ a: 0 })], 2);
  expect(calls.events).toEqual(['1,2']);
});

test("a declaration's own exception comes through as it is", () => {
  const error = new Error('mine');
  expect(thrownBy(() => collect(combinerOf(throwing(error))))).toBe(error);
});

test('a declaration may print the method that it calls', () => {
  const calls = collect(combinerOf((l, c) => `${l.m}` && l.m(c[0], c[1])));
  calls.target.m(1, 2);
  expect(calls.events).toEqual(['1,2']);
});
