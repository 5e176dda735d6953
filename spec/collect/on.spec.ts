import { EventEmitter } from 'node:events';
import { collect, first, NoEventError, UnexpectedEventError } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { rejectionOf, sent, thrownBy, throwing, untyped } from '../support/fixtures.js';

const FOREVER = { timeout: Infinity };

test("one name gives the listener's arguments, or what into makes of them, until dispose", () => {
  const emitter = new EventEmitter();
  const [whole, bare] = [collect.on(emitter, 'line'), collect.on(emitter, 'line', { into: first })];
  emitter.emit('line', 'a', 1);
  for (const collector of [whole, bare]) collector.dispose();
  expect(whole.events).toEqual([['a', 1]]);
  expect(bare.events).toEqual(['a']);
  expect(emitter.eventNames()).toEqual([]);
});

test('an array of names gives one timeline, whose types are the names as they were given', () => {
  const [emitter, key] = [new EventEmitter(), Symbol('key')];
  using events = collect.on(emitter, ['then', key, untyped(7) as 'seven']);
  emitter.emit('7');
  emitter.emit(key, 1);
  emitter.emit('then', 2);
  expect(events.events).toStrictEqual([
    { type: 7, value: [] },
    { type: key, value: [1] },
    { type: 'then', value: [2] },
  ]);
});

test('any of the rejectOn events fails the collector', async () => {
  const [emitter, cause] = [new EventEmitter(), new Error('reset')];
  using lines = collect.on(emitter, 'line', { rejectOn: ['error', 'abort'] });
  const waiting = rejectionOf(lines.next());
  emitter.emit('abort', cause);
  expect(await waiting).toBeInstanceOf(UnexpectedEventError);
  expect(await waiting).toMatchObject({
    cause,
    message: "the emitter sent 'abort' (named by rejectOn) while collecting EventEmitter ('line'): [Error: reset]",
  });
});

describe('endOn', () => {
  test('ends the events, and unsubscribes', async () => {
    const emitter = new EventEmitter();
    const lines = collect.on(emitter, 'line', { endOn: ['close', 'end'], rejectOn: 'error', into: first, ...FOREVER });
    emitter.emit('line', 'a');
    emitter.emit('end', 'not an event');
    lines.target('late');
    expect(emitter.eventNames()).toEqual([]);
    expect(await lines.toArray()).toEqual(['a']);
    await expect(lines.next()).rejects.toThrow(NoEventError);
    expect(() => lines.listenTo(emitter, 'line')).toThrow(
      'listenTo() was called on a collector whose source has ended',
    );
  });

  test('may name a collected event, which is then the last', async () => {
    const emitter = new EventEmitter();
    const events = collect.on(emitter, ['line', 'close'], { endOn: 'close' });
    emitter.emit('close', 1000);
    expect(await events.toArray()).toEqual([{ type: 'close', value: [1000] }]);
  });

  test('may come while the collector subscribes', async () => {
    const off = vi.fn();
    const replaying = { on: (name: string, listener: (text: string) => void) => listener(name), off };
    expect(await collect.on(replaying, 'line', { endOn: 'close' }).toArray()).toEqual([['line']]);
    expect(off).toHaveBeenCalledTimes(2);
  });
});

describe('the way to subscribe', () => {
  const pairs = [
    ['on', 'off'],
    ['addEventListener', 'removeEventListener'],
    ['addListener', 'removeListener'],
  ];
  test.each([0, 1, 2])('is the first pair that the emitter has: from pair %d on', (from) => {
    const used: string[] = [];
    const emitter = Object.fromEntries(
      pairs
        .slice(from)
        .flat()
        .map((method) => [method, () => used.push(method)]),
    );
    collect.on(untyped(emitter), 'n').dispose();
    expect(used).toEqual(pairs[from]);
  });

  test.each<[string, (leave: () => void) => unknown]>([
    ['a function', (leave) => leave],
    [
      'unsubscribe',
      (leave) => ({
        leave,
        unsubscribe(this: { leave(): void }) {
          this.leave();
        },
      }),
    ],
    ['dispose', (leave) => ({ dispose: leave })],
    ['Symbol.dispose', (leave) => ({ [Symbol.dispose]: leave })],
    ['remove', (remove) => ({ remove })],
  ])('may be an on that returns %s', (_, unsubscriber) => {
    const inner = new EventEmitter();
    const on = (name: string, listener: () => void) => (
      inner.on(name, listener),
      unsubscriber(() => inner.off(name, listener))
    );
    const events = collect.on(untyped({ on }), 'n');
    inner.emit('n', 1);
    events.dispose();
    expect(events.events).toEqual([[1]]);
    expect(inner.eventNames()).toEqual([]);
  });

  test('may be on with removeListener', () => {
    const removeListener = vi.fn();
    collect.on({ on() {}, removeListener }, 'n').dispose();
    expect(removeListener).toHaveBeenCalledWith('n', expect.any(Function));
  });

  test('is not an on that returns the emitter, whose dispose would do far more', () => {
    const emitter = { on: () => emitter, dispose: vi.fn() };
    expect(() => collect.on(emitter, 'n')).toThrow('the emitter must be an object with one of the method pairs');
    expect(emitter.dispose).not.toHaveBeenCalled();
  });
});

