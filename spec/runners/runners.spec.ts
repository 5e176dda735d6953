// What the library does with each runner's hooks and state, which are imitated here.
// spec/compat/outcomes.js checks the same things in the real runners.
import { setImmediate as nextTask } from 'node:timers/promises';
import { disposeAll } from 'event-combiner';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { disposeLeftovers, numbers, thrownBy, throwing, untyped } from '../support/fixtures.js';
import { pathOf } from '../support/paths.js';
import { errorsOf, under, watchRejections, withModules } from '../support/runners.js';
import { strict, swallowing } from '../support/strict.js';

beforeEach(disposeLeftovers);
// Another spec in this process may have loaded node:test.
beforeEach(() => void vi.spyOn(untyped(process).moduleLoadList, 'includes').mockReturnValue(false));
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

const OTHER_CAUSE = 'if the test failed before it reached its `await`';
const certain = expect.objectContaining({
  message: expect.stringMatching(/^an `await` may be missing(?![^]*if the test failed)/),
});
const uncertain = expect.objectContaining({ message: expect.stringContaining(OTHER_CAUSE) });

function forget() {
  using values = numbers();
  void values.next();
}

const leavePending = () => void numbers().next();

describe('in Vitest', () => {
  function taskOf(more = {}) {
    const hooks: (() => void)[] = [];
    const task = untyped({
      type: 'test',
      result: { state: 'run' },
      context: { onTestFinished: hooks.push.bind(hooks) },
      ...more,
    });
    task.finish = (result: object) => {
      task.result = result;
      hooks.forEach((hook) => hook());
    };
    return task;
  }
  const running = (current: object) => ({ __vitest_worker__: { current } });
  const NOT_PASSED = [
    ['fails', {}, { state: 'fail' }],
    ['is skipped', {}, { state: 'skip' }],
    ['has caught its own skip', {}, { state: 'pass', pending: true }],
    ['is being skipped', {}, { state: 'run', pending: true }],
    ['is expected to fail', { fails: true }, { state: 'pass' }],
  ] as const;

  test('`using` fails the test when it has passed', () => {
    const task = taskOf();
    under(running(task), forget);
    expect(thrownBy(() => task.finish({ state: 'pass' }))).toEqual(certain);
  });

  test.each(NOT_PASSED)('nothing is reported if the test %s', (_, flags, result) => {
    const task = taskOf(flags);
    under(running(task), forget);
    leavePending();
    expect(task.finish(result)).toBeUndefined();
    expect(untyped(disposeAll)({ task })).toBeUndefined();
  });

  test('`using` in a fixture throws at once, since the test is over', () => {
    expect(thrownBy(() => under(running(taskOf({ result: { state: 'pass' } })), forget))).toEqual(certain);
  });

  test.each([
    ['pass', [certain]],
    ['fail', []],
  ])('among concurrent tests, the run fails only if they all pass: one ends in %s', async (state, reasons) => {
    const rejections = watchRejections();
    const [one, other, over] = [taskOf(), taskOf({ concurrent: true }), taskOf({ result: { state: 'fail' } })];
    other.file = {
      type: 'suite',
      tasks: [{ type: 'suite', tasks: [one, over] }, other, taskOf({ result: undefined })],
    };
    under(running(other), forget);
    other.finish({ state: 'pass' });
    expect(await rejections()).toEqual([]);
    one.finish({ state });
    expect(await rejections()).toEqual(reasons);
  });

  test.each([
    [{ state: 'run', retryCount: 2 }, 0],
    [{ state: 'run', retryCount: 1 }, 1],
  ])('a wait that fails when its test is at %j leaves %d unhandled rejections', async (result, count) => {
    const [rejections, task, values] = [
      watchRejections(),
      taskOf({ result: { state: 'run', retryCount: 1 } }),
      numbers(),
    ];
    under(running(task), () => void values.next());
    task.result = result;
    values.dispose();
    expect(await rejections()).toHaveLength(count);
  });

  test.each<[string, (values: { dispose(): void }, wait: Promise<unknown>) => unknown, string, unknown[]]>([
    ['passes', () => {}, 'pass', [certain]],
    ['disposes the collector and passes', (values) => values.dispose(), 'pass', [certain]],
    ['has been told by disposeAll()', () => thrownBy(disposeAll), 'pass', []],
    ['awaits it later', (_, wait) => wait.catch(() => {}), 'pass', []],
    ['fails', () => {}, 'fail', []],
  ])(
    'a wait that fails unawaited is no unhandled rejection, and is judged when its test %s',
    async (_, act, state, errors) => {
      const [rejections, task, values] = [watchRejections(), taskOf(), numbers()];
      const wait = under(running(task), () => values.take(-1));
      expect(await rejections()).toEqual([]);
      act(values, wait);
      expect(errorsOf(() => task.finish({ state }))).toEqual(errors);
    },
  );

  test('a wait that fails after its test has passed is an unhandled rejection', async () => {
    const [rejections, task, controller] = [watchRejections(), taskOf(), new AbortController()];
    const values = numbers();
    under(running(task), () => void values.next({ signal: controller.signal }));
    task.finish({ state: 'pass' });
    controller.abort('late');
    expect(await rejections()).toEqual(['late']);
    values.dispose();
  });

  test('a wait of a failed attempt is not blamed on a later one', async () => {
    const [task, values] = [taskOf(), numbers()];
    watchRejections();
    under(running(task), () => void values.take(-1));
    task.result = { state: 'run', retryCount: 1 };
    expect(disposeAll()).toBeUndefined();
    await nextTask();
  });
});

