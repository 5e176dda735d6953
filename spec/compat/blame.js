// node blame.js [part of a runner's name] [part of a row's name]
// Who is blamed for a strict failure that the code has swallowed, and for an unmet expectation. Each row is a spec file. The tests that are named
// `guilty` must fail, and no other test may. If no test can be blamed, the run must fail.
import assert from 'node:assert/strict';
import { checkEach, RUNNERS, runSource } from './real-runners.js';

/** What each runner needs beside `it` and `afterEach`, and how it lists a test that has failed. */
const DIALECTS = {
  Vitest: {
    head: "import { afterAll, afterEach, beforeAll, beforeEach, describe, it } from 'vitest';",
    failed: /FAIL .* > (\w+ test \d)/g,
  },
  Jest: { head: '', failed: /● (?:.* › )?(\w+ test \d)/g },
  'node:test': {
    head: "import { after as afterAll, afterEach, before as beforeAll, beforeEach, describe, it } from 'node:test';",
    failed: /not ok \d+ - (\w+ test \d)/g,
  },
  Mocha: { head: 'const [beforeAll, afterAll] = [before, after];', failed: /^ +\d+\) (\w+ test \d)/gm },
};

const PRELUDE = `
  import { EventEmitter } from 'node:events';
  import * as library from 'event-combiner';
  const { collect, combine, disposeAll, matching, strictMock, tuple } = library;
  const chain = (declare) => combine().capture(0).call(declare).into(tuple);
  const strict = (chains = chain((l) => l.save(1))) => collect(chains, { strict: true });
  const swallow = (act) => { try { act(); } catch {} };
  const wrong = ({ target }) => swallow(() => target.save(1 + 1));
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  /** Runs jobs from a timer that was started once, as a server or a worker does. */
  function startWorker() {
    const jobs = [];
    const timer = setInterval(() => jobs.shift()?.(), 1);
    return { run: (job) => new Promise((done) => jobs.push(() => done(job()))), stop: () => clearInterval(timer) };
  }
  let attempts = 0, calls, deps, worker;`;

const UNEXPECTED = 'expects save(2)';
const LATE = 'had ended by then';
/** On Node 24, Jest knows which test began the work that made a late call. */
const whoIsLate = (name) => (name === 'Jest on Node 24' ? 'test' : 'run');
const OWN = "throw new Error(['its own', 'failure'].join(' '));";
const innocent = (n, body = '') => `it('innocent test ${n}', async () => { ${body} });`;
const guilty = (body, n = 1) => `it('guilty test ${n}', async () => { ${body} });`;
const right = 'calls.target.save(1); calls.last();';

/**
 * `code` gives the tests. `blames` is 'test', 'run' or 'nobody', or a function that gives one of those. `shows` has the texts that
 * the output must have, and `hides` one that it must lack. `isInReport` says that Vitest's own report must show the failure,
 * and only once. Each row is tried with every one of `cleanUps`.
 */
