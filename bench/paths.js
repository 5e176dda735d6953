// A path of two calls, `res.status(code).json(body)`, beside the stubs that a test would build for it.
import assert from 'node:assert/strict';
import { heapUsed, settle } from './engine.js';
import { OURS } from './recorders.js';

const PATH = (l, c) => l.status(c[0]).json(c[1]);

/** Each gives a response, and a count of the calls to `json`. */
const responses = {
  async [OURS](options) {
    const { collect, combine, tuple } = await import('event-combiner');
    const replies = collect(combine().capture(2).call(PATH).into(tuple), options);
    return { res: replies.target, count: () => replies.size };
  },
  async 'nested vi.fn'() {
    const { fn } = await import('@vitest/spy');
    const result = { json: fn() };
    return { res: { status: fn(() => result) }, count: () => result.json.mock.calls.length };
  },
  async mockDeep() {
    const { mockDeep } = await import('vitest-mock-extended');
    const res = mockDeep();
    res.status.mockReturnValue(res);
    return { res, count: () => res.json.mock.calls.length };
  },
};

export const PATH_PEERS = Object.keys(responses).filter((name) => name !== OURS);

function replyMany(res, count) {
  for (let n = 0; n < count; n++) res.status(400).json(n);
}

export const pathMeasures = {
  async path(subject, count) {
    const { res, count: recorded } = await responses[subject]();
    await settle();
    const heap = heapUsed();
    const start = performance.now();
    replyMany(res, count);
    const ns = ((performance.now() - start) * 1e6) / count;
    const bytes = (heapUsed() - heap) / count;
    assert.equal(recorded(), count);
    return { ns, bytes };
  },

  /** The same in a process that has done it before. */
  async pathWarm(subject, count) {
    for (let pass = 0; pass < 3; pass++) replyMany((await responses[subject]()).res, count);
    const { ns } = await pathMeasures.path(subject, count);
    return { ns };
  },

  /** The filter drops every event, so any heap that stays in use is kept by the path. */
  async pathWithoutEvents(_, count) {
    let matches = 0;
    const { res } = await responses[OURS]({ filter: () => (matches++, false) });
    replyMany(res, 10_000);
    const heap = heapUsed();
    replyMany(res, count);
    const bytes = (heapUsed() - heap) / count;
    replyMany(res, 1);
    assert.equal(matches, count + 10_001);
    return { bytes };
  },
};
