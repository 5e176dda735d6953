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
  [
    "a captor's property",
    1,
    (l, c) => l.find(c[0].id),
    'the declaration reads c[0].id, but a captor is only a placeholder, and has no value yet: put the captor where that value goes, or capture the whole value and read it in into(…)',
  ],
  ["a used captor's property", 2, (l, c) => l.save(c[1], containing({ id: c[1].id }), c[0]), 'reads c[1].id, but'],
  ["a captor's method", 1, (l, c) => l.find(c[0].toUpperCase()), 'reads c[0].toUpperCase, but'],
  ['only properties', 0, (l) => l.db.users, 'and a path cannot end in a property such as db.users'],
  [
    'a captor after an await',
    1,
    async (l, c) => (await l.connect()).query(c[0]),
    'captor c[0] is never used in connect(): remove async and await, and make a second chain for an awaited value',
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

test('a TypeError that has nothing to do with a captor comes through as it is, and any other is the cause', () => {
  expect(thrownBy(() => collect(pathOf(1, (l, c) => l.find(c[0], untyped(null).id)))).name).toBe('TypeError');
  expect(thrownBy(() => collect(pathOf(1, (l, c) => l.find(c[0].a.b.c)))).cause).toBeInstanceOf(TypeError);
});

test('a helper may probe a captor beside an undefined argument, and the captor works as before', () => {
  const param = (value: Anything) => (typeof value.getSQL === 'function' ? value : { value });
  const calls = collect(pathOf(1, (l, c) => l.where(param(c[0]), undefined)));
  calls.target.where(param(7));
  expect(calls.events).toEqual([[7]]);
});

test('a path with returns cannot go on to a property', () => {
  const chain = pathOf(
    1,
    (l, c) => l.find(c[0]).name,
    () => 'ann',
  );
  for (const attach of [() => collect(chain), () => chain.accept(mock())]) {
    expect(attach).toThrow(
      'find(c[0]).name ends in a property, and returns(…) answers a call: end the path at find(c[0])',
    );
  }
});

test('an async declaration that makes a call after its await rejects', async () => {
  const runs: Promise<unknown>[] = [];
  collect(pathOf(1, (l, c) => runs.push((async () => (await l.connect(c[0])).query())())));
  collect(pathOf(1, (l, c) => runs.push((async () => (await l.connect(c[0])).id && 'done')())));
  await expect(runs[0]).rejects.toThrow(
    'the declaration called connect(c[0]).query() after an await, which is too late: remove async',
  );
  expect(await runs[1]).toBe('done');
});

test.each<[string, (id: number, captor: unknown) => unknown[]]>([
  ['an undefined argument', (id, captor) => [id, captor, undefined]],
  ['an undefined property', (id, captor) => [{ id, captor, note: undefined }]],
  ['a callback and an instance', (id, captor) => [id, captor, Boolean, new URL('https://example.com')]],
])('a declaration with %s runs only once', (_, argumentsOf) => {
  let id = 0;
  const calls = collect(pathOf(1, (l, c) => l.put(...argumentsOf(++id, c[0]))));
  calls.target.put(...argumentsOf(1, 'a'));
  expect([id, calls.events]).toEqual([1, [['a']]]);
});

test.each<[string, unknown]>([
  ['any()', any()],
  ['matching()', matching(Boolean)],
  ['containing()', containing({ id: any() })],
])('a declaration may print %s, if it also uses it properly', (_, matcher) => {
  const printed: string[] = [];
  const declared = pathOf(0, (l) => {
    printed.push(`${matcher}`, JSON.stringify({ matcher }));
    return l.put({ matcher });
  });
  const calls = collect(declared);
  calls.target.put({ matcher: { id: 1 } });
  expect([calls.size, printed.length]).toEqual([1, 2]);
  expect(() => collect(pathOf(0, (l) => l.put(matcher, `/${matcher}`)))).toThrow('it was turned into text');
});
