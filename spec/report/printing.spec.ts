import { EventEmitter } from 'node:events';
import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { PassThrough } from 'node:stream';
import { inspect, type InspectOptionsStylized } from 'node:util';
import { runInNewContext } from 'node:vm';
import * as library from 'event-combiner';
import { List } from 'immutable';
import { JSDOM } from 'jsdom';
import { Temporal } from 'temporal-polyfill';
import { expect, test, vi } from 'vitest';
import { closed, printed, range, tagged, thrownBy, throwing, untyped } from '../support/fixtures.js';
import { classFrom } from '../support/matching.js';

const revoked = Proxy.revocable({}, {});
revoked.revoke();
const cycle: Record<string, unknown> = { name: 'loop' };
cycle.self = [cycle];
const shared = { a: 1 };
const withKeys = (count: number) => Object.fromEntries(range(count).map((n) => [`k${n}`, n]));

const { window } = new JSDOM();
const element = (html: string, input = {}) => Object.assign(JSDOM.fragment(html).firstChild!, input);
const box = (members: string) => new (classFrom(`(class Box { #n = 1; ${members} })`))();
const custom = (text: string) => ({ [Symbol.for('nodejs.util.inspect.custom')]: () => text });

function click() {
  const event = new window.MouseEvent('click', { screenX: 3, view: untyped(window) });
  window.document.body.dispatchEvent(event);
  return event;
}

class HttpError extends Error {}

class Point {
  x = [1];
}

test.each<[string, unknown]>(
  [
    ["['a', -0, 1n, null, undefined, Symbol(s)]", ['a', -0, 1n, null, undefined, Symbol('s')]],
    ["'two\\nlines'", 'two\nlines'],
    ['Point { x: [1] }', new Point()],
    ["Map {'k' => { a: [1] }}", new Map([['k', { a: [1] }]])],
    ['Set {[1]}', new Set([[1]])],
    ['[TypeError: two lines]', new TypeError('two \n  lines')],
    ['[RangeError: far]', runInNewContext('new RangeError("far")')],
    ['[AbortError: stop]', new DOMException('stop', 'AbortError')],
    ['Uint8Array [1, 2]', new Uint8Array([1, 2])],
    ['[asymmetric matcher]', { asymmetricMatch: () => true }],
    ["Buffer 'hello'", Buffer.from('hello')],
    [`Buffer '${'a'.repeat(100)}…'`, Buffer.alloc(500, 'a')],
    ['Buffer [104, 255]', Buffer.from([104, 255])],
    ['Buffer [1, 2]', Buffer.from([1, 2])],
    ['ArrayBuffer(4)', new ArrayBuffer(4)],
    ['DataView(4)', new DataView(new ArrayBuffer(4))],
    ['ArrayBuffer(2) [7, 0]', new Uint8Array([7, 0]).buffer],
    ['DataView(1) [2]', new DataView(new Uint8Array([1, 2, 3]).buffer, 1, 1)],
    ['/a/g', /a/g],
    ['/a\\/b/g', /a\/b/g],
    ["'it\\'s a \\\\ \\u200b\\t'", "it's a \\ \u200b\t"],
    ['[NaN, -Infinity, 1.5, true]', [NaN, -Infinity, 1.5, true]],
    ['[1970-01-01T00:00:00.000Z, Invalid Date]', [new Date(0), new Date(NaN)]],
    ["[1, 'a', false]", [Object(1), Object('a'), Object(false)]],
    ['[[Function Number], [AsyncFunction]]', [Number, async () => {}]],
    ["{ '1': 1, 'a-b': 2, B_2: 3, [Symbol(s)]: 4 }", { 'a-b': 2, 1: 1, B_2: 3, [Symbol('s')]: 4 }],
    ['{ n: 1 }', { [Symbol.for('nodejs.util.inspect.custom')]: () => ({ n: 1 }) }],
    [
      '4 red [1]',
      {
        [inspect.custom]: (depth: number, { stylize }: InspectOptionsStylized, print: typeof inspect) =>
          `${depth} ${stylize('red', 'special')} ${print([1])}`,
      },
    ],
    ['{ a: 1 }', Object.assign(Object.create(null), { a: 1 })],
    ['{ inspect: [Function] }', { inspect: throwing(new Error('called')) }],
    ['DateRange { days: 2 }', tagged('DateRange', { days: 2 })],
    ['LocalDate { day: 2 }', tagged('LocalDate', { day: 2 })],
    [`['${'x'.repeat(100)}…', 'next']`, ['x'.repeat(1000), 'next']],
    [`'${'x'.repeat(100)}'`, 'x'.repeat(100)],
    ['Promise{…}', Promise.resolve(1)],
    ['mine', custom('mine')],
    ["{ name: 'loop', self: [[Circular]] }", cycle],
    ['[{ a: 1 }, { a: 1 }]', [shared, shared]],
    ['[[[[[Array]]]]]', [[[[[1]]]]]],
    ['[unprintable]', revoked.proxy],
    ['{ good: 1, bad: [unprintable] }', { good: 1, bad: revoked.proxy }],
    ['[unprintable]', new Proxy({}, { ownKeys: throwing(new Error('no')) })],
    ['[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]', range(10)],
    ['[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, … 90 more]', range(100)],
    ['Set {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, … 1 more}', new Set(range(11))],
    ['{ k0: 0, k1: 1, k2: 2, k3: 3, k4: 4, k5: 5, k6: 6, k7: 7, k8: 8, k9: 9 }', withKeys(10)],
    ["{ k0: 0, k1: 1, k2: 2, k3: 3, k4: 4, k5: 5, k6: 6, k7: 7, k8: 8, k9: 9, 'more keys': 990 }", withKeys(1000)],
    ['[Error: a b]', new Error('a\nb')],
    ['[Error: a\\tb\\rc\\u001bd\\u202e]', new Error('a\tb\rc\u001bd\u202e')],
    ['Uint8Array [104, 105]', new Uint8Array([104, 105])],
    ['Buffer [1, 104]', Buffer.from([1, 104])],
    ['SharedArrayBuffer(2)', new SharedArrayBuffer(2)],
    [`/${'a'.repeat(150)}/`, new RegExp('a'.repeat(150))],
    ['List [ 1 ]', List([1])],
    ['mock { a: 1 }', Object.assign(library.mock(), { a: 1 })],
    ['[mock]', new Proxy({}, { get: () => String })],

    ['[HttpError: x] { status: 404 }', Object.assign(new HttpError('x'), { status: 404 })],
    ['[Odd: x]', Object.assign(new Error('x'), { name: 'Odd' })],
    [`[Error: ${'x'.repeat(150)}]`, new Error('x'.repeat(150))],
    [`[Error: ${'x'.repeat(100)}…] { cause: 1 }`, new Error('x'.repeat(150), { cause: 1 })],

    ['<p>a</p>', element('<p>a</p>')],
    ["#text 'a'", element('a')],
    [`<p>${'a'.repeat(97)}…`, element(`<p>${'a'.repeat(150)}</p>`)],
    ["<input> { value: 'a' }", element('<input>', { value: 'a' })],

    ["URL 'http://localhost/a'", new URL('http://localhost/a')],
    ["PlainDate '2024-03-01'", new Temporal.PlainDate(2024, 3, 1)],
    ["URLSearchParams [['a', '1']]", new URLSearchParams('a=1')],
    [
      "Headers [['a', '1']]",
      new (classFrom("(class Headers { map = {}; *[Symbol.iterator]() { yield ['a', '1']; } })"))(),
    ],
    ['BigInt { value: 1n }', Object(1n)],
    ["Response { type: 'default', status: 404, headers: Headers [] }", new Response(null, { status: 404 })],
    ["AbortSignal { aborted: true, reason: 'why' }", AbortSignal.abort('why')],
    ["Event { type: 'saved', n: 1 }", Object.assign(new Event('saved'), { n: 1, offsetX: 3, run() {} })],
    ["Event { type: 'got' }", Object.defineProperty(new Event('got'), 'n', { get: () => 1, enumerable: true })],
    ["MouseEvent { type: 'click', screenX: 3, target: <body></body> }", click()],

    ['Box { n: 1 }', box('get n() { return this.#n; } toJSON() { return this.#n; }')],
    ['Box { toJSON: 1 }', box('toJSON() { return this.#n; }')],
    ['Box { a: 1 }', box('a = 1; toJSON() { return this.#n; }')],
    ['Box { items: [1] }', box('*[Symbol.iterator]() { yield this.#n; }')],
    ['Box { n: [Getter] }', box('get n() { throw this.#n; }')],
    ['Box { m: 1 }', box('get m() { return this.#n; } get run() { return String.bind(this); }')],
    ['Point { x: [1], n: 1 }', Object.defineProperties(new Point(), { n: { value: 1 }, run: { value: String } })],
  ].map(([text, value]) => [text as string, () => value]),
)('a value is printed as %s', (text, value) => {
  expect(printed(untyped(value)())).toBe(text);
});

