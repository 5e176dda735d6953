import { EventEmitter } from 'node:events';
import { collect, combine, containing, first, matching } from 'event-combiner';
import { JSDOM } from 'jsdom';
import { describe, expect, test, vi } from 'vitest';
import { range, rejectionOf, thrownBy, untyped } from '../support/fixtures.js';
import { classFrom, failureFor } from '../support/matching.js';

async function timeoutFor(pattern: unknown, ...events: unknown[]) {
  const calls = collect.fn({ timeout: 0 });
  for (const event of events) calls.target(event);
  return (await rejectionOf(calls.waitFor([pattern]))).message;
}

/** The lines about the nearest event, with their spaces folded. */
async function tableFor(pattern: unknown, ...events: unknown[]) {
  const [, table = ''] = /\n {2}(the nearest is [^]*?)\n {2}\S/.exec(await timeoutFor(pattern, ...events)) ?? [];
  return table.split('\n').map((line) => line.trim().replace(/ +/g, ' '));
}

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

test('a long path leaves out its middle', async () => {
  const nest = (leaf: unknown) => range(40).reduce((next) => ({ next }), leaf);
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

describe('the nearest event', () => {
  const nearestOf = async (wait: Promise<unknown>) =>
    /nearest is event (\d+)/.exec((await rejectionOf(wait)).message)?.[1];
  const pattern = [1, 1, 1, 1, 1];

  // One that differs in its first argument gets no further than any other, and is found only by a full look.
  test.each([
    [50, [0, 1, 1, 1, 0]],
    [1450, [0, 1, 1, 1, 0]],
    [700, [1, 1, 1, 0, 0]],
  ])('is found at %d of 1,500', async (position, near) => {
    const calls = collect.fn({ timeout: 0 });
    for (const n of range(1500)) calls.target(...(n + 1 === position ? near : [0, 0, 0, 0, 0]));
    expect(await nearestOf(calls.waitFor(pattern))).toBe(String(position));
  });

  test('is not one that has since been consumed or cleared', async () => {
    const [consumed, cleared] = [collect.fn({ timeout: 5 }), collect.fn({ timeout: 5 })];
    const waits = Promise.all([nearestOf(consumed.waitFor(pattern)), rejectionOf(cleared.waitFor(pattern))]);
    for (const { target } of [consumed, cleared]) for (const n of [1, 0]) target(n, 1, 1, 0, 0);
    await consumed.next();
    cleared.clear();
    cleared.target(7);
    const [nearest, { message }] = await waits;
    expect(nearest).toBe('2');
    expect(message).toMatch(/received:\n {4}\[7\].*$/);
  });

  test('is the nearest call too, whenever that came', () => {
    const calls = collect(
      combine<(...args: number[]) => void>()
        .capture(1)
        .call((l, c) => l(1, 1, 1, c[0]))
        .into(first),
    );
    for (const n of [0, 1, 0]) calls.target(n, 0, 0);
    expect(() => calls.last()).toThrow('with 2 differences');
  });

  test('is sought no further once half a million parts have been compared', async () => {
    const calls = collect.fn({ timeout: 0 });
    for (const last of [1, 2, 3]) calls.target(last, range(260_000));
    expect((await rejectionOf(calls.waitFor([0, range(260_000)]))).message).toContain('nearest (2 of 3)');
  });
});
