// The limits that the manual states are real, and so is what it says to do.
import { EventEmitter } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { collect, disposeAll, first } from 'event-combiner';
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