describe.each([
  ['Jest 30', (entry: object) => ({ currentTestIdentity: () => entry }), () => ({})],
  [
    'Jest 30.3',
    () => ({ currentConcurrentTestName: () => 'suite the case' }),
    (entry: object) => ({ [Symbol('JEST_STATE_SYMBOL')]: { currentlyRunningTest: entry } }),
  ],
  ['Jest 29', () => ({}), (entry: object) => ({ [Symbol('JEST_STATE_SYMBOL')]: { currentlyRunningTest: entry } })],
])('in %s', (_, stateOf, globalsOf) => {
  function start(flags = {}) {
    const entry = { name: 'the case', errors: [] as unknown[], invocations: 1, failing: false, ...flags };
    const globals = { [Symbol.for('$$jest-matchers-object')]: { state: stateOf(entry) }, ...globalsOf(entry) };
    return { entry, run: (action: () => void) => under(globals, action) };
  }

  test("`using` adds one error, which makes way for the test's own", async () => {
    const { entry, run } = start();
    run(forget);
    run(forget);
    await nextTask();
    expect([...entry.errors]).toEqual([certain]);
    entry.errors.push('own');
    entry.errors.push('another');
    expect(entry.errors).toEqual(['own', 'another']);
  });

  test.each([{ errors: ['own'] }, { failing: true }, { invocations: 2 }])(
    'nothing is reported after %j',
    async (change) => {
      const { entry, run } = start();
      run(leavePending);
      run(forget);
      Object.assign(entry, structuredClone(change));
      expect(run(disposeAll)).toBeUndefined();
      await nextTask();
      expect(entry.errors).toEqual(change.errors ?? []);
    },
  );

  test('disposeAll() throws if the test has passed', () => {
    const { run } = start();
    run(leavePending);
    expect(thrownBy(() => run(disposeAll))).toEqual(certain);
  });
});

describe('in Mocha', () => {
  const hookOf = (state?: string, title = '"after each" hook: disposeAll') => ({
    currentTest: { state },
    test: { title, error: vi.fn() },
  });

  test.each([
    ['passed', [[certain]]],
    ['failed', []],
    ['pending', []],
    [undefined, []],
  ])('a test whose state is %s is told of a forgotten wait through the hook, which never throws', (state, errors) => {
    const [afterEach, inUsing, inDisposeAll] = [vi.fn(), hookOf(state), hookOf(state)];
    const expectPackage = { [Symbol.for('$$jest-matchers-object')]: { state: { suppressedErrors: [] } } };
    under({ xspecify() {}, afterEach, after() {}, ...expectPackage }, forget);
    afterEach.mock.calls[0]![1].call(inUsing);
    leavePending();
    disposeAll.call(inDisposeAll);
    expect([inUsing.test.error.mock.calls, inDisposeAll.test.error.mock.calls]).toEqual([errors, errors]);
  });

  test("a collector's failure goes to stderr if the test has failed already", () => {
    const [write, hook] = [vi.spyOn(process.stderr, 'write').mockReturnValue(true), hookOf('failed')];
    numbers({ onEvent: throwing('boom') }).target(1);
    disposeAll.call(hook);
    expect([write.mock.calls, hook.test.error.mock.calls]).toEqual([[["A collector failed too: 'boom'\n"]], []]);
  });

  test.each([hookOf('failed', '"after all" hook'), { currentTest: {}, test: { title: '"after each" hook' } }])(
    'any other hook throws',
    (hook) => {
      leavePending();
      expect(thrownBy(() => under({}, () => disposeAll.call(hook)))).toEqual(uncertain);
    },
  );
});

