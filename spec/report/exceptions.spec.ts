import { EventEmitter } from 'node:events';
import { collect, combine, first, matching, type EventCollector } from 'event-combiner';
import { describe, expect, test } from 'vitest';
import { numbers, rejectionOf, thrownBy, throwing, untyped, type Send } from '../support/fixtures.js';

const error = new Error('broken');
const pair = combine<(a: unknown, b?: unknown) => void>().capture(1);

describe.each<[string, () => EventCollector<Send<unknown>, unknown>]>([
  ['a predicate', () => collect(pair.call((l, c) => l(c[0], matching(throwing(error)))).into(first))],
  ['a combinator', () => collect(pair.call((l, c) => l(c[0])).into(throwing(error)))],
  ['filter', () => numbers({ filter: throwing(error) })],
  ['onEvent', () => numbers({ onEvent: throwing(error) })],
])('an exception from %s', (_, create) => {
  test('does not reach the caller, and rejects the pending waits', async () => {
    const collector = create();
    const waits = [collector.next(), collector.take(2), collector.quietFor(60_000)].map(rejectionOf);
    collector.target(1);
    for (const reason of await Promise.all(waits)) expect(reason).toBe(error);
    expect(collector.dispose()).toBeUndefined();
  });

  test('is thrown by every later read and wait', async () => {
    const collector = create();
    collector.target(1);
    collector.clear();
    for (const read of [
      () => collector.events,
      () => collector.size,
      () => collector.last(),
      () => collector.assertDrained(),
    ]) {
      expect(thrownBy(read)).toBe(error);
    }
    for (const wait of [
      collector.next(),
      collector.take(0),
      collector.waitFor(() => true),
      collector.quietFor(0),
      collector[Symbol.asyncIterator]().next(),
    ]) {
      expect(await rejectionOf(wait)).toBe(error);
    }
    expect(collector.dispose()).toBeUndefined();
  });

  test('is thrown by dispose, once and after cleaning up, if nothing else has thrown it', () => {
    const emitter = new EventEmitter();
    const collector = create().listenTo(emitter, 'n');
    emitter.emit('n', 1);
    expect(thrownBy(() => collector.dispose())).toBe(error);
    expect(emitter.eventNames()).toEqual([]);
    expect(collector.dispose()).toBeUndefined();
  });
});

test('the first failure stands, even if it is undefined, and no more callbacks run', async () => {
  const reasons = [undefined, error];
  const collector = numbers({ onEvent: () => throwing(reasons.shift())() });
  [1, 2].forEach(collector.target);
  await expect(collector.next()).rejects.toBeUndefined();
  expect(reasons).toEqual([error]);
});

test('an async filter fails the collector, where it would keep everything', () => {
  const collector = numbers({ filter: untyped(async () => false) });
  collector.target(1);
  expect(() => collector.size).toThrow('filter returned a promise: it must answer at once, so it cannot be async');
});

describe('maxEvents', () => {
  test('lets that many in, counts from clear, and fails on one more', () => {
    const collector = numbers({ maxEvents: 1, filter: (n) => n > 0 });
    [1, 0].forEach(collector.target);
    collector.clear();
    collector.target(2);
    expect(collector.events).toEqual([2]);
    collector.target(3);
    expect(String(thrownBy(() => collector.size))).toBe(
      'RangeError: more than 1 event came from callback(c[0]): look for a runaway loop, or raise the maxEvents option, or drop events with filter or clear()',
    );
  });
});