test('a request is printed with its method and address first', () => {
  expect(printed(new Request('http://localhost/', { method: 'PUT' }))).toMatch(
    /^Request \{ method: 'PUT', url: 'http:\/\/localhost\/', /,
  );
});

test('a predicate with no name is printed by the start of its source', async () => {
  const predicate = classFrom(`(event) => event === '${'a'.repeat(150)}'`);
  await expect(library.collect.fn().waitFor(predicate, { timeout: 0 })).rejects.toThrow(
    `matches (event) => event === '${'a'.repeat(78)}…, got 0`,
  );
});

test('a getter is not run', () => {
  const get = vi.fn(throwing(new Error('no')));
  expect(printed(Object.defineProperty({}, 'secret', { get, enumerable: true }))).toBe('{ secret: [Getter] }');
  expect(get).not.toHaveBeenCalled();
});

test('only a few objects of a wide and deep value are looked at', () => {
  const ownKeys = vi.fn(Reflect.ownKeys);
  const tree = (depth: number): unknown =>
    depth === 0 ? new Proxy({}, { ownKeys }) : range(10).map(() => tree(depth - 1));
  expect(printed(tree(3))).toMatch(/^\[\[\[\{\}, .*…$/);
  expect(ownKeys.mock.calls.length).toBeLessThan(200);
});

test('a call with many long arguments gives one short line', () => {
  const closes = library.collect(closed);
  untyped(closes.target)['m'.repeat(1000)](...range(1000).map(() => 'x'.repeat(1000)));
  expect(thrownBy(() => closes.last()).message.length).toBeLessThan(600);
});

test("a request, a response and an emitter show their public properties, and none of Node's bookkeeping", () => {
  const request = Object.assign(new IncomingMessage(new Socket()), { method: 'POST', url: '/orders?id=7' });
  expect(printed(request)).toMatch(/^IncomingMessage \{ method: 'POST', url: '\/orders\?id=7', httpVersionMajor/);
  const response = Object.assign(new ServerResponse(request), { statusCode: 404 });
  expect(printed(response)).toMatch(/^ServerResponse \{ statusCode: 404, /);
  expect(printed(Object.assign(new EventEmitter(), { _secret: 1, tags: ['a'], id: 7, url: '' }))).toBe(
    "EventEmitter { id: 7, url: '', tags: ['a'], _secret: 1 }",
  );
  expect(printed(new PassThrough())).toBe('PassThrough { allowHalfOpen: true }');
});
