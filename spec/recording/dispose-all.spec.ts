import { EventEmitter } from 'node:events';
import { setImmediate as nextTask } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { collect, disposeAll, NoEventError } from 'event-combiner';
import { of, throwError } from 'rxjs';
import { beforeEach, expect, test, vi } from 'vitest';
import { disposeLeftovers, numbers, rejectionOf, thrownBy, throwing } from '../support/fixtures.js';

beforeEach(disposeLeftovers);

test('it undoes patches and subscriptions, and rejects pending waits', async () => {
  const [emitter, till] = [new EventEmitter(), { add() {} }];
  const { add } = till;
  collect.spyOn(till, 'add');
  collect.on(emitter, 'a');
  numbers().listenTo(emitter, 'b');
  const waits = [numbers().next(), numbers().quietFor(60_000)].map(rejectionOf);
  disposeAll();
  expect(till.add === add).toBe(true);
  expect(emitter.eventNames()).toEqual([]);
  expect(await Promise.all(waits)).toEqual([expect.any(NoEventError), expect.any(NoEventError)]);
});

test('it goes newest first, across copies of the library, whenever each began to hold something', async () => {
  vi.resetModules();
  const other = await import('event-combiner');
  const left: string[] = [];
  const emitter = { on() {}, off: (name: string) => left.push(name) };
  const oldest = numbers();
  other.collect.on(emitter, 'second');
  collect.on(emitter, 'third');
  oldest.listenTo(emitter, 'first');
  disposeAll();
  expect(left).toEqual(['third', 'second', 'first']);
});

test('it cleans up all of them, and then throws the first failure that nothing has thrown', () => {
  const [emitter, newest] = [new EventEmitter(), new Error('newest')];
  collect.on(emitter, 'a');
  numbers({ onEvent: throwing(new Error('older')) }).target(1);
  collect.from(throwError(() => newest));
  expect(thrownBy(disposeAll)).toBe(newest);
  expect(emitter.eventNames()).toEqual([]);
  expect(disposeAll()).toBeUndefined();
});

test('it finds a failure that came from a call', () => {
  numbers({ onEvent: throwing(new Error('unseen')) }).target(1);
  expect(disposeAll).toThrow('unseen');
});

test('it leaves a collector that holds nothing, such as one at the top of a file', async () => {
  const shared = numbers();
  const waiting = shared.next();
  shared.target(1);
  await waiting;
  disposeAll();
  shared.target(2);
  expect(shared.events).toEqual([1, 2]);
});

test('a collector whose making failed leaves no failure behind', () => {
  const subscribe = (observer: { error(error: unknown): void }) => (
    observer.error('first'),
    throwing(new Error('second'))()
  );
  expect(() => collect.from({ subscribe })).toThrow('second');
  expect(disposeAll()).toBeUndefined();
});

test('it keeps no other collector alive', async () => {
  setFlagsFromString('--expose-gc');
  const gc = runInNewContext('gc') as () => void;
  async function eventsOfFinishedCollectors() {
    const [idle, resolved, failed] = [numbers(), numbers(), numbers({ onEvent: throwing('reason') })];
    const [disposed, ended] = [collect.on(new EventEmitter(), 'a'), collect.from(of({}))];
    const waiting = resolved.next();
    const events = [idle, resolved, failed, disposed].map((collector) => {
      const event = {};
      collector.target(event);
      return event;
    });
    await Promise.allSettled([waiting, failed.next()]);
    disposed.dispose();
    return [...events, ended.last()].map((event) => new WeakRef(event));
  }
  const references = await eventsOfFinishedCollectors();
  await nextTask();
  gc();
  expect(references.map((reference) => reference.deref())).toEqual(references.map(() => undefined));
});

test('it declares no parameter, which a runner would take for a done callback', () => {
  expect(disposeAll).toHaveLength(0);
});

test('a collector that is cleared after disposeAll() refuses to be read, and says where to make it', async () => {
  const mailer = { send() {} };
  const calls = collect.spyOn(mailer, 'send');
  calls.clear();
  calls.target.send();
  disposeAll();
  expect(calls.size).toBe(1);
  calls.clear();
  for (const read of [() => calls.events, () => calls.assertDrained()])
    expect(read).toThrow('make the collector in beforeEach');
  await expect(calls.quietFor(1)).rejects.toThrow('make the collector in beforeEach');
  expect(disposeAll()).toBeUndefined();
});
