import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { collect, combine, first } from 'event-combiner';
import { expect, test } from 'vitest';

const line = combine<(line: string) => void>().captureAll().into(first);

test('readline joins the chunks of a stream into lines', async () => {
  const input = new PassThrough();
  using lines = collect(line).listenTo(createInterface({ input }), 'line');

  input.write('one\ntw');
  expect(await lines.next()).toBe('one');

  input.end('o\r\nthree');
  expect(await lines.take(2)).toEqual(['two', 'three']);
  lines.assertDrained();
});
