// When a strict mock is verified, and what clears its failures. The runners are imitated here.
// spec/compat/blame.js checks the same things in the real runners.
import { setImmediate as nextTask } from 'node:timers/promises';
import { disposeAll } from 'event-combiner';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { call, mockOf, verdictOf } from '../support/expecting.js';
import { disposeLeftovers, rejectionOf, thrownBy, throwing, untyped } from '../support/fixtures.js';
import { pathOf, type Anything } from '../support/paths.js';
import { errorsOf, under, vitestTest, watchRejections } from '../support/runners.js';
import { swallowing } from '../support/strict.js';

let written: unknown[][];
beforeEach(() => {
  disposeLeftovers();
  written = vi.spyOn(process.stderr, 'write').mockReturnValue(true).mock.calls;
});
afterEach(() => void vi.restoreAllMocks());

const saying = (text: string | RegExp) => expect.objectContaining({ message: expect.stringMatching(text) });
const unmet = saying(/^a call of save was expected once/);
const unexpected = saying(/^this test does not expect drop\(\)(?![^]*was expected)/);
const save = call((l) => l.save());
const saved = pathOf(0, save);
const wrong = (deps: Anything) => swallowing(() => deps.target.drop());
const OUTSIDE = { __vitest_worker__: { current: { type: 'suite' } } };

test('verify() forgets every expectation, allowance and failure, also if it throws', () => {
  const deps = mockOf();
  deps.expect(save);
  deps.allow(call((l) => l.load()));
  wrong(deps);
  expect(verdictOf(deps)).toMatch(/drop[^]*save was expected/);
  expect(deps.verify()).toBeUndefined();
  expect(thrownBy(() => deps.target.load()).message).toBe('this test does not expect load()');
  thrownBy(deps.verify);
});

describe("an expectation's collector", () => {
  test('throws a failure at each read and wait, and does not clear it', async () => {
    const deps = mockOf({ timeout: Infinity });
    const saves = deps.allow(saved);
    const pending = rejectionOf(saves.next());
    wrong(deps);
    const later = deps.allow(saved);
    expect([await pending, await rejectionOf(later.next()), thrownBy(() => saves.size)]).toEqual(
      Array(3).fill(unexpected),
    );
    expect([saves.dispose(), thrownBy(deps.verify), later.size]).toEqual([undefined, unexpected, 0]);
  });

  test('throws an unfinished path, and does not clear it', async () => {
    const deps = mockOf();
    const saves = deps.allow(pathOf(0, (l) => l.from().save()));
    await deps.target.from();
    expect([thrownBy(() => saves.size), thrownBy(deps.verify)]).toEqual(Array(2).fill(saying('^the code awaited')));
  });

  test('rejects a wait that is pending at verify(), which fails if nothing awaits it', async () => {
    const deps = mockOf();
    const awaited = rejectionOf(deps.allow(saved).next());
    deps.verify();
    expect((await awaited).message).toContain('its strict mock was verified');
    void deps.allow(saved).next();
    expect(verdictOf(deps)).toMatch(/^an `await` may be missing/);
  });

  test('fails the mock if its combinator throws', () => {
    const deps = mockOf();
    const [broken, chain] = [new Error('broken'), pathOf(0, save)];
    vi.spyOn(chain, 'getCombiner').mockReturnValue(throwing(broken));
    deps.expect(chain);
    deps.target.save();
    expect(thrownBy(deps.verify)).toBe(broken);
  });
});

const WAYS: [string, (deps: Anything, task: unknown) => unknown][] = [
  ['nothing', () => {}],
  ['disposeAll', (_, task) => untyped(disposeAll)({ task })],
  ['verify as a hook', (deps, task) => deps.verify({ task })],
  ['verify inside a hook', (deps) => deps.verify()],
];

describe.each(WAYS)('with %s', (_, cleanUp) => {
  /** Runs one test on the mock, and returns the errors that the library adds to it. */
  function errorsAfter(deps: Anything, body: () => unknown, result = {}, flags = {}) {
    const one = vitestTest(flags);
    one.run(body);
    Object.assign(one.task.result, { state: 'pass' }, result);
    return [...one.run(() => errorsOf(() => cleanUp(deps, one.task))), ...one.finish(result)];
  }

  test('one mock serves several tests, and each failure goes to its own', () => {
    const deps = under(OUTSIDE, mockOf);
    const bodies = [
      () => deps.expect(save),
      () => [deps.expect(save), deps.target.save()],
      () => wrong(deps),
      () => deps.allow(save),
      () => {},
    ];
    expect(bodies.map((body) => errorsAfter(deps, body))).toEqual([[unmet], [], [unexpected], [], []]);
  });

  test.each([{ state: 'fail' }, { state: 'skip', pending: true }])(
    'an unmet expectation adds nothing to %o',
    (result) => {
      const deps = under(OUTSIDE, mockOf);
      expect([errorsAfter(deps, () => deps.expect(save), result), errorsAfter(deps, () => {}), written]).toEqual([
        [],
        [],
        [],
      ]);
    },
  );

  test('an unexpected call is added to a test that has failed, unless the test has died of it', () => {
    const deps = under(OUTSIDE, mockOf);
    const body = () => [deps.expect(save), wrong(deps)];
    const [error] = errorsAfter(deps, body, { state: 'fail' });
    expect([error, errorsAfter(deps, body, { state: 'fail', errors: [error] })]).toEqual([unexpected, []]);
  });

  test('a test that is expected to fail gets its unmet expectation', () => {
    const deps = under(OUTSIDE, mockOf);
    expect(errorsAfter(deps, () => deps.expect(save), {}, { fails: true })).toEqual([unmet]);
  });

  test('a mock that an earlier test has made belongs to the test that expects', () => {
    const first = vitestTest();
    const deps = first.run(mockOf);
    first.finish();
    expect(errorsAfter(deps, () => [deps.allow(save), wrong(deps)])).toEqual([unexpected]);
  });
});

