import { any, collect, disposeAll, EventTimeoutError, NoEventError } from 'event-combiner';
import { of } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { disposeLeftovers, moved, numbers, range, rejectionOf, untyped, type Listener } from '../support/fixtures.js';

function holding(...events: number[]) {
  const values = numbers({ timeout: 0 });
  for (const event of events) values.target(event);
  return values;
}

test('it consumes the match and the events before it, and leaves the later ones', async () => {
  const values = holding(1, 2, 3, 4, 5, 6);
  await values.waitFor(2);
  await values.waitFor(5);
  expect(await values.skipTo((n) => n > 2)).toBe(3);
  expect(await values.take(2)).toEqual([4, 6]);
});

test('it takes the patterns of waitFor', async () => {
  const game = collect.methods<Listener>();
  game.target.closed('draw');
  game.target.moved('pawn', 4, 2);
  game.target.closed('mate');
  expect((await game.skipTo({ type: 'moved', value: [any(), 4] })).value).toEqual(['pawn', 4, 2]);
  expect((await game.skipTo({ type: 'closed' })).value).toEqual(['mate']);
});

test('one that fails consumes nothing, and says what differed', async () => {
  const calls = collect.fn({ timeout: 0 });
  calls.target('a', 1);
  const error = await rejectionOf(calls.skipTo(['a', 2]));
  expect(error).toBeInstanceOf(EventTimeoutError);
  expect(error.message).toBe((await rejectionOf(calls.waitFor(['a', 2]))).message);
  expect(await calls.next()).toEqual(['a', 1]);
});

test.each([
  ['a pattern', 1],
  ['a predicate', (n: number) => n === 1],
])('the failure of %s shows a match that was consumed, however long ago', async (_, wanted) => {
  const values = holding(...range(1000));
  await values.skipTo(998);
  expect((await rejectionOf(values.skipTo(untyped(wanted)))).message).toContain(
    'got 1 that did not\n  event 2 of 1000 matches, but an earlier wait consumed it:\n    1\n',
  );
});

test('it shows a match that waitFor consumed, and is not disturbed by a predicate that throws on an old event', async () => {
  const values = holding(1, 2, 3);
  await values.waitFor(2);
  await values.waitFor(3);
  const isTwo = (n: number) => (n === 3 ? untyped(undefined).boom : n === 2);
  expect((await rejectionOf(values.skipTo(isTwo))).message).toContain('event 2 of 3 matches');
});

test.each([
  [[1, 2], 'fulfilled'],
  [[2, 1], 'rejected'],
])('two that are pending check the order: with %j the second is %s', async (events, status) => {
  const values = numbers({ timeout: 5 });
  const waits = Promise.allSettled([values.skipTo(1), values.skipTo(2)]);
  for (const event of events) values.target(event);
  expect(await waits).toMatchObject([{ value: 1 }, { status }]);
});

test('it holds events back from later waits until it settles, but not from an earlier waitFor', async () => {
  const [values, controller] = [numbers(), new AbortController()];
  const earlier = values.waitFor(2);
  const skipping = rejectionOf(values.skipTo(9, { signal: controller.signal }));
  const held = rejectionOf(values.skipTo(1, { timeout: 0 }));
  const later = values.next();
  values.target(1);
  values.target(2);
  expect((await held).message).toContain('got 0\n  consumed earlier:\n    2\n  held for an earlier wait:\n    1');
  controller.abort('enough');
  expect(await Promise.all([earlier, skipping, later])).toEqual([2, 'enough', 1]);
});

test('it tests each event once', async () => {
  const values = numbers();
  const predicates = [99, 199].map((last) => vi.fn((n: number) => n === last));
  const waits = Promise.all(predicates.map((predicate) => values.skipTo(predicate)));
  range(200).forEach(values.target);
  await waits;
  expect(predicates.map(({ mock }) => mock.calls.length)).toEqual([100, 100]);
});

test('it rejects at the end of the source, and times out under fake timers', async () => {
  await expect(collect.from(of(1)).skipTo(2)).rejects.toThrow(NoEventError);
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  await expect(holding().skipTo(1)).rejects.toThrow('timers are faked');
});

test('one that nothing awaits is reported with its line', () => {
  disposeLeftovers();
  void numbers().skipTo(1);
  expect(disposeAll).toThrow(/nothing awaited the wait at .*skip-to\.spec\.ts/);
});

test.each([
  [[], 'skipTo() needs a pattern or a predicate'],
  [[async () => true], 'the predicate of skipTo() returned a promise'],
  [[moved.getCaptors()[0]], 'skipTo() gives the whole event'],
  [[1, { timeout: 'soon' }], 'timeout must be a number'],
])('bad input %# is refused', async (args, message) => {
  await expect(untyped(holding(1)).skipTo(...args)).rejects.toThrow(message);
});