describe('in node:test', () => {
  const signal = {};
  test.each([
    ['has passed', { passed: true, signal }, false, [certain]],
    ['has skipped itself', { passed: true, signal }, true, []],
    ['has failed', { passed: false, error: new Error('own') }, false, []],
    ['says nothing', {}, false, [uncertain]],
  ])('`using` adds a hook to the test, which %s', (_, context, skipped, errors) => {
    const after = vi.fn();
    const parentTest = { subtests: [{ skipped: true }, { signal, skipped }] };
    withModules({ 'node:test': { after }, 'node:async_hooks': { executionAsyncResource: () => ({ parentTest }) } });
    vi.spyOn(untyped(process).moduleLoadList, 'includes').mockImplementation(
      (name) => name === 'NativeModule internal/test_runner/harness',
    );
    const [on, off] = [vi.spyOn(process, 'on').mockReturnThis(), vi.spyOn(process, 'off')];
    under({}, forget);
    expect(errorsOf(() => after.mock.calls[0]![0](context))).toEqual(errors);
    expect(off.mock.calls).toEqual([['exit', on.mock.calls[0]![1]]]);
  });

  test('if the hook never runs, the process fails as it exits', () => {
    withModules({ 'node:test': { after() {} } });
    vi.spyOn(untyped(process).moduleLoadList, 'includes').mockReturnValue(true);
    const [on, write] = [
      vi.spyOn(process, 'on').mockReturnThis(),
      vi.spyOn(process.stderr, 'write').mockReturnValue(true),
    ];
    onTestFinished(() => void (process.exitCode = undefined));
    under({}, forget);
    on.mock.calls[0]![1]();
    expect([process.exitCode, write.mock.calls]).toEqual([
      1,
      [[expect.stringMatching(/^A test ended too early: .*may be missing/)]],
    ]);
  });
});

test.each([
  ['passed', 'passed', 'failed', [uncertain]],
  ['passed', 'skipped', 'passed', []],
  ['timedOut', 'passed', 'timedOut', []],
])(
  'in Playwright, a test that has %s and is expected to have %s ends as %s',
  async (status, expectedStatus, outcome, errors) => {
    const info = { status, expectedStatus, errors: [] };
    const require = (name: string) => name === 'playwright/test' && { test: { info: () => info } };
    withModules({ 'node:module': { createRequire: () => require } });
    vi.stubEnv('TEST_WORKER_INDEX', '0');
    under({}, forget);
    await nextTask();
    expect(info).toEqual({ status: outcome, expectedStatus, errors });
  },
);

describe('in Bun', () => {
  test('`using` fails the test through a hook, or throws where Bun refuses the hook', () => {
    const hook = vi.fn();
    under({ Bun: { jest: () => ({ onTestFinished: hook }) } }, forget);
    expect(thrownBy(hook.mock.calls[0]![0])).toEqual(uncertain);
    vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    expect(thrownBy(() => under({ Bun: { jest: throwing('no') } }, forget))).toEqual(uncertain);
  });

  test('a wait that failed before the disposal is left to the runner', async () => {
    const rejections = watchRejections();
    under({ Bun: {} }, () => void numbers().take(-1));
    expect(disposeAll()).toBeUndefined();
    expect(await rejections()).toEqual([expect.any(RangeError)]);
  });
});

test("where `using` has to throw, the test's own error becomes the cause of the SuppressedError", () => {
  class SuppressedError extends Error {}
  const wrap = (error: unknown) => Object.assign(new SuppressedError(), { error, suppressed: 'own' });
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const ours = thrownBy(() => under({ Deno: {}, SuppressedError }, forget));
  thrownBy(() => under({ Deno: {}, SuppressedError }, forget));
  expect([ours, wrap(ours).cause, wrap(new Error('other')).cause]).toEqual([uncertain, 'own', undefined]);
  expect({ ...Object.assign(new SuppressedError(), { cause: 1 }) }).toEqual({ cause: 1 });
});

