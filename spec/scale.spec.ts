// The specs that take long, because their inputs are huge or they wait for a default.
import { collect } from 'event-combiner';
import { expect, test } from 'vitest';
import { moved, numbers, printed, range, rejectionOf } from './support/fixtures.js';

test('a message stays short after a million events', async () => {
  const moves = collect(moved, { timeout: 0 });
  for (let x = 0; x < 1_000_000; x++) moves.target.moved('pawn', x, 0);
  const lines = String(await rejectionOf(moves.take(1_000_001))).split('\n');
  expect(lines.length).toBe(13);
  expect(lines[2]).toEqual("    ['pawn', 0, 0]");
  expect(lines.at(-1)).toBe('    … 999990 more');
});

test('maxEvents is two million unless set', () => {
  const collector = numbers();
  for (let n = 0; n < 2_000_000; n++) collector.target(n);
  expect(collector.size).toBe(2_000_000);
  collector.target(0);
  expect(() => collector.size).toThrow('maxEvents');
});

test.each<[string, () => unknown]>([
  ['a 100 MB buffer', () => Buffer.alloc(100e6)],
  ['a 100 MB typed array', () => ({ data: new Uint8Array(100e6) })],
  ['a 100 MB ArrayBuffer', () => new ArrayBuffer(100e6)],
  ['a DataView of 100 MB', () => new DataView(new ArrayBuffer(100e6))],
  ['a large Map of large arrays', () => new Map(range(20).map((n) => [n, new Uint8Array(100e6)]))],
  ['a 100 MB string', () => 'x'.repeat(100e6)],
  ['an error with a long message', () => new Error('x'.repeat(1e6))],
  ['an array of a million', () => range(1_000_000)],
  ['a large Map', () => new Map(range(100_000).map((n) => [n, n]))],
  ['the global object', () => globalThis],
])('%s gives one short line', (_, create) => {
  expect(printed(create())).toMatch(/^(?!\[unprintable).{10,201}$/);
});

test('a wait lasts 1000 ms unless set', async () => {
  await expect(numbers().next()).rejects.toThrow('waited 1000 ms');
});

// `npm run bench` measures that these take linear time.
test('100,000 waitFors each take a new event, past one that is left', async () => {
  const collector = numbers();
  collector.target(-1);
  for (const n of range(100_000)) {
    collector.target(n);
    await collector.waitFor((event) => event >= 0);
  }
  expect(await collector.next()).toBe(-1);
  expect(collector.size).toBe(100_001);
  collector.assertDrained();
});

test('100,000 pending waits are resolved in order, past an event that is left', async () => {
  const collector = numbers({ timeout: Infinity });
  collector.target(-1);
  const waits = Promise.all(range(100_000).map(() => collector.waitFor((n) => n >= 0)));
  range(100_000).forEach(collector.target);
  expect(await waits).toEqual(range(100_000));
});

test('a timeout after a million events finds the nearest, and explains few', async () => {
  const moves = collect.fn({ timeout: 0 });
  for (let x = 0; x < 1_000_000; x++) moves.target(x === 500_000 ? 'pawn' : 'rook', x);
  const { message } = await rejectionOf(moves.waitFor(['pawn', -1]));
  expect(message).toContain("['pawn', 500000]    has 500000 at [1], not -1");
  expect(message.split('\n')).toHaveLength(12);
});
