import { collect, combine, containing, first } from 'event-combiner';
import { expect, test } from 'vitest';

test('listenTo follows an EventTarget until the collector is disposed', async () => {
  const detail = combine<(event: CustomEvent<number>) => void>()
    .capture(1)
    .call((listener, c) => listener(containing({ detail: c[0] })))
    .into(first);
  const scoreboard = new EventTarget();
  const scores = collect(detail).listenTo(scoreboard, 'score');

  setTimeout(() => scoreboard.dispatchEvent(new CustomEvent('score', { detail: 3 })));
  expect(await scores.next()).toBe(3);

  scores.dispose();
  scoreboard.dispatchEvent(new CustomEvent('score', { detail: 4 }));
  expect(scores.events).toEqual([3]);
});

test('a mock serves as a listener object', async () => {
  const types = collect(
    combine<EventListenerObject>()
      .captureAll('handleEvent')
      .into((event) => event.type),
  );

  AbortSignal.timeout(1).addEventListener('abort', types.target);

  expect(await types.next()).toBe('abort');
});