describe('a state that is not recognised', () => {
  beforeEach(() => void vi.spyOn(process.stderr, 'write').mockReturnValue(true));
  const hostile = () => new Proxy({}, { get: throwing(new Error('damaged')), has: throwing(new Error('damaged')) });
  const inVitest = (current: object) => ({ __vitest_worker__: { current } });
  const inJest = (state: object) => ({ [Symbol.for('$$jest-matchers-object')]: { state } });
  const inPlaywright = (info: object) => {
    withModules({ 'node:module': { createRequire: () => () => ({ test: { info: () => info } }) } });
    vi.stubEnv('TEST_WORKER_INDEX', '0');
    return {};
  };
  const inNodeTest = (module: object) => {
    withModules({ 'node:test': module });
    vi.spyOn(untyped(process).moduleLoadList, 'includes').mockReturnValue(true);
    return {};
  };

  test.each<[string, () => object]>([
    ['Vitest, with a new name for a state', () => inVitest({ type: 'test', result: { state: 'running' } })],
    ['Vitest, with no result', () => inVitest({ type: 'test' })],
    ['Vitest, with no hooks', () => inVitest({ type: 'test', result: { state: 'run' } })],
    ['Vitest, unreadable', () => ({ __vitest_worker__: hostile() })],
    ['Jest, with no errors', () => inJest({ currentTestIdentity: () => ({ failing: true }) })],
    ['Jest, with no list for a concurrent test', () => inJest({ currentConcurrentTestName: () => 'a' })],
    ['Jest, unreadable', () => inJest(hostile())],
    ['Mocha', () => ({ xspecify() {}, afterEach: throwing(new Error('damaged')), after() {} })],
    ['Jasmine', () => ({ jasmine: {}, fail: 'no function' })],
    [
      'Playwright, with a new name for a status',
      () => inPlaywright({ status: 'ok', expectedStatus: 'ok', errors: [] }),
    ],
    ['Playwright, unreadable', () => inPlaywright(hostile())],
    ['Bun', () => ({ Bun: hostile() })],
    ['node:test', () => inNodeTest({})],
  ])('in %s makes both `using` and disposeAll() throw', (_, damage) => {
    const globals = damage();
    expect(thrownBy(() => under(globals, forget))).toEqual(uncertain);
    under(globals, leavePending);
    expect(thrownBy(() => under(globals, disposeAll)).message).toContain('an `await` may be missing');
  });

  test.each([
    ["Vitest's", { task: { type: 'test', result: { state: 'done' } } }],
    ["node:test's", { passed: 'no', error: new Error('own') }],
    ['one whose error is a method', { error() {} }],
    ['an unreadable one', hostile()],
  ])("in a hook's context, which is %s, makes disposeAll() throw", (_, context) => {
    vi.spyOn(process, 'on').mockReturnThis();
    under({}, leavePending);
    expect(thrownBy(() => under({}, () => untyped(disposeAll)(context)))).toEqual(uncertain);
  });

  test.each([{ state: 'ok' }, { currentRetry: () => 0, retries: () => -1 }])(
    "of Mocha's test fails that test",
    (currentTest) => {
      const hook = { currentTest, test: { title: '"after each" hook', error: vi.fn() } };
      under({}, leavePending);
      disposeAll.call(hook);
      expect(hook.test.error.mock.calls).toEqual([[uncertain]]);
    },
  );

  test("at the end of Vitest's test fails that test", () => {
    const onTestFinished = vi.fn();
    const task = { type: 'test', result: { state: 'run' }, context: { onTestFinished } };
    under(inVitest(task), forget);
    task.result.state = 'done';
    expect(thrownBy(onTestFinished.mock.calls[0]![0])).toEqual(uncertain);
  });
});

test("where a compiler has made the SuppressedError, the test's own error is shown, and nothing stays patched", async () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const own = new Error('its own');
  const wrapper = thrownBy(() =>
    under({ Deno: {} }, () => {
      using values = numbers();
      void values.next();
      throw own;
    }),
  );
  expect(wrapper.cause).toBe(own);
  expect(write.mock.calls.join()).toContain("The test's own error: Error: its own");
  await nextTask();
  expect('suppressed' in Error.prototype).toBe(false);
});

test("in Bun, `using` leaves a strict collector's error to a hook, since Bun would print neither error of a SuppressedError", () => {
  const hooks: (() => void)[] = [];
  under({ Bun: { jest: () => ({ onTestFinished: (hook: () => void) => hooks.push(hook) }) } }, () => {
    using calls = strict(pathOf(0, (l) => l.save()));
    swallowing(() => calls.target.drop());
  });
  expect(hooks.flatMap(errorsOf).map(String)).toEqual([expect.stringContaining('no chain expects drop()')]);
});
