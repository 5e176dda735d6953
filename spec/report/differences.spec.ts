import { EventEmitter } from 'node:events';
import { any, collect, combine, containing, matching } from 'event-combiner';
import { Map as ImmutableMap } from 'immutable';
import { JSDOM } from 'jsdom';
import { describe, expect, test, vi } from 'vitest';
import { range, thrownBy, untyped } from '../support/fixtures.js';
import { classFrom, failureFor, reasonFor, tableFor, timeoutFor, type Wide } from '../support/matching.js';

const filler = Object.fromEntries(range(30).map((n) => [`field${n}`, n]));
const order = (status: string, city: string, total: number) => ({ status, ...filler, buyer: { city }, total });

test('each difference of the nearest event has a line, with its path, in the order of the pattern', async () => {
  const message = await timeoutFor(order('paid', 'Oslo', 100), 'noise', order('open', 'Bergen', 4711), { id: 6 });
  expect(message.split('\n').slice(1, 7)).toEqual([
    '  the nearest is event 2 of 3, with 3 differences:',
    "    [0].status       expected 'paid'   got 'open'",
    "    [0].buyer.city   expected 'Oslo'   got 'Bergen'",
    '    [0].total        expected 100      got 4711',
    '  received:',
    expect.stringMatching(/^ {4}\['noise'\] {4}has 'noise' at \[0\], not \{ status/),
  ]);
  expect(message).toMatch(/the nearest, as above\n.* has no \[0\]\.status \(and 33 more\)$/);
});

test("so has each of a chain's nearest call", () => {
  expect(
    failureFor({ a: 1, b: [1] }, { a: 2, b: [2] })
      .split('\n')
      .slice(1, 4),
  ).toEqual([
    '  the nearest is a call to callback, with 2 differences:',
    '    [0].a      expected 1   got 2',
    '    [0].b[0]   expected 1   got 2',
  ]);
});

test('twenty are shown, and the rest counted up to a hundred', async () => {
  const shifted = (length: number) =>
    tableFor(
      range(length),
      range(length).map((n) => n + 0.5),
    );
  const [some, many] = [await shifted(25), await shifted(1000)];
  expect(some).toHaveLength(22);
  expect(some.at(-1)).toBe('… 5 more');
  expect(many[0]).toContain('with at least 100 differences');
  expect(many.at(-1)).toBe('… 80 more, at least');
});

const Money = classFrom('(class { #n; constructor(n) { this.#n = n; } toJSON() { return { cents: this.#n }; } })');
const withGetter = (object: object) => Object.defineProperty(object, 'b', { get: () => 2, enumerable: true });
const rows = range(20).map((id) => ({ id }));
const long = (n: number) => ({ id: n, text: 'a'.repeat(30), more: 'b'.repeat(30) });

test.each<[string, unknown, unknown, string[]]>([
  [
    'a missing and an extra property',
    { a: 1 },
    { b: 2 },
    ['[0].a expected 1 got nothing', '[0].b expected nothing got 2'],
  ],
  [
    'an item lost from the middle',
    rows,
    rows.toSpliced(7, 1),
    ['[0] expected 20 items got 19 items', '[0][7] expected { id: 7 } got nothing'],
  ],
  [
    'an item added at the end',
    rows,
    [...rows, 1],
    ['[0] expected 20 items got 21 items', '[0][20] expected nothing got 1'],
  ],
  [
    "a Set's members",
    new Set([1, 2]),
    new Set([2, 3]),
    ['[0].<member> expected 1 got nothing', '[0].<member> expected nothing got 3'],
  ],
  [
    "a part of a Set's member",
    new Set([long(1), long(2)]),
    new Set([long(2), long(3)]),
    ['[0].<member>.id expected 1 got 3'],
  ],
  [
    "a Map's entries",
    new Map([
      ['a', 1],
      ['b', 1],
    ]),
    new Map([
      ['a', 2],
      ['c', 1],
    ]),
    ["[0].get('a') expected 1 got 2", "[0].get('b') expected 1 got nothing", "[0].get('c') expected nothing got 1"],
  ],
  [
    'hidden state beside data',
    [1, new Money(1)],
    [2, new Money(2)],
    ['[0][0] expected 1 got 2', '[0][1].toJSON().cents expected 1 got 2'],
  ],
  [
    "an error's message and code",
    Object.assign(new Error('a'), { code: 1 }),
    Object.assign(new Error('b'), { code: 2 }),
    ["[0].message expected 'a' got 'b'", '[0].code expected 1 got 2'],
  ],
  [
    "a runner's matcher beside a literal",
    { a: expect.any(Number), b: 1 },
    { a: 'x', b: 2 },
    ["[0].a expected Any<Number> got 'x'", '[0].b expected 1 got 2'],
  ],
  [
    'what objectContaining lists',
    expect.objectContaining({ a: 1, b: 1 }),
    { a: 2, c: 1 },
    ['[0].a expected 1 got 2', '[0].b expected 1 got nothing'],
  ],
  [
    'what containing lists',
    containing({ a: 1, b: 1 }),
    { a: 2, c: 1 },
    ['[0].a expected 1 got 2', '[0].b expected 1 got nothing'],
  ],
  [
    'two functions of one name',
    [() => 1, 1],
    [() => 1, 2],
    ['[0][0] expected [Function] got [Function] (they print alike, and are not the same)', '[0][1] expected 1 got 2'],
  ],
  [
    "what only the value has, after the pattern's own",
    { a: 1, b: 1 },
    { y: 1, z: 1, a: 2, b: 2 },
    [
      '[0].a expected 1 got 2',
      '[0].b expected 1 got 2',
      '[0].y expected nothing got 1',
      '[0].z expected nothing got 1',
    ],
  ],
  [
    'a getter that it had no need to run',
    { a: 1 },
    withGetter({ a: 2 }),
    ['[0].a expected 1 got 2', '[0].b expected nothing got [Getter]'],
  ],
  [
    'items added at the front',
    [1, any()],
    [7, 8, 1, 2],
    ['[0] expected 2 items got 4 items', '[0][0] expected nothing got 7', '[0][1] expected nothing got 8'],
  ],
  [
    'items lost from the front',
    [undefined, undefined, 1],
    [1],
    [
      '[0] expected 3 items got 1 item',
      '[0][0] expected undefined got nothing',
      '[0][1] expected undefined got nothing',
    ],
  ],
  [
    'items that are undefined',
    [1],
    [undefined, undefined, 1],
    [
      '[0] expected 1 item got 3 items',
      '[0][0] expected nothing got undefined',
      '[0][1] expected nothing got undefined',
    ],
  ],
  [
    'indices, and names that only look like them',
    [Object.assign([], { 10: 1, a1: 1, '1a': 1 }), { 0: 1 }],
    [Object.assign([], { 10: 2, a1: 2, '1a': 2 }), { 0: 2 }],
    ['[0][0][10]', '[0][0].a1', '[0][0].1a', '[0][1].0'].map((path) => `${path} expected 1 got 2`),
  ],
  [
    'a symbol',
    { a: 1, [Symbol.for('s')]: 1 },
    { a: 2, [Symbol.for('s')]: 2 },
    ['[0].a expected 1 got 2', '[0][Symbol(s)] expected 1 got 2'],
  ],
  [
    "a Set's size",
    new Set([1]),
    new Set([1, 2, 3]),
    ['[0] expected 1 item got 3 items', '[0].<member> expected nothing got 2', '[0].<member> expected nothing got 3'],
  ],
  [
    'members that were not evidently meant for each other',
    new Set([[1], [2], Buffer.alloc(11)]),
    new Set([[3], 4, 5]),
    [
      ...['[1]', '[2]', 'Buffer [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, … 1 more]'].map(
        (member) => `[0].<member> expected ${member} got nothing`,
      ),
      ...['[3]', '4', '5'].map((member) => `[0].<member> expected nothing got ${member}`),
    ],
  ],
  [
    'one member that is missing beside two that are not wanted',
    new Set([[1]]),
    new Set([[2], [3]]),
    [
      '[0] expected 1 item got 2 items',
      '[0].<member> expected [1] got nothing',
      ...['[2]', '[3]'].map((member) => `[0].<member> expected nothing got ${member}`),
    ],
  ],
  [
    'two that are missing beside one that is not wanted',
    new Set([[1], [2]]),
    new Set([[3]]),
    [
      '[0] expected 2 items got 1 item',
      ...['[1]', '[2]'].map((member) => `[0].<member> expected ${member} got nothing`),
      '[0].<member> expected nothing got [3]',
    ],
  ],
  [
    'an object that is missing beside a number',
    new Set([[1]]),
    new Set([2]),
    ['[0].<member> expected [1] got nothing', '[0].<member> expected nothing got 2'],
  ],
  [
    'a matcher that no member matches',
    new Set([containing({ a: 1 })]),
    new Set([{ a: 2 }]),
    ['[0].<member> expected containing({ a: 1 }) got nothing', '[0].<member> expected nothing got { a: 2 }'],
  ],
  [
    'only the members that have no partner, wherever they come',
    new Set([[1], [2], [3], [4]]),
    new Set([[4], [3], [2], 5]),
    ['[0].<member> expected [1] got nothing', '[0].<member> expected nothing got 5'],
  ],
  [
    'the predicates that said no, and not one that said yes to the same value',
    [matching(Number.isInteger), matching(Number.isNaN), matching(Number.isNaN)],
    [1, 1, 1],
    [1, 2].map((index) => `[0][${index}] expected matching(isNaN) got 1`),
  ],
  [
    'members that look the same and differ deep down, each beside its own',
    new Set([1, 2].map((id) => ({ id, deep: [[[[1]]]] }))),
    new Set([2, 1].map((id) => ({ id, deep: [[[[id + 5]]]] }))),
    [6, 7].map((n) => `[0].<member>.deep[0][0][0][0] expected 1 got ${n}`),
  ],
  [
    'a key that is an object',
    new Map([[{ id: 1 }, 1]]),
    new Map([[{ id: 2 }, 2]]),
    ['[0].get({ id: 1 }) expected 1 got 2', '[0].<key>.id expected 1 got 2'],
  ],
  [
    "the entries of Immutable's Map",
    ImmutableMap({ a: 1, b: 1 }),
    ImmutableMap({ b: 2, a: 2 }),
    ["[0].get('a') expected 1 got 2", "[0].get('b') expected 1 got 2"],
  ],
  [
    "the getters of a host's object",
    new Response(null, { status: 200 }),
    new Response(null, { status: 404 }),
    ['[0].status expected 200 got 404', '[0].ok expected true got false'],
  ],
  [
    'that a predicate had nothing to look at',
    { a: matching(Boolean), b: matching(Boolean) },
    { b: 0 },
    ['[0].a expected matching(Boolean) got nothing', '[0].b expected matching(Boolean) got 0'],
  ],
  [
    'a Set whose predicate said no, beside what follows it',
    [new Set([matching(Boolean)]), matching(Boolean)],
    [new Set([0]), 0],
    ['[0][0] expected Set {matching(Boolean)} got Set {0}', '[0][1] expected matching(Boolean) got 0'],
  ],
])('the table shows %s', async (_, pattern, event, lines) => {
  expect((await tableFor(pattern, event)).slice(1)).toEqual(lines);
});

test('it shows every predicate that says no, and runs each once, and none beside a literal that differs', async () => {
  const tests = [true, false, true, false].map((answer) => vi.fn(() => answer));
  const pattern = { id: 1, all: tests.map((predicate) => matching(() => predicate())) };
  const table = await tableFor(pattern, { id: 2, all: [] }, { id: 1, all: [0, 1, 2, 3] });
  expect(table.slice(1).map((line) => line.split(' ')[0])).toEqual(['[0].all[1]', '[0].all[3]']);
  for (const predicate of tests) expect(predicate).toHaveBeenCalledOnce();
});

test("a chain's own arguments get the same: each predicate that says no, and none beside a literal that differs", () => {
  const tests = [false, true, false].map((answer) => vi.fn(() => answer));
  const calls = collect(
    untyped(combine())
      .capture(1)
      .call((l: Wide, c: unknown[]) => l('id', ...tests.map((predicate) => matching(() => predicate())), c[0]))
      .into(String),
  );
  for (const id of ['other', 'id']) untyped(calls.target)(id, 1, 2, 3);
  expect(thrownBy(() => calls.last()).message).toMatch(/argument 2 does not match .* \(and 1 more\)$/);
  for (const predicate of tests) expect(predicate).toHaveBeenCalledOnce();
});

test('past five members without a partner, it says that there may be more', async () => {
  const setsOf = (count: number) => [0, 0.5].map((shift) => new Set(range(count).map((n) => [n + shift])));
  const [five, nine] = await Promise.all([5, 9].map(setsOf).map(([ours, theirs]) => tableFor(ours, theirs)));
  expect(five![0]).toContain('with 10 differences');
  expect(nine![0]).toContain('with at least 6 differences');
  expect(nine!.at(-1)).toBe('[0].<member> expected [5] got nothing');
});

test('a column is as wide as its widest cell of up to 40 characters', async () => {
  const [wide, wider] = ['k'.repeat(36), 'k'.repeat(37)];
  const all = (n: number) => ({ a: n, [wide]: n, [wider]: n });
  expect((await timeoutFor(all(1), all(2))).split('\n').slice(2, 5)).toEqual([
    `    [0].a${' '.repeat(35)}   expected 1   got 2`,
    `    [0].${wide}   expected 1   got 2`,
    `    [0].${wider}   expected 1   got 2`,
  ]);
});

test("an event that is no array has paths from its top, and a call's begin with the argument", async () => {
  const texts = collect.fn({ into: (text: unknown) => text, timeout: 0 });
  texts.target('a'.repeat(50));
  await expect(texts.waitFor('b')).rejects.toThrow('\n    the event   the texts part at index 0\n');
  expect(failureFor([1, 1], [2, 2])).toContain('\n    [0][0]   expected 1');
  expect(failureFor('a'.repeat(41), 'b')).toContain('\n    [0]   the texts part');
});

describe('one short difference needs no table, and is given beside the event', () => {
  const Bag = classFrom('(class { #n; constructor(n) { this.#n = n; } *[Symbol.iterator]() { yield this.#n; } })');
  const Moody = classFrom('(class { #n = 0; a = 1; get n() { if (this.a > 1) throw 1; return this.#n; } })');
  function sent() {
    const event = new Event('a');
    new EventTarget().dispatchEvent(event);
    return event;
  }

  test.each<[string, unknown, unknown]>([
    ['has 2 at [0][0], not 1', [1], [2]],
    ['has 2 at [0][0], not 1', new Bag(1), new Bag(2)],
    ['has [0].value.0 2, not 1', { value: [1] }, { value: [2] }],
    ["has 'http://b/' at [0], not 'http://a/'", new URL('http://a/'), new URL('http://b/')],
    ['has [0].a 2, not 1', new Moody(), Object.assign(new Moody(), { a: 2 })],
    ['also has [0].b', { a: 1 }, withGetter({ a: 1 })],
    [`has 'b' at [0], not '${'a'.repeat(40)}'`, 'a'.repeat(40), 'b'],
    ['has Buffer [2] at [0], not Buffer [1]', Buffer.from([1]), Buffer.from([2])],
    ["has { message: 'y' } at [0], not [Error: x]", new Error('x'), { message: 'y' }],
    ['has Set {1} at [0], not Set {1, [1]}', new Set([1, [1]]), new Set([1])],
  ])('%s', async (reason, pattern, event) => {
    const [, heading, line] = (await timeoutFor(pattern, event)).split('\n');
    expect(heading).toBe('  received:');
    expect(line?.split('    ')[2]).toBe(reason);
  });

  test.each<[string, unknown, unknown]>([
    ['has target EventTarget {}, not EventTarget {} (they print alike, and are not the same)', sent(), sent()],
    ['has no <member>.a (and 1 more)', new Set([{ a: 1 }]), new Set([{ b: 1 }])],
    ['is not Uint8Array [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, … 10 more]', new Uint8Array(20), new Int8Array(20)],
    ['is not Uint8Array [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, … 10 more]', new Uint8Array(20), Array(15).fill(0)],
    ['has no member 1 (and 1 more)', new Set([1]), new Set([2])],
    ['has 1 at [0], not 0 (and many more)', range(200), range(200).map((n) => n + 1)],
    [`is not '${'a'.repeat(100)}…'`, 'a'.repeat(200), Array.from('a'.repeat(150))],
  ])('and beside a call: %s', (reason, pattern, event) => {
    expect(reasonFor(pattern, event)).toBe(reason);
  });
});

test('a long path leaves out its middle', async () => {
  const nest = (leaf: unknown, depth = 40) => range(depth).reduce((next) => ({ next }), leaf);
  expect((await tableFor(nest(1, 11), nest(2, 11)))[1]).toBe(`[0]${'.next'.repeat(11)} expected 1 got 2`);
  expect((await tableFor(nest(1), nest(2)))[1]).toBe(
    '[0].next.next.next.next.next … 29 more … next.next.next.next.next.next expected 1 got 2',
  );
});

describe('it shows, one above the other, where', () => {
  const text = (changed: string) =>
    range(30)
      .map((n) => (n === 21 ? changed : `line ${n + 1}`))
      .join('\n');
  const bytes = (changed: number, length = 500) => Buffer.alloc(length, 'a').fill(changed, 300, 301);
  const node = (name: string) => JSDOM.fragment(`<ul>${'<li>item</li>'.repeat(20)}<li>${name}</li></ul>`).firstChild;

  test.each<[string, unknown, unknown, string[]]>([
    [
      'two texts part',
      text('total: 100'),
      text('total: 4711'),
      ['the texts part at line 22, column 8', "expected 'total: 100'", "got 'total: 4711'"],
    ],
    [
      'later lines differ too',
      text('a'),
      text('b').replace('line 30', 'end'),
      [
        'the texts part at line 22, column 1',
        "expected 'a'",
        "got 'b'",
        'and at line 30',
        "expected 'line 30'",
        "got 'end'",
      ],
    ],
    [
      'more than five lines differ',
      'first line\n'.repeat(6),
      'other\n'.repeat(6),
      [
        'the texts part at line 1, column 1',
        ...[2, 3, 4, 5, '1 more'].flatMap((line) => [
          "expected 'first line'",
          "got 'other'",
          `and at ${line === '1 more' ? '' : 'line '}${line}`,
        ]),
      ],
    ],
    [
      'a line is added',
      text('a'),
      text('b\na'),
      ['the texts part at line 22, column 1', "expected 'a'", "got 'b'", 'expected 30 lines, got 31'],
    ],
    [
      'a line ends too soon',
      text('total\r'),
      text('total'),
      ['the texts part at line 22, column 6', "expected 'total\\r'", "got 'total\\n'"],
    ],
    [
      'a text begins with a line feed',
      `\n${'a'.repeat(80)}`,
      '\nb',
      ['the texts part at line 2, column 1', `expected '${'a'.repeat(80)}'`, "got 'b'"],
    ],
    [
      'one text alone has lines',
      `${'a'.repeat(40)}\n`,
      'a'.repeat(40),
      [
        'the texts part at line 1, column 41',
        `expected '${'a'.repeat(40)}\\n'`,
        `got '${'a'.repeat(40)}'`,
        'expected 2 lines, got 1',
      ],
    ],
    [
      'a line is empty',
      `a\n\n${'c'.repeat(99)}`,
      `a\nb\n${'c'.repeat(99)}`,
      ['the texts part at line 2, column 1', "expected '\\n'", "got 'b'"],
    ],
    [
      'two buffers part at once',
      Buffer.alloc(16),
      Buffer.alloc(2, 'a'),
      [
        'the bytes part at offset 0 (expected 16, got 2)',
        `expected ${'00 '.repeat(16)}'${'.'.repeat(16)}'`,
        "got 61 61 'aa'",
      ],
    ],
    [
      'two long lines part',
      `${'a'.repeat(500)}b${'c'.repeat(500)}`,
      'a'.repeat(501),
      ['the texts part at index 500', `expected …'${'a'.repeat(40)}b${'c'.repeat(39)}'…`, `got …'${'a'.repeat(41)}'`],
    ],
    [
      'two buffers part',
      bytes(0),
      bytes(255, 301),
      [
        'the bytes part at offset 300 (expected 500, got 301)',
        "expected … 61 61 61 61 00 61 61 61 61 61 61 61 61 61 61 61 … 'aaaa.aaaaaaaaaaa'",
        "got … 61 61 61 61 ff 'aaaa.'",
      ],
    ],
    [
      'two lists of numbers part',
      new Float32Array(11),
      new Float32Array(11).fill(0.5, 10),
      ['the items part at index 10 of 11', 'expected … 0 0 0 0 0', 'got … 0 0 0 0 0.5'],
    ],
    [
      'two DOM nodes part',
      node('cat'),
      node('dog'),
      ['the texts part at index 268', expect.stringContaining('<li>cat</li>'), expect.stringContaining('<li>dog</li>')],
    ],
  ])('%s', async (_, pattern, event, [where, ...excerpts]) => {
    expect((await tableFor(pattern, event)).slice(1)).toEqual([`[0] ${where}`, ...excerpts]);
  });
});

test.each<[string, unknown, unknown]>([
  ['a long text and a list', 'a'.repeat(50), Array.from('b'.repeat(50))],
  ['a list and a long text', Array.from('b'.repeat(50)), 'a'.repeat(50)],
  ['bytes and a list', new Uint8Array(20), range(20)],
  ['bytes of two kinds', new Uint8Array(20), new Int8Array(20).fill(1)],
  ['ten bytes', Buffer.alloc(10), Buffer.alloc(10, 1)],
])('%s are shown whole', async (_, pattern, event) => {
  expect((await tableFor(pattern, event))[1]).toMatch(/^\[0\] expected .* got /);
});

describe('text from an event never reaches the terminal as control characters', () => {
  const TEXT = 'a\u001b[2Jb\rc\u009bd\u202ee\b';
  const named = Object.defineProperty(class extends EventEmitter {}, 'name', { value: TEXT });

  test.each<[string, unknown]>([
    ['a string', TEXT],
    ['a long string', TEXT.repeat(50)],
    ["an error's message", new Error(TEXT)],
    ['a key', { [TEXT]: 1, b: 2 }],
    ['a symbol', Symbol(TEXT)],
    ["a class's name", new named()],
    ['a custom inspection', { [Symbol.for('nodejs.util.inspect.custom')]: () => TEXT }],
    ['a DOM node', JSDOM.fragment(`<p>${TEXT}</p>`).firstChild],
  ])('%s', async (_, event) => {
    const emitter = new named();
    const events = collect.on(emitter, 'a', { rejectOn: 'error' });
    emitter.emit('error', event);
    const calls = collect.methods();
    untyped(calls.target)[TEXT](event);
    const messages = [thrownBy(() => events.dispose()).message, thrownBy(() => calls.assertDrained()).message];
    for (const pattern of [{ b: 1 }, 'x'.repeat(50), new Error('x')]) messages.push(await timeoutFor(pattern, event));
    expect(messages.join('')).toContain('\\u001b');
    expect(messages.join('').replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  });
});
