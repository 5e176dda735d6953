import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const COMPILERS = { ts54: '5.4', ts59: '5.9', ts6: '6', ts7: '7' };
const RESOLUTIONS = { nodenext: 'nodenext', bundler: 'preserve' };
/** The type tests that need no other package. */
const TYPE_TESTS = [
  'chain',
  'signatures',
  'nested',
  'factories',
  'errors',
  'helpers',
  'wait-for',
  'emitter-shapes',
  'handlers',
  'first-attempts',
  'paths',
  'clients',
  'stubs',
  'returns',
  'stated',
];

/** Rewrites a tsd test for a bare compiler, with the `expectType` of exact.ts and the compiler's own error marker. */
function withoutTsd(source) {
  const { statements } = ts.createSourceFile('test.ts', source, ts.ScriptTarget.Latest, true);
  return statements
    .map((statement) => statement.getText())
    .map((text) =>
      text.startsWith('expectError(')
        ? `// @ts-expect-error\n${text
            .slice('expectError'.length)
            .replace(/,?\s*\);$/, ');')
            .replace(/\n/g, ' ')}`
        : text,
    )
    .join('\n')
    .replace(/\b(expectType<[^]*?>)\((?!\))/g, '$1()(')
    .replace(/import .* from 'tsd'/, "import { expectType } from './exact.js'");
}

/** Completes the consumer project in `folder`, and gives a command for each compiler and resolution. */
export function prepareCompilers(root, folder) {
  const write = (name, text) => writeFileSync(join(folder, 'consumer', name), text);
  const read = (name) => readFileSync(join(root, 'type-tests', name), 'utf8');
  write('fixtures.ts', read('fixtures.ts'));
  for (const name of TYPE_TESTS) write(`${name}.ts`, withoutTsd(read(`${name}.test-d.ts`)));

  for (const [moduleResolution, module] of Object.entries(RESOLUTIONS)) {
    // One project's `lib` has `Symbol.dispose`, and the other's does not.
    const hasDispose = moduleResolution === 'bundler';
    const compilerOptions = {
      module,
      moduleResolution,
      target: 'es2022',
      lib: [hasDispose ? 'esnext' : 'es2020', 'dom'],
      types: [],
      strict: true,
      skipLibCheck: false,
      noUncheckedIndexedAccess: true,
      exactOptionalPropertyTypes: true,
      declaration: true,
      emitDeclarationOnly: true,
      outDir: `../out/${moduleResolution}`,
    };
    write(`${moduleResolution}.json`, JSON.stringify({ compilerOptions, exclude: hasDispose ? [] : ['using.ts'] }));
  }

  return Object.entries(COMPILERS).flatMap(([name, version]) =>
    Object.keys(RESOLUTIONS).map((resolution) => [
      `TypeScript ${version}, ${resolution}`,
      [process.execPath, `node_modules/${name}/bin/tsc`, '-p', `consumer/${resolution}.json`],
    ]),
  );
}
