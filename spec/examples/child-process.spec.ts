import { spawn } from 'node:child_process';
import { collect, combine, tuple } from 'event-combiner';
import { expect, test } from 'vitest';

// EventCombiner<…, Tuple2<number | null, NodeJS.Signals | null>>
const exited = combine<(code: number | null, signal: NodeJS.Signals | null) => void>()
  .capture(2)
  .call((listener, c) => listener(c[0], c[1]))
  .into(tuple);

const options = { timeout: 30_000 };

test('a child that exits by itself gives a code', async () => {
  const child = spawn(process.execPath, ['-e', 'process.exit(3)']);
  using exits = collect(exited, options).listenTo(child, 'exit', { rejectOn: 'error' });

  expect(await exits.next()).toEqual([3, null]);
});

test('a child that is killed gives a signal', async () => {
  const child = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
  using exits = collect(exited, options).listenTo(child, 'exit', { rejectOn: 'error' });

  child.kill('SIGTERM');

  expect(await exits.next()).toEqual([null, 'SIGTERM']);
});

test('a child that cannot start fails the wait at once, with the reason', async () => {
  using exits = collect(exited, options).listenTo(spawn('./no-such-program'), 'exit', { rejectOn: 'error' });

  await expect(exits.next()).rejects.toMatchObject({ cause: { code: 'ENOENT' } });
});
