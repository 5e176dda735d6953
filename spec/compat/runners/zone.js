/* global describe, it, expect, Zone */
import { collect } from 'event-combiner';

const { fakeAsync, flush, flushMicrotasks } = Zone[Zone.__symbol__('fakeAsyncTest')];

describe('inside fakeAsync', () => {
  it('flush() fires no timeout of ours, and the real one says that timers are faked', async () => {
    let failure;
    fakeAsync(() => {
      const wait = collect.fn().next({ timeout: 30 });
      failure = Zone.root.run(() => wait.catch((error) => error));
      expect(flush()).toBe(0);
    })();
    expect((await failure).message).toMatch(/^waited 30 ms[^]*timers are faked/);
  });

  it('a wait is resolved by an event from a fake timer', fakeAsync(() => {
    const [calls, seen] = [collect.fn(), []];
    calls.next().then((event) => seen.push(event));
    setTimeout(() => calls.target(1), 3_600_000);
    flush();
    flushMicrotasks();
    expect(seen).toEqual([[1]]);
  }));
});
