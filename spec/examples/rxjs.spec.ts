import { collect } from 'event-combiner';
import { concatWith, interval, of, take, throwError } from 'rxjs';
import { expect, test } from 'vitest';

test('an observable that completes gives an array', async () => {
  expect(await collect.from(interval(1).pipe(take(3))).toArray()).toEqual([0, 1, 2]);
});

test('an observable that fails gives its values, and then its error', async () => {
  using prices = collect.from(of(7, 8).pipe(concatWith(throwError(() => new Error('offline')))));

  expect(await prices.take(2)).toEqual([7, 8]);
  await expect(prices.next()).rejects.toThrow('offline');
});
