import { mock as nodeMock } from 'node:test';
import { combine, eventsOf, mock, tuple } from 'event-combiner';
import sinon from 'sinon';
import { describe, expect, test, vi } from 'vitest';
import { mockDeep } from 'vitest-mock-extended';
import { closed, pawnMoved, sent, thrownBy, throwing, untyped, type Listener } from '../support/fixtures.js';

describe.each([
  ['vi.fn', () => vi.fn()],
  ["node:test's mock.fn", () => nodeMock.fn()],
  ['sinon.spy', () => sinon.spy()],
  ['sinon.fake', () => sinon.fake()],
])('eventsOf reads %s', (_, createSpy) => {
  test('for a function target', () => {
    const spy = createSpy();
    spy(1);
    spy([2]);
    expect(eventsOf(sent(), spy)).toEqual([1, [2]]);
  });

  test('for an object target, and leaves the captors with the last whole match', () => {
    const moved = createSpy();
    moved('pawn', 1, 2);
    moved('rook', 3, 4);
    expect(eventsOf(pawnMoved, { moved })).toEqual([[1, 2]]);
    expect(pawnMoved.getValue()).toEqual([1, 2]);
  });
});

test('it gives the same answer each time, and follows the spy when that is cleared', () => {
  const [spy, combiner] = [vi.fn(), sent()];
  const counts = [1, 2, 3].map((n) => (spy(n), eventsOf(combiner, spy).length));
  expect(eventsOf(combiner, spy)).toEqual([1, 2, 3]);
  spy.mockClear();
  expect([...counts, eventsOf(combiner, spy).length]).toEqual([1, 2, 3, 0]);
});

test("its events are not the spy's own arrays", () => {
  const spy = vi.fn();
  spy(1, 2);
  const combiner = combine<(a: number, b: number) => void>().captureAll().into(tuple);
  untyped(eventsOf(combiner, spy)[0]).reverse();
  untyped(combiner.getCaptors()[0]?.getValue()).reverse();
  expect(spy.mock.calls).toEqual([[1, 2]]);
});

test("a combinator's exception is thrown to the test", () => {
  const spy = vi.fn();
  spy();
  expect(() =>
    eventsOf(
      combine<() => void>()
        .captureAll()
        .into(throwing(new Error('mine'))),
      spy,
    ),
  ).toThrow('mine');
});

const SPY = "a spy (vi.fn, jest.fn, node:test's mock.fn or Sinon's)";

test.each<[unknown, unknown, string]>([
  [sent(), String, `the second argument of eventsOf() must be ${SPY}, but got [Function String]`],
  [sent(), { mock: {} }, `the second argument of eventsOf() must be ${SPY}`],
  [pawnMoved, vi.fn(), `the second argument of eventsOf() must be an object whose moved is ${SPY}`],
  [pawnMoved, undefined, 'the second argument of eventsOf() must be an object whose moved'],
  [pawnMoved, mock<Listener>(), 'the second argument of eventsOf() must be an object whose moved'],
  [
    combine(),
    vi.fn(),
    'the first argument of eventsOf() must be an EventCombiner (a chain gives one when it ends with .into(…))',
  ],
])('bad input is refused: $2', (combiner, spies, message) => {
  expect(String(thrownBy(() => untyped(eventsOf)(combiner, spies)))).toContain(`TypeError: ${message}`);
});

test('a deep mock, which has a method under any name, gives its events', () => {
  const listener = mockDeep<Listener>();
  listener.closed('mate');
  expect(eventsOf(closed, listener)).toEqual(['mate']);
});

test("an event is never the spy's own record of the call", () => {
  const spy = vi.fn();
  spy(1, 2);
  const pair = combine<(a: number, b: number) => void>()
    .capture(2)
    .call((l, c) => l(c[0], c[1]))
    .into(tuple);
  const [event] = eventsOf(pair, spy);
  expect(event).toEqual([1, 2]);
  expect(event).not.toBe(spy.mock.calls[0]);
});
