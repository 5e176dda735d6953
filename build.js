// Builds dist from src: one bundle for each module format, and the declarations.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { rolldown } from 'rolldown';
import ts from 'typescript';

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

// Only the declarations that an entry reaches are written. `npm run typecheck` checks the rest of the source.
const { fileNames, options } = ts.parseJsonConfigFileContent(
  ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
  ts.sys,
  '.',
);
const program = ts.createProgram(fileNames, {
  ...options,
  noEmit: false,
  declaration: true,
  emitDeclarationOnly: true,
});
const reached = new Set(['index', 'emitters']);
for (const name of reached) {
  const { diagnostics } = program.emit(program.getSourceFile(`src/${name}.ts`), (_, text) => {
    write(`types/${name}.d.ts`, text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (fileName.startsWith('.')) reached.add(posix.join(posix.dirname(name), fileName.replace(/\.js$/, '')));
    }
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

// Both formats share one set of declarations. With a set each, a combiner
// from a CommonJS file would not type-check in an ESM one.
write('types/package.json', '{ "type": "commonjs" }\n');
for (const entry of ['index.d.ts', 'index.d.cts']) write(entry, "export * from './types/index.js';\n");

// This entry is types only. Its empty modules let a plain `import` of it work too.
for (const entry of ['emitters.d.ts', 'emitters.d.cts']) write(entry, "import './types/emitters.js';\n");
write('emitters.js', 'export {};\n');
write('emitters.cjs', "'use strict';\n");
