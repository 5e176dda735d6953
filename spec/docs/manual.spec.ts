import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compiler.js';
import { blocksOf, toModule } from './markdown.js';
import { CLIENTS_PAGE, defineTestsOf, needsDom, pages, read } from './pages.js';

const compiled = compile(pages.map((page) => (page === CLIENTS_PAGE ? '' : toModule(read(page)))));
const { files, scripts, version } = JSON.parse(read('package.json'));

describe.each(pages)('%s', async (page) => {
  const markdown = read(page);
  const blocks = blocksOf(markdown);

  test('has no block that goes unchecked', () => {
    const isChecked = (kind: string, index: number) =>
      kind === 'text'
        ? blocks[index - 1]?.kind === 'ts failing'
        : ['ts', 'ts failing', 'ts errors', 'sh', ...(page === CLIENTS_PAGE ? ['ts jest'] : [])].includes(kind);
    expect(blocks.filter(({ kind }, index) => !isChecked(kind, index))).toEqual([]);
  });

  test('names only scripts, versions, files and headings that exist', () => {
    for (const [, script] of markdown.matchAll(/npm run ([\w:]+)/g)) expect(Object.keys(scripts)).toContain(script);
    for (const [, packed] of markdown.matchAll(/event-combiner-(.*)\.tgz/g)) expect(packed).toBe(version);
    for (const [, file, heading] of markdown.matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const path = file ? join(dirname(page), file) : page;
      expect(existsSync(path), path).toBe(true);
      expect(['README.md', ...files], `${path} is not in the installed package`).toContain(path.split('/')[0]);
      if (heading)
        expect(read(path).toLowerCase().replace(/[.,']/g, '').replaceAll(' ', '-')).toContain(`#-${heading}\n`);
    }
  });

  if (page === CLIENTS_PAGE) return;

  test('compiles, but for the errors that it shows', () => {
    const shown = blocks
      .filter(({ kind }) => kind === 'ts errors')
      .flatMap(({ line, code }) =>
        code.split('\n').map((text, index) => ({
          line: line + 1 + index,
          firstLine: expect.stringContaining(text.split(' // ')[1]!),
        })),
      );
    expect(compiled[pages.indexOf(page)]?.errors).toMatchObject(shown);
  });

  if (!needsDom(page)) await defineTestsOf(page);
});
