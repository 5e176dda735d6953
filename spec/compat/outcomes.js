// node outcomes.js [part of a runner's name]
// Runs small suites, each in a process of its own. It checks the exit code, which tests ran, and what a person reads.
import assert from 'node:assert/strict';
import { checkEach, RUNNERS, runSource } from './real-runners.js';

// The texts that are looked for are joined at run time, because a runner also prints the source around an error.
const OWN = "throw new Error(['its own', 'failure'].join(' '));";
const ran = (name) => `console.log(['ran', '${name}'].join(':'));`;
const MISSING = 'an `await` may be missing';

/** Runs the tests that `write` gives. Its argument is the code that makes the collector `calls`. */
async function run(runner, cleanUp, write, collector = 'collect.fn({ filter })') {
  const make = `${cleanUp === 'using' ? 'using' : 'const'} calls = ${collector};`;
  const source = `${runner.head ?? ''}
    import { collect, combine, disposeAll, tuple } from 'event-combiner';
    ${cleanUp === 'disposeAll' ? 'afterEach(disposeAll);' : ''}
    const filter = ([text]) => { if (text === 'boom') throw new Error(['the filter', 'broke'].join(' ')); return true; };
    let attempts = 0;
    ${write(make)}`;
  const { code, file, status, output } = await runSource(runner, source);
  const ensure = (isSo, what) => assert.ok(isSo, `with ${cleanUp}: ${what}\n${code}\n${output}`);
  ensure(!/^Node\.js v/m.test(output), 'the process crashed');
  return {
    output,
    ensure,
    /** Checks the exit code, and that each text is shown. */
    expect(isGreen, ...texts) {
      ensure(isGreen ? status === 0 : status > 0, `the exit code is ${status}`);
      for (const text of texts) ensure(output.includes(text), `"${text}" is not shown`);
    },
    forgottenLine: `${file}:${code.split('\n').findIndex((text) => text.includes('"forgotten"')) + 1}:`,
  };
}

const NEXT = `it('the next', () => { ${ran('next')} });`;
const theCase =
  (body, rest = NEXT) =>
  (make) =>
    `it('the case', async () => { ${make} ${body} }); ${rest}`;
const FORGOTTEN = "calls.waitFor(['forgotten']);";
const PENDING = "const wait = calls.waitFor(['x']);";

/** Tries one way of cleaning up. It returns whether a test that fails with a pending wait shows an error for the wait too. */
async function observe(runner, cleanUp) {
  const { retried, skipped, expectedToFail } = runner;
  const rightTests = (make) => ({
    passing: `it('passing', async () => { ${make} setTimeout(calls.target, 1, 'x'); await Promise.race([calls.next(), calls.next()]); ${ran('passing')} });`,
    retried: retried?.(
      `${make} ${PENDING} if (attempts++ === 0) ${OWN} calls.target('x'); await wait; ${ran('retried')}`,
    ),
    skipped: skipped?.(`${make} ${PENDING} ${ran('skipped')}`),
    expected: expectedToFail?.(`${make} ${PENDING} ${ran('expected')} ${OWN}`),
  });
  const mixed = (make) => Object.values(rightTests(make)).join('\n');
  const allRan = Object.entries(rightTests(cleanUp)).flatMap(([name, code]) => (code ? `ran:${name}` : []));

  const green = await run(runner, cleanUp, (make) => mixed(make) + NEXT);
  green.expect(true, ...allRan, 'ran:next');

  const failing = await run(runner, cleanUp, theCase(PENDING + OWN));
  failing.expect(false, 'its own failure', 'ran:next');
  const showsBoth = failing.output.includes(MISSING);
  if (showsBoth) failing.expect(false, 'if the test failed before it reached its `await`');

  const timedOut = await run(
    runner,
    cleanUp,
    theCase("calls.target('y'); await calls.waitFor(['x'], { timeout: 5 });"),
  );
  timedOut.expect(false, 'waited 5 ms for an event', "has 'y' at [0]", 'ran:next');

  const broken = await run(runner, cleanUp, theCase(`calls.target('boom'); ${OWN}`));
  broken.expect(false, cleanUp === 'using' ? 'the filter broke' : 'its own failure', 'ran:next');

  const forgotten = await run(runner, cleanUp, (make) => theCase(FORGOTTEN)(make) + mixed(make));
  forgotten.expect(false, MISSING, forgotten.forgottenLine, ...allRan, 'ran:next');
  const last = await run(runner, cleanUp, theCase(FORGOTTEN, ''));
  last.expect(false, MISSING, last.forgottenLine);

  forgotten.ensure(runner.failed.test(forgotten.output), 'the run failed, and not the test that forgot its `await`');
  return showsBoth;
}

