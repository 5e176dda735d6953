// Declarations that could never match are refused, so that no check for "not called" passes by accident.
import { any, collect, containing, DeclarationError, matching, mock } from 'event-combiner';
import { expect, test } from 'vitest';
import { range, thrownBy, untyped } from '../support/fixtures.js';
import { pathOf, type Anything } from '../support/paths.js';

type Declare = (l: Anything, c: Anything) => unknown;

const longPath = (steps: number) => (l: Anything) => range(steps).reduce((value) => value.next(), l);

test.each<[string, number, Declare, string]>([
  [
    'any() in a text',
    0,
    (l) => l.get(`/users/${any()}`),
    "any() cannot match in get('/users/any()'), because it was turned into text or a number: let it stand for the whole value, or check the value with matching()",
  ],
  ['a predicate in a sum', 0, (l) => l.at(1 + untyped(matching(Boolean))), 'matching(Boolean) cannot match in at('],
  ['a matcher in JSON', 0, (l) => l.post(JSON.stringify({ a: containing({}) })), 'containing({}) cannot match'],
  ['a matcher in a Date', 0, (l) => l.at(new Date(any())), 'any() cannot match in at(Invalid Date)'],
  [
    'a captor in a text',
    1,
    (l, c) => l.get(`/${c[0]}`),
    "captor c[0] is never used in get('/c[0]'), because it was turned",
  ],
  ['a used captor in a text', 1, (l, c) => l.get(c[0], { url: `/${c[0]}` }), 'turned into text or a number'],
  ['a used captor in a product', 1, (l, c) => l.at(c[0]).to(c[0] * 2), 'turned into text or a number'],
  [
    'a method of the target as an argument',
    0,
    (l) => l.on('x', l.handle),
    "l.handle is an argument in on('x', [Function",
  ],
  ['the target as an argument', 0, (l) => l.pipe(l).end(), 'l is an argument in pipe('],
  ['a bound method as an argument', 0, (l) => l.on(l.a.b.bind(l)), 'l.a.b is an argument'],
  ['a part of the target in a literal', 0, (l) => l.use([containing({ log: l.log })]), 'l.log is an argument'],
  ['a part of the target in a Set', 0, (l) => l.use(new Set([l.log])), 'write any() or a captor in its place'],
  [
    '101 steps',
    0,
    longPath(101),
    'the declaration has more than 100 steps, which begin with next().next().next(): look',
  ],
  ['3,000 properties', 0, (l) => range(3000).reduce((value) => value.next, l)(), 'more than 100 steps'],
])('a declaration with %s is refused', (_, count, declare, words) => {
  const error = thrownBy(() => collect(pathOf(count, declare)));
  expect(error).toBeInstanceOf(DeclarationError);
  expect(error.message).toContain(words);
});

test('a path of 100 steps is followed', () => {
  const calls = collect(pathOf(0, longPath(100)));
  longPath(100)(calls.target);
  expect(calls.size).toBe(1);
});

test('a declaration may print a captor that it uses, and a matcher prints itself outside a declaration', () => {
  const calls = collect(pathOf(1, (l, c) => `${c[0]}` && l.get('/', c[0])));
  calls.target.get('/', 1);
  expect([calls.events, `${any()}`]).toEqual([[[1]], 'any()']);
});

test('a declaration on a mock() may pass that mock, which is a real value', () => {
  const [target, piped] = [mock<Anything>(), pathOf(1, (l, c) => l.pipe(l, c[0]))];
  piped.accept(target);
  target.pipe(target, 1);
  expect(piped.getValue()).toEqual([1]);
});

test('collect() refuses a second chain, and shows the form for several', () => {
  const chain = pathOf(0, (l) => l.a());
  for (const args of [
    [chain, chain],
    [{ chain }, chain],
    [chain, {}, chain],
  ]) {
    expect(thrownBy(() => untyped(collect)(...args))).toEqual(
      new TypeError('collect() takes one chain, or one object of chains: to record several, write collect({ a, b })'),
    );
  }
});
