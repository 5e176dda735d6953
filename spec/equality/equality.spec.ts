import { EventEmitter } from 'node:events';
import { collect, containing, matching, mock } from 'event-combiner';
import {
  List,
  Map as ImmutableMap,
  OrderedSet,
  Record as ImmutableRecord,
  Set as ImmutableSet,
  Stack,
} from 'immutable';
import { JSDOM } from 'jsdom';
import { observable } from 'mobx';
import { createElement } from 'react';
import { Temporal } from 'temporal-polyfill';
import ts from 'typescript';
import { describe, expect, test, vi } from 'vitest';
import { throwing } from '../support/fixtures.js';
import { accepts, classFrom, expectToldApart, reasonFor, type Maker } from '../support/matching.js';

const downlevelled = (source: string) => classFrom(`{${ts.transpile(source, { target: ts.ScriptTarget.ES2020 })}}`);
const { window } = new JSDOM();

const MONEY = 'class Money { #cents; constructor(cents) { this.#cents = cents; } get cents() { return this.#cents; } }';
const Money = classFrom(`(${MONEY})`);
const Counted = ImmutableRecord({ n: 0 });
const Secret = classFrom('(class Secret { #key; constructor(key) { this.#key = key; } })');
const holding = (members: string) => classFrom(`(class { #n; constructor(n) { this.#n = n; } ${members} })`);
const instances = (Class: new (n: number) => unknown) => (n: number) => new Class(n);

describe('a fresh equal value matches, and a different one does not', () => {
  test.each<[string, Maker]>([
    ['a PlainDate', (n) => new Temporal.PlainDate(2024, 3, n)],
    ['a PlainDate in another calendar', (n) => new Temporal.PlainDate(2024, 3, 1, n > 1 ? 'gregory' : 'iso8601')],
    ['a Duration', (n) => Temporal.Duration.from({ hours: n })],
    ['an Instant', (n) => new Temporal.Instant(BigInt(n))],
    ['a ZonedDateTime', (n) => new Temporal.ZonedDateTime(0n, `+0${n}:00`)],
    ['#private state behind a getter', instances(Money)],
    ['the same, compiled for older engines', instances(downlevelled(`${MONEY}; Money`))],
    ['the same, inherited', instances(class extends Money {} as never)],
    ['#private state behind toJSON', instances(holding('toJSON() { return this.#n; }'))],
    ['#private state behind toString', instances(holding('toString() { return `${this.#n}`; }'))],
    [
      '#private state behind a method that toString calls',
      instances(holding('hex() { return this.#n; } toString() { return this.hex(); }')),
    ],
    ['#private state behind valueOf', instances(holding('valueOf() { return this.#n; }'))],
    ['#private state behind an iterator', instances(holding('*[Symbol.iterator]() { yield this.#n; }'))],
    ['a getter that throws for one', instances(holding('get n() { if (this.#n > 1) throw 1; return this.#n; }'))],
    ['a getter that throws for both', instances(holding('get n() { throw this.#n; }'))],
    ['a getter that gives the object', instances(holding('get n() { return this.#n; } get self() { return this; }'))],
    [
      'a getter that makes a new instance',
      instances(holding('get n() { return this.#n; } get negated() { return new this.constructor(-this.#n); }')),
    ],
    [
      'a WeakMap behind a getter',
      instances(
        classFrom(`{ const all = new WeakMap();
          (class { constructor(n) { all.set(this, n); } get n() { return all.get(this); } }) }`),
      ),
    ],
    [
      'a hidden symbol behind a getter',
      instances(
        classFrom(`{ const key = Symbol();
          (class { constructor(value) { Object.defineProperty(this, key, { value }); } get n() { return this[key]; } }) }`),
      ),
    ],
    ['a property that is not enumerable', (value) => Object.defineProperty({}, 'n', { value })],
    ['one beside those that are', (value) => Object.defineProperty({ a: 1 }, 'n', { value })],
    ['inherited data', (n) => Object.create({ n })],
    ['a closure behind a getter', (n) => new (classFrom(`(class { get n() { return ${n}; } })`))()],
    ['a Date with a property', (n) => Object.assign(new Date(0), { n })],
    ['an own getter', (n) => Object.defineProperty({}, 'n', { get: () => n, enumerable: true })],
    ['an own iterator', (n) => ({ [Symbol.iterator]: () => [n].values() })],
    ['an array with a property', (n) => Object.assign([0], { n })],
    ['a Map with a property', (n) => Object.assign(new Map(), { n })],
    ['a Map under keys that are objects', (n) => new Map([[{}, n]])],
    ['a Set of equal objects', (n) => new Set([{ n: 1 }, { n: 1 }, { n }, { n: 2 }])],
    ['a boxed BigInt', (n) => Object(BigInt(n))],
    ['a boxed string', (n) => Object(String(n))],
    ['a SharedArrayBuffer', (n) => new Uint8Array(new SharedArrayBuffer(1)).fill(n).buffer],
    ['a view of part of a buffer', (n) => new DataView(new Uint8Array([1, 2, 3]).buffer, n, 1)],
    ['a NumberFormat', (n) => new Intl.NumberFormat('en', { minimumIntegerDigits: n })],
    ['a Request', (n) => new Request('http://localhost/', { method: n > 1 ? 'DELETE' : 'GET' })],
    ['a Request with headers', (n) => new Request('http://localhost/', { headers: { n: String(n) } })],
    ['an event with a property', (n) => Object.assign(new Event('saved'), { n })],
    ["jsdom's CustomEvent", (n) => new window.CustomEvent(n > 1 ? 'deleted' : 'saved')],
    ["jsdom's CustomEvent with a detail", (n) => new window.CustomEvent('saved', { detail: { n } })],
    ["jsdom's URL", (n) => new window.URL(`http://localhost/${n}`)],
    ["jsdom's element", (n) => JSDOM.fragment(`<p>${n}</p>`).firstChild],
    [
      "jsdom's form, by what was typed in it",
      (n) => {
        const form = JSDOM.fragment('<form><input></form>').firstElementChild!;
        form.querySelector('input')!.value = String(n);
        return form;
      },
    ],
    ["Immutable's List", (n) => List([n])],
    ["Immutable's List, by its order", (n) => List([n, 3 - n])],
    ["Immutable's OrderedSet, by its order", (n) => OrderedSet([n, 3 - n])],
    ["Immutable's List and Stack", (n) => (n > 1 ? Stack([1]) : List([1]))],
    ['an array with a hole and a property', (n) => Object.assign([], { 1: 0, n })],
    ['an array with a hole before its last item', (n) => Object.assign([], { 0: 0, 2: n, name: 0 })],
    [
      'a property that one side does not list',
      (n) => Object.defineProperty({}, Symbol.for('n'), { value: n, enumerable: n === 1 }),
    ],
    ["Immutable's Record", (n) => Counted({ n })],
    ["MobX's observable", (n) => observable({ list: [n] })],
    ["React's element", (n) => createElement('p', { id: String(n) })],
    ['an EventEmitter', (n) => new EventEmitter().setMaxListeners(n)],
  ])('%s', (_, make) => {
    expectToldApart(make);
  });

  test('an event that went to another target is another event', () => {
    const targets = [new EventTarget(), new EventTarget()];
    const sentTo = (n: number) => {
      const event = new Event('saved');
      targets[n - 1]?.dispatchEvent(event);
      return event;
    };
    expectToldApart(sentTo);
    expect(accepts(new Event('saved'), sentTo(1))).toBe(true);
  });
});

