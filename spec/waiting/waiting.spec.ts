import { EventEmitter, getEventListeners } from 'node:events';
import { collect, EventTimeoutError, NoEventError, UnexpectedEventError } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { numbers, rejectionOf, thrownBy, throwing } from '../support/fixtures.js';

const FOREVER = { timeout: Infinity };
const BRIEFLY = { timeout: 0 };
const nextTask = () => new Promise((resolve) => setTimeout(resolve, 5));
const countTimers = () => process.getActiveResourcesInfo().filter((resource) => resource === 'Timeout').length;

describe('next and take', () => {
  test('give the events of one tick in order', async () => {
    const collector = numbers();
    const waiting = collector.next();
    [1, 2].forEach(collector.target);
    expect(await waiting).toBe(1);
    expect(await collector.next()).toBe(2);
  });

  test('count the events from before the wait', async () => {
    const collector = numbers();
    collector.target(1);
    const waiting = collector.take(3);
    [2, 3, 4].forEach(collector.target);
    expect(await waiting).toEqual([1, 2, 3]);
  });

  test('are woken by the call itself', async () => {
    const [collector, woken] = [numbers(), vi.fn()];
    void collector.next().then(woken);
    collector.target(1);
    await Promise.resolve();
    expect(woken).toHaveBeenCalledWith(1);
  });

  test('are resolved in the order they were made', async () => {
    const collector = numbers();
    const waiting = Promise.all([collector.take(2), collector.next()]);
    [1, 2, 3].forEach(collector.target);
    expect(await waiting).toEqual([[1, 2], 3]);
  });

  test('take(0) needs nothing, so it waits for no one', async () => {
    const collector = numbers();
    const earlier = collector.next();
    expect(await collector.take(0, BRIEFLY)).toEqual([]);
    collector.target(1);
    expect(await earlier).toBe(1);
  });

  test('go on through clear, which forgets what they held', async () => {
    const collector = numbers();
    const waiting = collector.take(2);
    collector.target(1);
    collector.clear();
    [2, 3].forEach(collector.target);
    expect(await waiting).toEqual([2, 3]);
  });
});

describe('waitFor', () => {
  test('consumes the first event that matches, and leaves the others in order', async () => {
    const collector = numbers();
    [1, 2, 3, 4, 5].forEach(collector.target);
    const isEven = (n: number) => n % 2 === 0;
    expect(await collector.waitFor(isEven)).toBe(2);
    expect(await collector.waitFor(isEven)).toBe(4);
    expect(await collector.take(3)).toEqual([1, 3, 5]);
    collector.assertDrained();
  });

  test('shows its predicate each event once, also after clear', async () => {
    const [collector, predicate] = [numbers(), vi.fn((n: number) => n === 4)];
    collector.target(1);
    const waiting = collector.waitFor(predicate);
    collector.target(2);
    collector.clear();
    [3, 4].forEach(collector.target);
    expect(await waiting).toBe(4);
    expect(predicate.mock.calls).toEqual([[1], [2], [3], [4]]);
  });

  test('lets what does not match go to later waits, but not past an earlier take', async () => {
    const collector = numbers();
    const waiting = Promise.all([collector.waitFor((n) => n === 2), collector.take(2), collector.waitFor(() => true)]);
    [1, 2, 3, 4].forEach(collector.target);
    expect(await waiting).toEqual([2, [1, 3], 4]);
  });

  test("is rejected alone by its predicate's exception", async () => {
    const [collector, error] = [numbers(), new Error('mine')];
    const waiting = Promise.all([rejectionOf(collector.waitFor(throwing(error))), collector.next()]);
    collector.target(1);
    expect(await waiting).toEqual([error, 1]);
    collector.dispose();
  });

  test('survives a predicate that calls the target', async () => {
    const collector = numbers();
    const predicate = vi.fn((n: number) => (n === 1 && collector.target(2), n === 2));
    const waiting = Promise.all([collector.waitFor(predicate), collector.next()]);
    collector.target(1);
    expect(await waiting).toEqual([2, 1]);
    expect(predicate.mock.calls).toEqual([[1], [2]]);
  });

  test('offers an event that a predicate causes to the earlier waits first', async () => {
    const collector = numbers();
    const waiting = Promise.all([
      collector.waitFor((n) => n === 2, BRIEFLY),
      collector.waitFor((n) => (n === 1 && collector.target(2), n >= 2), BRIEFLY),
    ]);
    [1, 3].forEach(collector.target);
    expect(await waiting).toEqual([2, 3]);
  });

  test('consumes nothing if its predicate disposes the collector', async () => {
    const collector = numbers();
    const waiting = rejectionOf(collector.waitFor(() => (collector.dispose(), true)));
    collector.target(1);
    expect(await waiting).toEqual(expect.any(NoEventError));
    expect(await collector.next()).toBe(1);
  });

  test('consumes nothing if its predicate ends the wait', async () => {
    const [collector, controller] = [numbers(), new AbortController()];
    const waiting = rejectionOf(
      collector.waitFor(() => (controller.abort('stop'), true), { signal: controller.signal }),
    );
    collector.target(1);
    expect(await waiting).toBe('stop');
    expect(await collector.next()).toBe(1);
  });
});

