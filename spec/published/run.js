// npm run test:published [-- part of a type's name]
// Installs published packages, generates a Prisma client, and checks the library against them. Nothing opens a connection.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { installIn } from '../../bench/install.js';

const cwd = fileURLToPath(new URL('.', import.meta.url));
const tool = (path) => fileURLToPath(new URL(`../../node_modules/${path}`, import.meta.url));
const run = (command, args, env) =>
  execFileSync(command, args, { cwd, stdio: 'inherit', env: { ...process.env, ...env } });

if (process.env.CI || !existsSync(`${cwd}node_modules`)) run('npm', ['ci', '--ignore-scripts', '--loglevel=error']);
installIn(cwd);
// Prisma would download its migration engine, which generating a client does not use. Any existing file stands in for it.
run(process.execPath, ['node_modules/prisma/build/index.js', 'generate', '--schema', 'schema.prisma'], {
  CHECKPOINT_DISABLE: '1',
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
});
run(process.execPath, [tool('typescript/bin/tsc'), '-p', '.']);
run(process.execPath, [
  tool('tsd/dist/cli.js'),
  '--typings',
  'node_modules/event-combiner/dist/index.d.ts',
  '--files',
  '*.test-d.ts',
]);
run(process.execPath, [tool('vitest/vitest.mjs'), 'run']);
run(process.execPath, [tool('tsx/dist/cli.mjs'), '../docs/lint.ts', 'docs/clients.md']);
for (const flags of [[], ['--strict-off']]) {
  run(process.execPath, ['--max-old-space-size=4096', 'check.js', ...flags, ...process.argv.slice(2)]);
}