test('a subscription that throws half way leaves nothing subscribed, and its own error comes through', () => {
  const [inner, error] = [new EventEmitter(), new Error('full')];
  const emitter = {
    on(name: string, listener: () => void) {
      inner.on(name, listener);
      if (name === 'b') throw error;
    },
    off: (name: string, listener: () => void) => (inner.off(name, listener), throwing(new Error('secondary'))()),
  };
  expect(thrownBy(() => collect.on(emitter, ['a', 'b', 'c'], { rejectOn: 'error' }))).toBe(error);
  expect(inner.eventNames()).toEqual([]);
});

test.each<[unknown[], string]>([
  [[[]], 'the second argument of collect.on() must be a name, or an array of one or more names, but got []'],
  [[['a', 'a']], "the second argument of collect.on() lists 'a' twice"],
  [['a', { rejectOn: [] }], 'rejectOn must be a name, or an array of one or more names'],
  [['a', { endOn: ['b', 'b'] }], "endOn lists 'b' twice"],
  [
    [['a', 'b'], { rejectOn: 'b' }],
    "rejectOn must be another event than those collected or named by endOn, but got 'b'",
  ],
  [['a', { rejectOn: 'b', endOn: 'b' }], 'rejectOn must be another event'],
  [['a', { base: {} }], "the options of collect.on() cannot hold 'base'"],
  [['a', () => {}], 'the options of collect.on() must be an object'],
])('%o is refused, and nothing is subscribed', (args, message) => {
  const emitter = new EventEmitter();
  expect(String(thrownBy(() => untyped(collect).on(emitter, ...args)))).toContain(`TypeError: ${message}`);
  expect(emitter.eventNames()).toEqual([]);
});

test.each([undefined, 'bus', {}, { on() {} }, { off() {} }])('%o is no emitter', (emitter) => {
  expect(() => collect.on(untyped(emitter), 'n')).toThrow(/^the emitter must be an object.*collect\.from/);
});

describe("an 'error' that rejectOn does not name", () => {
  const cause = new Error('refused');

  test('is shown by a timeout, and is its cause, if the program handled it', async () => {
    const socket = new EventEmitter();
    using opens = collect.on(socket, 'open', { timeout: 0 });
    socket.on('error', () => {});
    using lines = collect(sent(), { timeout: 0 }).listenTo(socket, 'line');
    for (const error of [1, 2, 3, cause]) socket.emit('error', error);
    for (const failure of [await rejectionOf(opens.next()), await rejectionOf(lines.next())]) {
      expect(failure.message).toMatch(
        /sent 'error', which rejectOn does not name:\n {4}2\n {4}3\n {4}\[Error: refused\]$/,
      );
      expect(failure.cause).toBe(cause);
    }
  });

  test('is still thrown if the program did not', () => {
    const socket = new EventEmitter();
    using opens = collect.on(socket, 'open');
    expect(() => socket.emit('error', cause)).toThrow(cause);
    expect(() => opens.last()).toThrow('refused');
  });

  test("is watched by one listener, which neither the emitter's own on() nor a watcher of its listeners sees", () => {
    const [socket, watched, names] = [new EventEmitter(), new EventEmitter(), vi.fn()];
    const on = vi.spyOn(socket, 'on');
    const collectors = ['a', 'b'].map((name) => collect.on(socket, name));
    collect.on(watched.on('newListener', names), 'a').dispose();
    expect(socket.listenerCount(EventEmitter.errorMonitor)).toBe(1);
    expect(on).toHaveBeenCalledTimes(2);
    expect(names).toHaveBeenCalledOnce();
    for (const collector of collectors) collector.dispose();
    expect(socket.eventNames()).toEqual([]);
  });
});

test('the failure of rejectOn lists the events that came before it', async () => {
  const emitter = new EventEmitter();
  const lines = collect.on(emitter, 'line', { rejectOn: 'error', into: first });
  for (const line of ['one', 'two']) emitter.emit('line', line);
  await lines.next();
  emitter.emit('error', 'reset');
  expect(() => lines.events).toThrow(/'reset'\n {2}consumed earlier:\n {4}'one'\n {2}received:\n {4}'two'$/);
});

test.each<[string, (emitter: EventEmitter) => unknown]>([
  ['collected', (emitter) => collect.on(emitter, 'error')],
  ['named by rejectOn', (emitter) => collect.on(emitter, 'a', { rejectOn: 'error' })],
  ['named by endOn', (emitter) => collect.on(emitter, 'a', { endOn: 'error' })],
  ['listened to', (emitter) => collect.fn().listenTo(emitter, 'error')],
  ["named by listenTo's rejectOn", (emitter) => collect.fn().listenTo(emitter, 'a', { rejectOn: 'error' })],
])("an 'error' that is %s needs no monitor", (_, subscribe) => {
  const emitter = new EventEmitter();
  subscribe(emitter);
  expect(emitter.listenerCount(EventEmitter.errorMonitor)).toBe(0);
});

test('a name that is collected and is the end has one listener, and the targets of helpers have no other methods', () => {
  const emitter = new EventEmitter();
  using closes = collect.on(emitter, 'close', { endOn: 'close' });
  expect(emitter.listenerCount('close')).toBe(1);
  expect(untyped(closes.target).other).toBeUndefined();
  expect(untyped(collect.from({ subscribe() {} }).target).other).toBeUndefined();
});

test('a timeout with no error to show has no cause', async () => {
  using opens = collect.on(new EventEmitter(), 'open', { timeout: 0 });
  expect(await rejectionOf(opens.next())).not.toHaveProperty('cause');
});
