// The library has no file for these runners, so they get its general fallback. This checks what a person then sees.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { transformSync } from 'esbuild';

const tool = (path) => resolve('node_modules', path);
/** These runners are in a package of their own, because Rstest wants another happy-dom. */
const other = (path) => resolve('others/node_modules', path);
const FILE = 'case.test.js';

/** `head` defines `it` and `afterEach`. */
const RUNNERS = {
  tap: { head: "import t from 'tap'; const it = t.test.bind(t), afterEach = t.afterEach.bind(t);" },
  uvu: { head: "import { test as it } from 'uvu'; const afterEach = it.after.each;", tail: 'it.run();' },
  QUnit: {
    head: `const it = (name, body) => QUnit.test(name, (assert) => (assert.ok(true), body()));
           const afterEach = (hook) => QUnit.hooks.afterEach(hook);`,
    args: [other('qunit/bin/qunit.js')],
  },
  'Mocha with --ui tdd': {
    head: 'const it = test, afterEach = teardown;',
    args: [tool('mocha/bin/mocha.js'), '--ui=tdd'],
  },
  Rstest: {
    head: "import { afterEach, it } from '@rstest/core';",
    args: [other('@rstest/core/bin/rstest.js'), 'run'],
    isAlwaysCompiled: true,
  },
};

// This is joined at run time, because a runner also prints the source around an error.
const OWN = "throw new Error(['its own', 'failure'].join(' '));";
const CASES = [
  ['using', 'calls.target(); await calls.next();', true, ''],
  ['const', 'calls.target(); await calls.next();', true, ''],
  ['using', 'calls.next();', false, 'an `await` may be missing'],
  ['const', 'calls.next();', false, 'an `await` may be missing'],
  ['using', `calls.next(); ${OWN}`, false, 'its own failure'],
  ['const', `calls.next(); ${OWN}`, false, ''],
];

const cwd = resolve('others/case');
mkdirSync(cwd);
writeFileSync(`${cwd}/package.json`, '{ "type": "module" }');

// Node 20 gets a compiled `using`, and Node 24 has its own. Rstest cannot parse it.
for (const [version, target] of [
  [20, 'es2022'],
  [24, 'esnext'],
]) {
  for (const [name, { head, tail = '', args = [], isAlwaysCompiled }] of Object.entries(RUNNERS)) {
    for (const [keyword, body, isGreen, shown] of CASES) {
      const source = `${head}
        import { collect, disposeAll } from 'event-combiner';
        ${keyword === 'const' ? 'afterEach(disposeAll);' : ''}
        it('the case', async () => { ${keyword} calls = collect.fn(); ${body} });
        ${tail}`;
      writeFileSync(`${cwd}/${FILE}`, transformSync(source, { target: isAlwaysCompiled ? 'es2022' : target }).code);
      const { status, stdout, stderr } = spawnSync(tool(`node${version}/bin/node`), [...args, FILE], {
        cwd,
        encoding: 'utf8',
        timeout: 60_000,
      });
      const seen = `${name} on Node ${version} exits with ${status}\n${source}\n${stdout}${stderr}`;
      assert.ok(isGreen ? status === 0 : status > 0, seen);
      assert.ok((stdout + stderr).includes(shown), `"${shown}" is not shown: ${seen}`);
    }
    console.log(`ok ${name} on Node ${version}`);
  }
}
rmSync(cwd, { recursive: true });
