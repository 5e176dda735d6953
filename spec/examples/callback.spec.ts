import { readFile } from 'node:fs';
import { collect, combine, containing, first } from 'event-combiner';
import { expect, test } from 'vitest';

const callback = combine<(error: NodeJS.ErrnoException | null, text?: string) => void>();
const outcome = {
  read: callback
    .capture(1)
    .call((done, c) => done(null, c[0]))
    .into(first),
  failed: callback
    .capture(1)
    .call((done, c) => done(containing({ code: c[0] })))
    .into(first),
};

test('a Node-style callback gives its value', async () => {
  const results = collect(outcome);

  readFile(new URL(import.meta.url), 'utf8', results.target);

  expect(await results.next()).toEqual({ type: 'read', value: expect.stringContaining('this very sentence') });
});

test('a Node-style callback gives its error, and is called once', async () => {
  const results = collect(outcome);

  readFile('no-such-file', 'utf8', results.target);

  expect(await results.next()).toEqual({ type: 'failed', value: 'ENOENT' });
  await results.quietFor(10);
});