const ROWS = {
  'a worker that beforeAll started makes the call': {
    code: `beforeAll(() => { worker = startWorker(); }); afterAll(() => worker.stop());
      describe('suite', () => {
        beforeEach(() => { calls = strict(); });
        ${innocent(1, right)} ${guilty('await worker.run(() => wrong(calls));')} ${innocent(2, right)} ${innocent(3)}
      });`,
  },
  'a worker that an earlier test started makes the call': {
    code: `${innocent(1, 'worker = startWorker();')}
      ${guilty('calls = strict(); await worker.run(() => wrong(calls)); worker.stop();')} ${innocent(2)}`,
  },
  'a worker and a collector both come from beforeAll': {
    code: `describe('suite', () => {
        beforeAll(() => { worker = startWorker(); calls = strict(); }); afterAll(() => worker.stop());
        ${innocent(1)} ${guilty('await worker.run(() => wrong(calls));')} ${innocent(2)}
      });`,
    blames: (name, cleanUp) => (name.startsWith('node:test') && cleanUp === 'nothing' ? 'run' : 'test'),
  },
  'the same, and each test reads the collector': {
    code: `describe('suite', () => {
        beforeAll(() => { worker = startWorker(); calls = strict(); }); afterAll(() => worker.stop());
        ${guilty('await worker.run(() => wrong(calls)); calls.size;')} ${innocent(1, right)}
      });`,
  },
  'a timer makes the call after its test has ended': {
    code: `${guilty('const own = strict(); setTimeout(() => wrong(own), 30);')} ${innocent(1, 'await pause(150);')} ${innocent(2)}`,
    blames: whoIsLate,
    shows: [UNEXPECTED, LATE],
  },
  'the same, for a collector from beforeEach': {
    code: `beforeEach(() => { calls = strict(); }); ${innocent(1)}
      ${guilty('const own = calls; setTimeout(() => wrong(own), 30);')} ${innocent(2, 'await pause(150);')}`,
    blames: whoIsLate,
    shows: [UNEXPECTED, LATE],
  },
  'a later test shares the collector of an earlier one': {
    code: `${innocent(1, 'calls = strict();')} ${innocent(2, right)} ${guilty('wrong(calls);')} ${innocent(3, right)}`,
    blames: whoIsLate,
    shows: [UNEXPECTED, LATE],
  },
  'a later test shares it, and reads the failure': {
    code: `${innocent(1, 'calls = strict();')} ${innocent(2, 'wrong(calls); await pause(5); swallow(() => calls.size);')} ${innocent(3, right)}`,
    blames: 'nobody',
  },
  'a collector from beforeAll fails in two tests': {
    code: `beforeAll(() => { calls = strict(); });
      ${guilty('wrong(calls);')} ${innocent(1, right)} ${guilty('wrong(calls);', 2)} ${innocent(2, right)}`,
  },
  'a collector from the top of the file fails in two tests': {
    code: `calls = strict(); describe('one', () => { ${guilty('wrong(calls);')} ${innocent(1, right)} });
      describe('other', () => { ${guilty('wrong(calls);', 2)} ${innocent(2, right)} });`,
  },
  'a collector from beforeAll fails in each attempt of a test': {
    only: ['Vitest', 'Jest', 'Mocha'],
    code: ({ retried }) =>
      `beforeAll(() => { calls = strict(); });
      ${retried(`wrong(calls); if (attempts++ === 0) ${OWN}`).replace("'retried'", "'guilty test 1'")} ${innocent(1, right)}`,
  },
  'it fails only in the first attempt': {
    only: ['Vitest', 'Jest', 'Mocha'],
    code: ({ retried }) =>
      `beforeAll(() => { calls = strict(); }); ${retried(`if (attempts++ === 0) { wrong(calls); ${OWN} } ${right}`)}`,
    blames: 'nobody',
  },
  'a concurrent sibling skips itself': {
    only: ['Vitest'],
    cleanUps: ['nothing'],
    code: `it.concurrent('guilty test 1', async () => { wrong(strict()); await pause(30); });
      it.concurrent('innocent test 1', async ({ skip }) => { await pause(10); skip(); });`,
    blames: 'run',
  },
  'concurrent tests in Jest': {
    only: ['Jest'],
    cleanUps: ['nothing'],
    code: `it.concurrent('innocent test 1', () => pause(10));
      it.concurrent('guilty test 1', async () => { wrong(strict()); await pause(50); });
      it.concurrent('innocent test 2', async () => { const own = strict(); wrong(own); await pause(80); swallow(() => own.size); });`,
  },
  'beforeAll makes the call': {
    code: `describe('one', () => { beforeAll(() => { wrong((calls = strict())); }); ${innocent(1, right)} });
      describe('other', () => { ${innocent(2)} });`,
    blames: 'run',
  },
  'afterAll makes the call': {
    code: `describe('one', () => { ${innocent(1)} afterAll(() => { wrong(strict()); }); });
      describe('other', () => { ${innocent(2)} });`,
    blames: 'run',
  },
  'the last afterAll makes the call': {
    code: `calls = strict(); ${innocent(1, right)} afterAll(() => { wrong(calls); });`,
    blames: 'run',
  },
  'the test has its own t.after': {
    only: ['node:test'],
    code: `it('guilty test 1', (t) => {
        wrong(strict()); worker = startWorker();
        t.after(() => { worker.stop(); console.log(['ran', 'after'].join(':')); });
      });`,
    shows: [UNEXPECTED, 'ran:after'],
  },
  'a path is awaited too early, or differs where another chain ends': {
    code: `${guilty('await strict(chain((l) => l.from().eq())).target.from();')} ${innocent(1)}
      ${guilty('strict({ a: chain((l) => l.status(200)), b: chain((l) => l.status(404).json()) }).target.status(400 + 100);', 2)}
      ${innocent(2, 'const query = await strict(chain((l) => l.from().eq())).target.from(); await pause(5); query.eq();')}`,
    shows: ['the code awaited from()', 'expects status(500)'],
  },
  'beforeAll awaits a step, and a test goes on from it': {
    code: `let query; beforeAll(async () => { query = await strict(chain((l) => l.from().eq())).target.from(); await pause(5); });
      ${innocent(1, 'query.eq();')}`,
    blames: 'nobody',
  },
  'a predicate throws, and a later call is unexpected': {
    code: guilty(`calls = strict({ a: chain((l) => l.save(1)), b: chain((l) => l.load(matching(() => { ${OWN} }))) });
      calls.target.load(); wrong(calls);`),
    shows: [UNEXPECTED, 'its own failure'],
  },
  'the test fails for a reason of its own too': {
    code: guilty(`MAKE = strict(); wrong(own); ${OWN}`),
    cleanUps: ['nothing', 'disposeAll', 'using'],
    shows: [UNEXPECTED, 'its own failure'],
    isInReport: true,
  },
  'the code does not catch the error': {
    code: guilty('MAKE = strict(); own.target.save(1 + 1);'),
    cleanUps: ['nothing', 'disposeAll', 'using'],
    isInReport: true,
  },
  'only the clean-up reports it': {
    code: guilty('MAKE = strict(); wrong(own);'),
    cleanUps: ['nothing', 'disposeAll', 'using'],
    isInReport: true,
  },
};