const STRICT = 'collect(combine().capture(0).call((l) => l.save(1)).into(tuple), { strict: true })';
const CAUGHT = 'try { calls.target.save(1 + 1); } catch {}';
const UNEXPECTED = 'no chain expects save(2)';

/** An unexpected call reaches the user although the code catches it, however the test cleans up. */
async function checkStrictness(runner, cleanUp) {
  const runStrict = (write) => run(runner, cleanUp, write, STRICT);
  const knowsTheEnd = ['Vitest', 'Jest', 'node:test', 'Mocha', 'Bun'].includes(runner.row);

  const caught = await runStrict(theCase(CAUGHT, ''));
  caught.expect(false, UNEXPECTED);
  if (knowsTheEnd) caught.ensure(runner.failed.test(caught.output), 'the test itself did not fail');
  if (!knowsTheEnd && cleanUp === 'nothing') return;

  (await runStrict(theCase(CAUGHT + OWN))).expect(false, UNEXPECTED, 'its own failure', 'ran:next');
  const pause = knowsTheEnd ? 'await new Promise((resolve) => setTimeout(resolve, 5));' : '';
  const read = `it('read', async () => { MAKE ${CAUGHT} ${pause} try { calls.events; } catch { ${ran('read')} } });`;
  (await runStrict((make) => read.replace('MAKE', make) + NEXT)).expect(true, 'ran:read', 'ran:next');
}

/** What only some runners can do. */
const EXTRAS = {
  async Vitest(runner) {
    const listening = await run(runner, 'using', theCase(`process.on('unhandledRejection', () => {}); ${FORGOTTEN}`));
    listening.expect(false, MISSING, '> the case');

    const withFixture = (body) => `
      const own = it.extend({ calls: async ({}, use) => { using calls = collect.fn(); await use(calls); } });
      own('the case', { retry: 1 }, async ({ calls }) => { ${body} });`;
    const flaky = `${PENDING} if (attempts++ === 0) ${OWN} calls.target('x'); await wait;`;
    for (const cleanUp of ['using', 'disposeAll']) {
      (await run(runner, cleanUp, () => withFixture(flaky))).expect(true);
      (await run(runner, cleanUp, () => withFixture(FORGOTTEN))).expect(false, MISSING, '> the case');
    }

    const slow = `const wait = calls.next({ timeout: 5 }); await new Promise((resolve) => setTimeout(resolve, 50));
      if (attempts++ === 0) ${OWN} await wait.catch(() => {});`;
    (await run(runner, 'using', (make) => runner.retried(make + slow))).expect(true);

    const beside = (body) => (make) => `
      it.concurrent('the case', { retry: 1 }, async () => { ${make} ${body} });
      it.concurrent('the other', () => new Promise((resolve) => setTimeout(resolve, 50)));`;
    (await run(runner, 'using', beside(flaky))).expect(true);
    (await run(runner, 'using', beside(FORGOTTEN))).expect(false, MISSING, 'Tests  2 passed');
    await leftToTimeOut(runner);
  },
  Jest: leftToTimeOut,
  async 'node:test'(runner) {
    const late = (make) => `it('the case', () => { setTimeout(() => { ${make} ${FORGOTTEN} }, 50); });`;
    const forgotten = await run(runner, 'using', late);
    forgotten.expect(false, MISSING, forgotten.forgottenLine);
  },
  async Bun(runner) {
    const failed = "calls.target('boom'); const wait = calls.next();";
    for (const cleanUp of ['using', 'disposeAll']) {
      (await run(runner, cleanUp, theCase(`${failed} await expect(wait).rejects.toThrow('broke');`))).expect(true);
      const forgotten = await run(runner, cleanUp, theCase("calls.take('forgotten');"));
      forgotten.expect(false, forgotten.forgottenLine);
    }
  },
};

/** With no cleaning up at all, the wait of a failed attempt times out during a later one. */
async function leftToTimeOut(runner) {
  const body = `if (attempts++ === 0) { calls.next({ timeout: 20 }); ${OWN} } await calls.quietFor(100);`;
  (await run(runner, 'nothing', (make) => runner.retried(make + body))).expect(true);
}

/** Where the runner cannot say that a test has failed. */
const SHOW_BOTH = { using: ['Jasmine', 'Playwright', 'Bun', 'Deno'], disposeAll: ['Jasmine', 'Bun'] };

async function check(runner) {
  for (const [cleanUp, rows] of Object.entries(SHOW_BOTH)) {
    assert.equal(await observe(runner, cleanUp), rows.includes(runner.row), `both errors are shown with ${cleanUp}`);
  }
  for (const cleanUp of ['using', 'disposeAll', 'nothing']) await checkStrictness(runner, cleanUp);
  await EXTRAS[runner.row]?.(runner);
}

await checkEach(Object.entries(RUNNERS), check);
