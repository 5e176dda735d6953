// What comparing costs, when it matches and when it fails.
import assert from 'node:assert/strict';

export const CALLED_WITH = 'toHaveBeenCalledWith';

const rowsOf = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, name: `row ${id}`, tags: ['a', 'b'], at: { x: id } }));

/** About `links` links, between objects that each list all the others. */
function clubOf(links) {
  const members = Array.from({ length: Math.round(Math.sqrt(links)) }, (_, id) => ({ id }));
  for (const member of members) member.friends = members.filter((other) => other !== member);
  return members;
}

async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

async function matchOnce(make) {
  const { collect } = await import('event-combiner');
  const [calls, literal] = [collect.fn(), make()];
  calls.target(make());
  return { ms: await timed(() => calls.waitFor([literal], { timeout: 0 })) };
}

export const equalityMeasures = {
  async rows(subject, count) {
    if (subject !== CALLED_WITH) return matchOnce(() => rowsOf(count));
    const { expect, vi } = await import('vitest');
    const [spy, literal] = [vi.fn(), rowsOf(count)];
    spy(rowsOf(count));
    return { ms: await timed(() => expect(spy).toHaveBeenCalledWith(literal)) };
  },

  links: (_, count) => matchOnce(() => clubOf(count)),

  async failure(_, count) {
    const { collect } = await import('event-combiner');
    const calls = collect.fn();
    const recording = await timed(() => {
      for (let id = 0; id < count; id++) calls.target({ id, status: 'open' });
    });
    const wait = () => calls.waitFor([{ id: -1, status: 'open' }], { timeout: 0 });
    const failing = await timed(() => assert.rejects(wait, /has \[0\]\.id 0, not -1/));
    return { recording, failing, ratio: failing / recording };
  },
};