describe('a value whose state cannot be read matches only itself', () => {
  test.each<[string, () => object]>([
    ['Promise', () => Promise.resolve(1)],
    ['AbortSignal', () => new AbortController().signal],
    ['AbortController', () => new AbortController()],
    ['Blob', () => new Blob(['cat'])],
    ['Blob', () => new window.Blob(['cat'])],
    ['File', () => new File(['cat'], 'pet')],
    ['WeakMap', () => new WeakMap()],
    ['WeakRef', () => new WeakRef(Object)],
    ['ReadableStream', () => new ReadableStream()],
    ['EventTarget', () => new EventTarget()],
    ['Secret', () => new Secret(1)],
    ['Safe', () => new (class Safe extends Secret {})()],
    ['Half', () => new (classFrom('(class Half { #a = 1; #b = 2; get a() { return this.#a; } })'))()],
    ['Stack', () => new (classFrom('(class Stack { #all = [1]; get size() { return this.#all.length; } })'))()],
    ['Sign', () => new (downlevelled('class Sign { #n = 1; get isUp() { return this.#n > 0; } }; Sign'))()],
    ['Cache', () => new (classFrom('(class Cache extends Map { #limit = 1; })'))()],
    ['Old', () => new (downlevelled('class Old { #key = 1; }; Old'))()],
    ['Queue', () => new (classFrom('(class Queue { #all = [1]; *[Symbol.iterator]() { yield this.#all.pop(); } })'))()],
  ])('a %s, and the near miss says so', (name, make) => {
    const value = make();
    expect(accepts(value, value)).toBe(true);
    expect(accepts({ value }, { value })).toBe(true);
    expect(accepts(value, {})).toBe(false);
    expect(accepts({}, value)).toBe(false);
    expect(accepts([value], [make()])).toBe(false);
    expect(reasonFor(value, make())).toContain(
      `(the state of this ${name} cannot be read, so only the very same object matches: use containing() or matching())`,
    );
  });

  test.each<[string, () => unknown]>([
    ['mock()', () => mock()],
    ["a collector's target", () => collect.methods().target],
  ])('%s', (_, make) => {
    const target = make();
    expect(accepts(target, target)).toBe(true);
    expect(accepts({ target }, { target })).toBe(true);
    expect(accepts(target, {})).toBe(false);
    expect(accepts({}, target)).toBe(false);
    expect(accepts([target], [make()])).toBe(false);
    expect(reasonFor(target, make())).toContain('the state of a mock cannot be read');
  });

  test("another library's mock, on either side", () => {
    const foreign = new Proxy({}, { get: () => String });
    expect(reasonFor({}, foreign)).toContain('the state of a mock cannot be read');
    expect(reasonFor(foreign, { a: 1 })).toContain('the state of a mock cannot be read');
    expect(reasonFor({ a: 1 }, mock())).toContain('the state of a mock cannot be read');
  });

  test('a Request with a body', () => {
    const post = (body: string) => new Request('http://localhost/', { method: 'POST', body });
    const request = post('cat');
    expect(accepts(post('dog'), request)).toBe(false);
    expect(request.bodyUsed).toBe(false);
  });

  test('a literal with a matcher in it does not match one either', () => {
    expect(reasonFor({ key: matching(() => true) }, new Secret(1))).toContain('this Secret cannot be read');
  });

  test('containing() and matching() are the way to look at one', () => {
    const blob = new Blob(['cat'], { type: 'text/plain' });
    expect(accepts(containing({ size: 3 }), blob)).toBe(true);
    expect(accepts(containing({ size: 4 }), blob)).toBe(false);
  });
});

