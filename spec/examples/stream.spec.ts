import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { createGunzip, gzipSync } from 'node:zlib';
import { collect, first } from 'event-combiner';
import { expect, test } from 'vitest';

test('a stream gives its chunks until it ends', async () => {
  using chunks = collect.from(createGunzip().end(gzipSync('hello')));

  expect((await chunks.toArray()).join('')).toBe('hello');
});

test('a stream that fails gives its error', async () => {
  using chunks = collect.from(createGunzip().end('not gzip'));

  await expect(chunks.next()).rejects.toThrow('incorrect header check');
});

test('readline joins chunks into lines', async () => {
  const input = new PassThrough();
  using lines = collect.on(createInterface({ input }), 'line', { into: first, endOn: 'close' });

  input.write('one\ntw');
  expect(await lines.next()).toBe('one');

  input.end('o\r\nthree');
  expect(await lines.toArray()).toEqual(['two', 'three']);
});
