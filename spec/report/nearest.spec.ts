import { any, collect, combine, containing, first, matching } from 'event-combiner';
import { describe, expect, test } from 'vitest';
import { printed, range, rejectionOf, thrownBy } from '../support/fixtures.js';
import { tableFor, timeoutFor } from '../support/matching.js';
import { pathOf } from '../support/paths.js';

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

  test('is sought first among those that got furthest', async () => {
    const calls = collect.fn({ timeout: 0 });
    const long = range(260_000);
    for (const first of [1, 1, 0]) calls.target(first, 1, [...long]);
    expect(await nearestOf(calls.waitFor([0, 0, long, 0]))).toBe('3');
  });

  const above = (limit: number) => matching((n) => Number(n) > limit);
  const bytes = (n: number) => Buffer.from([n]);

  // The nearer comes second, and is given more differences.
  test.each<[string, unknown, unknown, unknown]>([
    ['bytes', [bytes(1), 1, 1], [bytes(0), 0, 0], [bytes(1), 0, 0, 0]],
    ['items after one that was added', [1, 1, 1], [1, 0, 0], [0, 0, 1, 1, 1]],
    ["a Set's members", new Set([[1, 1], [2], [3]]), new Set([[2], [0], [0]]), new Set([[1, 1], [0], [0]])],
    ["a runner's matchers", [0, expect.any(Number)], [1, 'a'], [1, 1]],
  ])('is the one that agrees in more, counting %s', async (_, pattern, far, near) => {
    const padded = (at: unknown, extras: number) => ({ ...range(extras), at });
    expect((await tableFor({ at: pattern }, padded(far, 1), padded(near, 9)))[0]).toContain('event 2');
  });

  test.each<[string, unknown[], unknown[], unknown[]]>([
    ['before', [above(0), above(5), above(5), above(5)], [0, 9, 0, 0], [1, 0, 9, 0]],
    ['after', [above(5), above(0), above(5), above(5), any()], [0, 0, 0, 0, 0], [0, 1, 0, 0, 0]],
  ])('counts the predicates that say yes %s one that says no', async (_, pattern, far, near) => {
    expect((await tableFor(pattern, far, near))[0]).toContain('event 2');
  });

  test('is, of two that agree in as much, the one with fewer differences', async () => {
    expect((await tableFor({ a: 1, b: 1 }, { a: 0, b: 0, c: 0 }, { a: 0, b: 0 }))[0]).toContain('event 2');
  });
});

test('if extra properties are the only difference, the message suggests containing()', async () => {
  const asks = collect(
    combine<{ ask(question: object): void }>()
      .capture(1)
      .call((l, c) => l.ask({ prompt: c[0] }))
      .into(first),
  );
  asks.target.ask({ prompt: 'Save?', modal: true });
  expect(thrownBy(() => asks.last()).message).toContain(
    '; to ignore the extra properties, which are the only difference, write containing({ prompt: c[0] })\n',
  );
  expect(await timeoutFor({ user: { id: 1 } }, 7, { user: { id: 1, a: 1, b: 2 } })).toContain(
    'write containing({ id: 1 })',
  );
});

test.each([
  ['a value differs too', { id: 1 }, { id: 2, a: 1 }],
  ['a property is missing', { id: 1, b: 1 }, { id: 1, a: 1 }],
  ['an array is longer', { ids: [1] }, { ids: [1, 2] }],
  ['a Set is larger', new Set([1]), new Set([1, 2])],
])('it does not suggest containing() if %s', async (_, pattern, event) => {
  expect(await timeoutFor(pattern, event)).not.toContain('containing');
});

describe('a call that came nearest, with 30 others after it', () => {
  const mail = { to: 'ann@example.test', subject: 'Welcome', retries: 3 };
  test.each<[string, unknown, unknown, (n: number) => unknown]>([
    ['an object', mail, { ...mail, to: 'x' }, (n) => ({ to: mail.to, subject: `${n}`, retries: 0 })],
    ['containing', containing(mail), { ...mail, retries: 4, id: 1 }, (n) => ({ to: `${n}` })],
    ["a runner's matcher", expect.objectContaining(mail), { ...mail, retries: 4 }, (n) => n],
    ['a text', 'order shipped', 'order shiped', (n) => `tick ${n}`],
  ])('is listed, for the pattern of %s', (_, pattern, near, other) => {
    const calls = collect(pathOf(0, (l) => l.send(pattern)));
    calls.target.send(other(-1));
    calls.target.send(near);
    for (const n of range(30)) calls.target.send(other(n));
    const { message } = thrownBy(() => calls.last());
    expect(message).toContain(`other calls (6 of 32):\n    send(${printed(near)})`);
    calls.clear();
    expect(thrownBy(() => calls.last()).message).not.toContain('other calls');
  });

  test('is the one that got furthest along its path', () => {
    const calls = collect(pathOf(0, (l) => l.to('a').emit('said')));
    calls.target.to('a').emit('left');
    for (const n of range(30)) calls.target.to(`${n}`).emit('said');
    expect(thrownBy(() => calls.last()).message).toContain("to('a').emit('left')    argument 1 of emit is not 'said'");
  });
});
