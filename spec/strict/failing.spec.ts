// What a strict collector does after an unexpected call, and after a path that is awaited before its end.
import { disposeAll } from 'event-combiner';
import { beforeEach, describe, expect, test } from 'vitest';
import { disposeLeftovers, rejectionOf, thrownBy } from '../support/fixtures.js';
import { fluent, pathOf, type Anything } from '../support/paths.js';
import { strict, swallowing } from '../support/strict.js';

beforeEach(disposeLeftovers);

const saved = pathOf(
  1,
  (l, c) => l.save(c[0]),
  () => 'saved',
);
const UNEXPECTED = /^no chain expects drop\(\)/;

function failed(options?: object) {
  const calls = strict(saved, options);
  swallowing(() => calls.target.drop());
  return calls;
}

describe('after an unexpected call that the code has caught', () => {
  test('every read and wait throws the error, also after clear() and dispose()', async () => {
    const calls = failed();
    calls.clear();
    for (const read of [() => calls.events, () => calls.size, () => calls.last(), () => calls.assertDrained()]) {
      expect(read).toThrow(UNEXPECTED);
    }
    calls.dispose();
    for (const wait of [calls.next(), calls.toArray(), calls.quietFor(1)])
      await expect(wait).rejects.toThrow(UNEXPECTED);
  });

  test('a pending wait rejects at once, and dispose() then has nothing to throw', async () => {
    const calls = strict(saved, { timeout: Infinity });
    const waiting = rejectionOf(calls.next());
    swallowing(() => calls.target.drop());
    expect((await waiting).message).toMatch(UNEXPECTED);
    expect(calls.dispose()).toBeUndefined();
  });

  test('dispose() and disposeAll() throw it if no read has', () => {
    expect(() => failed().dispose()).toThrow(UNEXPECTED);
    failed();
    expect(disposeAll).toThrow(UNEXPECTED);
  });

  test('the collector goes on answering, and a later error names the first call', () => {
    const calls = failed();
    expect(calls.target.save(1)).toBe('saved');
    const [later, first] = [thrownBy(() => calls.target.status(500)), thrownBy(() => calls.events)];
    expect(first.message).not.toContain('status');
    expect(
      later.message.startsWith(`${first.message}\n  after that, no chain expects status(500)\n    nearest chain:`),
    ).toBe(true);
    expect(later.cause).toBe(first);
  });
});

test('a call after dispose() is not unexpected', () => {
  const calls = strict(saved);
  calls.dispose();
  expect([calls.target.save(1, 2), calls.target.a.drop(), `${calls.target.port}`]).toEqual(['saved', undefined, '']);
  expect(calls.events).toEqual([]);
});