const UNMET = 'was expected once';
const EXPECT = 'deps.expect((l) => l.save(1));';
const MEET = 'deps.target.save(1);';
const EVERY_WAY = ['nothing', 'disposeAll', 'using'];
/** Each test makes its own strict mock. */
const OWN_MOCK = 'MAKE = (deps = strictMock());';

Object.assign(ROWS, {
  'an expectation is unmet': {
    code: `${innocent(1, OWN_MOCK + EXPECT + MEET)} ${guilty(OWN_MOCK + EXPECT)} ${innocent(2, OWN_MOCK)}`,
    cleanUps: EVERY_WAY,
    shows: [UNMET],
    isInReport: true,
  },
  'one strict mock serves the file, and beforeEach expects': {
    code: `deps = strictMock(); beforeEach(() => { ${EXPECT} });
      ${innocent(1, MEET)} ${guilty('')} ${innocent(2, MEET)} ${guilty(`${MEET} wrong(deps);`, 2)} ${innocent(3, MEET)}`,
    shows: [UNMET, 'not expect save(2)'],
  },
  'the same with verify as the hook, and a beforeEach that waits': {
    cleanUps: ['nothing'],
    code: `deps = strictMock(); beforeEach(async () => { ${EXPECT} await pause(5); });
      ${innocent(1, MEET)} ${guilty('')} ${innocent(2, MEET)}
      describe('suite', () => { afterEach(deps.verify); ${guilty('', 2)} ${innocent(3, MEET)} });`,
    shows: [UNMET],
  },
  'afterEach makes the expected call': {
    cleanUps: ['nothing'],
    code: `deps = strictMock(); afterEach(() => { ${MEET} }); ${innocent(1, EXPECT)} ${innocent(2, EXPECT)}`,
    blames: 'nobody',
  },
  'a test with an expectation is retried, or skips itself': {
    cleanUps: EVERY_WAY,
    code: ({ retried, skipped }, cleanUp) => {
      const make = cleanUp === 'using' ? 'using own = (deps = strictMock());' : '';
      return `deps = strictMock(); ${retried?.(`${make} ${EXPECT} if (attempts++ === 0) ${OWN} ${MEET}`) ?? ''}
        ${skipped?.(make + EXPECT) ?? ''} ${innocent(1, make + EXPECT + MEET)}`;
    },
    blames: 'nobody',
  },
  'a test of node:test skips itself after beforeEach has expected': {
    only: ['node:test'],
    code: `deps = strictMock(); describe('suite', () => {
        beforeEach(() => { ${EXPECT} }); it('skipped', (t) => t.skip()); ${innocent(1, MEET)}
      });`,
    blames: 'nobody',
  },
  'a test fails before it meets its expectation': {
    code: `${guilty(OWN_MOCK + EXPECT + OWN)} ${innocent(1)}`,
    cleanUps: EVERY_WAY,
    shows: ['its own failure'],
    hides: UNMET,
  },
  'a concurrent test has an unmet expectation': {
    only: ['Vitest', 'Jest'],
    cleanUps: ['using'],
    code: `it.concurrent('innocent test 1', async () => { using deps = strictMock(); ${EXPECT} await pause(60); ${MEET} });
      it.concurrent('guilty test 1', async () => { using deps = strictMock(); ${EXPECT} await pause(20); });
      ${innocent(2)}`,
    shows: [UNMET],
  },
});

