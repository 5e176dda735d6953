import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { watch } from 'chokidar';
import { collect } from 'event-combiner';
import { expect, onTestFinished, test } from 'vitest';

test('a watcher reports a new file, whatever else it reports', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'watched-'));
  const watcher = watch(folder, { alwaysStat: true });
  onTestFinished(() => watcher.close().then(() => rmSync(folder, { recursive: true })));
  using changes = collect.on(watcher, 'all', { rejectOn: 'error', timeout: 30_000 });
  const path = join(folder, 'notes.txt');

  await collect.on(watcher, 'ready', { timeout: 30_000 }).next();
  writeFileSync(path, 'hello');

  const [, , stats] = await changes.waitFor(['add', path]);
  expect(stats).toMatchObject({ size: 5 });
});
