import { EventEmitter, once } from 'node:events';
import { Duplex, PassThrough, Readable, Writable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { setImmediate as nextTask, setTimeout as pause } from 'node:timers/promises';
import { collect, EventTimeoutError, NoEventError } from 'event-combiner';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { range, rejectionOf, thrownBy, throwing, untyped } from '../support/fixtures.js';

const error = new Error('broken');
const rows = () => new PassThrough({ objectMode: true });
const idle = () => new Readable({ objectMode: true, read() {} });

async function* generate(values: Iterable<number>, failure?: Error) {
  yield* values;
  if (failure) throw failure;
}
function* counting() {
  for (let n = 0; ; n++) yield n;
}
function webStreamOf(values: AsyncIterator<number>) {
  return new ReadableStream<number>({
    async pull(stream) {
      const { done, value } = await values.next();
      if (done) stream.close();
      else stream.enqueue(value);
    },
  });
}

describe.each<[string, (values: Iterable<number>, failure?: Error) => AsyncIterable<number>]>([
  ['a generator', generate],
  ['a Node stream', (...args) => Readable.from(generate(...args))],
  ['a piped Node stream', (...args) => Readable.from(generate(...args)).compose(rows())],
  ['a web stream', (...args) => webStreamOf(generate(...args))],
])('%s', (kind, make) => {
  test('that has more ready fails assertDrained, which shows it', async () => {
    using numbers = collect.from(make([1, 2, 3]));
    await numbers.take(2);
    expect(() => numbers.assertDrained()).toThrow(/unconsumed:\n {4}3$/);
  });

  test('has its next value seen past those that a filter drops, and after waitFor and for await', async () => {
    using numbers = collect.from(make(range(31)), { filter: (n) => n % 10 === 0 });
    await numbers.waitFor(0);
    expect(numbers.events).toContain(10);
    for await (const n of numbers) if (n === 20) break;
    expect(() => numbers.assertDrained()).toThrow('30');
  });

  test.each([999, 1000, 1001, 2000, 2001])('has value %d seen, wherever its reading was paused', async (last) => {
    using numbers = collect.from(make(range(last + 1)), { timeout: 30_000 });
    for (let n = 0; n < last; n++) await numbers.next();
    expect(() => numbers.assertDrained()).toThrow(`\n    ${last}`);
  });

  if (kind !== 'a piped Node stream') {
    test('that fails after its last value throws from assertDrained', async () => {
      using numbers = collect.from(make([1], error));
      expect(await numbers.next()).toBe(1);
      expect(thrownBy(() => numbers.assertDrained())).toBe(error);
    });
  }

  test('gives each of two collectors every value', async () => {
    const source = make([1, 2, 3, 4]);
    const [one, other] = [collect.from(source), collect.from(source)];
    expect(await one.toArray()).toEqual([1, 2, 3, 4]);
    expect(await other.toArray()).toEqual([1, 2, 3, 4]);
  });

  test('goes on for one collector when the other has left, or has had enough', async () => {
    const source = make(range(3000));
    using idler = collect.from(source);
    using reader = collect.from(source, { timeout: 30_000 });
    collect.from(source).dispose();
    expect(await reader.toArray()).toHaveLength(3000);
    expect(idler.size).toBe(3000);
  });

  test('that is endless is read only so far ahead, and starves no timer', async () => {
    using numbers = collect.from(make(counting()));
    await vi.waitFor(() => expect(numbers.size).toBeGreaterThanOrEqual(1000), 10_000);
    await pause(20);
    expect(numbers.size).toBeLessThan(1100);
    await expect(numbers.waitFor(-1, { timeout: 20 })).rejects.toThrow(EventTimeoutError);
  });
});

test.each(['real', 'fake'])(
  'a source that is open and silent passes assertDrained, under %s timers',
  async (timers) => {
    if (timers === 'fake') vi.useFakeTimers({ toFake: ['setTimeout', 'setImmediate'] });
    onTestFinished(() => void vi.useRealTimers());
    const stream = rows();
    using values = collect.from(stream);
    stream.write(1);
    expect(await values.next()).toBe(1);
    expect(values.assertDrained()).toBeUndefined();
  },
);

test('a wait that has its event resolves though the collector is disposed, or fails, while it looks ahead', async () => {
  const stream = rows();
  const [disposed, failing] = [collect.from(stream), collect.from(stream, { maxEvents: 1 })];
  stream.write(1);
  const waits = Promise.all([disposed.next(), failing.next()]);
  disposed.dispose();
  stream.write(2);
  expect(await waits).toEqual([1, 1]);
  expect(() => failing.dispose()).toThrow('maxEvents');
});

describe('the rows from before an error come before it', () => {
  async function expectRowsThenError(source: AsyncIterable<number>, count: number, write = () => {}) {
    using values = collect.from(source);
    write();
    expect(await values.take(count)).toEqual(range(count));
    expect(await rejectionOf(values.next())).toBe(error);
  }

  test.each([2, 5000])('when %d are written in one go', async (count) => {
    const stream = rows();
    await expectRowsThenError(stream, count, () => {
      for (const n of range(count)) stream.write(n);
      stream.destroy(error);
    });
  });

  test.each(['before', 'after'])(
    'when they are still buffered, and it fails %s the collector is made',
    async (when) => {
      const stream = idle();
      for (const n of range(3)) stream.push(n);
      const fail = () => void stream.destroy(error);
      if (when === 'before') fail();
      await expectRowsThenError(stream, 3, fail);
    },
  );

  test('when a web stream is given them in one go', async () => {
    let controller!: ReadableStreamDefaultController<number>;
    await expectRowsThenError(new ReadableStream({ start: (given) => void (controller = given) }), 3, () => {
      for (const n of range(3)) controller.enqueue(n);
      controller.error(error);
    });
  });
});

describe('a Node stream', () => {
  test.each(['before', 'after'])('gives chunks as they were written, %s the collector was made', async (when) => {
    const stream = new PassThrough({ encoding: 'utf8' });
    const write = () => [stream.write('a'), stream.write('b'), stream.end('c')];
    if (when === 'before') write();
    using chunks = collect.from(stream);
    if (when === 'after') write();
    expect(await chunks.toArray()).toEqual(['a', 'b', 'c']);
  });

  test('that has ended already ends at once, and keeps no listener', async () => {
    const stream = Readable.from([1]).resume();
    await finished(stream, { cleanup: true });
    const names = stream.eventNames();
    expect(await collect.from(stream).toArray()).toEqual([]);
    expect(stream.eventNames()).toEqual(names);
  });

  test('is left with the listeners that it had, after its end or a disposal', async () => {
    const [ended, disposed] = [Readable.from([1]), idle()];
    await collect.from(ended).toArray();
    collect.from(disposed).dispose();
    await nextTask();
    expect(ended.eventNames()).toEqual([]);
    expect(disposed.eventNames()).toEqual([]);
  });

  test('is not destroyed by the end of its readable side, nor by a disposal after that', async () => {
    const duplex = new Duplex({ read() {}, write: (_, __, done) => done() });
    duplex.push(null);
    const chunks = collect.from(duplex);
    await chunks.toArray();
    chunks.dispose();
    expect(duplex.writable).toBe(true);
  });

  test('that fails as dispose destroys it does not crash the process', async () => {
    const stream = new Readable({ read() {}, destroy: (_, done) => done(error) });
    collect.from(stream).dispose();
    await nextTask();
    expect(stream.errored).toBe(error);
  });

  test.each(['before', 'after'])(
    'that the test destroys %s the collector is made has no end, and no failure',
    async (when) => {
      const stream = rows();
      stream.write(1);
      if (when === 'before') stream.destroy();
      const values = collect.from(stream);
      stream.destroy();
      const failure = await rejectionOf(values.toArray());
      expect(failure).toBeInstanceOf(NoEventError);
      expect(failure).toMatchObject({
        code: 'ERR_STREAM_PREMATURE_CLOSE',
        message: expect.stringContaining('destroyed before its end'),
      });
      expect(await values.next()).toBe(1);
      expect(values.assertDrained()).toBeUndefined();
      expect(values.dispose()).toBeUndefined();
    },
  );

  test('that pushes for ever without a pause is held back, and read on as the test takes more', async () => {
    let n = 0;
    const stream = new Readable({ objectMode: true, read: () => void stream.push(n++) });
    using numbers = collect.from(stream, { timeout: 30_000 });
    expect(await numbers.take(2500)).toEqual(range(2500));
    await pause(20);
    expect(n).toBeLessThan(3600);
  });

  test.each([
    ['rows', rows, 1, 10_000],
    ['large chunks', () => new PassThrough(), Buffer.alloc(65_536), 1200],
  ])('holds back a writer of %s that stops when it is told to', (_, make, chunk, limit) => {
    const stream = make();
    using chunks = collect.from(stream);
    while (!stream.isPaused()) stream.write(chunk);
    expect(chunks.size).toBeLessThan(limit);
  });

  test('holds back a writer that takes its time', async () => {
    const stream = rows();
    using values = collect.from(stream);
    void (async () => {
      for (;;) await (stream.write(1) || once(stream, 'drain'));
    })();
    await vi.waitFor(() => expect(values.size).toBeGreaterThanOrEqual(1000), 10_000);
    await pause(20);
    expect(values.size).toBeLessThan(1100);
  });
});

describe('another reader of a Node stream loses nothing, and is not held back', () => {
  const READERS = Object.entries<(stream: Readable, seen: number[]) => Promise<unknown>>({
    "a 'data' listener": (stream, seen) =>
      once(
        stream.on('data', (n) => seen.push(n)),
        'end',
      ),
    'a pipeline': (stream, seen) =>
      pipeline(stream, new Writable({ objectMode: true, write: (n, _, done) => (seen.push(n), queueMicrotask(done)) })),
    'for await': async (stream, seen) => {
      for await (const n of stream) seen.push(n);
    },
  });

  test.each(READERS)('%s', async (_, read) => {
    const [stream, seen] = [Readable.from(range(3000)), [] as number[]];
    using numbers = collect.from(stream);
    await read(stream, seen);
    expect(seen).toEqual(range(3000));
    expect(numbers.events).toEqual(range(3000));
  });

  test.each(READERS)('%s that comes when the collector has had enough', async (_, read) => {
    const [stream, seen] = [Readable.from(range(3000)), [] as number[]];
    using numbers = collect.from(stream);
    await vi.waitFor(() => expect(numbers.size).toBe(1000));
    await read(stream, seen);
    expect(seen).toEqual(range(3000).slice(1000));
  });

  test('resume()', async () => {
    const stream = Readable.from(range(3000)).resume();
    using numbers = collect.from(stream);
    await finished(stream);
    expect(numbers.size).toBe(3000);
  });
});

describe("the program's own pause()", () => {
  test('holds, even against a wait', async () => {
    const stream = rows().pause();
    using values = collect.from(stream);
    stream.resume().write(1);
    await values.next();
    stream.pause().write(2);
    await expect(values.next({ timeout: 5 })).rejects.toThrow(EventTimeoutError);
  });

  test('from before the collector holds until a wait needs the stream, if nothing else reads it', async () => {
    const [alone, shared] = [rows().pause(), rows().pause()];
    using values = collect.from(alone);
    using others = collect.from(shared, { timeout: 5 });
    shared.on('data', () => {});
    for (const stream of [alone, shared]) stream.write(1);
    await values.quietFor(5);
    expect(await values.next()).toBe(1);
    await expect(others.next()).rejects.toThrow(EventTimeoutError);
  });
});

test('a wait looks past slow values that a filter drops, but not for ever', async () => {
  const work = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 6);
  using slow = collect.from(generate(range(7)), { filter: (n) => (work(), n % 6 === 0) });
  await slow.next();
  expect(slow.events).toEqual([0, 6]);
  using endless = collect.from(generate(counting()), { filter: (n) => n === 0 });
  expect(await endless.next()).toBe(0);
});

