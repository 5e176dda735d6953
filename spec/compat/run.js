// npm run test:compat [-- part of a name]
// Installs the packed library and the tools in a temporary folder, and runs it under each runner and compiler.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { prepareCompilers, prepareSettings } from './compilers.js';

const TIME_LIMIT = 900_000;
const root = fileURLToPath(new URL('../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'event-combiner-compat-'));
const library = mkdtempSync(join(tmpdir(), 'event-combiner-installed-'));

const node = (version) => `node_modules/node${version}/bin/node`;
const vitest = (project) => [process.execPath, 'node_modules/vitest/vitest.mjs', 'run', '--project', project];
const jest = (environment, folder = '.') => [
  process.execPath,
  `${folder}/node_modules/jest/bin/jest.js`,
  '--config',
  JSON.stringify({ testEnvironment: environment, testRegex: 'runners/jest.cjs$', transform: {} }),
];

const jasmine = (...args) => [process.execPath, 'node_modules/jasmine/bin/jasmine.js', '--random=false', ...args];

const RUNNERS = [
  ['Vitest', vitest('node')],
  ['Vitest 5 on Node 24', [node(24), 'vitest5/node_modules/vitest/vitest.mjs', 'run', '--root', 'vitest5']],
  ['Vitest in Chromium', vitest('browser')],
  ['Jest, node', jest('node')],
  ['Jest 29', jest('node', 'jest29')],
  ['Jest 30.3', jest('node', 'jest303')],
  ['Jest, jsdom', jest('jsdom')],
  ...[20, 24].flatMap((version) => [
    [`node:test on Node ${version}`, [node(version), '--test', '--test-reporter=spec', 'runners/node.js']],
    [`exit on Node ${version}`, [node(version), 'runners/exit.js']],
    [`exit on Node ${version}, timers faked`, [node(version), 'runners/exit.js', '--faked']],
  ]),
  [
    'node:test with happy-dom',
    [node(24), '--import', './runners/happy-dom.js', '--test', '--test-reporter=spec', 'runners/node.js'],
  ],
  ['Mocha', [process.execPath, 'node_modules/mocha/bin/mocha.js', '--reporter=dot', 'runners/mocha-or-jasmine.js']],
  ['Jasmine', jasmine('runners/mocha-or-jasmine.js')],
  ['Jasmine with zone.js', jasmine('--helper=runners/zone-setup.cjs', 'runners/zone.js')],
  ['what each runner shows', [process.execPath, 'outcomes.js']],
  ['who is blamed', [process.execPath, 'blame.js']],
  ['runners that the library does not know', [process.execPath, 'unknown-runners.js']],
  ['verdicts under coverage', [process.execPath, 'coverage.js']],
  ...['node20types', '@types/node'].flatMap((types) => [
    [`emitters, ${types}`, [process.execPath, 'emitters/compare.js', types]],
    [`emitters, ${types}, opted in`, [process.execPath, 'emitters/compare.js', types, '--opt-in']],
  ]),
  ['Bun', ['node_modules/.bin/bun', 'test', './runners/bun.js']],
  ['Deno', ['node_modules/.bin/deno', 'test', '--allow-read', '--allow-env', '--no-check', 'runners/deno.js']],
];

async function install() {
  const npm = (cwd, ...args) => execFileSync('npm', [...args, '--loglevel=error'], { cwd, stdio: 'inherit' });
  const filter = (path) => basename(path) !== 'node_modules';
  cpSync(fileURLToPath(new URL('.', import.meta.url)), folder, { recursive: true, filter });
  npm(root, 'pack', '--pack-destination', folder);
  npm(folder, 'ci');
  // A package of its own, since it cannot share its peers with Vitest 4. Its runner must find it, and not that one.
  npm(join(folder, 'vitest5'), 'ci');
  for (const name of ['jest29', 'jest303', 'others']) npm(join(folder, name), 'ci');
  cpSync(join(folder, 'runners/vitest.js'), join(folder, 'vitest5/runner.js'));
  // pnpm gives a package only the dependencies that it declares. It has a folder of its own, away from these tools.
  const packed = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
  writeFileSync(join(library, 'package.json'), '{}');
  const pnpm = join(folder, 'node_modules/pnpm/bin/pnpm.cjs');
  execFileSync(process.execPath, [pnpm, 'add', packed, '--config.hoist=false'], { cwd: library, stdio: 'inherit' });
  symlinkSync(
    realpathSync(join(library, 'node_modules/event-combiner')),
    join(folder, 'node_modules/event-combiner'),
    'junction',
  );
  // The types read mitt's where a project has it.
  symlinkSync(join(folder, 'node_modules/mitt'), join(library, 'node_modules/mitt'), 'junction');
  for (const n of [1, 2])
    cpSync(join(folder, 'node_modules/event-combiner/dist/index.js'), join(folder, `copy-${n}.js`));
  await build({ input: join(folder, 'scenarios.js'), output: { format: 'cjs', file: join(folder, 'scenarios.cjs') } });
}

function passes([name, [command, ...args]]) {
  console.log(`\n=== ${name}`);
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  const { status, error } = spawnSync(command, args, { cwd: folder, env, stdio: 'inherit', timeout: TIME_LIMIT });
  if (error) console.error(error.message);
  return status === 0;
}

try {
  const [wanted = ''] = process.argv.slice(2);
  await install();
  const compilers = [...prepareCompilers(root, folder), ...prepareSettings(root, folder)];
  const checks = [...RUNNERS, ...compilers].filter(([name]) => name.includes(wanted));
  if (checks.length === 0) throw new Error(`no runner or compiler has "${wanted}" in its name`);
  const results = checks.map((check) => `${passes(check) ? 'ok    ' : 'FAILED'} ${check[0]}`);
  console.log(`\n${results.join('\n')}`);
  if (results.some((line) => line.startsWith('FAILED'))) process.exitCode = 1;
} finally {
  for (const path of [folder, library]) rmSync(path, { recursive: true, force: true });
}
