// Watching a stream changes nothing for the program: on pipelines, a server, a child process and readline.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import * as stream from 'node:stream';
import { PassThrough, Readable, Writable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { setImmediate as nextTask, setTimeout as pause } from 'node:timers/promises';
import { collect } from 'event-combiner';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { range, untyped } from '../support/fixtures.js';

function* endless() {
  for (let n = 0; ; n++) yield `${n}\n`;
}

describe('disposing a collector leaves a stream to its other reader', () => {
  test.each<[string, (source: Readable, seen: unknown[]) => Promise<unknown>]>([
    [
      'a pipeline',
      (source, seen) =>
        pipeline(source, new Writable({ objectMode: true, write: (n, _, done) => (seen.push(n), setImmediate(done)) })),
    ],
    [
      'a pipeline with a generator',
      (source, seen) =>
        pipeline(source, async (items) => {
          for await (const n of items) seen.push(n);
        }),
    ],
    ["a 'data' listener", (source, seen) => finished(source.on('data', (n) => seen.push(n)))],
  ])('%s', async (_, read) => {
    const [source, seen] = [new PassThrough({ objectMode: true }), [] as unknown[]];
    const chunks = collect.from(source);
    const reading = read(source, seen);
    source.write(0);
    await chunks.next();
    chunks.dispose();
    source.end(1);
    await reading;
    expect([seen, chunks.events]).toEqual([[0, 1], [0]]);
  });

  test('resume()', async () => {
    const source = Readable.from(range(3000));
    const chunks = collect.from(source);
    source.resume();
    chunks.dispose();
    await finished(source);
    expect([source.readableEnded, Object.hasOwn(source, 'resume')]).toEqual([true, false]);
  });

  test("a child process's output", async () => {
    const child = spawn(process.execPath, ['-e', 'process.stdin.pipe(process.stdout)']);
    const [chunks, output] = [collect.from(child.stdout, { timeout: 30_000 }), child.stdout.toArray()];
    child.stdin.write('one ');
    await chunks.next();
    chunks.dispose();
    child.stdin.end('two');
    expect([(await once(child, 'close'))[0], (await output).join('')]).toEqual([0, 'one two']);
  });
});

describe('an abort rejects a wait, and does not fail dispose()', () => {
  test.each([true, false])('of a fetch, with a wait: %s', async (isAwaited) => {
    const server = createServer((_, response) => response.write('hello')).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close().closeAllConnections());
    await once(server, 'listening');
    const controller = new AbortController();
    const { body } = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, controller);
    const chunks = collect.from(body!, { timeout: 30_000 });
    await chunks.next();
    controller.abort();
    await nextTask();
    if (isAwaited) await expect(chunks.next()).rejects.toMatchObject({ name: 'AbortError' });
    expect(chunks.dispose()).toBeUndefined();
  });

  test('of a stream made by compose()', async () => {
    const composed: PassThrough = untyped(stream).compose(new PassThrough(), new PassThrough());
    const chunks = collect.from(composed);
    await new Promise((resolve) => composed.destroy().on('close', resolve));
    expect(chunks.dispose()).toBeUndefined();
    await expect(chunks.next()).rejects.toMatchObject({ name: 'AbortError' });
  });
});

describe('resume()', () => {
  test.each<[string, (size: () => number) => unknown]>([
    ['at once', () => undefined],
    ['while the stream flows', () => Promise.resolve()],
    ['once the collector has had enough', (size) => vi.waitFor(() => expect(size()).toBe(1000))],
  ])('drains a collected stream if it is called %s', async (_, delay) => {
    const source = Readable.from(range(5000));
    using chunks = collect.from(source);
    const delayed = delay(() => chunks.size);
    if (delayed) await delayed;
    await finished(source.resume());
    expect([chunks.size, source.listenerCount('newListener')]).toEqual([5000, 0]);
  });

  test.each(['data', 'readable'])(
    "is not confused with Node's own call for a %s listener that has left",
    async (name) => {
      const source = new Readable({ objectMode: true, read: () => void setImmediate(() => source.push(1)) });
      using chunks = collect.from(source, { maxEvents: 10_000 });
      const reader = () => void (name === 'readable' && source.read());
      source.on(name, reader);
      await chunks.next();
      source.off(name, reader);
      await vi.waitFor(() => expect(source.isPaused() && chunks.size >= 1000).toBe(true));
      await chunks.take(1500);
      await pause(20);
      expect(chunks.size).toBeLessThan(4000);
    },
  );
});

describe('a readline interface', () => {
  test('gives every line to each collector and each other reader, also after one collector has left', async () => {
    const input = new PassThrough();
    const lines = createInterface({ input });
    const names = lines.eventNames();
    const earlier = collect.from(lines);
    input.write('a\n');
    await earlier.next();
    earlier.dispose();
    expect(lines.eventNames()).toEqual(names);

    const [one, other] = [collect.from(lines), collect.from(lines)];
    const reading = Readable.from(lines[Symbol.asyncIterator]()).toArray();
    input.end('b\nc');
    expect(await Promise.all([one.toArray(), other.toArray(), reading])).toEqual(range(3).map(() => ['b', 'c']));
    expect(await collect.from(lines).toArray()).toEqual([]);
  });

  test('that is endless is read only so far ahead, and further as the test takes more', async () => {
    const lines = createInterface({ input: Readable.from(endless()) });
    onTestFinished(() => lines.close());
    const seen = collect.from(lines);
    await vi.waitFor(() => expect(seen.size).toBeGreaterThanOrEqual(1000));
    await pause(20);
    expect(seen.size).toBeLessThan(1100);
    expect((await seen.take(3000)).at(-1)).toBe('2999');
  });

  test.each<[string, (lines: ReturnType<typeof createInterface>, collector: Disposable) => unknown]>([
    ['another reader comes', (lines) => lines.on('line', () => {})],
    ['the collector leaves', (_, collector) => collector[Symbol.dispose]()],
  ])('that is held back flows again when %s', async (_, act) => {
    const input = Readable.from(range(3000).map((n) => `${n}\n`));
    const lines = createInterface({ input });
    const seen = collect.from(lines);
    await vi.waitFor(() => expect(seen.size >= 1000 && input.isPaused()).toBe(true));
    act(lines, seen);
    await finished(input);
  });

  test('is not held back while something else reads its input', async () => {
    const input = Readable.from(range(3000).map((n) => `${n}\n`));
    const seen = collect.from(createInterface({ input }));
    await finished(input.on('data', () => {}));
    expect(seen.size).toBe(3000);
  });

  test("passes on its input's error", async () => {
    const input = new PassThrough();
    const lines = createInterface({ input });
    const seen = collect.from(lines);
    input.destroy(new Error('broken'));
    await expect(seen.next()).rejects.toThrow('broken');
    expect(lines.listenerCount('line')).toBe(0);
  });
});