test('a wait that leaves a later event unconsumed does not look ahead, and one that takes the latest does', async () => {
  const [stream, resolved] = [rows(), vi.fn()];
  using values = collect.from(stream);
  for (const n of [1, 2, 3]) stream.write(n);
  void values.next().then(resolved);
  const latest = values.waitFor(3).then(resolved);
  await Promise.resolve();
  expect(resolved.mock.calls).toEqual([[1]]);
  await latest;
  expect(resolved).toHaveBeenCalledTimes(2);
});

test('a collector that has failed reads no more', async () => {
  const next = vi.fn(async () => ({ value: 1 }));
  const numbers = collect.from({ [Symbol.asyncIterator]: () => ({ next }) }, { filter: throwing(error) });
  await pause(5);
  expect(next).toHaveBeenCalledOnce();
  expect(thrownBy(() => numbers.dispose())).toBe(error);
});

test('a stream that failed and closed long ago gives its rows and its error, and one that was destroyed has no end', async () => {
  const [failed, destroyed] = [idle().on('error', () => {}), idle()];
  failed.push(1);
  failed.destroy(error);
  destroyed.destroy();
  await nextTask();
  const values = collect.from(failed);
  expect(await values.next()).toBe(1);
  expect(await rejectionOf(values.next())).toBe(error);
  await expect(collect.from(destroyed).toArray()).rejects.toThrow('destroyed before its end');
  expect(destroyed.eventNames()).toEqual([]);
});

