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

/** The code under test in the suite of expectations. It makes three calls. */
const REMIND = `async function remind({ db, mailer }, id) {
  const user = await db.user.findUnique({ where: { id } });
  await mailer.send({ to: user.email });
  await db.user.update({ where: { id }, data: { isReminded: true } });
}`;

const SERVICE_SUBJECTS = {
  [OURS]: {
    head: `import { afterEach, test } from 'vitest';
      import { disposeAll, strictMock } from 'event-combiner';
      const deps = strictMock();
      afterEach(disposeAll);`,
    body: (n) => `deps.expect((l) => l.db.user.findUnique({ where: { id: ${n} } })).resolves({ email: 'a' });
      deps.expect((l) => l.mailer.send({ to: 'a' }));
      deps.expect((l) => l.db.user.update({ where: { id: ${n} }, data: { isReminded: true } }));
      await remind(deps.target, ${n});`,
  },
  'vi.fn': {
    head: `import { afterEach, expect, test, vi } from 'vitest';
      const deps = { db: { user: { findUnique: vi.fn(), update: vi.fn() } }, mailer: { send: vi.fn() } };
      afterEach(() => vi.resetAllMocks());`,
    body: (n) => `deps.db.user.findUnique.mockResolvedValue({ email: 'a' });
      await remind(deps, ${n});
      expect(deps.db.user.findUnique).toHaveBeenCalledExactlyOnceWith({ where: { id: ${n} } });
      expect(deps.mailer.send).toHaveBeenCalledExactlyOnceWith({ to: 'a' });
      expect(deps.db.user.update).toHaveBeenCalledExactlyOnceWith({ where: { id: ${n} }, data: { isReminded: true } });`,
  },
};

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

/** For each subject, the head of a spec file, and a function that writes the body of the nth test. */
function subjectsOf(kind) {
  if (kind === 'service') {
    return Object.entries(SERVICE_SUBJECTS).map(([name, { head, body }]) => [
      name,
      { head: `${head}\n${REMIND}`, body },
    ]);
  }
  return Object.entries(SUBJECTS)
    .filter(([, subject]) => kind in subject)
    .map(([name, subject]) => [
      name,
      {
        head: `import { EventEmitter } from 'node:events';\n${subject.imports}`,
        body: (n) => ['const board = new EventEmitter();', subject.listen, EMITS[kind](n), subject[kind](n)].join('\n'),
      },
    ]);
}

/** `kind` is 'synchronous', 'asynchronous' or 'service'. */
export function compareSuites(kind) {
  const root = mkdtempSync(join(tmpdir(), 'event-combiner-bench-'));
  try {
    installIn(root);
    symlinkSync(dirname(VITEST), join(root, 'node_modules/vitest'), 'junction');
    const samplers = subjectsOf(kind).map(([name, subject]) => {
      const folder = join(root, name);
      writeSuite(folder, subject);
      return [name, () => runSuite(folder)];
    });
    return compareSamples(`${FILES} files of ${TESTS} ${kind} tests`, Object.fromEntries(samplers));
  } finally {
    rmSync(root, { recursive: true });
  }
}

function writeSuite(folder, { head, body }) {
  mkdirSync(folder);
  for (let file = 0; file < FILES; file++) {
    const tests = Array.from({ length: TESTS }, (_, index) => {
      const n = file * TESTS + index;
      return `test('test ${n}', async () => {\n${body(n)}\n});`;
    });
    writeFileSync(join(folder, `${file}.test.ts`), [head, ...tests].join('\n'));
  }
}

function runSuite(cwd) {
  const start = performance.now();
  const report = execFileSync(process.execPath, [VITEST, 'run', '--reporter=json'], { cwd, encoding: 'utf8' });
  const ms = performance.now() - start;
  assert.equal(JSON.parse(report).numPassedTests, FILES * TESTS);
  return { ms };
}