test("a late call fails the run, and not the next test's disposeAll", async () => {
  const [rejections, first, next] = [watchRejections(), vitestTest(), vitestTest()];
  const deps = first.run(mockOf);
  first.finish();
  next.run(() => [wrong(deps), disposeAll()]);
  expect([next.finish(), await rejections()]).toEqual([[], [saying('had ended by then')]]);
});

test('disposeAll verifies what beforeAll has expected, and shows the failure of a test that is not watched', () => {
  const deps = under(OUTSIDE, mockOf);
  under(OUTSIDE, () => deps.expect(save));
  expect(thrownBy(disposeAll)).toEqual(unmet);
  vi.spyOn(process, 'on').mockReturnThis();
  vi.spyOn(untyped(process).moduleLoadList, 'includes').mockReturnValue(false);
  under({}, () => [deps.expect(save), wrong(deps)]);
  untyped(disposeAll)({ task: { type: 'test', result: { state: 'fail' } } });
  expect(written).toEqual([[expect.stringMatching(/^A strict collector has failed[^]*drop(?![^]*was expected)/)]]);
});

test.each<[string, (deps: Anything) => unknown, unknown]>([
  ['an unexpected call', wrong, unexpected],
  ['a name that is used as data', (deps) => swallowing(() => `${deps.target.port}`), saying('turned port into text')],
])('disposeAll reports %s on a mock that has no expectation', (_, act, error) => {
  const [deps, one] = [under(OUTSIDE, mockOf), vitestTest()];
  expect([one.run(() => errorsOf(() => [act(deps), disposeAll()])), one.finish()]).toEqual([[error], []]);
});

test('verify() that is called inside a test is not taken for a hook of a failed test', () => {
  const [deps, one] = [under(OUTSIDE, mockOf), vitestTest()];
  one.run(() => expect(errorsOf(() => [deps.expect(save), deps.verify()])).toEqual([unmet]));
  expect(one.finish()).toEqual([]);
});

describe('using', () => {
  const block = (body: (deps: Anything) => unknown) => () => {
    using deps = mockOf();
    body(deps);
  };

  test.each([
    [{}, [unmet]],
    [{ state: 'fail' }, []],
  ])("leaves an unmet expectation to the test's end, so that it hides no error: %o", (result, errors) => {
    const one = vitestTest();
    one.run(block((deps) => deps.expect(save)));
    expect(one.finish(result)).toEqual(errors);
  });

  test('throws an unexpected call, without the expectation that it has left unmet', () => {
    const one = vitestTest();
    const errors = one.run(() => errorsOf(block((deps) => [deps.expect(save), wrong(deps)])));
    expect([errors, one.finish({ state: 'fail' })]).toEqual([[unexpected], []]);
  });

  test('throws an unmet expectation if no single test can be named', async () => {
    const [one, other] = [vitestTest({ concurrent: true }), vitestTest()];
    one.task.file = { type: 'suite', tasks: [one.task, other.task] };
    for (const globals of [one.globals, OUTSIDE]) {
      expect(under(globals, () => errorsOf(block((deps) => deps.expect(save))))).toEqual([unmet]);
    }
    expect([one.finish(), other.finish()]).toEqual([[], []]);
    await nextTask();
  });
});

test("verify() throws inside a test of Jest's that is expected to fail, and disposeAll does not after it", () => {
  const running = { name: 'failing', errors: [], invocations: 1, failing: true };
  const globals = {
    [Symbol.for('$$jest-matchers-object')]: { state: { suppressedErrors: [] } },
    [Symbol('JEST_STATE_SYMBOL')]: { currentlyRunningTest: running },
  };
  const errorsWith = (end: (deps: Anything) => unknown) =>
    under(globals, () => errorsOf(() => ((deps) => (deps.expect(save), end(deps)))(mockOf())));
  expect([errorsWith((deps) => deps.verify()), errorsWith(() => disposeAll())]).toEqual([[unmet], []]);
});

test("verify fails a test of Mocha's through its hook, and declares no parameter", () => {
  const deps = mockOf();
  const hook = { currentTest: { state: 'passed' }, test: { title: '"after each" hook', error: vi.fn() } };
  deps.expect(save);
  deps.verify.call(hook);
  expect([hook.test.error.mock.calls, deps.verify.length]).toEqual([[[unmet]], 0]);
});
