// Bundles src into dist. The declarations come from tsc, which `npm run build` runs next.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { rolldown } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

// loupe is bundled, because it is ESM only and Jest could not require it.
const banner = `/*! This file includes loupe.\n\n${readFileSync('node_modules/loupe/LICENSE', 'utf8')}*/`;

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/types', { recursive: true });

// One file for each format: every spec file imports the library anew, and each module adds to that time.
const bundle = await rolldown({ input: 'src/index.ts', external: Object.keys(dependencies) });
await bundle.write({ banner, format: 'esm', file: 'dist/index.js' });
await bundle.write({ banner, format: 'cjs', file: 'dist/index.cjs' });
await bundle.close();

// Both formats share one set of declarations. With a set each, a combiner
// from a CommonJS file would not type-check in an ESM one.
writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');
for (const entry of ['index.d.ts', 'index.d.cts'])
  writeFileSync(`dist/${entry}`, "export * from './types/index.js';\n");

// This entry is types only. Its empty modules let a plain `import` of it work too.
for (const entry of ['emitters.d.ts', 'emitters.d.cts'])
  writeFileSync(`dist/${entry}`, "import './types/emitters.js';\n");
writeFileSync('dist/emitters.js', 'export {};\n');
writeFileSync('dist/emitters.cjs', "'use strict';\n");
