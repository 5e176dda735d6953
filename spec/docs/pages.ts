import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { toModule } from './markdown.js';

export const read = (path: string) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

export const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)];

/** Whether the page's code asks for jsdom. */
export const needsDom = (page: string) => /^\/\/ @vitest-environment jsdom$/m.test(read(page));

/** Importing a page's module defines its tests in the suite that is being collected. */
export async function defineTestsOf(page: string) {
  const module = resolve('spec/generated', `${basename(page)}.ts`);
  mkdirSync(dirname(module), { recursive: true });
  writeFileSync(module, toModule(read(page)));
  await import(module);
}
