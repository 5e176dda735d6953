import { collect } from 'event-combiner';
import { expect, test, vi } from 'vitest';
import { thrownBy, untyped } from '../support/fixtures.js';

test("each event is a call's arguments, in an array of its own", async () => {
  const calls = collect.fn();
  expect(calls.target()).toBeUndefined();
  calls.target('a', undefined);
  expect(await calls.take(2)).toStrictEqual([[], ['a', undefined]]);
});

test('the target is a plain function, which answers to no other name', () => {
  const { target } = collect.fn();
  expect(Object.getPrototypeOf(target)).toEqual(Function.prototype);
  expect(Object.keys(target)).toEqual([]);
  expect(target.length).toBe(0);
  expect(untyped(target).withError).toBeUndefined();
  expect(untyped(target).cancel).toBeUndefined();
});

test("base is the implementation, with the caller's this and its own length", () => {
  const calls = collect.fn({
    base(this: number, a: number, b: number) {
      return this + a + b;
    },
  });
  expect(calls.target.call(1, 2, 3)).toBe(6);
  expect(calls.target.length).toBe(2);
  expect(calls.events).toEqual([[2, 3]]);
});

test('it takes filter, onEvent, timeout and maxEvents', async () => {
  const onEvent = vi.fn();
  const calls = collect.fn<(n: number) => void>({ filter: ([n]) => n > 1, onEvent, timeout: 0, maxEvents: 1 });
  [1, 2].forEach((n) => calls.target(n));
  expect(calls.events).toEqual([[2]]);
  expect(onEvent.mock.calls).toEqual([[[2]]]);
  await expect(calls.take(2)).rejects.toThrow('waited 0 ms for 2 events from collect.fn(), got 1');
  calls.target(3);
  expect(() => calls.size).toThrow('maxEvents');
});

test.each([
  [() => 1, 'collect.fn() takes options, not a function: write collect.fn({ base: implementation })'],
  [
    { endOn: 'a' },
    "the options of collect.fn() cannot hold 'endOn': use filter, onEvent, base, into, timeout, maxEvents",
  ],
  [{ base: {} }, 'the base of a function target must be a function, but got {}'],
])('%o is refused', (options, message) => {
  expect(String(thrownBy(() => collect.fn(untyped(options))))).toBe(`TypeError: ${message}`);
});

test('into runs during the call, before base, so it can copy what changes later', () => {
  const points = collect.fn({ into: (point: { x: number }) => ({ ...point }), base: (point) => ++point.x });
  expect(points.target({ x: 1 })).toBe(2);
  expect(points.events).toEqual([{ x: 1 }]);
});

test('changing an event changes nothing that base is given', () => {
  const calls = collect.fn({ base: (n: number) => n, onEvent: (args) => untyped(args).fill(0) });
  expect(calls.target(1)).toBe(1);
});