test('a stream of the old kind, which flows and ends as soon as it is listened to, is read whole', async () => {
  class Eager extends EventEmitter {
    pipe() {}
    pause() {}
    resume() {}
    override on(name: string, listener: (...args: unknown[]) => void) {
      super.on(name, listener);
      if (name === 'data') for (const next of ['data', 'end']) this.emit(next, 1);
      return this;
    }
  }
  expect(await collect.from(untyped(new Eager())).toArray()).toEqual([1]);
  const silent = Object.assign(new Eager(), { on: EventEmitter.prototype.on, readableBuffer: {} });
  const values = collect.from(untyped(silent));
  silent.emit('error', error);
  expect(await rejectionOf(values.next())).toBe(error);
  expect(collect.from(untyped(silent)).dispose()).toBeUndefined();
});

test.each([
  ['readable-stream 3', { ended: true, endEmitted: true }, []],
  ['readable-stream 3, with its last row still to come', { ended: true, endEmitted: false }, [1]],
  ['streamx', { ended: true }, []],
])('the end of a stream that keeps its state as %s does is known', async (_, state, expected) => {
  const stream = Object.assign(new EventEmitter(), { pipe() {}, pause() {}, resume() {}, _readableState: state });
  const values = collect.from(untyped(stream));
  stream.emit('data', 1);
  stream.emit('end');
  expect(await values.toArray()).toEqual(expected);
});

