import { collect, combine, first, tuple } from 'event-combiner';
import { concatWith, interval, of, take, throwError, type Observer } from 'rxjs';
import { expect, test } from 'vitest';

const observer = combine<Observer<number>>();
const notifications = {
  next: observer.captureAll('next').into(first),
  error: observer
    .capture(1)
    .call((l, c) => l.error(c[0].as<Error>()))
    .into((error) => error.message),
  complete: observer.captureAll('complete').into(tuple),
};

test('values and completion come on one timeline', async () => {
  const timeline = collect(notifications);

  interval(1).pipe(take(2)).subscribe(timeline.target);

  expect(await timeline.take(3)).toEqual([
    { type: 'next', value: 0 },
    { type: 'next', value: 1 },
    { type: 'complete', value: [] },
  ]);
});

test('a guard picks the error out, and leaves the value before it', async () => {
  const timeline = collect(notifications);

  of(7)
    .pipe(concatWith(throwError(() => new Error('offline'))))
    .subscribe(timeline.target);

  const failure = await timeline.waitFor((event) => event.type === 'error');
  expect(failure.value.toUpperCase()).toBe('OFFLINE');
  expect(await timeline.next()).toEqual({ type: 'next', value: 7 });
});
