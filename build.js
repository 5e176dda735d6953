// Builds dist from src: one bundle for each module format, and the declarations.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { rolldown } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

function write(path, text) {
  mkdirSync(posix.dirname(`dist/${path}`), { recursive: true });
  writeFileSync(`dist/${path}`, text);
}

/** An engine reads a file that is pure ASCII faster. The other characters are all in strings, where an escape will do. */
const asciiOnly = {
  name: 'ascii-only',
  generateBundle(_, files) {
    const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    // No line moves, so the source map still leads to the right lines.
    for (const file of Object.values(files)) file.code &&= file.code.replace(/[\x80-\uffff]/g, escape);
  },
};

rmSync('dist', { recursive: true, force: true });

// One file for each format: every spec file imports the library anew, and each module adds to that time.
const bundle = await rolldown({
  input: 'src/index.ts',
  external: Object.keys(dependencies),
  plugins: [asciiOnly],
  experimental: { attachDebugInfo: 'none' },
});
// The source maps point at the src folder, which the package ships.
const output = { comments: false, sourcemap: true, sourcemapExcludeSources: true };
await bundle.write({ ...output, format: 'esm', file: 'dist/index.js' });
await bundle.write({ ...output, format: 'cjs', strict: true, file: 'dist/index.cjs' });
await bundle.close();

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });

// Both formats share one set of declarations. With a set each, a combiner
// from a CommonJS file would not type-check in an ESM one.
write('types/package.json', '{ "type": "commonjs" }\n');
for (const entry of ['index.d.ts', 'index.d.cts']) write(entry, "export * from './types/index.js';\n");

// This entry is types only. Its empty modules let a plain `import` of it work too.
for (const entry of ['emitters.d.ts', 'emitters.d.cts']) write(entry, "import './types/emitters.js';\n");
write('emitters.js', 'export {};\n');
write('emitters.cjs', "'use strict';\n");
