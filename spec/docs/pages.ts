import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { toModule } from './markdown.js';

export const inProject = (path: string) => join(import.meta.dirname, '../..', path);

export const read = (path: string) => readFileSync(inProject(path), 'utf8').replaceAll('\r\n', '\n');

export const pages = ['README.md', ...readdirSync(inProject('docs')).map((name) => `docs/${name}`)];

/** The code of this page needs the packages in spec/published, so `npm run test:published` checks it. */
export const CLIENTS_PAGE = 'docs/clients.md';

/** Whether the page's code asks for jsdom. */
export const needsDom = (page: string) => /^\/\/ @vitest-environment jsdom$/m.test(read(page));

/** Writes a page's code where it finds the packages that it imports, and returns the file's path. */
export function writeModule(page: string, prefix: string, code: string) {
  const path = inProject(`spec/${page === CLIENTS_PAGE ? 'published' : 'generated'}/${prefix}-${basename(page)}.ts`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code);
  return path;
}

/** Importing a page's module defines its tests in the suite that is being collected. */
export async function defineTestsOf(page: string) {
  await import(writeModule(page, 'page', toModule(read(page))));
}
