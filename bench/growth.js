// Uses in which careless code takes quadratic time, or keeps memory. Each measure checks its results.
import assert from 'node:assert/strict';
import { heapUsed, settle } from './engine.js';

/** Each measure's title, and the smaller of its two sizes. The larger is ten times that. */
export const GROWTH = {
  pastOneLeft: ['waitFor past an unconsumed event', 10_000],
  skipThrough: ['skipTo through a backlog', 10_000],
  skipPending: ['events for pending skipTos', 10_000],
  disposePending: ['dispose() with pending waitFors', 10_000],
  servePending: ['events for pending next()s', 10_000],
  bufferOnPath: ['1,000 paths through a Buffer, by its bytes', 1_000_000],
  sharedSteps: ['200 collectors, by their chains that share two steps', 10],
  lastOfType: ['last(type) after each call', 10_000],
  manyNames: ['different names on collect.methods()', 2000],
  besideStub: ['calls to a stub, in turns with calls to another method', 10_000],
  awaitedPaths: ['waits beside paths that were awaited and then go on', 3000],
  longPath: ['1,000 refusals of a long declaration, by its steps', 300],
};

/** The measures of what a collector still holds after it should have let go, with their titles and sizes. */
export const RELEASES = {
  keptObjects: ['objects on a spied path, after dispose()', 30_000],
  keptTests: ['verified tests on one strict mock', 10_000],
  keptStubCalls: ['calls to a stub on a mock, after clear()', 100_000],
};

// The import's own benchmark loads this file too, so the library is loaded only when a measure runs.
let collect, combine, strictMock, tuple;
const load = async () => ({ collect, combine, strictMock, tuple } = await import('event-combiner'));

const chainOf = (count, declare) => combine().capture(count).call(declare).into(tuple);
const payload = () => new Array(100).fill(0);

const timed = (use) => async (_, count) => {
  await load();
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

  bufferOnPath: timed((_, count) => {
    const bytes = Buffer.alloc(count);
    const calls = collect(
      chainOf(1, (l, c) => l.read().at(c[0])),
      { base: { read: () => bytes } },
    );
    for (let n = 0; n < 1000; n++) assert.equal(calls.target.read().at(n), 0);
    assert.equal(calls.size, 1000);
  }),

  sharedSteps: timed((_, count) => {
    const names = Array.from({ length: count }, (_, n) => `m${n}`);
    const chains = Object.fromEntries(names.map((name) => [name, chainOf(1, (l, c) => l.db.user[name](c[0]))]));
    for (let n = 0; n < 200; n++) {
      const calls = collect(chains);
      calls.target.db.user.m0(n);
      assert.equal(calls.size, 1);
    }
  }),

  lastOfType: timed((_, count) => {
    const calls = collect.methods(['opened', 'moved']);
    calls.target.opened('once');
    for (let n = 0; n < count; n++) {
      calls.target.moved(n);
      assert.equal(`${calls.last('opened')} ${calls.last('moved')}`, `once ${n}`);
    }
  }),

  manyNames: timed((_, count) => {
    const calls = collect.methods();
    for (let n = 0; n < count; n++) calls.target[`m${n}`](n);
    assert.equal(calls.size, count);
  }),

  besideStub: timed(async (_, count) => {
    const { spyOn } = await import('@vitest/spy');
    const calls = collect.methods(['send', 'log']);
    spyOn(calls.target, 'send').mockReturnValue(1);
    for (let n = 0; n < count; n++) calls.target.log(calls.target.send(n));
    assert.equal(calls.size, 2 * count);
  }),

  awaitedPaths: timed(async (_, count) => {
    const calls = collect(
      chainOf(1, (l, c) => l.from().eq(c[0])),
      { strict: true },
    );
    const queries = [];
    for (let n = 0; n < count; n++) queries.push(await calls.target.from());
    for (const [n, query] of queries.entries()) {
      const waiting = calls.next();
      query.eq(n);
      assert.equal((await waiting)[0], n);
    }
    calls.dispose();
  }),

  longPath: timed((_, count) => {
    const chain = chainOf(0, (l) => {
      for (let n = 0; n < count; n++) l = l.next();
    });
    for (let n = 0; n < 1000; n++) assert.throws(() => collect(chain), /more than 100 steps/);
  }),

  async keptObjects(_, count) {
    await load();
    const db = { open: () => ({ rows: payload(), send() {} }) };
    const calls = collect(
      chainOf(0, (l) => l.open().send()),
      { spyOn: db },
    );
    const heap = heapUsed();
    for (let n = 0; n < count; n++) db.open();
    calls.dispose();
    // Each spy has scheduled a look for stubs, which holds its object for one tick.
    await settle();
    const bytes = (heapUsed() - heap) / count;
    assert.equal(calls.size, 0);
    return { bytes };
  },

  async keptTests(_, count) {
    await load();
    const deps = strictMock();
    const { db, mailer } = deps.target;
    async function runTests() {
      for (let n = 0; n < count; n++) {
        deps.allow((l) => l.log.info(n));
        deps.expect((l) => l.db.from('users').eq('id', n)).resolves(payload());
        const mails = deps.expect(chainOf(1, (l, c) => l.mailer.send(c[0])));
        mailer.send(await db.from('users').eq('id', n));
        assert.equal(mails.single()[0].length, 100);
        deps.verify();
      }
      await settle();
    }
    // The first run compiles the code, which takes heap of its own.
    await runTests();
    const heap = heapUsed();
    await runTests();
    return { bytes: (heapUsed() - heap) / count };
  },

  async keptStubCalls(_, count) {
    await load();
    const calls = collect.methods(['send']);
    calls.target.send = () => {};
    const heap = heapUsed();
    for (let n = 0; n < count; n++) calls.target.send(payload());
    assert.equal(calls.size, count);
    calls.clear();
    const bytes = (heapUsed() - heap) / count;
    assert.equal(calls.size, 0);
    return { bytes };
  },
};
