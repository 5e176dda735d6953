// How each runner shows these is checked in a process of its own, by spec/compat/outcomes.js.
import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { setImmediate as nextTask } from 'node:timers/promises';
import { collect, disposeAll, NoEventError, type EventCollector } from 'event-combiner';
import { legacy_createStore } from 'redux';
import { Subject } from 'rxjs';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { disposeLeftovers, numbers, rejectionOf, thrownBy, throwing, untyped } from '../support/fixtures.js';

beforeEach(disposeLeftovers);
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

const MISSING = /^an `await` may be missing: nothing awaited the wait at .*forgotten-await\.spec\.ts:\d+:\d+\n/;

describe('disposeAll() throws for', () => {
  test.each<[string, () => unknown, string]>([
    ['next()', () => numbers().next(), 'the wait for 1 event'],
    ['waitFor()', () => numbers().waitFor(1), 'that matches 1'],
    ['quietFor()', () => numbers().quietFor(50), 'stays quiet'],
    ['toArray() on a source that can end', () => collect.from(new Subject()).toArray(), 'the end of'],
    ['collect.once()', () => collect.once(new EventEmitter(), 'open'), "EventEmitter ('open')"],
    [
      'a wait that has failed already',
      () => collect.from({ subscribe: (o: { complete(): void }) => o.complete() }).next(),
      'the source ended',
    ],
    ['a wait that could not begin', () => numbers().take(-1), 'the count of take()'],
    ['a wait that was aborted', () => numbers().next({ signal: AbortSignal.abort(7) }), '\n  7'],
  ])('%s, with its line', (_, wait, detail) => {
    wait();
    const error = thrownBy(disposeAll);
    expect(error).toBeInstanceOf(NoEventError);
    expect(error.message).toMatch(MISSING);
    expect(error.message).toContain(detail);
    expect(error.stack).toContain(/ at (.*:\d+:\d+)\n/.exec(error.message)?.[1]);
    expect(disposeAll()).toBeUndefined();
  });

  test('several waits, with the line of each', () => {
    const values = numbers();
    void values.next();
    void values.take(2);
    expect(disposeAll).toThrow(/nothing awaited 2 waits at \S+:\d+:\d+, \S+:\d+:\d+\n/);
  });

  test("a wait that was given the collector's failure, and so hid it", () => {
    const values = numbers({ onEvent: throwing(new Error('boom')) });
    void values.next();
    values.target(1);
    expect(disposeAll).toThrow(/may be missing.*\n {2}boom/);
  });
});

test.each<[string, (wait: Promise<unknown>) => Promise<unknown>]>([
  ['awaited, in this very tick', async (wait) => await wait],
  ['returned from an async function', async (wait) => wait],
  ['raced', (wait) => Promise.race([wait])],
  ['given a catch', (wait) => wait.catch((error) => Promise.reject(error))],
  ['given a finally', (wait) => wait.finally(() => {})],
])('a wait that was %s is not forgotten, and rejects as ever', async (_, use) => {
  const used = use(numbers().next());
  expect(disposeAll()).toBeUndefined();
  await expect(used).rejects.toThrow(NoEventError);
});

test('nor is one that was resolved, or whose failure was handled', async () => {
  const values = numbers();
  void values.next();
  values.target(1);
  await rejectionOf(values.take(-1));
  expect(disposeAll()).toBeUndefined();
  values.target(2);
  expect(values.size).toBe(2);
});

test('dispose() by hand only rejects the wait', async () => {
  const values = numbers();
  const wait = values.next();
  expect(values.dispose()).toBeUndefined();
  expect(disposeAll()).toBeUndefined();
  await expect(wait).rejects.toThrow(/^the collector was disposed/);
});

test('a wait is a promise, whose `then` can be spied on', async () => {
  const values = numbers();
  const wait = values.next();
  const then = (wait.then = untyped(vi.fn(wait.then)));
  values.target(1);
  expect(wait).toBeInstanceOf(Promise);
  expect(await wait.finally()).toBe(1);
  expect(then).toHaveBeenCalledOnce();
});

describe('toArray() that a `using` block returns', () => {
  async function listOf(make: () => Pick<EventCollector<object, unknown>, 'toArray' | typeof Symbol.dispose>) {
    using collector = make();
    return collector.toArray();
  }

  test.each([
    ['a stream', () => collect.from(new PassThrough())],
    ['an observable', () => collect.from(new Subject())],
    ['a subscribe() that may want an observer', () => collect.from({ subscribe() {} })],
    ['an emitter with endOn', () => collect.on(new EventEmitter(), 'line', { endOn: 'close' })],
  ])('rejects on %s, which has not ended', async (_, make) => {
    await expect(listOf(make)).rejects.toThrow('`using` disposed it at the end of its block: await each wait');
  });

  test.each([
    ['a function', () => collect.fn(), []],
    ['an emitter', () => collect.on(new EventEmitter(), 'line'), []],
    ['a store', () => collect.from(legacy_createStore(() => 1)), [1]],
    [
      'a subscribe() that calls a bare listener',
      () => collect.from({ subscribe: (tell: (n: number) => void) => tell(1) }),
      [1],
    ],
    ['a function that takes a listener', () => collect.from((tell: (n: number) => void) => tell(1)), [1]],
  ])('gives the events of %s, which has no end', async (_, make, events) => {
    expect(await listOf(make)).toEqual(events);
  });
});

