// Whatever a source and a test do, in whatever order, the test gets the values in order and then the true outcome.
import { PassThrough, Readable } from 'node:stream';
import { setImmediate as nextTask } from 'node:timers/promises';
import { collect } from 'event-combiner';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRuns } from '../support/runs.js';

interface Driven {
  source: AsyncIterable<number>;
  write(n: number): unknown;
  end(): unknown;
  fail(error: Error): unknown;
}

const nodeStream = (stream: Readable): Driven => ({
  source: stream,
  write: (n) => stream.push(n),
  end: () => stream.push(null),
  fail: (error) => stream.destroy(error),
});

function webStream(): Driven {
  let stream!: ReadableStreamDefaultController<number>;
  const source = new ReadableStream<number>({ start: (controller) => void (stream = controller) });
  return { source, write: (n) => stream.enqueue(n), end: () => stream.close(), fail: (error) => stream.error(error) };
}

function generator(): Driven {
  const queue: (number | Error | 'end')[] = [];
  let wake = () => {};
  const add = (item: (typeof queue)[number]) => (queue.push(item), wake());
  async function* values() {
    for (;;) {
      while (queue.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      const item = queue.shift()!;
      if (item === 'end') return;
      if (item instanceof Error) throw item;
      yield item;
    }
  }
  return { source: values(), write: add, end: () => add('end'), fail: add };
}

const step = fc.oneof(
  { weight: 8, arbitrary: fc.constant('write') },
  { weight: 8, arbitrary: fc.constantFrom('next', 'tick', 'turn', 'take all, and check') },
  { weight: 2, arbitrary: fc.constantFrom('end', 'fail', 'dispose') },
);

async function play(make: () => Driven, steps: string[]) {
  const [driven, error] = [make(), new Error('from the source')];
  const [values, witness] = [collect.from(driven.source, { timeout: 30_000 }), collect.from(driven.source)];
  const [written, waits] = [[] as number[], [] as Promise<unknown>[]];
  let ending: string | undefined;
  let seenAtDisposal: readonly number[] | undefined;
  const next = () => waits.push(values.next().catch((reason) => (reason === error ? 'error' : reason.name)));

  for (const action of steps) {
    if (action === 'write' && !ending) driven.write(written.push(written.length) - 1);
    if ((action === 'end' || action === 'fail') && !ending) driven[(ending = action)](error);
    if (action === 'next') next();
    if (action === 'tick') await Promise.resolve();
    if (action === 'turn') await nextTask();
    if (action === 'dispose' && !seenAtDisposal) {
      seenAtDisposal = values.events;
      await (async () => values.dispose())().catch((thrown) => expect(thrown).toBe(error));
    }
    if (action === 'take all, and check' && !seenAtDisposal && waits.length < written.length) {
      // One value short, or one error short, the check must fail.
      const isShort = waits.length + 1 < written.length || ending === 'fail';
      next();
      await waits.at(-1);
      if (isShort) expect(() => values.assertDrained()).toThrow();
      else expect(values.assertDrained()).toBeUndefined();
    }
  }
  if (!ending) driven.end();

  const outcome = await witness.toArray().catch((reason) => reason);
  expect(outcome).toEqual(ending === 'fail' ? error : written);
  expect(witness.events).toEqual(written);
  const seen = seenAtDisposal ?? written;
  expect(values.events).toEqual(seen);
  const failure = seenAtDisposal
    ? expect.stringMatching(/^NoEventError$|^error$/)
    : ending === 'fail'
      ? 'error'
      : 'NoEventError';
  expect(await Promise.all(waits)).toEqual(waits.map((_, index) => seen[index] ?? failure));
}

test.each([
  ['a Readable', () => nodeStream(new Readable({ objectMode: true, read() {} }))],
  ['a Transform', () => nodeStream(new PassThrough({ objectMode: true }))],
  ['a web stream', webStream],
  ['a generator', generator],
])('%s that ends, fails or is disposed at any step loses nothing, and hides nothing', async (_, make) => {
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), (steps) => play(make, steps)),
    seededRuns(400),
  );
});
