// Which rule compares a value, where its tag or its prototype could suggest another.
import { describe, expect, test } from 'vitest';
import { accepts, catches, classFrom, expectToldApart, tableFor } from '../support/matching.js';

const tagOfClass = (tag: string) => `get [Symbol.toStringTag]() { return '${tag}'; }`;

/** Only the rule for a built-in object would run a member of this class, which has ordinary data. */
const imitating = (tag: string, member: string) =>
  classFrom(`{ const all = new WeakMap(), keep = (n, o) => all.set(o, n), of = (o) => all.get(o);
    (class { id = 7; constructor(n) { keep(n, this); } ${tagOfClass(tag)} ${member}() { return String(of(this)); } }) }`);

describe('equal values match, and different ones do not', () => {
  test.each([
    ...['DateRange', 'BigNumber', 'ShortURL', 'URLList', 'HttpRequest', 'RequestQueue'],
    ...['StreamInfo', 'UserFile', 'FileInfo', 'Weak'],
  ])("a user's class whose tag, %s, resembles a built-in one", (tag) => {
    const Class = classFrom(
      `(class { #n; constructor(n) { this.#n = n; } ${tagOfClass(tag)} toJSON() { return this.#n; } })`,
    );
    expectToldApart((n) => new Class(n));
  });

  test.each([
    ['Temporal.PlainDate', 'toString'],
    ['DOMRect', 'get x'],
    ['DOMRectReadOnly', 'get x'],
  ])('a polyfill of %s', (tag, member) => {
    const Class = imitating(tag, member);
    expectToldApart((n) => new Class(n));
  });

  const withUnlisted = <Value extends object>(object: Value, key: PropertyKey, value: unknown) =>
    Object.defineProperty(object, key, { value });
  const Kinded = classFrom('(class {})');
  const Ranked = classFrom(
    '(class extends Array { #n; rank(n) { return ((this.#n = n), this); } get n() { return this.#n; } })',
  );

  test.each<[string, (n: number) => unknown]>([
    ['plain objects, by a tag of their own', (n) => withUnlisted({}, Symbol.toStringTag, `Kind${n}`)],
    [
      'instances of one class, by a tag of their own',
      (n) => withUnlisted(new Kinded(), Symbol.toStringTag, `Kind${n}`),
    ],
    ['an array, and an object that only inherits from one', (n) => (n > 1 ? Object.create(Array.prototype) : [])],
    ['a date, and an object that only inherits from one', (n) => (n > 1 ? Object.create(Date.prototype) : new Date(0))],
    ['arrays of a class with hidden state', (n) => new Ranked().rank(n)],
    ['errors, by a property that starts like a location', (n) => withUnlisted(new Error(), 'lineItems', n)],
    ['errors, by a property that ends like a location', (n) => withUnlisted(new Error(), 'deadline', n)],
    ['events, by a name that starts like an ignored one', (n) => Object.assign(new Event('a'), { signals: n })],
    ['events, by a name that ends like an ignored one', (n) => Object.assign(new Event('a'), { subtarget: n })],
    ['errors, by data that they inherit', (n) => Object.setPrototypeOf(new Error(), Object.assign(new Error(), { n }))],
  ])('%s', (_, make) => expectToldApart(make));
});

test.each([
  'get noisy() { return this.log.push(1); }',
  '[Symbol.iterator]() { this.log.push(1); return [].values(); }',
  'get [Symbol.toStringTag]() { return "Noisy"; } get total() { return this.add(); } add() { return this.log.push(1); }',
])('beside hidden state, `%s` reads only ordinary properties and is not run', (member) => {
  const Class = classFrom(`(class { #n = 1; log = []; get n() { return this.#n; } ${member} })`);
  const instance = new Class();
  expect([accepts(instance, new Class()), instance.log]).toEqual([true, []]);
});

test('a conversion is run even if it reads only properties, since it may call an inherited method', () => {
  const Class = classFrom(`{ const all = new WeakMap(), of = (o) => all.get(o), keep = (n, o) => all.set(o, n);
    (class extends class { constructor(n) { keep(n, this); } show() { return of(this); } } {
      toJSON() { return this.show(); }
    }) }`);
  expectToldApart((n) => new Class(n));
});

test("an object's own iterator that removes its items is not run", () => {
  const queue = () =>
    Object.defineProperty({ items: [1] }, Symbol.iterator, {
      value: classFrom('(function* () { yield this.items.shift(); })'),
    });
  const actual = queue();
  expect([accepts(queue(), actual), actual.items]).toEqual([true, [1]]);
});

test('an array with a hole and a named property is compared by its own keys', () => {
  expectToldApart((n) => Object.assign(Array(2), { 0: 0, unit: n }));
  expectToldApart((n) => Object.assign(Array(2), { 1: n }));
});

test('a captor is found, and refused, in the cause of an error, which is not enumerable', () => {
  expect(() => catches(1, (c) => new Error('failed', { cause: c[0] }))).toThrow('since it is inside an error');
});

test('a failure lists the members of a Set that have no partner, and not a later member that has one', async () => {
  expect(await tableFor(new Set([[1], [2], [3]]), new Set([[3], [7], [8]]))).toEqual([
    'the nearest is event 1 of 1, with 4 differences:',
    '[0].<member> expected [1] got nothing',
    '[0].<member> expected [2] got nothing',
    '[0].<member> expected nothing got [7]',
    '[0].<member> expected nothing got [8]',
  ]);
});