test('what only has getReader() is asked for one chunk at a time, and released once', async () => {
  const reader = { read: vi.fn(() => new Promise(() => {})), cancel() {}, releaseLock: vi.fn() };
  collect.from({ getReader: () => reader }).dispose();
  await nextTask();
  expect(reader.read).toHaveBeenCalledOnce();
  expect(reader.releaseLock).toHaveBeenCalledOnce();
});

test('a stream that is disposed while it is held back is not resumed, and keeps no listener', async () => {
  const stream = Readable.from(counting());
  const numbers = collect.from(stream);
  await vi.waitFor(() => expect(numbers.size).toBe(1000));
  await numbers.take(10);
  await vi.waitFor(() => expect(numbers.size).toBe(1010));
  expect(stream.listenerCount('newListener')).toBe(1);
  numbers.dispose();
  expect(stream.listenerCount('newListener')).toBe(0);
});

test('a stream that the program pauses once it has a reader of its own stays paused, whoever else waits', async () => {
  const stream = rows();
  const reader = () => {};
  stream.on('data', reader);
  using values = collect.from(stream, { timeout: 5 });
  stream.off('data', reader).pause().write(1);
  await expect(values.next()).rejects.toThrow(EventTimeoutError);
});

test.each(['data', 'readable'])(
  "a stream that was paused beside a '%s' listener is its owner's to resume",
  async (name) => {
    const [stream, reader] = [rows(), () => {}];
    stream.on(name, reader).pause();
    using values = collect.from(stream, { timeout: 5 });
    const resume = vi.spyOn(stream, 'resume');
    stream.removeAllListeners('readable');
    if (name === 'data') stream.off(name, reader);
    void values.next().catch(() => {});
    expect(resume).not.toHaveBeenCalled();
  },
);

