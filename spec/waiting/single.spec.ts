import { collect, NoEventError, UnexpectedEventError } from 'event-combiner';
import { throwError } from 'rxjs';
import { expect, test } from 'vitest';
import { numbers, pawnMoved, range, throwing, thrownBy } from '../support/fixtures.js';

test('it gives the only event, consumes nothing, and counts an event that is consumed', async () => {
  const values = numbers();
  values.target(7);
  expect([values.single(), await values.next(), values.single()]).toEqual([7, 7, 7]);
  values.target(8);
  expect(() => values.single()).toThrow('got 2');
  values.clear();
  values.target(9);
  expect(values.single()).toBe(9);
});

test('with no event it fails as last() does', () => {
  const moves = collect(pawnMoved);
  moves.target.moved('rook', 1, 1);
  const error = thrownBy(() => moves.single());
  expect(error).toBeInstanceOf(NoEventError);
  expect(error.message).toBe(thrownBy(() => moves.last()).message);
  expect(() => collect.from(throwError(() => new Error('offline'))).single()).toThrow('offline');
});

test("with several events it lists them, consumed or not, at the test's line", async () => {
  const calls = collect.fn();
  for (const n of range(12)) calls.target(n);
  await calls.next();
  const error = thrownBy(() => calls.single());
  expect(error).toBeInstanceOf(UnexpectedEventError);
  expect(error.message.split('\n')).toEqual([
    'expected exactly 1 event from collect.fn(), got 12',
    '  received:',
    ...range(10).map((n) => `    [${n}]`),
    '    … 2 more',
  ]);
  expect(/\n +at .*/.exec(error.stack!)?.[0]).toContain('single.spec.ts');
});

test("it throws the collector's failure", () => {
  const values = numbers({ onEvent: throwing(new Error('boom')) });
  values.target(1);
  expect(() => values.single()).toThrow('boom');
});
