import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { tsImport } from 'tsx/esm/api';
import { SETTINGS, withoutTsd } from './without-tsd.js';

const { blocksOf, toModule } = await tsImport('../docs/markdown.ts', import.meta.url);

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
  'expecting',
  'misspelt',
  'any-project',
];

const tsc = (name, project) => [process.execPath, `node_modules/${name}/bin/tsc`, '-p', project];

/** Completes the consumer project in `folder`, and gives a command for each compiler and resolution. */
export function prepareCompilers(root, folder) {
  const write = (name, text) => writeFileSync(join(folder, 'consumer', name), text);
  const read = (name) => readFileSync(join(root, 'type-tests', name), 'utf8');
  write('fixtures.ts', read('fixtures.ts'));
  for (const name of TYPE_TESTS) write(`${name}.ts`, withoutTsd(read(`${name}.test-d.ts`), SETTINGS.strictest));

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
      tsc(name, `consumer/${resolution}.json`),
    ]),
  );
}

/** A page's code, in which each line that the page shows as a compile error must be one. */
function examplesOf(markdown) {
  const lines = toModule(markdown).split('\n');
  for (const { kind, line, code } of blocksOf(markdown)) {
    if (kind !== 'ts errors') continue;
    code.split('\n').forEach((text, index) => (lines[line + index] = `// @ts-expect-error\n${text}`));
  }
  // The page's module stands one folder deeper here than in the manual's own spec.
  return lines.join('\n').replaceAll("'../", "'../../");
}

/**
 * Gives a command for each compiler and each of the SETTINGS, which compiles all type tests and the manual's examples.
 * They import other packages, so they are written into the checkout. The library is the one that is installed in `folder`.
 */
export function prepareSettings(root, folder) {
  const read = (path) => readFileSync(join(root, path), 'utf8');
  const tests = readdirSync(join(root, 'type-tests')).filter((name) => name.endsWith('.test-d.ts'));
  // The packages of clients.md are not installed here.
  const guides = readdirSync(join(root, 'docs')).filter((name) => name !== 'clients.md');
  const pages = ['README.md', ...guides.map((name) => `docs/${name}`)];
  const installed = join(folder, 'node_modules/event-combiner/dist');

  const cases = Object.keys(SETTINGS).flatMap((title) => ['ts54', 'ts59', 'ts7'].map((compiler) => [title, compiler]));
  return cases.map(([title, compiler], index) => {
    const [settings, version] = [SETTINGS[title], COMPILERS[compiler]];
    const project = join(root, `spec/generated/settings-${index}`);
    const write = (name, text) => writeFileSync(join(project, name), text);
    rmSync(project, { recursive: true, force: true });
    mkdirSync(project, { recursive: true });
    write('fixtures.ts', read('type-tests/fixtures.ts'));
    write('exact.ts', read('spec/compat/consumer/exact.ts'));
    for (const name of tests)
      write(name.replace('.test-d', ''), withoutTsd(read(`type-tests/${name}`), settings, version));
    for (const page of pages) write(`${basename(page)}.ts`, examplesOf(read(page)));
    const compilerOptions = {
      module: 'esnext',
      moduleResolution: 'bundler',
      target: 'es2022',
      lib: ['esnext', 'dom', 'dom.iterable'],
      types: ['node'],
      paths: { 'event-combiner': [join(installed, 'index.d.ts')], 'event-combiner/*': [join(installed, '*.d.ts')] },
      skipLibCheck: true,
      noEmit: true,
      ...settings,
    };
    write('tsconfig.json', JSON.stringify({ compilerOptions }));
    return [`TypeScript ${version}, ${title}`, tsc(compiler, project)];
  });
}
