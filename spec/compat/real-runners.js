// How to run a small suite in each real runner, in a process of its own.
import { execFile } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { transformSync } from 'esbuild';

const tool = (path) => resolve('node_modules', path);
const node = (version) => tool(`node${version}/bin/node`);

// Each runner has the name of its family in `row`, the lines that give it `it` and `afterEach`, its command, and the line with
// which it reports a test as failed. `retried`, `skipped` and `expectedToFail` declare such a test around a body.

const vitest = (command, folder) => ({
  row: 'Vitest',
  folder,
  head: "import { afterEach, it } from 'vitest';",
  command: [...command, 'run', '--root', '.'],
  files: { 'vitest.config.js': 'export default {};' },
  failed: /FAIL .* > the case/,
  retried: (body) => `it('retried', { retry: 1 }, async () => { ${body} });`,
  skipped: (body) => `it('skipped', async ({ skip }) => { ${body} skip(); });`,
  expectedToFail: (body) => `it.fails('expected', async () => { ${body} });`,
});
const jest = (path) => ({
  row: 'Jest',
  format: 'cjs',
  command: [process.execPath, path, `--config=${JSON.stringify({ testRegex: 'case.test.cjs$', transform: {} })}`],
  failed: /● the case/,
  retried: (body) => `jest.retryTimes(1); it('retried', async () => { ${body} });`,
  expectedToFail: (body) => `it.failing('expected', async () => { ${body} });`,
});
const nodeTest = (version, ...flags) => ({
  row: 'node:test',
  head: "import { afterEach, describe, it } from 'node:test';",
  command: [node(version), ...flags, '--test-reporter=tap'],
  failed: /not ok \d+ - the case/,
  skipped: (body) =>
    // Node 20 runs no `afterEach` for a test that skips itself, which the manual states as a limit.
    version > 20 || body.startsWith('using')
      ? `describe('suite', () => { it('skipped', async (t) => { ${body} return t.skip(); }); });`
      : '',
  expectedToFail: (body) =>
    `it('expected', { ${version > 20 ? 'expectFailure' : 'todo'}: true }, async () => { ${body} });`,
});
const mocha = (head) => ({
  row: 'Mocha',
  head,
  command: [process.execPath, tool('mocha/bin/mocha.js')],
  failed: /\d\) the case/,
  retried: (body) => `it('retried', async function () { this.retries(1); ${body} });`,
  skipped: (body) => `it('skipped', async function () { ${body} this.skip(); });`,
});
const jasmine = (...flags) => ({
  row: 'Jasmine',
  command: [process.execPath, tool('jasmine/bin/jasmine.js'), '--random=false', ...flags],
  failed: /\d\) the case/,
  skipped: (body) => `it('skipped', async () => { ${body} pending(); });`,
});

export const RUNNERS = {
  Vitest: vitest([process.execPath, tool('vitest/vitest.mjs')]),
  'Vitest 5': vitest([node(24), resolve('vitest5/node_modules/vitest/vitest.mjs')], 'vitest5'),
  Jest: jest(tool('jest/bin/jest.js')),
  'Jest 29': jest(resolve('jest29/node_modules/jest/bin/jest.js')),
  'Jest 30.3': jest(resolve('jest303/node_modules/jest/bin/jest.js')),
  'node:test on Node 20': nodeTest(20, '--test'),
  'node:test on Node 24': nodeTest(24, '--test'),
  'node:test without --test': nodeTest(24),
  Mocha: mocha(),
  'Mocha with the expect package': mocha("import 'expect';"),
  Jasmine: jasmine(),
  'Jasmine with zone.js': jasmine(`--helper=${resolve('runners/zone-setup.cjs')}`),
  Playwright: {
    row: 'Playwright',
    head: "import { test as it } from 'playwright/test'; const { afterEach } = it;",
    command: [process.execPath, tool('playwright/cli.js'), 'test', '--reporter=list', '--config=.'],
    failed: /\d\) .* › the case/,
    retried: (body) =>
      `it.describe(() => { it.describe.configure({ retries: 1 }); it('retried', async () => { attempts = it.info().retry; ${body} }); });`,
    skipped: (body) => `it('skipped', async () => { ${body} it.skip(); });`,
    expectedToFail: (body) => `it.fail('expected', async () => { ${body} });`,
  },
  Bun: {
    row: 'Bun',
    target: 'esnext',
    head: "import { afterEach, expect, it } from 'bun:test';",
    command: [tool('.bin/bun'), 'test'],
    failed: /\(fail\) the case/,
    retried: (body) => `it('retried', async () => { ${body} }, { retry: 1 });`,
    expectedToFail: (body) => `it.failing('expected', async () => { ${body} });`,
  },
  Deno: {
    row: 'Deno',
    target: 'esnext',
    head: 'const it = Deno.test, { afterEach } = Deno.test;',
    command: [tool('.bin/deno'), 'test', '--allow-read', '--no-check'],
    failed: /^the case => /m,
    retried: (body) => `it('retried', { retry: 1 }, async () => { ${body} });`,
  },
};

let runs = 0;

/** Compiles one spec file, and runs it. */
export async function runSource({ format = 'esm', target = 'es2022', command, files, folder = '.' }, source) {
  const { code } = transformSync(source, { format, target });
  const cwd = resolve(folder, `outcomes/${process.pid}-${++runs}`);
  const file = `case.test.${format === 'cjs' ? 'cjs' : 'js'}`;
  mkdirSync(cwd, { recursive: true });
  for (const [name, text] of Object.entries({ ...files, [file]: code })) writeFileSync(`${cwd}/${name}`, text);

  const { status, output } = await new Promise((done) => {
    execFile(command[0], [...command.slice(1), `./${file}`], { cwd, timeout: 60_000 }, (error, stdout, stderr) =>
      done({ status: error ? error.code : 0, output: stripVTControlCharacters(stdout + stderr) }),
    );
  });
  rmSync(cwd, { recursive: true });
  return { code, file, status, output };
}

/** Checks each runner that the command line names, a few at a time. */
export async function checkEach(runners, check) {
  const queue = runners.filter(([name]) => name.includes(process.argv[2] ?? ''));
  async function work() {
    for (let next = queue.shift(); next; next = queue.shift()) {
      const [name, runner] = next;
      try {
        await check(runner, name);
        console.log(`ok ${name}`);
      } catch (error) {
        console.error(`FAILED ${name}, ${error.message}`);
        process.exitCode = 1;
      }
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}
