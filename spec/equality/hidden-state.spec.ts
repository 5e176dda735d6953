// The limits of the search for hidden state: each exemption covers what it names, and nothing beside it.
import { runInNewContext } from 'node:vm';
import { mock } from 'event-combiner';
import { transformSync } from 'esbuild';
import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { range, tagged, throwing } from '../support/fixtures.js';
import { accepts, classFrom, expectToldApart, reasonFor, type Maker } from '../support/matching.js';

const { window } = new JSDOM();
const unlisted = <Owner>(owner: Owner, key: PropertyKey, value: unknown) =>
  Object.defineProperty(owner, key, { value });

class Box {
  constructor(readonly n: unknown) {}
}

/** An instance whose only state is what its getter gives. */
function giving(get: () => unknown): unknown {
  class Giver {}
  Object.defineProperty(Giver.prototype, 'given', { get });
  return new Giver();
}

describe('a name that only resembles an ignored one counts', () => {
  test.each(['user_id', 'monkey', 'keys'])('%s, on a plain object', (key) => {
    expectToldApart((n) => unlisted({}, key, n));
  });

  test.each(['_id', 'key', 'a__b'])('%s, on an instance', (key) => {
    expectToldApart((n) => unlisted(new Box(0), key, n));
  });

  test.each(['deadline', 'lineage'])('%s, on an error', (key) => {
    expectToldApart((n) => unlisted(new Error('x'), key, n));
  });

  test('lastIndex, on what is no regular expression', () => {
    expectToldApart((n) => unlisted(new Box(0), 'lastIndex', n));
  });

  test.each(['retarget', 'targetId'])('%s, on an event', (key) => {
    expectToldApart((n) => Object.assign(new Event('saved'), { [key]: n }));
  });
});

describe("an object that only resembles one of its host's is compared by its data", () => {
  const run = () => true;

  test.each(['DateRange', 'ShortURL', 'URLs', 'PullRequest', 'Requests', 'StreamInfo', 'KeptPromise', 'Files'])(
    'one that is tagged %s',
    (tag) => {
      expectToldApart((n) => tagged(tag, { signal: n }));
    },
  );

  test.each<[string, Maker]>([
    ['one that can stop its propagation', (signal) => ({ __proto__: Box.prototype, stopPropagation: run, signal })],
    ['one of a class named Event', (signal) => Object.assign(new (class Event {})(), { signal })],
    ['one with isEqualNode', (n) => Object.assign(new Box(n), { isEqualNode: run })],
  ])('%s', (_, make) => {
    expectToldApart(make);
  });

  test('one of a class named Error, which may then have nothing more than the literal', () => {
    const Lookalike = classFrom('(class Error { message = "x"; })');
    expect(accepts(new Lookalike(), new Lookalike())).toBe(true);
    expect(accepts(new Lookalike(), Object.assign(new Lookalike(), { more: 1 }))).toBe(false);
  });
});

test('objects of one prototype that differ in their tag do not match', () => {
  const prototype = {};
  const tagging = (base: object) => (n: number) => unlisted(Object.create(base), Symbol.toStringTag, `Tag${n}`);
  expectToldApart(tagging(prototype));
  expectToldApart(tagging(Object.prototype));
});

test.each<[string, string]>([
  ['made by its class', 'new Error("x")'],
  ['made without its constructor', 'Object.assign(Object.create(Error.prototype), { message: "x", stack: "" })'],
  ['with no stack', '{ const error = new Error("x"); delete error.stack; error }'],
  ['of a class with no name', 'new (class extends Error {})("x")'],
  ['whose prototype is another error', 'Object.assign(Object.create(new Error()), { message: "x", stack: "" })'],
])('an error of another realm, %s, is an error', (_, source) => {
  const error = runInNewContext(source);
  expect(accepts(new Error('x'), error)).toBe(true);
  expect(accepts(error, new TypeError('x'))).toBe(true);
  expect(accepts(error, { message: 'x' })).toBe(false);
});

