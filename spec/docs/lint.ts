// npm run lint:docs
// Users paste the manual's examples into projects that have typescript-eslint's recommended type-checked rules on.
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { ESLint, type Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import { programOf } from '../support/compiler.js';
import { toModule } from './markdown.js';
import { pages, read } from './pages.js';

/** The blocks that show compile errors are wrong on purpose. Their lines stay, so that line numbers are the page's. */
const withoutErrors = (markdown: string) =>
  markdown.replace(/^```ts errors\n[^]*?^```$/gm, (block) => block.replace(/.+/g, ''));

mkdirSync('spec/generated', { recursive: true });
const paths = pages.map((page) => {
  const path = resolve('spec/generated', `lint-${basename(page)}.ts`);
  // The first line imports a helper of the specs, which a page need not use.
  writeFileSync(path, toModule(withoutErrors(read(page))).replace('\n', ' void failingWith;\n'));
  return path;
});

const eslint = new ESLint({
  overrideConfigFile: true,
  overrideConfig: [
    ...(tseslint.configs.recommendedTypeChecked as Linter.Config[]),
    { languageOptions: { parserOptions: { programs: [programOf(paths)] } } },
  ],
});
const problems = (await eslint.lintFiles(paths)).flatMap(({ filePath, messages }) =>
  messages.map(({ line, message, ruleId }) => `${pages[paths.indexOf(filePath)]}:${line}  ${message}  ${ruleId}`),
);
console.log(problems.join('\n') || `The examples of ${pages.length} pages pass the type-checked rules.`);
if (problems.length > 0) process.exitCode = 1;
