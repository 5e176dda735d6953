// What a project pays: the wall time of `vitest run`, on one suite that is written in two ways.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { compareSamples, VITEST } from './compare.js';
import { installIn } from './install.js';
import { OURS } from './recorders.js';

const FILES = 50;
const TESTS = 10;

export const QUICK_POLLING = 'vi.fn, with an interval of 1 ms';

const WITH_VI_FN = {
  imports: "import { expect, test, vi } from 'vitest';",
  listen: "const moved = vi.fn(); board.on('moved', moved);",
};
const calledWith = (n) => `expect(moved).toHaveBeenCalledWith('pawn', ${n})`;

const SUBJECTS = {
  [OURS]: {
    imports: "import { expect, test } from 'vitest';\nimport { collect } from 'event-combiner';",
    listen: "const moves = collect.fn(); board.on('moved', moves.target);",
    synchronous: (n) => `expect(moves.events).toEqual([['pawn', ${n}]]);`,
    asynchronous: (n) => `expect(await moves.next()).toEqual(['pawn', ${n}]);`,
  },
  'vi.fn': {
    ...WITH_VI_FN,
    synchronous: (n) => `${calledWith(n)};`,
    asynchronous: (n) => `await vi.waitFor(() => ${calledWith(n)});`,
  },
  [QUICK_POLLING]: {
    ...WITH_VI_FN,
    asynchronous: (n) => `await vi.waitFor(() => ${calledWith(n)}, { interval: 1 });`,
  },
};

const EMITS = {
  synchronous: (n) => `board.emit('moved', 'pawn', ${n});`,
  asynchronous: (n) => `setTimeout(() => board.emit('moved', 'pawn', ${n}), 1);`,
};

/** `kind` is 'synchronous' or 'asynchronous'. */
export function compareSuites(kind) {
  const root = mkdtempSync(join(tmpdir(), 'event-combiner-bench-'));
  try {
    installIn(root);
    symlinkSync(dirname(VITEST), join(root, 'node_modules/vitest'), 'junction');
    const subjects = Object.entries(SUBJECTS).filter(([, subject]) => kind in subject);
    const samplers = subjects.map(([name, subject]) => {
      const folder = join(root, name);
      writeSuite(folder, subject, kind);
      return [name, () => runSuite(folder)];
    });
    return compareSamples(`${FILES} files of ${TESTS} ${kind} tests`, Object.fromEntries(samplers));
  } finally {
    rmSync(root, { recursive: true });
  }
}

function writeSuite(folder, subject, kind) {
  mkdirSync(folder);
  for (let file = 0; file < FILES; file++) {
    const tests = Array.from({ length: TESTS }, (_, index) => {
      const n = file * TESTS + index;
      const body = ['const board = new EventEmitter();', subject.listen, EMITS[kind](n), subject[kind](n)];
      return `test('move ${n}', async () => {\n${body.join('\n')}\n});`;
    });
    const source = ["import { EventEmitter } from 'node:events';", subject.imports, ...tests].join('\n');
    writeFileSync(join(folder, `${file}.test.ts`), source);
  }
}

function runSuite(cwd) {
  const start = performance.now();
  const report = execFileSync(process.execPath, [VITEST, 'run', '--reporter=json'], { cwd, encoding: 'utf8' });
  const ms = performance.now() - start;
  assert.equal(JSON.parse(report).numPassedTests, FILES * TESTS);
  return { ms };
}