describe('a path that is awaited before its end', () => {
  const deleted = pathOf(1, (l, c) => l.from('users').delete().eq('id', c[0]));
  const EARLY = [
    "the code awaited from('users').delete(), and no chain ends there",
    '  nearest chain:',
    "    from('users').delete().eq('id', c[0])    it goes on with eq()",
    '  if an async function only hands this value over, give the value in `base`',
  ].join('\n');

  async function unfinished(options?: object) {
    const calls = strict(deleted, options);
    await calls.target.from('users').delete();
    return calls;
  }

  test('fails the reads that do not wait, and the end of quietFor', async () => {
    const calls = await unfinished();
    calls.clear();
    for (const read of [() => calls.events, () => calls.size, () => calls.single(), () => calls.assertDrained()]) {
      expect(thrownBy(read).message).toBe(EARLY);
    }
    expect((await rejectionOf(calls.quietFor(1))).message).toBe(EARLY);
    expect(calls.dispose()).toBeUndefined();
  });

  test('fails dispose() and disposeAll(), once', async () => {
    const calls = await unfinished();
    expect(thrownBy(() => calls.dispose()).message).toBe(EARLY);
    expect(disposeAll()).toBeUndefined();
    await unfinished();
    expect(thrownBy(disposeAll).message).toBe(EARLY);
  });

  test('does not fail a wait, since the code may still go on', async () => {
    const calls = await unfinished();
    calls.target.from('users').delete().eq('id', 1);
    expect(await calls.next()).toEqual([1]);
    expect((await rejectionOf(calls.next({ timeout: 0 }))).name).toBe('EventTimeoutError');
    expect(() => calls.dispose()).toThrow('the code awaited');
  });

  test('is forgiven once a later call follows, also if that call came before the await', async () => {
    const calls = strict(deleted);
    const query = await calls.target.from('users').delete();
    expect(() => calls.size).toThrow('the code awaited');
    query.eq('id', 1);
    await query;
    expect(calls.events).toEqual([[1]]);
  });

  test('shows what differed on the way', async () => {
    const calls = strict(deleted);
    await calls.target.from('posts');
    expect(() => calls.size).toThrow(/awaited from\('posts'\), [^]*argument 1 of from is not 'users'/);
  });

  const builder = () => Object.assign(fluent('from', 'delete', 'eq', 'order'), { then: (done: () => void) => done() });

  test.each<[string, () => object]>([
    ['a builder in base that can be awaited', () => ({ base: builder() })],
    ['a promise from base', () => ({ base: { from: () => ({ delete: async () => {} }) } })],
    ['a mock that stands in for a real step', () => ({ spyOn: fluent('from'), base: { from: () => builder() } })],
  ])('counts on %s', async (_, options) => {
    const calls = await unfinished(options());
    expect(() => calls.dispose()).toThrow("the code awaited from('users').delete()");
  });

  test("is not forgiven by the builder's own call before the await, and is by a call after it", async () => {
    const calls = strict(deleted, { base: builder() });
    await calls.target.from('users').delete().order();
    expect(() => calls.size).toThrow('the code awaited');
    calls.target.order();
    expect(calls.size).toBe(0);
  });

  test.each<[string, Anything, () => object]>([
    ['a handle from base without then', deleted, () => ({ base: { from: () => ({ delete: () => ({}) }) } })],
    ['a real object', deleted, () => ({ spyOn: builder() })],
    ['a step at which another chain ends', { deleted, all: pathOf(0, (l) => l.from('users').delete()) }, () => ({})],
    [
      'a step whose event is dropped',
      { deleted, all: pathOf(0, (l) => l.from('users').delete()) },
      () => ({ filter: () => false }),
    ],
  ])('does not count on %s', async (_, chains, options) => {
    const calls = strict(chains, options());
    await calls.target.from('users').delete();
    expect(calls.dispose()).toBeUndefined();
  });

  test('is not reported beside the failure that has stopped the code', async () => {
    const calls = await unfinished();
    swallowing(() => calls.target.drop());
    expect(() => calls.size).toThrow(UNEXPECTED);
    expect([calls.dispose(), disposeAll()]).toEqual([undefined, undefined]);
  });
});

test('dispose() throws for a path that was left unfinished after a read has thrown for another', async () => {
  const calls = strict(pathOf(1, (l, c) => l.from(c[0]).find()));
  await calls.target.from('users');
  expect(() => calls.events).toThrow("the code awaited from('users')");
  await calls.target.from('posts');
  expect(() => calls.dispose()).toThrow('the code awaited');
});

test('a path that is awaited again is not thrown again by dispose()', async () => {
  const calls = strict(pathOf(1, (l, c) => l.from(c[0]).find()));
  const query = await calls.target.from('users');
  expect(() => calls.events).toThrow('the code awaited');
  await query;
  expect(calls.dispose()).toBeUndefined();
});

test('the error for a second call with wrong arguments begins with the first', () => {
  const calls = strict(pathOf(0, (l) => l.save(1)));
  const first = thrownBy(() => calls.target.save(2));
  expect(thrownBy(() => calls.target.save(3)).cause).toBe(first);
  expect(() => calls.events).toThrow(first);
});