async function checkRow(name, runner, { code, blames = 'test', shows = [UNEXPECTED], hides, isInReport }, cleanUp) {
  const { head, failed } = DIALECTS[runner.row];
  const tests = (typeof code === 'function' ? code(runner, cleanUp) : code).replaceAll(
    'MAKE',
    cleanUp === 'using' ? 'using own' : 'const own',
  );
  const source = `${head} ${PRELUDE} ${cleanUp === 'disposeAll' ? 'afterEach(disposeAll);' : ''} ${tests}`;
  const { status, output } = await runSource(runner, source);
  const ensure = (isSo, what) => assert.ok(isSo, `with ${cleanUp}, ${what}\n${tests}\n${output}`);

  const blamed = typeof blames === 'function' ? blames(name, cleanUp) : blames;
  const namesIn = (text, pattern) =>
    [...new Set([...text.matchAll(pattern)].map((match) => match[1].trim()))].sort().join();
  const wanted = blamed === 'test' ? namesIn(tests, /'(guilty test \d+)'/g) : '';
  ensure(!/^Node\.js v/m.test(output), 'the process crashed');
  ensure(blamed === 'nobody' ? status === 0 : status > 0, `the exit code is ${status}`);
  ensure(namesIn(output, failed) === wanted, `these tests failed: ${namesIn(output, failed) || 'none'}`);
  for (const text of blamed === 'nobody' ? [] : shows) ensure(output.includes(text), `"${text}" is not shown`);
  if (hides) ensure(!output.includes(hides), `"${hides}" is shown`);
  if (isInReport && runner.row === 'Vitest') {
    ensure(output.split(shows[0]).length === 2, 'the failure is printed more than once');
    ensure(output.indexOf(shows[0]) > output.indexOf('Failed Tests'), "the failure is not in the runner's report");
  }
}

const runners = Object.entries(RUNNERS).filter(([name, { row }]) => row in DIALECTS && !/ with /.test(name));
runners.push([
  'Jest on Node 24',
  { ...RUNNERS.Jest, command: RUNNERS.Jest.command.with(0, RUNNERS['Vitest 5'].command[0]) },
]);
runners.push(['Vitest 5 with native using', { ...RUNNERS['Vitest 5'], target: 'esnext' }]);

await checkEach(runners, async (runner, name) => {
  const problems = [];
  for (const [title, row] of Object.entries(ROWS)) {
    const { only = [runner.row], cleanUps = ['nothing', 'disposeAll'] } = row;
    if (!only.includes(runner.row) || !title.includes(process.argv[3] ?? '')) continue;
    for (const cleanUp of cleanUps.filter((way) => way === 'using' || runner.target !== 'esnext')) {
      await checkRow(name, runner, row, cleanUp).catch(({ message }) => problems.push(`${title}: ${message}`));
    }
  }
  assert.ok(problems.length === 0, problems.join('\n\n'));
});
