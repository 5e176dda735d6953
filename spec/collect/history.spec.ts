import { collect, combine, NoEventError } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { closed, numbers, pawnMoved, thrownBy, untyped, type Listener } from '../support/fixtures.js';

describe('the history', () => {
  test('holds every event, consumed or not', async () => {
    const collector = numbers();
    [1, 2, 3].forEach(collector.target);
    await collector.take(3);
    expect(collector.events).toEqual([1, 2, 3]);
    expect(collector.size).toBe(3);
    expect(collector.last()).toBe(3);
  });

  test('is read as a snapshot', () => {
    const collector = numbers();
    collector.target(1);
    const before = collector.events;
    collector.target(2);
    untyped(collector.events).pop();
    expect(before).toEqual([1]);
    expect(collector.events).toEqual([1, 2]);
  });

  test('has no last event while it is empty, but undefined can be one', () => {
    const collector = numbers();
    expect(thrownBy(() => collector.last())).toBeInstanceOf(NoEventError);
    collector.target(undefined);
    expect(collector.last()).toBeUndefined();
  });

  test('is forgotten by clear', async () => {
    const collector = numbers();
    [1, 2].forEach(collector.target);
    await collector.waitFor((n) => n === 2);
    collector.clear();
    [3, 4].forEach(collector.target);
    expect(collector.events).toEqual([3, 4]);
    expect(await collector.take(2)).toEqual([3, 4]);
  });

  test('stays readable after dispose, and grows no more', () => {
    const collector = numbers();
    collector.target(1);
    collector.dispose();
    collector.dispose();
    collector.target(2);
    expect(collector.events).toEqual([1]);
  });
});

test('a call is combined once, at call time, and fills the captors', () => {
  const combinator = vi.fn((reason: string) => reason.length);
  const combiner = combine<Listener>().captureAll('closed').into(combinator);
  const collector = collect(combiner);
  collector.target.closed('mate');
  expect(combinator).toHaveBeenCalledOnce();
  expect(collector.events).toEqual([4]);
  expect(collector.last()).toBe(4);
  expect(combinator.mock.calls.length).toBe(1);
  expect(combiner.getValue()).toBe(4);
});

test('collectors of one combiner are independent', () => {
  const [one, other] = [collect(closed), collect(closed)];
  one.target.closed('a');
  one.dispose();
  other.target.closed('b');
  expect(one.events).toEqual(['a']);
  expect(other.events).toEqual(['b']);
});

test('`using` disposes', () => {
  const collector = numbers();
  {
    using scoped = collector;
    scoped.target(1);
  }
  collector.target(2);
  expect(collector.events).toEqual([1]);
});

describe('filter and onEvent', () => {
  test('the index counts matching calls, kept or not, also across clear', () => {
    const collector = collect(pawnMoved, { filter: (_, index) => index >= 1 && index < 3 });
    for (const x of [0, 1, 2, 3]) {
      collector.target.moved('rook', 9, 9);
      collector.target.moved('pawn', x, 0);
      if (x === 0) collector.clear();
    }
    expect(collector.events).toEqual([
      [1, 0],
      [2, 0],
    ]);
  });

  test('onEvent runs for kept events only, once they are in the history', () => {
    const seen: unknown[] = [];
    const collector = numbers({ filter: (n) => n > 1, onEvent: (...args) => seen.push([args, collector.size]) });
    [1, 2, 3].forEach(collector.target);
    expect(seen).toEqual([
      [[2], 1],
      [[3], 2],
    ]);
  });

  test.each(['dispose', 'clear'] as const)('a pending wait gets the event when onEvent calls %s', async (action) => {
    const collector = numbers({ onEvent: () => collector[action]() });
    const waiting = collector.next();
    collector.target(1);
    expect(await waiting).toBe(1);
  });
});