describe('a wait that fails', () => {
  test('by timeout consumes nothing, and frees the waits behind it', async () => {
    const collector = numbers();
    collector.target(1);
    const [error, event] = await Promise.all([rejectionOf(collector.take(2, BRIEFLY)), collector.next(FOREVER)]);
    expect(error).toBeInstanceOf(EventTimeoutError);
    expect(event).toBe(1);
  });

  test("by abort gives the signal's reason, and frees the waits behind it", async () => {
    const [collector, controller, reason] = [numbers(), new AbortController(), new Error('enough')];
    collector.target(1);
    const waiting = Promise.all([
      rejectionOf(collector.take(2, { signal: controller.signal })),
      collector.next(FOREVER),
    ]);
    controller.abort(reason);
    expect(await waiting).toEqual([reason, 1]);
  });

  test('by abort takes along every wait on that signal, though one of them could now be resolved', async () => {
    const [collector, controller] = [numbers(), new AbortController()];
    const { signal } = controller;
    collector.target(1);
    const waiting = Promise.all([collector.take(2, { signal }), collector.next({ signal })].map(rejectionOf));
    controller.abort('stop');
    expect(await waiting).toEqual(['stop', 'stop']);
    expect(await collector.next()).toBe(1);
  });

  test('because its signal was aborted already leaves a ready event', async () => {
    const collector = numbers();
    collector.target(1);
    await expect(collector.next({ signal: AbortSignal.abort('early') })).rejects.toBe('early');
    expect(await collector.next()).toBe(1);
  });

  test('has one timeout for the whole of it, however often events come', async () => {
    const collector = numbers();
    const ticker = setInterval(collector.target, 1);
    await expect(collector.take(1e6, { timeout: 30 })).rejects.toThrow(EventTimeoutError);
    clearInterval(ticker);
  });

  test("times out after the collector's timeout", async () => {
    await expect(numbers({ timeout: 5 }).next({ timeout: undefined })).rejects.toThrow('waited 5 ms');
  });

  test.each([Infinity, 2 ** 31 - 1])('does not do so at once with a timeout of %d', async (timeout) => {
    const collector = numbers({ timeout });
    const waiting = collector.next();
    await nextTask();
    collector.target(1);
    expect(await waiting).toBe(1);
  });
});

test('twenty collectors that time out, abort, finish or are disposed leave no timer or listener', async () => {
  const [emitter, shared] = [new EventEmitter().setMaxListeners(0), new AbortController().signal];
  for (let round = 0; round < 20; round++) {
    const collector = numbers({ timeout: 60_000 }).listenTo(emitter, 'n', { rejectOn: 'error' });
    const controller = new AbortController();
    await rejectionOf(collector.next({ timeout: 0, signal: shared }));

    const timers = countTimers();
    const waits = [
      collector.next({ signal: shared }),
      collector.next({ signal: controller.signal }),
      collector.take(2, { signal: shared }),
      collector.quietFor(60_000),
    ];
    expect(countTimers()).toBe(timers + 4);
    emitter.emit('n', 1);
    controller.abort();
    collector.dispose();

    expect(countTimers()).toEqual(timers);
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
    expect((await Promise.allSettled(waits)).map(({ status }) => status)).toEqual([
      'fulfilled',
      'rejected',
      'rejected',
      'rejected',
    ]);
  }
  expect(emitter.eventNames()).toEqual([]);
  expect(getEventListeners(shared, 'abort')).toEqual([]);
});

describe('dispose', () => {
  test('rejects pending waits with NoEventError, and they consume nothing', async () => {
    const collector = numbers(FOREVER);
    collector.target(1);
    const waits = [collector.take(2), collector.next(), collector.waitFor(() => true)].map(rejectionOf);
    collector.dispose();
    for (const error of await Promise.all(waits)) expect(error).toBeInstanceOf(NoEventError);
    expect(await collector.next()).toBe(1);
  });

  test('makes a later wait fail at once if the history cannot resolve it', async () => {
    const collector = numbers(FOREVER);
    collector.dispose();
    await expect(collector.next()).rejects.toThrow(NoEventError);
    await expect(collector.quietFor(60_000)).rejects.toThrow(NoEventError);
  });
});

