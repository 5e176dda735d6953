// The limits that the manual states are real, and so is what it says to do.
import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { MessageChannel } from 'node:worker_threads';
import { collect, disposeAll, first, matching } from 'event-combiner';
import { autorun, observable, runInAction, toJS } from 'mobx';
import { expect, onTestFinished, test, vi } from 'vitest';
import { accepts } from '../support/matching.js';

test('a check for nothing passes on a collector that disposeAll() has disposed', () => {
  const emitter = new EventEmitter();
  const lines = collect.on(emitter, 'line');
  disposeAll();
  emitter.emit('line', 'unseen');
  expect(lines.events).toEqual([]);
  expect(lines.assertDrained()).toBeUndefined();
});

test('quietFor passes while a fake timer is due, and fails once that has been advanced', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const ticks = collect.fn();
  setTimeout(ticks.target, 1);
  await ticks.quietFor(5);
  vi.advanceTimersByTime(1);
  await expect(ticks.quietFor(5)).rejects.toThrow('got 1 unconsumed event');
});

test("two spies on one object see each other's calls", () => {
  const till = { add: (cents: number) => cents };
  using one = collect.spyOn(till, 'add');
  using other = collect.spyOn(till, 'add');
  till.add(1);
  expect(one.events).toEqual([[1]]);
  expect(other.events).toEqual([[1]]);
});

test.each([
  ['adds to its dependencies', false, 2],
  ['adds none if it is given a plain copy', true, 1],
])('a pattern that is matched in a reactive effect %s', (_, isCopied, runs) => {
  const state = observable({ n: 1 });
  const value = isCopied ? toJS(state) : state;
  const effect = vi.fn(() => accepts({ n: 1 }, value));
  onTestFinished(autorun(effect));
  runInAction(() => state.n++);
  expect(effect).toHaveBeenCalledTimes(runs);
});

test('a MessagePort of Node gives the bare value', async () => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  port2.postMessage('hello');
  expect(await collect.once(port1, 'message', { into: first })).toBe('hello');
});

test("the losing wait of a race hides its collector's later failure, which one timeline does not", async () => {
  const emitter = new EventEmitter();
  const [winner, loser] = [collect.on(emitter, 'done'), collect.on(emitter, 'retry', { rejectOn: 'broken' })];
  const both = collect.on(emitter, ['done', 'retry'], { rejectOn: 'broken' });
  emitter.emit('done');
  await Promise.race([winner.next(), loser.next()]);
  await both.next();
  emitter.emit('broken');
  expect(loser.dispose()).toBeUndefined();
  expect(() => both.dispose()).toThrow("the emitter sent 'broken'");
});

test('a wait that a helper has taken counts as awaited', async () => {
  const helper = async () => await collect.fn().next();
  const forgotten = helper();
  expect(disposeAll()).toBeUndefined();
  await expect(forgotten).rejects.toThrow('the collector was disposed');
});

test('a reader that attaches after a collector has made the stream flow misses chunks, unless it is in the same tick', async () => {
  const [stream, early, late] = [new PassThrough({ objectMode: true }), [] as unknown[], [] as unknown[]];
  stream.write('a');
  using chunks = collect.from(stream);
  stream.on('data', (chunk) => early.push(chunk));
  await chunks.next();
  stream.on('data', (chunk) => late.push(chunk)).end('b');
  await chunks.toArray();
  expect([early, late]).toEqual([['a', 'b'], ['b']]);
});

test('a payload whose data is all internal shows in a failure only through into', () => {
  const urls = new WeakMap<object, string>();
  class Request {
    url() {
      return urls.get(this);
    }
  }
  const [whole, kept] = [collect.fn(), collect.fn({ into: (request: Request) => request.url() })];
  const request = new Request();
  urls.set(request, '/orders');
  for (const { target } of [whole, kept]) target(request);
  expect(() => whole.assertDrained()).toThrow(/\[Request \{\}\]$/);
  expect(() => kept.assertDrained()).toThrow("'/orders'");
});

test('state in a WeakMap that only a helper reads is not seen beside ordinary data, but matching() can check it', () => {
  const states = new WeakMap<object, { n: number }>();
  const stateOf = (object: object) => states.get(object) ?? states.set(object, { n: 0 }).get(object)!;
  class Counter {
    id = 7;
    constructor(n: number) {
      Object.assign(stateOf(this), { n });
    }
    get n() {
      return stateOf(this).n;
    }
  }
  expect(accepts(new Counter(1), new Counter(2))).toBe(true);
  expect(
    accepts(
      matching<Counter>(({ n }) => n === 1),
      new Counter(2),
    ),
  ).toBe(false);
});