describe('what can be told to be equal matches', () => {
  const [one, twin] = [{ id: 1 }, { id: 1 }];
  class Ping {}
  class Point {
    constructor(readonly x: number) {}
    get double() {
      return this.x * 2;
    }
    get copy() {
      return { ...this };
    }
  }

  test.each<[string, unknown, unknown]>([
    ['two instances with no state', new Ping(), new Ping()],
    ['such an instance and {}', new Ping(), {}],
    ['an instance and its data', new Point(1), { x: 1 }],
    ['an object with no prototype', Object.assign(Object.create(null), { x: 1 }), { x: 1 }],
    ['a Buffer and its bytes', Buffer.from([1]), new Uint8Array([1])],
    ['Sets in another order', new Set([[1], 2, [3]]), new Set([[3], [1], 2])],
    ["Immutable's Lists, built in two ways", List([1, 2]), List([0, 1, 2]).shift()],
    ["Immutable's Maps in another order", ImmutableMap({ a: 1, b: 2 }), ImmutableMap({ b: 2, a: 1 })],
    ["Immutable's Records, built in two ways", Counted({ n: 0 }), Counted({ n: 1 }).set('n', 2).merge({ n: 0 })],
    [
      'Maps whose equal keys have changed places',
      new Map([
        [one, 1],
        [twin, 2],
      ]),
      new Map([
        [one, 2],
        [twin, 1],
      ]),
    ],
    ["Immutable's Sets in another order", ImmutableSet([[1], [2]]), ImmutableSet([[2], [1]])],
    [
      'a getter that gives undefined, and none',
      Object.defineProperty({}, 'n', { get: () => undefined, enumerable: true }),
      {},
    ],
    ['an observable and its data', observable({ list: [1] }), { list: [1] }],
    ...['static #count = 0;', '#check() {} run() { this.#check(); }', 'colour() { return "#fff;"; } // #1 = one\n'].map(
      (members): [string, unknown, unknown] => {
        const Stateless = classFrom(`(class { ${members} })`);
        return [`instances of a class with ${members}`, new Stateless(), new Stateless()];
      },
    ),
  ])('%s', (_, value, other) => {
    expect(accepts(value, other)).toBe(true);
    expect(accepts(other, value)).toBe(true);
  });

  test('an array and a proxy that has its items without listing them', () => {
    const items: unknown[] = [1];
    const lazy = new Proxy(Array(1), { has: (_, key) => key in items, get: (_, key) => Reflect.get(items, key) });
    expect(accepts([1], lazy)).toBe(true);
  });

  test('an instance with #private state and a literal of what its getters give', () => {
    expect(accepts({ cents: matching((cents) => cents === 1) }, new Money(1))).toBe(true);
  });

  test("but not Immutable's List and an object that has no properties", () => {
    expect(accepts({}, List())).toBe(false);
    expect(accepts(List(), {})).toBe(false);
  });

  test('but not an instance with #private state and an object that lacks it', () => {
    expect(accepts(new Money(1), {})).toBe(false);
    expect(accepts({}, new Money(1))).toBe(false);
  });
});

