// Value classes get the same verdicts with and without coverage, in Jest and in Vitest.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

/** Each class, and its verdicts for two equal instances and for two different ones. */
const CLASSES = {
  Getter: ['#n; constructor(n) { this.#n = n; } get n() { /* was list.pop() */ return this.#n ?? 0; }', [true, false]],
  Formatted: [
    '#n; constructor(n) { this.#n = n; } #format(digits = 2) { return this.#n.toFixed(digits); } toString() { return this.#format(); }',
    [true, false],
  ],
  Logged: ['constructor(n) { this.n = n; log(this, level); } run() { return log(this, level); }', [true, false]],
  Secret: ["#n; constructor(n) { this.#n = n; } get kind() { /* not #n */ return 'money'; }", [false, false]],
  Queue: ['#items = [1, 2]; get next() { const items = this.#items; return items.shift(); }', [false, false]],
};

const classes = `const level = 1, log = () => 0;
  ${Object.entries(CLASSES)
    .map(([name, [members]]) => `class ${name} { ${members} }`)
    .join('\n')}
  const all = { ${Object.keys(CLASSES)} };`;
const suite = `test('the verdicts', async () => {
  const verdicts = {};
  for (const [name, Class] of Object.entries(all)) {
    verdicts[name] = await Promise.all([1, 2].map((n) => {
      const calls = collect.fn({ timeout: 0 });
      calls.target(new Class(n));
      return calls.waitFor([new Class(1)]).then(() => true, () => false);
    }));
  }
  writeFileSync('verdicts.json', JSON.stringify({ verdicts, isInstrumented: String(all.Getter).includes('cov_') }));
});`;

const FILES = {
  'package.json': '{}',
  'classes.js': `${classes} module.exports = all;`,
  'jest.test.js': `const { writeFileSync } = require('node:fs'), { collect } = require('event-combiner');
    const all = require('./classes.js'); ${suite}`,
  'classes.mjs': `${classes} export default all;`,
  'vitest.spec.mjs': `import { writeFileSync } from 'node:fs'; import { collect } from 'event-combiner';
    import { test } from 'vitest'; import all from './classes.mjs'; ${suite}`,
  'vitest.config.mjs': "export default { test: { include: ['*.spec.mjs'], coverage: { provider: 'istanbul' } } };",
};
const RUNNERS = {
  Jest: ['../node_modules/jest/bin/jest.js', 'jest.test.js'],
  Vitest: ['../node_modules/vitest/vitest.mjs', 'run'],
};

mkdirSync('values', { recursive: true });
for (const [name, text] of Object.entries(FILES)) writeFileSync(`values/${name}`, text);
const verdicts = Object.fromEntries(Object.entries(CLASSES).map(([name, [, expected]]) => [name, expected]));
for (const [name, command] of Object.entries(RUNNERS)) {
  for (const isInstrumented of [false, true]) {
    rmSync('values/verdicts.json', { force: true });
    execFileSync(process.execPath, [...command, `--coverage=${isInstrumented}`], { cwd: 'values', stdio: 'pipe' });
    assert.deepEqual(JSON.parse(readFileSync('values/verdicts.json', 'utf8')), { verdicts, isInstrumented });
    console.log(`ok ${name}, ${isInstrumented ? 'with' : 'without'} coverage`);
  }
}
