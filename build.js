// Bundles src into dist. The declarations come from tsc, which `npm run build` runs next.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { rolldown } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

// These are bundled. Jest could not require loupe, which is ESM only, and Node takes
// longer to load Jest's CommonJS files from ESM than to load all the rest.
const BUNDLED = ['loupe', '@jest/expect-utils', '@jest/get-type'];
const banner = BUNDLED.map(
  (name) => `/*! This file includes ${name}.\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}*/`,
).join('\n');

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/types', { recursive: true });

/** Jest's code is compiled and run when two objects are first compared, which most spec files never do. */
const lazyJest = {
  name: 'lazy-jest',
  resolveId: (id) => (id === '@jest/expect-utils' ? 'lazy-jest' : null),
  load(id) {
    if (id !== 'lazy-jest') return null;
    const file = JSON.stringify(createRequire(import.meta.url).resolve('@jest/expect-utils'));
    return ['equals', 'iterableEquality', 'arrayBufferEquality']
      .map((name) => `export const ${name} = (...args) => require(${file}).${name}(...args);`)
      .join('\n');
  },
};

/** One character outside ASCII makes the engine hold, and scan, the whole file at two bytes a character. */
const asciiOnly = {
  name: 'ascii-only',
  generateBundle(_, files) {
    const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const file of Object.values(files)) file.code = file.code.replace(/[\u0080-\uffff]/g, escape);
  },
};

// One file for each format: every spec file imports the library anew, and each module adds to that time.
const bundle = await rolldown({
  input: 'src/index.ts',
  external: Object.keys(dependencies),
  plugins: [lazyJest, asciiOnly],
  optimization: { pifeForModuleWrappers: false },
  experimental: { attachDebugInfo: 'none' },
});
// Short local names load a tenth sooner. Lines and the names of functions stay, for stacks and for whoever steps in.
const keepNames = { function: true, class: true };
const minify = { compress: { keepNames }, mangle: { keepNames }, codegen: { removeWhitespace: false } };
const output = { postBanner: banner, comments: false, minify };
await bundle.write({ ...output, format: 'esm', file: 'dist/index.js' });
await bundle.write({ ...output, format: 'cjs', strict: true, file: 'dist/index.cjs' });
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
