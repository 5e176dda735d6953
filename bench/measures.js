// Each measure takes one sample of one subject, and checks that the subject did its work.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { heapUsed, settle } from './engine.js';
import { equalityMeasures } from './equality.js';
import { growthMeasures } from './growth.js';
import { pathMeasures } from './paths.js';
import { OURS, OURS_WITH_PATTERN, recorders } from './recorders.js';
import { streamMeasures } from './streams.js';

const now = () => performance.now() * 1e6;

function callMany(listener, id, count) {
  for (let x = 0; x < count; x++) listener.moved(id, x, x & 7);
}

function callWithFlag(listener, count) {
  for (let i = 0; i < count; i++) listener.moved('a', i, true);
}

async function functionCollector() {
  const { collect, combine, tuple } = await import('event-combiner');
  return collect(
    combine()
      .capture(3)
      .call((l, c) => l(c[0], c[1], c[2]))
      .into(tuple),
  );
}

export const NO_LINES = 'event-combiner, noting no line';

/** Each gives a function that begins a wait for the emitter's next event. */
const waiters = {
  [OURS]: async (emitter) => {
    const collector = (await functionCollector()).listenTo(emitter, 'moved');
    return () => collector.next();
  },
  // With no frame to note, the difference is what noting a wait's line costs.
  [NO_LINES]: (emitter) => ((Error.stackTraceLimit = 0), waiters[OURS](emitter)),
  'events.once': async (emitter) => () => once(emitter, 'moved'),
  'vi.waitFor': async (emitter) => {
    const { vi } = await import('vitest');
    const calls = [];
    emitter.on('moved', (...args) => calls.push(args));
    return () => vi.waitFor(() => calls.pop() ?? assert.fail('no call yet'));
  },
};

export const measures = {
  ...equalityMeasures,
  ...growthMeasures,
  ...pathMeasures,
  ...streamMeasures,

  /** For each call: the time, and the heap that stays in use. */
  async record(subject, count) {
    const { listener, count: recorded } = (await recorders[subject]())();
    await settle();
    const heap = heapUsed();
    const start = now();
    callMany(listener, 'pawn', count);
    const ns = (now() - start) / count;
    const bytes = (heapUsed() - heap) / count;
    assert.equal(recorded(), count);
    return { ns, bytes };
  },

  /** The same in a process that has done it before, so that the code is compiled and the heap has grown. */
  async recordWarm(subject, count) {
    const create = await recorders[subject]();
    for (let pass = 0; pass < 3; pass++) callMany(create().listener, 'pawn', count);
    const { ns } = await measures.record(subject, count);
    return { ns };
  },

  /** Eleven rounds in one process, with a new recorder and a forced collection for each. The median of the last five. */
  async recordRounds(subject, count) {
    const create = await recorders[subject]();
    function round() {
      globalThis.gc();
      const { listener, count: recorded } = create();
      const start = now();
      callWithFlag(listener, count);
      const ns = (now() - start) / count;
      assert.equal(recorded(), count);
      return ns;
    }
    const lastFive = Array.from({ length: 11 }, round).slice(-5);
    return { ns: lastFive.sort((a, b) => a - b)[2] };
  },

  async miss(_, count) {
    const { listener, count: recorded } = (await recorders[OURS_WITH_PATTERN]())();
    callMany(listener, 'rook', 10_000);
    const heap = heapUsed();
    callMany(listener, 'rook', count);
    const bytes = (heapUsed() - heap) / count;
    assert.equal(recorded(), 0);
    return { bytes };
  },

  async create(subject, count) {
    const create = await recorders[subject]();
    let latest;
    await settle();
    const start = now();
    for (let n = 0; n < count; n++) latest = create();
    const ns = (now() - start) / count;
    callMany(latest.listener, 'pawn', 1);
    assert.equal(latest.count(), 1);
    return { ns };
  },

  /** From the call to the woken wait, and the whole round with the making of the wait. */
  async wake(subject, count) {
    const emitter = new EventEmitter();
    const wait = await waiters[subject](emitter);
    let waking = 0;
    await settle();
    const start = now();
    for (let x = 0; x < count; x++) {
      const waiting = wait();
      const called = now();
      emitter.emit('moved', 'pawn', x, 0);
      const event = await waiting;
      waking += now() - called;
      assert.equal(event[1], x);
    }
    return { ns: waking / count, round: (now() - start) / count };
  },

  /** The heap that pending waits for a pattern hold, before and after 300 events that none of them wants. */
  async pending(_, count) {
    const { collect } = await import('event-combiner');
    const calls = collect.fn({ timeout: 600_000 });
    const heap = heapUsed();
    const waits = Array.from({ length: count }, (_, id) => calls.waitFor([{ id }]).catch((error) => error.name));
    const waitingMB = (heapUsed() - heap) / 2 ** 20;
    const start = now();
    for (let n = 0; n < 300; n++) calls.target({ id: 'other' });
    const ms = (now() - start) / 1e6;
    const afterEventsMB = (heapUsed() - heap) / 2 ** 20;
    calls.clear();
    calls.dispose();
    assert.deepEqual(new Set(await Promise.all(waits)), new Set(['NoEventError']));
    return { ms, waitingMB, afterEventsMB };
  },

  async drain(_, count) {
    const collector = await functionCollector();
    callMany({ moved: collector.target }, 'pawn', count);
    heapUsed();
    const start = now();
    for (let x = 0; x < count; x++) await collector.next();
    const ns = (now() - start) / count;
    collector.assertDrained();
    return { ns };
  },

  async import(subject) {
    const start = now();
    await import(subject);
    return { ns: now() - start };
  },
};
