// Runs small suites, each in a process of its own, and checks the exit code and what a person reads.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { transformSync } from 'esbuild';

const node = (version) => `node_modules/node${version}/bin/node`;
const nodeTest = (...command) => ({ head: "import { afterEach, it } from 'node:test';", command });
const jasmine = [process.execPath, 'node_modules/jasmine/bin/jasmine.js', '--random=false'];
const jest = (testEnvironment) => ({
  format: 'cjs',
  command: [
    process.execPath,
    'node_modules/jest/bin/jest.js',
    `--config=${JSON.stringify({ testEnvironment, testRegex: 'outcomes/.*cjs$', transform: {} })}`,
  ],
});

const RUNNERS = {
  Vitest: {
    head: "import { afterEach, it } from 'vitest';",
    command: [process.execPath, 'node_modules/vitest/vitest.mjs', 'run', '--root', 'outcomes'],
  },
  Jest: jest('node'),
  'node:test on Node 20': nodeTest(node(20), '--test'),
  'node:test on Node 24': nodeTest(node(24), '--test'),
  'node:test without --test': nodeTest(node(24)),
  Mocha: { command: [process.execPath, 'node_modules/mocha/bin/mocha.js'] },
  Jasmine: { command: jasmine },
  'Jasmine with zone.js': { command: [...jasmine, '--helper=runners/zone-setup.cjs'] },
};

const OWN = "throw new Error(['its own', 'failure'].join(' '));";
const FORGOTTEN = "calls.waitFor(['forgotten']);";

/** A test's body, and what its output must have. `line` is where the forgotten wait stands. */
const CASES = {
  passing: ["setTimeout(calls.target, 1, 'x'); await Promise.race([calls.next(), calls.next()]);"],
  failing: [
    "calls.target('y'); await calls.waitFor(['x'], { timeout: 5 });",
    () => ['waited 5 ms for an event', "has 'y' at [0]"],
  ],
  forgotten: [FORGOTTEN, (line) => ['an `await` may be missing', line]],
  'forgotten in the last test': [FORGOTTEN, (line) => ['an `await` may be missing', line]],
  'forgotten and failing': [FORGOTTEN + OWN, () => ['its own failure']],
  'a failed collector and a failing test': [
    `calls.target('boom'); ${OWN}`,
    (_, cleanUp) => [cleanUp === 'using' ? 'the filter broke' : 'its own failure'],
  ],
};

function check({ head = '', format = 'esm', command }, cleanUp, name, [body, expected]) {
  const isLast = name.includes('last');
  const source = `${head}
    import { collect, disposeAll } from 'event-combiner';
    ${cleanUp === 'using' ? '' : 'afterEach(disposeAll);'}
    const filter = ([text]) => { if (text === 'boom') throw new Error(['the filter', 'broke'].join(' ')); return true; };
    it('the case', async () => { ${cleanUp === 'using' ? 'using' : 'const'} calls = collect.fn({ filter }); ${body} });
    ${isLast ? '' : "it('the next', () => { process.stdout.write(['the next', 'test ran'].join(' ')); });"}`;
  const { code } = transformSync(source, { format, target: 'es2022' });
  const file = `case.test.${format === 'cjs' ? 'cjs' : 'js'}`;
  writeFileSync(`outcomes/${file}`, code);
  const line = `${file}:${code.split('\n').findIndex((text) => text.includes('"forgotten"')) + 1}:`;

  const path = command.includes('--root') ? file : `outcomes/${file}`;
  const { status, stdout, stderr } = spawnSync(command[0], [...command.slice(1), path], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  const output = stripVTControlCharacters(stdout + stderr);
  const title = `${name}, with ${cleanUp}`;
  const ensure = (isSo, what) => assert.ok(isSo, `${title}: ${what}\n${output}`);

  ensure(expected ? status > 0 : status === 0, `the exit code is ${status}`);
  for (const text of expected?.(line, cleanUp) ?? []) ensure(output.includes(text), `"${text}" is not shown`);
  ensure(!/^Node\.js v/m.test(output), 'the process crashed');
  // Mocha leaves a suite whose hook has thrown.
  const goesOn = !isLast && !(cleanUp === 'disposeAll' && command[1]?.includes('mocha'));
  if (goesOn) ensure(output.includes('the next test ran'), 'the next test did not run');
  console.log(`ok ${title}`);
}

mkdirSync('outcomes', { recursive: true });
writeFileSync('outcomes/vitest.config.js', "export default { test: { include: ['*.test.js'] } };");
for (const [name, runner] of Object.entries(RUNNERS)) {
  console.log(name);
  for (const cleanUp of ['using', 'disposeAll'])
    for (const entry of Object.entries(CASES)) check(runner, cleanUp, ...entry);
}