test('a toArray() that is awaited is rejected by `using`, and answered by disposeAll()', async () => {
  const answered = collect.from(new Subject()).toArray().then(String);
  let rejected;
  {
    using values = collect.from(new Subject());
    rejected = rejectionOf(values.toArray());
  }
  disposeAll();
  expect(await rejected).toBeInstanceOf(NoEventError);
  expect(await answered).toBe('');
});

test('a failure on a collector that disposeAll() has disposed says so', async () => {
  const lines = collect.on(new EventEmitter(), 'line');
  disposeAll();
  const failures = [
    thrownBy(() => lines.last()),
    await rejectionOf(lines.next()),
    await rejectionOf(lines.quietFor(1)),
  ];
  for (const { message } of failures) expect(message).toMatch(/^.*\n {2}disposeAll\(\) disposed it: .*beforeEach$/);
});

test('a wait that disposeAll() meets is not blamed on a collector that outlived its test', () => {
  void numbers().next();
  expect(disposeAll).toThrow(/\n {2}disposeAll\(\) disposed it while this wait was pending$/);
});

describe('`using` reports a forgotten wait', () => {
  /** Runs a block with a forgotten wait among the globals of another runner. */
  function forgetUnder(globals: object) {
    vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    const stubs = { __vitest_worker__: undefined, ...globals };
    const originals = Reflect.ownKeys(stubs).map(
      (key) => [key, Object.getOwnPropertyDescriptor(globalThis, key)] as const,
    );
    const modules = vi.spyOn(untyped(process).moduleLoadList, 'includes').mockReturnValue(false);
    for (const [key] of originals)
      Object.defineProperty(globalThis, key, { value: untyped(stubs)[key], configurable: true });
    try {
      using values = numbers();
      void values.next();
    } finally {
      modules.mockRestore();
      for (const [key, original] of originals) {
        if (original) Object.defineProperty(globalThis, key, original);
        else Reflect.deleteProperty(globalThis, key);
      }
    }
  }
  const missing = expect.objectContaining({ message: expect.stringMatching(MISSING) });

  test.each(['Vitest', 'node:test'])('to %s as an unhandled rejection', async (runner) => {
    const listeners = process.listeners('unhandledRejection');
    const rejected = vi.fn();
    process.removeAllListeners('unhandledRejection').on('unhandledRejection', rejected);
    onTestFinished(() => {
      process.removeAllListeners('unhandledRejection');
      for (const listener of listeners) process.on('unhandledRejection', listener);
    });
    if (runner === 'node:test') vi.stubEnv('NODE_TEST_CONTEXT', 'child');
    forgetUnder(runner === 'Vitest' ? { __vitest_worker__: {} } : {});
    await nextTask();
    expect(rejected.mock.calls.map(([reason]) => reason)).toEqual([missing]);
  });

  test("to Jasmine's fail()", () => {
    const fail = vi.fn();
    forgetUnder({ jasmine: {}, fail });
    expect(fail.mock.calls).toEqual([[missing]]);
  });

  test.each([
    ['inside a test', 1],
    ['inside an after hook', 0],
  ])('to Mocha through a hook, once, from %s', (_, isInTest) => {
    const [afterEach, after, error] = [vi.fn(), vi.fn(), vi.fn()];
    forgetUnder({ xspecify() {}, afterEach, after });
    for (let n = 0; n < 2 * isInTest; n++) afterEach.mock.calls[0]![1].call({ test: { error } });
    expect(error.mock.calls).toEqual(isInTest ? [[missing]] : []);
    if (isInTest) expect(after.mock.calls[0]![1]).not.toThrow();
    else expect(after.mock.calls[0]![1]).toThrow(MISSING);
  });

  test("to Jest among the running test's errors, and outside a test by throwing", async () => {
    const suppressedErrors: unknown[] = [];
    const jest = (name?: string) => ({
      [Symbol.for('$$jest-matchers-object')]: { state: { suppressedErrors, currentConcurrentTestName: () => name } },
    });
    expect(() => forgetUnder(jest())).toThrow(MISSING);
    forgetUnder(jest('a test'));
    await nextTask();
    expect(suppressedErrors).toEqual([missing]);
  });

  test.each([{}, { jasmine: {} }, { fail() {} }, { afterEach() {}, after() {} }, { xspecify() {}, after() {} }])(
    'to any other runner by throwing, whatever lookalikes it has: %o',
    (globals) => {
      expect(() => forgetUnder(globals)).toThrow(MISSING);
    },
  );
});

test('a disposal is not named by the failure of a source that had ended before it, and `using` ends a `for await`', async () => {
  const [subject, seen] = [new Subject<number>(), [] as number[]];
  let ended, draining;
  {
    using over = collect.from({ subscribe: (observer: { complete(): void }) => observer.complete() });
    using open = collect.from(subject);
    ended = over;
    draining = (async () => {
      for await (const n of open) seen.push(n);
    })();
  }
  await draining;
  expect(seen).toEqual([]);
  expect((await rejectionOf(ended.next())).message).not.toContain('using');
});
