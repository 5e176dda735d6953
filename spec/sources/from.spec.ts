import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { setImmediate as nextTask, setTimeout as pause } from 'node:timers/promises';
import { collect, EventTimeoutError, tuple } from 'event-combiner';
import { legacy_createStore } from 'redux';
import { BehaviorSubject, of, Subject } from 'rxjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { create } from 'zustand';
import { range, rejectionOf, thrownBy, throwing, untyped } from '../support/fixtures.js';

type Listen = (value: number, extra?: string) => void;

describe('an observable', () => {
  test('gives the values that it sends while it is subscribed to, and dispose unsubscribes', () => {
    const subject = new BehaviorSubject(1);
    const values = collect.from(subject);
    subject.next(2);
    values.dispose();
    expect(values.events).toEqual([1, 2]);
    expect(subject.observed).toBe(false);
  });

  test('may end at once', async () => {
    expect(await collect.from(of(1, 2, 3), { filter: (n) => n !== 2 }).toArray()).toEqual([1, 3]);
  });

  test('may know only of observers, and nothing of the interop key', async () => {
    const source = {
      subscribe: (observer: { next: Listen; complete(): void }) => void [observer.next(1), observer.complete()],
    };
    expect(await collect.from(source).toArray()).toEqual([1]);
  });

  test.each([undefined, Symbol('observable')])(
    "may be given out under '@@observable' alone, where Symbol.observable is %s",
    async (observable) => {
      Object.assign(Symbol, { observable });
      onTestFinished(() => void Reflect.deleteProperty(Symbol, 'observable'));
      const unfinished = () => {
        using values = collect.from(untyped({ '@@observable': () => new BehaviorSubject(1) }));
        expect(values.events).toEqual([1]);
        return values.toArray();
      };
      await expect(unfinished()).rejects.toThrow('return await');
    },
  );

  test("may be the browser's own, which takes a signal", () => {
    const subscribe = vi.fn();
    collect.from({ [Symbol.toStringTag]: 'Observable', subscribe }).dispose();
    expect(subscribe.mock.calls[0]?.[1].signal.aborted).toBe(true);
  });
});

describe('a store', () => {
  test("gives its listener's first argument, even if the store is a function too", () => {
    const useCount = create(() => ({ count: 0 }));
    using states = collect.from(useCount);
    useCount.setState({ count: 1 });
    expect(states.events).toEqual([{ count: 1 }]);
  });

  test("of Redux's gives its states, as its type says", () => {
    const store = legacy_createStore((count: number = -1) => count + 1);
    using states = collect.from(store);
    store.dispatch({ type: 'add' });
    expect(states.events).toEqual([0, 1]);
  });

  test('is given one argument, since a second means something else to each', () => {
    const subscribe = vi.fn();
    collect.from({ subscribe, async *[Symbol.asyncIterator]() {} });
    expect(subscribe.mock.calls).toEqual([[expect.any(Function)]]);
  });
});

describe('a function that takes a listener', () => {
  test.each<[string, (leave: () => void) => unknown]>([
    ['a function', (leave) => leave],
    ['a disposable', (dispose) => ({ dispose })],
    ['what has only Symbol.dispose', (leave) => ({ [Symbol.dispose]: leave })],
    ['what has only remove()', (remove) => ({ remove })],
    ['a promise of a function', (leave) => Promise.resolve(leave)],
  ])('may return %s as its unsubscribe function', async (_, unsubscriber) => {
    const leave = vi.fn();
    const values = collect.from((listener: Listen) => (listener(1, 'ignored'), unsubscriber(leave)));
    values.dispose();
    values.dispose();
    await nextTask();
    expect(values.events).toEqual([1]);
    expect(leave.mock.calls).toEqual([[]]);
  });

  test('may return no unsubscribe function, and is then not heard after dispose', () => {
    const emitter = Object.assign(new EventEmitter(), { dispose: vi.fn() });
    const values = collect.from((listener: Listen) => emitter.on('n', listener));
    emitter.emit('n', 1);
    values.dispose();
    emitter.emit('n', 2);
    expect(values.events).toEqual([1]);
    expect(emitter.dispose.mock.calls).toEqual([]);
  });

  test('fails as a source does if its promise rejects', async () => {
    await expect(collect.from(untyped(() => Promise.reject(new Error('denied')))).next()).rejects.toThrow('denied');
  });

  test('that throws is not heard afterwards', () => {
    const [onEvent, listeners] = [vi.fn(), [] as Listen[]];
    const subscribe = (listener: Listen) => (listeners.push(listener), throwing(new Error('half way'))());
    expect(() => collect.from(subscribe, { onEvent })).toThrow('half way');
    listeners[0]?.(1);
    expect(onEvent).not.toHaveBeenCalled();
  });
});

