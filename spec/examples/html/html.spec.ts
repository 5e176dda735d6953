import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readPage } from './read-page.js';

test("htmlparser2's parser reports every link and every tag", () => {
  const { links, tags } = readPage(readFileSync(new URL('page.html', import.meta.url), 'utf8'));

  expect(links).toEqual(['/rules', 'https://example.org/openings?side=white&level=1']);
  expect(tags.map(([name]) => name)).toEqual(['html', 'head', 'title', 'body', 'h1', 'a', 'a', 'img']);
  expect(tags.at(-1)).toStrictEqual(['img', { src: 'board.png', alt: 'A board' }, false]);
});

function runDemo(file: string) {
  const args = [
    'node_modules/tsx/dist/cli.mjs',
    '--tsconfig',
    'spec/tsconfig.json',
    'spec/examples/html/demo.ts',
    file,
  ];
  return spawnSync(process.execPath, args, { encoding: 'utf8' });
}

test.each(['utf8', 'utf16le'] as const)("the demo reads the user's own page, saved as %s", (encoding) => {
  const folder = mkdtempSync(join(tmpdir(), 'demo-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'my page.html'), '\uFEFF<A HREF="/café">', encoding);

  const { stdout, status } = runDemo(join(folder, 'my page.html'));

  expect(stdout).toContain("  '/café'\n");
  expect(stdout).toContain("  [ 'a', { href: '/café' }, false ]\n");
  expect(status).toBe(0);
});

test('the demo answers a missing file with one line', () => {
  expect(runDemo('missing.html')).toMatchObject({
    stdout: '',
    stderr: 'Cannot read missing.html: there is no such file. Give the path of an HTML file, or none for the sample.\n',
    status: 1,
  });
});