test('where an error was made does not count, though its prototype is an error with a stack', () => {
  const prototype = new Error();
  const make = (message: string, stack: string) => Object.assign(Object.create(prototype), { message, stack });
  expect(accepts(make('x', 'here'), make('x', 'there'))).toBe(true);
  expect(accepts(make('x', 'here'), make('y', 'here'))).toBe(false);
  expectToldApart((stack) => Object.create({ stack }));
});

test('an instance whose state cannot be read shows none through a conversion of its own', () => {
  const Safe = classFrom('(class Safe { #key = 1; })');
  const make = () => unlisted(new Safe(), 'toJSON', () => 1);
  expect(reasonFor(make(), make())).toContain('this Safe cannot be read');
});

test.each<[string, PropertyDescriptor]>([
  ['is no function', { value: 1 }],
  ["is the engine's", { value: Math.random }],
  [
    'is enumerable, and so a property',
    {
      value: (
        (count) => () =>
          count++
      )(0),
      enumerable: true,
    },
  ],
])('a toJSON of its own is not run if it %s', (_, property) => {
  const make = () => Object.defineProperties({}, { toJSON: property, unlisted: { value: 1 } });
  expect(accepts(make(), make())).toBe(true);
});

test("data on a class's prototype is not its instances'", () => {
  const instanceWith = (shared: number) => {
    class Versioned {}
    Object.assign(Versioned.prototype, { shared });
    return new Versioned();
  };
  expect(accepts(instanceWith(1), instanceWith(2))).toBe(true);
});

test.each<[string, Maker]>([
  ['the line of an error', (n) => unlisted(new Error('x'), 'line', n)],
  ['a stack that is enumerable', (n) => Object.defineProperty(new Error('x'), 'stack', { value: n, enumerable: true })],
  ['a method that is not enumerable', (n) => unlisted(new Box(0), 'bound', () => n)],
  ["a framework's own record", (n) => unlisted(new Box(0), '__ob__', n)],
  ['where on its target an event landed', (n) => Object.assign(new Event('click'), { offsetX: n })],
])('%s does not count', (_, make) => {
  expect(accepts(make(1), make(2))).toBe(true);
});

test.each<[string, Maker]>([
  ['a new instance from a getter', (n) => giving(() => new Box(n))],
  ['a new instance from a getter of a new instance', (n) => giving(() => giving(() => new Box(n)))],
  ['the last of 300 such', (n) => range(300).map((index) => giving(() => new Box(index === 299 && n)))],
  ...Object.entries<Maker>({ number: (n) => n, list: (n) => [n], object: (n) => ({ n }) }).map(
    ([kind, wrap]): [string, Maker] => [
      `a ${kind} behind two new instances`,
      (n) => giving(() => giving(() => giving(() => wrap(n)))),
    ],
  ),
  [
    'an instance that is kept, behind two that are new',
    (n) => {
      const kept = new Box(n);
      return giving(() => giving(() => giving(() => kept)));
    },
  ],
  [
    'a getter that overrides another',
    (n) => new (classFrom(`(class extends class { get n() { return 0; } } { get n() { return ${n}; } })`))(),
  ],
  [
    'two #private fields, each behind its own conversion',
    (n) =>
      new (classFrom(`(class { #a = 0; #b = ${n}; toString() { return this.#a; } toJSON() { return this.#b; } })`))(),
  ],
  ['a property beside an own iterator', (n) => ({ n, [Symbol.iterator]: () => [0].values() })],
  ['a boxed symbol', (n) => Object(Symbol.for(String(n)))],
  ["jsdom's DOMRect", (n) => new window.DOMRect(n)],
  ["jsdom's DOMRectReadOnly", (n) => new window.DOMRectReadOnly(n)],
  [
    'a checkbox',
    (n) => Object.assign(JSDOM.fragment('<input type="checkbox">').firstElementChild!, { checked: n > 1 }),
  ],
])('%s is told apart', (_, make) => {
  expectToldApart(make);
});

test('a mock does not match a literal of the properties that it was given', () => {
  expect(accepts({ n: 1 }, Object.assign(mock(), { n: 1 }))).toBe(false);
});