describe('an error', () => {
  class HttpError extends Error {}
  const withStatus = (status: unknown) => Object.assign(new Error('x'), { status });
  const Coded = classFrom(
    "(class extends Error { #n; constructor(n) { super('x'); this.#n = n; } get n() { return this.#n; } })",
  );

  test.each<[string, Maker]>([
    ['own properties', withStatus],
    ['class', (n) => (n > 1 ? new RangeError('x') : new TypeError('x'))],
    ['class, though it has no name of its own', (n) => (n > 1 ? new Error('x') : new HttpError('x'))],
    ['name', (n) => Object.assign(new Error('x'), { name: `Error${n}` })],
    ['cause', (n) => new Error('x', { cause: new Error(String(n)) })],
    ['cause, where the other has none', (n) => new Error('x', n > 1 ? {} : { cause: 1 })],
    ['list of errors', (n) => new AggregateError([withStatus(n)], 'x')],
    ['name as a DOMException', (n) => new DOMException('x', n > 1 ? 'AbortError' : 'TimeoutError')],
    ['#private state', instances(Coded)],
  ])('must agree in its %s', (_, make) => {
    expectToldApart(make);
  });

  test('holds matchers', () => {
    const clientError = withStatus(matching((status) => Number(status) < 500));
    expect(accepts(clientError, withStatus(404))).toBe(true);
    expect(accepts(clientError, withStatus(500))).toBe(false);
  });

  test.each([new TypeError('x', { cause: 1 }), withStatus(500), new DOMException('x'), new Coded(1)])(
    "new Error('x') asks for no more than the message of %s",
    (error) => {
      expect(accepts(new Error('x'), error)).toBe(true);
      expect(accepts(new Error('y'), error)).toBe(false);
    },
  );

  test('of a subclass is one of its class', () => {
    expect(accepts(new HttpError('x'), new (class NotFound extends HttpError {})('x'))).toBe(true);
  });

  test('may be its own cause', () => {
    expectToldApart((n) => {
      const error = withStatus(n);
      return Object.assign(error, { cause: error });
    });
  });
});

describe('a comparison consumes nothing', () => {
  test.each<[string, () => Iterable<number>]>([
    ["an array's iterator", () => [1, 2].values()],
    [
      'a generator',
      function* () {
        yield* [1, 2];
      },
    ],
    [
      'an iterable that can be read once',
      () => {
        const iterator = [1, 2].values();
        return { [Symbol.iterator]: () => iterator };
      },
    ],
    [
      'an iterable that takes its items away',
      () => {
        const items = [1, 2];
        return {
          *[Symbol.iterator]() {
            while (items.length > 0) yield items.shift()!;
          },
        };
      },
    ],
  ])('%s', (_, make) => {
    const [literal, argument] = [make(), make()];
    expect(reasonFor(literal, argument)).toBeDefined();
    expect([...literal, ...argument]).toEqual([1, 2, 1, 2]);
  });

  test('an argument that looks like a matcher is not run as one', () => {
    const asymmetricMatch = vi.fn(throwing(new Error('run')));
    expect(accepts({}, { asymmetricMatch })).toBe(false);
    expect(accepts([1], [{ asymmetricMatch }])).toBe(false);
    expect(accepts({ a: 1 }, { a: expect.anything() })).toBe(false);
    expect(asymmetricMatch).not.toHaveBeenCalled();
  });
});

test('parts of two cycles are not taken for equal once the cycles have proved different', () => {
  function failure(status: number) {
    const error = new Error('failed');
    return Object.assign(error, { inner: new Error('inner', { cause: error }), status });
  }
  const [ours, theirs] = [[404, 500].map(failure), [500, 404].map(failure)];
  // Pairing the Sets tries 404 against 500, and meets their inner errors on the way.
  const verdictsFor = (index: number) => [
    accepts([ours[0]!.inner, new Set(ours)], [theirs[index]!.inner, new Set(theirs)]),
    accepts([new Set(ours), ours[0]!.inner], [new Set(theirs), theirs[index]!.inner]),
  ];
  expect(verdictsFor(0)).toEqual([false, false]);
  expect(verdictsFor(1)).toEqual([true, true]);
});

test('an error that several instances share is compared once', () => {
  const Holder = classFrom(
    '(class { #error; constructor(e) { this.#error = e; } get error() { return this.#error; } })',
  );
  function readsFor(holders: number) {
    const get = vi.fn(() => 404);
    const make = () => {
      const error = Object.defineProperty(new Error('failed'), 'status', { get, enumerable: true });
      return Array.from({ length: holders }, () => new Holder(error));
    };
    expect(accepts(make(), make())).toBe(true);
    return get.mock.calls.length;
  }
  expect(readsFor(5)).toBe(readsFor(1));
});