describe('for await', () => {
  async function drain(events: AsyncIterable<number>) {
    const seen = [];
    for await (const event of events) seen.push(event);
    return seen;
  }

  test('ends when the collector is disposed while it waits', async () => {
    const collector = numbers(FOREVER);
    const draining = drain(collector);
    collector.target(1);
    await nextTask();
    collector.dispose();
    expect(await draining).toEqual([1]);
  });

  test('drains a disposed collector, also of what an earlier wait held', async () => {
    const collector = numbers(FOREVER);
    const earlier = rejectionOf(collector.take(3));
    const draining = drain(collector);
    [1, 2].forEach(collector.target);
    collector.dispose();
    expect(await earlier).toEqual(expect.any(NoEventError));
    expect(await draining).toEqual([1, 2]);
  });

  test('leaves the rest, and the collector open, after a break', async () => {
    const collector = numbers();
    [1, 2].forEach(collector.target);
    for await (const event of collector) if (event === 1) break;
    collector.target(3);
    expect(await collector.take(2)).toEqual([2, 3]);
  });

  test('times out as next does', async () => {
    await expect(drain(numbers(BRIEFLY))).rejects.toThrow(EventTimeoutError);
  });

  test('does not hide the rejection of an event that is a promise', async () => {
    const collector = numbers();
    collector.target(Promise.reject(new Error('rejected')));
    collector.dispose();
    await expect(drain(collector)).rejects.toThrow('rejected');
  });
});

describe('assertDrained and quietFor', () => {
  test('assertDrained throws while events are unconsumed, and consumes none', async () => {
    const collector = numbers();
    collector.target(1);
    expect(thrownBy(() => collector.assertDrained())).toBeInstanceOf(UnexpectedEventError);
    await collector.next();
    expect(collector.assertDrained()).toBeUndefined();
  });

  test('quietFor lets the time pass, and minds no event that a wait takes at once', async () => {
    const [collector, earlierTimer] = [numbers(), vi.fn()];
    setTimeout(earlierTimer, 10);
    const waiting = Promise.all([collector.quietFor(30), collector.next()]);
    collector.target(1);
    expect(await waiting).toEqual([undefined, 1]);
    expect(earlierTimer).toHaveBeenCalled();
  });

  test('quietFor rejects as soon as an event is unconsumed, and leaves it', async () => {
    const collector = numbers();
    const quiet = collector.quietFor(2 ** 31 - 1);
    collector.target(1);
    await expect(quiet).rejects.toThrow(UnexpectedEventError);
    await expect(collector.quietFor(2 ** 31 - 1)).rejects.toThrow(UnexpectedEventError);
    expect(await collector.next()).toBe(1);
  });
});

test('a signal that is aborted already ends even a wait that needs nothing, and no predicate runs', async () => {
  const [collector, predicate, signal] = [numbers(), vi.fn(() => true), AbortSignal.abort('late')];
  collector.target(1);
  await expect(collector.take(0, { signal })).rejects.toBe('late');
  await expect(collector.waitFor(predicate, { signal })).rejects.toBe('late');
  expect(predicate).not.toHaveBeenCalled();
});

test('waits on one signal share one listener, which leaves with the last of them', async () => {
  const [collector, controller] = [numbers(), new AbortController()];
  const { signal } = controller;
  const waits = Promise.allSettled(Array.from({ length: 20 }, () => collector.next({ signal })));
  collector.target(1);
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  controller.abort();
  expect((await waits).filter(({ status }) => status === 'rejected')).toHaveLength(19);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

describe('every wait settles', () => {
  const error = new Error('unreadable');
  const hostile = Object.defineProperty({}, 'id', { get: throwing(error), enumerable: true });

  test('though a getter in its pattern throws', async () => {
    const calls = collect.fn(BRIEFLY);
    await expect(calls.waitFor([{ order: hostile }])).rejects.toThrow();
    calls.target({ order: { id: 1 } });
    await expect(calls.waitFor([{ order: hostile }])).rejects.toBe(error);
  });

  test.each(['timeout', 'disposal', 'end', 'event while quiet'])(
    'though writing the message for its %s throws',
    async (way) => {
      const emitter = Object.defineProperty(new EventEmitter(), Symbol.toStringTag, { get: throwing(error) });
      const events = collect.on(emitter, 'a', { endOn: 'end', ...BRIEFLY });
      const waits = [0, 1].map(() => rejectionOf(way === 'event while quiet' ? events.quietFor(500) : events.next()));
      if (way === 'disposal') events.dispose();
      if (way.startsWith('e')) emitter.emit(way === 'end' ? 'end' : 'a');
      expect(await Promise.all(waits)).toEqual([error, error]);
    },
  );

  test('though its signal throws', async () => {
    const collector = numbers();
    const signal = { aborted: false, addEventListener() {}, removeEventListener: throwing(error) };
    const waiting = collector.next({ signal });
    await expect(collector.next({ signal: { ...signal, addEventListener: throwing(error) } })).rejects.toBe(error);
    [1, 2].forEach(collector.target);
    expect(await waiting).toBe(1);
    expect(await collector.next()).toBe(2);
  });
});
