import { collect, EventTimeoutError, NoEventError, UnexpectedEventError } from 'event-combiner';
import { Subject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { numbers, rejectionOf, thrownBy } from '../support/fixtures.js';

const LONG = 2 ** 31 - 1;

function setUp(...values: number[]) {
  const source = new Subject<number>();
  const collector = collect.from(source, { timeout: Infinity });
  for (const value of values) source.next(value);
  return { source, collector };
}

async function drain(events: AsyncIterable<number>, seen: number[] = []) {
  for await (const event of events) seen.push(event);
  return seen;
}

describe('when the source ends', () => {
  test('a wait that the events cannot resolve rejects at once, and the next one gets them', async () => {
    const { source, collector } = setUp(1);
    const waits = Promise.all([
      rejectionOf(collector.waitFor((n) => n > 1)),
      rejectionOf(collector.take(2)),
      collector.next(),
    ]);
    source.complete();
    const [unfit, tooFew, event] = await waits;
    expect(unfit).toEqual(expect.any(NoEventError));
    expect(event).toBe(1);
    expect(String(tooFew)).toBe(
      'NoEventError: the source ended, and with it the wait for 2 events from collect.from(Subject), got 1\n  received:\n    1',
    );
  });

  test('for await ends, and quietFor resolves, unless an event is left', async () => {
    const { source, collector } = setUp(1);
    const draining = drain(collector);
    const quiet = collector.quietFor(LONG);
    source.complete();
    expect(await draining).toEqual([1]);
    expect(await quiet).toBeUndefined();

    const other = setUp(1);
    other.source.complete();
    await expect(other.collector.quietFor(LONG)).rejects.toThrow(UnexpectedEventError);
  });

  test('a later dispose changes nothing', async () => {
    const { source, collector } = setUp();
    source.complete();
    collector.dispose();
    await expect(collector.next()).rejects.toThrow('the source ended');
  });
});

describe('when the source fails', () => {
  const error = new Error('offline');

  test("the values before it are resolved first, and then every wait throws the source's own error", async () => {
    const { source, collector } = setUp(1, 2);
    source.error(error);
    expect(await rejectionOf(collector.toArray())).toBe(error);
    expect(thrownBy(() => collector.assertDrained())).toBeInstanceOf(UnexpectedEventError);
    const seen = [await collector.next()];
    expect(await rejectionOf(drain(collector, seen))).toEqual(error);
    expect(seen).toEqual([1, 2]);
    for (const wait of [collector.next(), collector.waitFor(() => true), collector.quietFor(LONG)]) {
      expect(await rejectionOf(wait)).toBe(error);
    }
    expect(thrownBy(() => collector.assertDrained())).toBe(error);
    expect(collector.events).toEqual([1, 2]);
    expect(collector.size).toBe(2);
    expect(collector.last()).toBe(2);
    expect(collector.dispose()).toBeUndefined();
  });

  test('dispose throws the error once, if nothing else has', async () => {
    const { source, collector } = setUp(1);
    source.error(error);
    await collector.next();
    expect(thrownBy(() => collector.dispose())).toBe(error);
    expect(collector.dispose()).toBeUndefined();
  });

  test('last() throws the error if no value came', () => {
    const { source, collector } = setUp();
    source.error(error);
    expect(thrownBy(() => collector.last())).toBe(error);
  });

  test('after it has ended, or twice, only the first counts', async () => {
    type Observer = { error(error: unknown): void; complete(): void };
    const ended = collect.from({ subscribe: (o: Observer) => void [o.complete(), o.error(error)] });
    const failed = collect.from({
      subscribe: (o: Observer) => void [o.error(undefined), o.error(error), o.complete()],
    });
    expect(await ended.toArray()).toEqual([]);
    expect(ended.dispose()).toBeUndefined();
    await expect(failed.toArray()).rejects.toBeUndefined();
  });
});

describe('toArray', () => {
  test('consumes all that earlier waits leave, and holds it back from later ones', async () => {
    const { source, collector } = setUp();
    const waits = Promise.all([collector.next(), collector.toArray(), rejectionOf(collector.next())]);
    for (const n of [1, 2, 3]) source.next(n);
    source.complete();
    expect(await waits).toEqual([1, [2, 3], expect.any(NoEventError)]);
    expect(await collector.toArray()).toEqual([]);
  });

  test('is resolved by dispose', async () => {
    const collector = numbers();
    const all = collector.toArray();
    collector.target(1);
    collector.dispose();
    expect(await all).toEqual([1]);
  });

  test('times out, and then consumes nothing', async () => {
    const { collector } = setUp(1);
    const error = await rejectionOf(collector.toArray({ timeout: 0 }));
    expect(error).toBeInstanceOf(EventTimeoutError);
    expect(error.message).toMatch(/^waited 0 ms for the end of collect.from\(Subject\), got 1 event\n/);
    expect(await collector.next()).toBe(1);
  });
});

test('an iterator that has returned or thrown gives no more, and leaves the events', async () => {
  const { collector } = setUp(1);
  const [returned, thrown] = [collector[Symbol.asyncIterator](), collector[Symbol.asyncIterator]()];
  expect(await returned.return?.('result')).toEqual({ done: true, value: 'result' });
  await expect(thrown.throw?.('reason')).rejects.toBe('reason');
  expect(await drain(returned)).toEqual([]);
  expect(await drain(thrown)).toEqual([]);
  expect(await collector.next()).toBe(1);
});