test('an endless stream is held back once its other reader has left', async () => {
  const [stream, reader] = [Readable.from(counting()), () => {}];
  stream.on('data', reader);
  using numbers = collect.from(stream);
  stream.off('data', reader);
  await vi.waitFor(() => expect(numbers.size).toBe(1000));
  await pause(20);
  expect(numbers.size).toBe(1000);
});

test('a stream that is about to be held back flows on, unresumed, if a wait or a reader comes first', async () => {
  for (const come of ['a wait', 'a reader']) {
    const stream = rows();
    using values = collect.from(stream, { maxEvents: 10, filter: (_, index) => index < 10 });
    await nextTask();
    const [paused, resumed] = [vi.spyOn(stream, 'pause'), vi.spyOn(stream, 'resume')];
    for (const n of range(10)) stream.write(n);
    if (come === 'a wait') void values.waitFor(-1).catch(() => {});
    else stream.prependListener('data', () => {});
    await nextTask();
    expect(paused).not.toHaveBeenCalled();
    expect(resumed).not.toHaveBeenCalled();
  }
});

test('the places that Node 22 leaves empty in a buffer are no chunks', async () => {
  const stream = Object.defineProperty(idle(), 'readableBuffer', { value: [null, 1] });
  using values = collect.from(stream);
  stream.destroy(error);
  expect(await values.next()).toBe(1);
  expect(await rejectionOf(values.next())).toBe(error);
});

test('one waiting collector is enough to start a stream that was paused', async () => {
  const stream = rows().pause();
  using idler = collect.from(stream);
  using waiter = collect.from(stream);
  stream.write(1);
  expect(await waiter.next()).toBe(1);
  expect(idler.size).toBe(1);
});

test.each([
  ['long texts', () => new PassThrough({ encoding: 'utf8' }), 'a'.repeat(65_536), 0, 1200],
  ['small chunks', () => new PassThrough(), 'a', 8000, 10_000],
  ['rows from a pipe', () => idle().pipe(rows()), 1, 0, 1001],
])('a writer of %s that ignores backpressure is let through only so far', (_, make, chunk, least, most) => {
  const stream = make();
  using chunks = collect.from(stream);
  while (!stream.isPaused()) stream.write(chunk);
  expect(chunks.size).toBeGreaterThan(least);
  expect(chunks.size).toBeLessThan(most);
});

test('a slow source lets the event loop turn after its first few values, and a fast one after a thousand', async () => {
  const work = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 6);
  const turned = nextTask();
  using slow = collect.from(generate(counting()), { onEvent: work });
  using fast = collect.from(generate(counting()));
  const taking = fast.take(3000, { timeout: 30_000 });
  await turned;
  expect(slow.size).toBeLessThan(5);
  expect(fast.size).toBeLessThan(1030);
  slow.dispose();
  await taking;
});