describe('an async iterable', () => {
  function counter(step = () => {}) {
    const state = { pulls: 0, isClosed: false };
    async function* values() {
      try {
        for (;;) yield (step(), state.pulls++);
      } finally {
        state.isClosed = true;
      }
    }
    return { state, values: values() };
  }

  test('is read before anyone waits, and to its end however long it is', async () => {
    async function* values() {
      yield* range(5000);
    }
    const numbers = collect.from(values());
    await nextTask();
    expect(numbers.size).toBeGreaterThan(0);
    expect(await numbers.toArray({ timeout: 30_000 })).toEqual(range(5000));
  });

  test('that is endless is read only so far ahead, further as the test takes more, and ended by dispose', async () => {
    const { state, values } = counter();
    const numbers = collect.from(values, { timeout: 30_000 });
    expect(await numbers.take(3)).toEqual([0, 1, 2]);
    await vi.waitFor(() => expect(state.pulls).toBe(1003));
    await pause(20);
    expect(state.pulls).toBe(1003);
    expect((await numbers.take(3000)).at(-1)).toBe(3002);
    await pause(20);
    numbers.clear();
    await vi.waitFor(() => expect(numbers.size).toBe(1000));
    numbers.dispose();
    await nextTask();
    expect(state.isClosed).toBe(true);
  });

  test('that is endless does not run to maxEvents unless a wait asks for it', async () => {
    const numbers = collect.from(counter().values, { maxEvents: 10 });
    await numbers.take(3);
    await pause(20);
    expect(numbers.size).toBe(10);
    await expect(numbers.toArray()).rejects.toThrow('maxEvents');
  });

  test.each([0, 5])('that is endless, with %d ms of work for each value, does not starve a timeout', async (ms) => {
    const { state, values } = counter(() => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms));
    using numbers = collect.from(values, { filter: () => false });
    await expect(numbers.next({ timeout: 20 })).rejects.toThrow(EventTimeoutError);
    expect(state.pulls).toBeLessThan(ms ? 100 : Infinity);
  });

  test('is read on under fake timers', async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    using numbers = collect.from(counter().values, { timeout: 30_000 });
    expect(await numbers.take(2500)).toHaveLength(2500);
  });

  test('that is stuck does not hang dispose, and what it does afterwards is not heard', async () => {
    const iterator = {
      next: () => new Promise<never>(() => {}),
      return: vi.fn(() => Promise.reject(new Error('late'))),
    };
    collect.from({ [Symbol.asyncIterator]: () => iterator }).dispose();
    await nextTask();
    expect(iterator.return).toHaveBeenCalledOnce();
  });

  test.each([
    ['ended', () => Promise.resolve({ done: true as const, value: undefined })],
    ['failed', () => Promise.reject(new Error('failed'))],
  ])('that has %s is not told to return', async (_, next) => {
    const iterator = { next, return: vi.fn() };
    const values = collect.from({ [Symbol.asyncIterator]: () => iterator });
    await values.toArray().catch(() => {});
    values.dispose();
    expect(iterator.return).not.toHaveBeenCalled();
  });

  test('that breaks the protocol fails, and says how', async () => {
    const values = collect.from(untyped({ [Symbol.asyncIterator]: () => ({ next: () => 5 }) }));
    await expect(values.next()).rejects.toThrow(
      "the result of an iterator's next() must be { value, done }, but got 5",
    );
  });

  test('that is an idle stream is stopped at once by dispose', async () => {
    const [cancel, nodeStream] = [vi.fn(), new PassThrough()];
    const webStream = new ReadableStream({ cancel });
    const collectors = [collect.from(nodeStream), collect.from(webStream)];
    await nextTask();
    for (const collector of collectors) collector.dispose();
    expect(nodeStream.destroyed).toBe(true);
    expect(cancel.mock.calls.length).toBe(1);
    expect(webStream.locked).toBe(false);
    await nextTask();
    for (const collector of collectors) collector.assertDrained();
  });

  test('that is a web stream gives its chunks, and is unlocked at its end', async () => {
    const stream = new Blob(['ab']).stream().pipeThrough(new TextDecoderStream());
    expect(await collect.from(stream).toArray()).toEqual(['ab']);
    expect(stream.locked).toBe(false);
  });
});

test.each<[unknown, RegExp]>([
  [
    undefined,
    /^the source of collect.from\(\) must be an observable, an object with subscribe\(\), .*but got undefined$/,
  ],
  [[1, 2], /but got \[1, 2\]$/],
  [Promise.resolve(of(1)), /: await it first$/],
  [async function* numbers() {}, /: call it, and pass what it returns$/],
  [new EventEmitter(), /: for an emitter, use collect.on\(emitter, name\)$/],
  [new EventTarget(), /: for an emitter, use collect.on\(emitter, name\)$/],
  [() => new Subject().asObservable(), /^the function takes no listener, and returns a source/],
  [() => new PassThrough(), /^the function takes no listener, and returns a source/],
])('what is no source is refused: $1', (source, message) => {
  const error = thrownBy(() => collect.from(untyped(source)));
  expect(error.name).toBe('TypeError');
  expect(error.message).toEqual(expect.stringMatching(message));
});

