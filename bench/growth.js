// Uses in which a careless queue takes quadratic time. Each checks its results, and gives the time of the whole.
import assert from 'node:assert/strict';

export const GROWTH = {
  pastOneLeft: 'waitFor past an unconsumed event',
  skipThrough: 'skipTo through a backlog',
  skipPending: 'events for pending skipTos',
  disposePending: 'dispose() with pending waitFors',
  servePending: 'events for pending next()s',
};

const timed = (use) => async (_, count) => {
  const { collect } = await import('event-combiner');
  const start = performance.now();
  await use(collect.fn({ timeout: 600_000 }), count);
  return { ms: performance.now() - start };
};

export const growthMeasures = {
  pastOneLeft: timed(async (calls, count) => {
    calls.target(-1);
    for (let n = 0; n < count; n++) {
      calls.target(n);
      assert.equal((await calls.waitFor(([x]) => x >= 0))[0], n);
    }
  }),

  skipThrough: timed(async (calls, count) => {
    for (let n = 0; n < 2 * count; n++) calls.target(n);
    for (let n = 1; n < 2 * count; n += 2) await calls.skipTo([n]);
    calls.assertDrained();
  }),

  skipPending: timed(async (calls, count) => {
    const waits = Array.from({ length: count }, (_, n) => calls.skipTo([2 * n + 1]));
    for (let n = 0; n < 2 * count; n++) calls.target(n);
    await Promise.all(waits);
    calls.assertDrained();
  }),

  disposePending: timed(async (calls, count) => {
    const waits = Array.from({ length: count }, () => calls.waitFor(() => false).catch((error) => error.name));
    calls.dispose();
    assert.deepEqual(new Set(await Promise.all(waits)), new Set(['NoEventError']));
  }),

  servePending: timed(async (calls, count) => {
    const waits = Array.from({ length: count }, () => calls.next());
    for (let n = 0; n < count; n++) calls.target(n);
    assert.ok((await Promise.all(waits)).every(([x], n) => x === n));
  }),
};
