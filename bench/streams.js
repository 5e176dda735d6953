// A Node stream that gives its chunks as fast as they are read.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Readable } from 'node:stream';

export const BARE = "a bare 'data' listener";

export const streamMeasures = {
  async stream(subject, count) {
    const { collect } = await import('event-combiner');
    const chunk = Buffer.alloc(64);
    let left = count;
    const stream = new Readable({ read: () => void stream.push(left-- > 0 ? chunk : null) });
    const start = performance.now();
    let chunks = [];
    if (subject === BARE)
      await once(
        stream.on('data', (data) => chunks.push(data)),
        'end',
      );
    else chunks = await collect.from(stream).toArray({ timeout: 600_000 });
    const ms = performance.now() - start;
    assert.equal(chunks.length, count);
    return { ms };
  },
};