test('into is given each value alone, as it comes', () => {
  const store = create(() => ({ list: [0] }));
  using copies = collect.from(store, { into: (state) => [...state.list] });
  using tuples = collect.from(store, { into: tuple });
  store.setState({ list: [1] });
  store.getState().list.push(2);
  expect(copies.events).toEqual([[1]]);
  expect(tuples.events).toEqual([[{ list: [1, 2] }]]);
});

test("a browser extension's event is a source", () => {
  const listeners = new Set<Listen>();
  const values = collect.from({
    addListener: (listener: Listen) => void listeners.add(listener),
    removeListener: (listener: Listen) => void listeners.delete(listener),
  });
  for (const listener of listeners) listener(1, 'sender');
  values.dispose();
  expect(values.events).toEqual([1]);
  expect(listeners.size).toBe(0);
});

describe('a source that a function returns is not closed', () => {
  const ADVICE = 'pass that source itself to collect.from()';

  test('if the function takes no listener, and is refused', async () => {
    const subject = new Subject<number>();
    expect(() => collect.from(untyped(() => subject))).toThrow(ADVICE);
    expect(() => collect.from(untyped(vi.fn(() => subject)))).toThrow(ADVICE);
    expect(() => collect.from(untyped(() => ({ subscribe() {}, dispose() {} })))).toThrow(ADVICE);
    await expect(collect.from(untyped(async () => subject)).next()).rejects.toThrow(ADVICE);
    expect(subject.closed).toBe(false);
  });

  test('if it is an observable, whatever the function takes', () => {
    const subject = new Subject<number>();
    collect.from((listener: Listen) => (subject.subscribe(listener), subject)).dispose();
    expect(subject.closed).toBe(false);
  });

  test('unless it is the handle of the subscription, which is unsubscribed', () => {
    const channel = { subscribe: (_: Listen) => (void _, channel), unsubscribe: vi.fn() };
    collect.from((listener: Listen) => channel.subscribe(listener)).dispose();
    collect.from((...args: [Listen]) => channel.subscribe(...args)).dispose();
    expect(channel.unsubscribe).toHaveBeenCalledTimes(2);
  });
});

test('a remove() that is not that of a subscription is not called', () => {
  const removed = vi.fn();
  const store = { subscribe: () => store, remove: () => removed() };
  collect.from(store).dispose();
  collect.from({ subscribe: () => ({ remove: (item: unknown) => removed(item) }) }).dispose();
  expect(removed).not.toHaveBeenCalled();
});

test.each([
  ['takes it', () => {}],
  ['throws', throwing(new Error('bad topic'))],
  ['rejects', () => Promise.reject(new Error('bad topic'))],
])('a socket whose subscribe(topic) %s says how to iterate it', async (_, subscribe) => {
  const source = {
    subscribe,
    async *[Symbol.asyncIterator]() {
      yield 1;
    },
  };
  const { message } = await rejectionOf((async () => collect.from(source).next({ timeout: 0 }))());
  expect(message).toContain('collect.from({ [Symbol.asyncIterator]: () => source[Symbol.asyncIterator]() })');
  expect(await collect.from({ [Symbol.asyncIterator]: () => source[Symbol.asyncIterator]() }).next()).toBe(1);
});

test.each([null, { addListener() {} }, { removeListener() {} }, { addListener() {}, removeListener() {}, emit() {} }])(
  '%o is no source',
  (source) => {
    expect(() => collect.from(untyped(source))).toThrow('the source of collect.from() must be');
  },
);

test('a subscribe() that throws is explained only if its source is iterable too, and its error is kept', () => {
  const [cause, subscribe] = [new Error('bad topic'), () => throwing(cause)()];
  expect(thrownBy(() => collect.from({ subscribe }))).toBe(cause);
  const explained = thrownBy(() => collect.from({ subscribe, async *[Symbol.asyncIterator]() {} }));
  expect(explained).toMatchObject({ cause, message: expect.stringContaining('async iterable too') });
});

test('an iterator need have no return()', () => {
  const next = () => new Promise<never>(() => {});
  expect(collect.from({ [Symbol.asyncIterator]: () => ({ next }) }).dispose()).toBeUndefined();
});

test('a wrapper that takes any arguments, and returns a source that cannot be unsubscribed, is refused', () => {
  expect(() => collect.from(untyped((...args: unknown[]) => new PassThrough(...(args.slice(1) as []))))).toThrow(
    'takes no listener',
  );
});
