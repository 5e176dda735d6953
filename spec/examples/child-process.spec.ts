import { spawn } from 'node:child_process';
import { collect } from 'event-combiner';
import { expect, test } from 'vitest';

const options = { rejectOn: 'error', timeout: 30_000 } as const;

test('a child that exits by itself gives a code', async () => {
  using exits = collect.on(spawn(process.execPath, ['-e', 'process.exit(3)']), 'exit', options);

  expect(await exits.next()).toEqual([3, null]);
});

test('a child that is killed gives a signal', async () => {
  const child = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
  using exits = collect.on(child, 'exit', options);

  child.kill('SIGTERM');

  const [code, signal] = await exits.next(); // number | null, NodeJS.Signals | null
  expect(code).toBe(null);
  expect(signal?.toLowerCase()).toBe('sigterm');
});

test('a child that cannot start fails the wait at once, with the reason', async () => {
  using exits = collect.on(spawn('./no-such-program'), 'exit', options);

  await expect(exits.next()).rejects.toMatchObject({ cause: { code: 'ENOENT' } });
});
