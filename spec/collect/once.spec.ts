import { EventEmitter } from 'node:events';
import { collect, disposeAll, EventTimeoutError, first, NoEventError, UnexpectedEventError } from 'event-combiner';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { disposeLeftovers, rejectionOf, throwing, untyped } from '../support/fixtures.js';

beforeEach(disposeLeftovers);

const cause = new Error('reset');

test('it gives the arguments of the first event, and has unsubscribed before emit returns', async () => {
  const emitter = new EventEmitter();
  const exit = collect.once(emitter, 'exit');
  emitter.emit('exit', 0, null);
  expect(emitter.eventNames()).toEqual([]);
  expect(() => emitter.emit('error', cause)).toThrow(cause);
  expect(await exit).toEqual([0, null]);
});

test('with several names it tells which came', async () => {
  const target = new EventTarget();
  const outcome = collect.once(target, ['load', 'abort']);
  for (const name of ['abort', 'load']) target.dispatchEvent(new Event(name));
  expect((await outcome).type).toBe('abort');
});

test('filter sees what into makes, and nothing after the event that it keeps', async () => {
  const [emitter, filter] = [new EventEmitter(), vi.fn((path: string) => path.endsWith('.ts'))];
  const added = collect.once(emitter, 'add', { into: first, filter });
  for (const path of ['a.js', 'b.ts', 'c.ts']) emitter.emit('add', path);
  expect(await added).toBe('b.ts');
  expect(filter).toHaveBeenCalledTimes(2);
});

test('an event that comes while it subscribes counts, and those after it do not', async () => {
  const [off, into] = [vi.fn(), vi.fn(String)];
  const on = (name: string, listener: (text: string) => void) => name !== 'error' && listener(name);
  expect(await collect.once({ on, off }, ['a', 'b'], { into })).toEqual({ type: 'a', value: 'a' });
  expect(into).toHaveBeenCalledOnce();
  expect(off).toHaveBeenCalledTimes(3);
});

describe('it unsubscribes as it fails', () => {
  const controller = new AbortController();
  test.each<[string, object, (emitter: EventEmitter) => unknown, unknown]>([
    ["on 'error'", {}, (emitter) => emitter.emit('error', cause), UnexpectedEventError],
    ['on what rejectOn names', { rejectOn: ['abort'] }, (emitter) => emitter.emit('abort'), UnexpectedEventError],
    ['by a filter that throws', { filter: throwing(cause) }, (emitter) => emitter.emit('open'), cause],
    ['by its signal', { signal: controller.signal }, () => controller.abort(cause), cause],
    ['by a signal that is aborted already', { signal: AbortSignal.abort(cause) }, () => {}, cause],
    ['by disposeAll()', {}, disposeAll, NoEventError],
  ])('%s', async (_, options, act, failure) => {
    const emitter = new EventEmitter();
    const failing = expect(collect.once(emitter, 'open', options)).rejects.toThrow(untyped(failure));
    act(emitter);
    expect(emitter.eventNames()).toEqual([]);
    await failing;
    expect(disposeAll()).toBeUndefined();
  });

  test("by a timeout, which reads like a collector's and begins at the test's line", async () => {
    const emitter = new EventEmitter();
    const failure = await rejectionOf(collect.once(emitter, 'open', { timeout: 0 }));
    expect(failure).toBeInstanceOf(EventTimeoutError);
    expect(failure.stack).toMatch(/waited 0 ms for 1 event from EventEmitter \('open'\), got 0\n.*\n +at .*once\.spec/);
    expect(emitter.eventNames()).toEqual([]);
  });

  test('by an error that comes while it subscribes', async () => {
    const off = vi.fn();
    const on = (_: string, listener: (error: Error) => void) => listener(cause);
    await expect(collect.once({ on, off }, 'open')).rejects.toMatchObject({ cause });
    expect(off).toHaveBeenCalledTimes(2);
  });
});

describe("'error' is no failure", () => {
  test('where it is among the names', async () => {
    const emitter = new EventEmitter();
    const outcome = collect.once(emitter, ['open', 'error']);
    emitter.emit('error', cause);
    expect(await outcome).toEqual({ type: 'error', value: [cause] });
  });

  test.each([[[]], ['abort']])('where rejectOn is %o, and it is then not handled either', async (rejectOn) => {
    const emitter = new EventEmitter();
    const opened = collect.once(emitter, 'open', { rejectOn });
    expect(() => emitter.emit('error', cause)).toThrow(cause);
    emitter.emit('open');
    expect(await opened).toEqual([]);
  });

  test('where the emitter refuses it, unless the test asked for it', async () => {
    const on = (name: string, listener: () => void) => (name === 'open' ? listener() : throwing(cause)());
    expect(await collect.once({ on, off() {} }, 'open')).toEqual([]);
    await expect(collect.once({ on, off() {} }, 'open', { rejectOn: 'error' })).rejects.toBe(cause);
  });
});

test.each<[unknown[], string]>([
  [[], 'the second argument of collect.once() must be a name'],
  [['a', { endOn: 'b' }], "the options of collect.once() cannot hold 'endOn'"],
  [['a', { rejectOn: 'a' }], "rejectOn must be another event than those collected, but got 'a'"],
  [['a', { rejectOn: null }], 'rejectOn must be a name'],
  [['a', { signal: {} }], 'signal must be an AbortSignal'],
  [['a', { timeout: -1 }], 'timeout must be from 0'],
])('%o rejects, and nothing is subscribed', async (args, message) => {
  const emitter = new EventEmitter();
  await expect(untyped(collect).once(emitter, ...args)).rejects.toThrow(message);
  expect(emitter.eventNames()).toEqual([]);
});

test('it does not subscribe at all under a signal that is aborted, or is none', async () => {
  const on = vi.fn();
  await expect(collect.once({ on, off() {} }, 'a', { signal: AbortSignal.abort(cause) })).rejects.toBe(cause);
  await expect(collect.once({ on, off() {} }, 'a', { signal: untyped({}) })).rejects.toThrow(TypeError);
  expect(on).not.toHaveBeenCalled();
});
