import { execFileSync } from 'node:child_process';
import { collect } from 'event-combiner';
import { expect, test } from 'vitest';
import { range, rejectionOf } from '../support/fixtures.js';

test('10,000 pending waits and 300 other events fit in a heap of 128 MB', () => {
  const script = `
    const { collect } = await import('./dist/index.js');
    const calls = collect.fn({ timeout: Infinity });
    const waits = Array.from({ length: 10_000 }, (_, id) => calls.waitFor([{ id }]));
    for (let n = 0; n < 300; n++) calls.target({ id: 'other' });
    calls.clear();
    for (let id = 0; id < 10; id++) calls.target({ id });
    console.log(JSON.stringify(await Promise.race(waits)));`;
  const flags = ['--max-old-space-size=128', '--input-type=module', '-e', script];
  expect(execFileSync(process.execPath, flags, { encoding: 'utf8' })).toBe('[{"id":0}]\n');
});

test('the last of many pending waits fails with the same message as the first', async () => {
  const calls = collect.fn();
  const failures = range(50).map(() => rejectionOf(calls.waitFor([{ a: 1, b: 2 }])));
  for (const n of range(30)) calls.target(n === 15 ? { a: 1, b: 3 } : { a: 0, b: 0 });
  calls.dispose();
  const [first, ...others] = await Promise.all(failures);
  expect(first?.message).toContain('[{ a: 1, b: 3 }]    has [0].b 3, not 2');
  expect(others.at(-1)?.message).toBe(first?.message);
});