test("an iterable of the host's that is its own iterator is not read", () => {
  const iterator = [1].values();
  const make = () =>
    Object.assign(Object.create(WeakRef.prototype, { [Symbol.toStringTag]: { value: 'Cursor' } }), {
      next: () => iterator.next(),
      [Symbol.iterator]: () => iterator,
    });
  expect(reasonFor(make(), make())).toContain('cannot be read');
  expect([...iterator]).toEqual([1]);
});

test('a property beside a mock is compared', () => {
  const target = mock();
  expectToldApart((n) => ({ target, n }));
});

test('an argument that looks like a matcher is not run, whatever lies beside it', () => {
  expect(accepts({ a: 1, b: 1 }, { a: expect.anything(), b: 1 })).toBe(false);
});

test('an object that throws for an unknown name is no mock', () => {
  const strict = (n: number) =>
    new Proxy({ n }, { get: (o, key) => (/^aName/.test(String(key)) ? throwing(new Error())() : Reflect.get(o, key)) });
  expectToldApart(strict);
});

test('getters that never end give no match, and no overflow', () => {
  const endless = (): unknown => giving(() => [endless()]);
  expect(accepts(endless(), endless())).toBe(false);
});

test('a method other than a conversion is never run', () => {
  const Counter = classFrom('(class { #n = 0; get n() { return this.#n; } bump() { return ++this.#n; } })');
  const [one, other] = [new Counter(), new Counter()];
  expect(accepts(one, other)).toBe(true);
  expect(one.n).toBe(0);
  expect(other.n).toBe(0);
});

describe('a #private field is found', () => {
  const compiled = (source: string) => transformSync(source, { target: 'es2020' }).code;

  test.each([
    ['as esbuild compiles it', compiled('class Safe { #key = 1; }')],
    ['between two comments', 'class Safe { /* a */ #key = 1; /* b */ }'],
    ['where it is named only in a comment of a getter', 'class Safe { #key = 1; get n() { return 1; } /* #key */ }'],
    ['where a getter only compares it', 'class Safe { #key = 1; get isOne() { return this.#key === 1; } }'],
  ])('%s', (_, source) => {
    const Safe = classFrom(`(() => { ${source}; return Safe; })()`);
    expect(reasonFor(new Safe(), new Safe())).toContain('this Safe cannot be read');
  });

  test('but not in a comment, nor where esbuild compiled a #private method', () => {
    for (const source of ['class Open { /* no #key = 1; */ }', compiled('class Open { #check() {} }')]) {
      const Open = classFrom(`(() => { ${source}; return Open; })()`);
      expect(accepts(new Open(), new Open())).toBe(true);
    }
  });
});

test("two of jsdom's objects that show no state do not match", () => {
  expect(accepts(new window.DOMParser(), new window.DOMParser())).toBe(false);
});

describe.each([
  ['Number', '5'],
  ['String', "'5'"],
  ['Boolean', 'true'],
  ['RegExp', "'5'"],
  ['Date', '5'],
])('what a subclass adds to a %s counts', (base, value) => {
  const subclass = (members: string, field: string) =>
    classFrom(`(class Unit extends ${base} { ${members} constructor(n) { super(${value}); this.${field} = n; } })`);

  test('a property', () => {
    const Unit = subclass('', 'n');
    expectToldApart((n) => new Unit(n));
  });

  test('a #private field that a getter shows', () => {
    const Unit = subclass('#n; get n() { return this.#n; }', '#n');
    expectToldApart((n) => new Unit(n));
  });

  test('a #private field that nothing shows', () => {
    const Unit = subclass('#n;', '#n');
    expect(reasonFor(new Unit(1), new Unit(1))).toContain('this Unit cannot be read');
  });
});

test('a regular expression that has been used matches a fresh one', () => {
  const used = /a/g;
  used.test('aa');
  expect(used.lastIndex).toBe(1);
  expect(accepts(/a/g, used)).toBe(true);
  expect(accepts(used, /a/g)).toBe(true);
});
