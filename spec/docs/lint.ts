// npm run lint:docs [-- page]
// Users paste the manual's examples into projects that have typescript-eslint's recommended type-checked rules on.
import { ESLint, type Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import { programOf } from '../support/compiler.js';
import { toModule } from './markdown.js';
import { CLIENTS_PAGE, pages as allPages, read, writeModule } from './pages.js';

const pages = process.argv[2] ? [process.argv[2]] : allPages.filter((page) => page !== CLIENTS_PAGE);

/** The blocks that show compile errors are wrong on purpose. Their lines stay, so that line numbers are the page's. */
const withoutErrors = (markdown: string) =>
  markdown.replace(/^```ts errors\n[^]*?^```$/gm, (block) => block.replace(/.+/g, ''));

// The first line of a module imports a helper of the specs, which a page need not use.
const paths = pages.map((page) =>
  writeModule(page, 'lint', toModule(withoutErrors(read(page))).replace('\n', ' void failingWith;\n')),
);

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
