// Who is told of a strict failure that the code has swallowed. The runners are imitated here.
// spec/compat/blame.js checks the same things in the real runners.
import { EventEmitter } from 'node:events';
import { setImmediate as nextTask } from 'node:timers/promises';
import { disposeAll, matching } from 'event-combiner';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { call, mockOf } from '../support/expecting.js';
import { disposeLeftovers, rejectionOf, thrownBy, throwing, untyped } from '../support/fixtures.js';
import { pathOf, type Anything } from '../support/paths.js';
import { errorsOf, under, vitestTest, watchRejections, withModules } from '../support/runners.js';
import { strict, swallowing } from '../support/strict.js';

/** Does what the library does when the process exits: it ends the tests whose end no runner has announced. */
const exit = () => exitListeners().forEach((listener) => listener(0));
const exitListeners = () => process.listeners('exit').filter(({ name }) => name === 'endAtExit');

let written: unknown[][];
beforeEach(() => {
  disposeLeftovers();
  exit();
  process.exitCode = undefined;
  written = vi.spyOn(process.stderr, 'write').mockReturnValue(true).mock.calls;
});
afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

const saying = (text: string | RegExp) => expect.objectContaining({ message: expect.stringMatching(text) });
const unexpected = saying(/^no chain expects drop\(\)(?![^]*had ended)/);
const late = saying(/^no chain expects drop\(\)[^]*\n {2}the test that made this mock or collector had ended by then/);

const chains = { saved: pathOf(0, (l) => l.save()), found: pathOf(0, (l) => l.from().eq()) };
const make = () => strict(chains);
const wrong = (calls: Anything) => (swallowing(() => calls.target.drop()), calls);
const awaitEarly = (calls: Anything) => ((query) => (void query.then, query))(calls.target.from());
const OUTSIDE = { __vitest_worker__: { current: { type: 'suite' } } };

describe('in Vitest', () => {
  test.each([
    ['passes', {}, [unexpected], 0],
    ['fails for another reason', { state: 'fail', errors: [{ message: 'own' }] }, [unexpected], 0],
    ['ends in a state that is not known', { state: 'odd' }, [unexpected], 0],
    ['skips itself', { state: 'skip', pending: true }, [], 1],
  ])('a test that %s is given its failure once', (_, result, errors, shown) => {
    const guilty = vitestTest();
    const calls = guilty.run(() => wrong(wrong(make())));
    expect([guilty.finish(result), written.length, calls.size, calls.dispose()]).toEqual([errors, shown, 0, undefined]);
  });

  test('a test that is expected to fail is given it too', () => {
    const guilty = vitestTest({ fails: true });
    guilty.run(() => wrong(make()));
    expect(guilty.finish()).toEqual([unexpected]);
  });

  test('nothing is added if the test has read the failure, or has died of it', () => {
    const [reader, victim] = [vitestTest(), vitestTest()];
    reader.run(() => thrownBy(() => wrong(make()).size));
    const { message } = victim.run(() => thrownBy(() => make().target.drop()));
    expect([reader.finish(), victim.finish({ state: 'fail', errors: [{ message }] }), written]).toEqual([[], [], []]);
  });

  test('the failures of several collectors come in one error, from one hook', () => {
    const guilty = vitestTest();
    guilty.run(() => [wrong(make()), awaitEarly(make())]);
    expect([guilty.hooks.length, guilty.finish()]).toEqual([1, [saying(/^no chain expects[^]*\n\nthe code awaited/)]]);
  });

  test.each([
    ['an unexpected call', wrong, unexpected],
    ['an unfinished path', awaitEarly, saying('^the code awaited')],
  ])('%s goes to the test that made the collector, whichever seems to be running', (_, act, error) => {
    const [guilty, other] = [vitestTest(), vitestTest()];
    const calls = guilty.run(make);
    other.run(() => act(calls));
    expect([other.finish(), guilty.finish()]).toEqual([[], [error]]);
  });

  test('an unfinished path on a collector from beforeAll blames the running test, and no later one', () => {
    const [calls, guilty, next] = [under(OUTSIDE, make), vitestTest(), vitestTest()];
    guilty.run(() => awaitEarly(calls));
    expect(guilty.finish()).toEqual([saying('^the code awaited')]);
    expect([next.run(() => calls.size), next.finish()]).toEqual([0, []]);
  });

  test('disposeAll forgets the failure of a collector from beforeAll at once', () => {
    const [calls, guilty] = [under(OUTSIDE, make), vitestTest()];
    guilty.run(() => expect([errorsOf(() => [wrong(calls), disposeAll()]), calls.size]).toEqual([[unexpected], 0]));
    expect(guilty.finish()).toEqual([]);
  });

  test.each([
    ['an unexpected call', wrong, late],
    ['an unfinished path', awaitEarly, saying(/^the code awaited[^]*had ended by then/)],
  ])('%s after that test has ended fails the run, and not the next test or its disposeAll', async (_, act, error) => {
    const [rejections, first, next] = [watchRejections(), vitestTest(), vitestTest()];
    const calls = first.run(make);
    first.finish();
    next.run(() => [act(calls), disposeAll()]);
    expect([await rejections(), next.finish()]).toEqual([[], []]);
    expect([await rejections(), calls.size]).toEqual([[error], 0]);
  });

  test('a later test may read such a failure, or go on from the path', async () => {
    const [rejections, first, next] = [watchRejections(), vitestTest(), vitestTest()];
    const [read, continued] = first.run(() => [make(), make()]);
    first.finish();
    next.run(() => [thrownBy(() => wrong(read).size), awaitEarly(continued).eq()]);
    expect([next.finish(), await rejections(), read.size]).toEqual([[], [], 0]);
  });

  test('a collector from beforeAll blames each running test, and each attempt of one', () => {
    const [calls, retried, next] = [under(OUTSIDE, make), vitestTest(), vitestTest()];
    for (const result of [{ retryCount: 0 }, { retryCount: 1 }, { retryCount: 1, repeatCount: 1 }]) {
      retried.task.result = { state: 'run', ...result };
      retried.run(() => wrong(calls));
      expect(retried.finish()).toEqual([saying(/^no chain expects drop\(\)(?![^]*after that)/)]);
    }
    next.run(() => calls.target.save());
    expect([calls.size, next.finish()]).toEqual([1, []]);
  });

  test('disposeAll reports its failure, and disposes it only if it holds more', () => {
    const spyOn = { save() {} };
    const [mocked, spied] = under(OUTSIDE, () => [make(), strict(chains.saved, { spyOn })]);
    const guilty = vitestTest();
    guilty.run(() => expect(errorsOf(() => [wrong(mocked), disposeAll()])).toEqual([unexpected]));
    for (const { target } of [mocked, spied]) target.save();
    expect([mocked.size, spied.size, guilty.finish()]).toEqual([1, 0, []]);
  });

  test('disposeAll disposes the failed collector of a test, and leaves the error to the end if the test has failed', () => {
    const guilty = vitestTest();
    const calls = guilty.run(() => wrong(make()));
    guilty.task.result.state = 'fail';
    untyped(disposeAll)({ task: guilty.task });
    expect([guilty.finish({ state: 'fail' }), written]).toEqual([[unexpected], []]);
    calls.target.save();
    expect(calls.size).toBe(0);
  });

  test.each<[string, () => object]>([
    ['a suite', () => OUTSIDE],
    ['a test that has skipped itself', () => vitestTest({ result: { state: 'skip', pending: true } }).globals],
    ['a test whose hooks have run', () => ((over) => (over.run(make), over.finish(), over.globals))(vitestTest())],
  ])('a call fails the run, and an awaited step does not, if the current task is %s', async (_, globalsOf) => {
    const [rejections, globals] = [watchRejections(), globalsOf()];
    const calls = under(globals, () => (awaitEarly(make()), wrong(make())));
    expect([await rejections(), calls.size]).toEqual([[unexpected], 0]);
  });

  test('among concurrent tests the run fails once they have all ended, also if a sibling has skipped itself', async () => {
    const [rejections, guilty, sibling] = [watchRejections(), vitestTest({ concurrent: true }), vitestTest()];
    guilty.task.file = { type: 'suite', tasks: [guilty.task, sibling.task] };
    guilty.run(() => wrong(make()));
    expect([sibling.finish({ state: 'skip', pending: true }), await rejections()]).toEqual([[], []]);
    expect([guilty.finish(), await rejections()]).toEqual([[], [unexpected]]);
  });

  test.each([
    [false, /^own\n\nA collector failed too: no chain expects drop/],
    [true, /^no chain expects drop(?![^]*failed too)/],
  ])('the SuppressedError of `using` has both messages, if the test dies of ours: %s', async (isOurs, message) => {
    const die = () => {
      using calls = make();
      const ours = thrownBy(() => calls.target.drop());
      throw isOurs ? ours : new Error('own');
    };
    const error = thrownBy(die);
    expect([error.name, error.message, !error.cause, written]).toEqual([
      'SuppressedError',
      expect.stringMatching(message),
      isOurs,
      [],
    ]);
    expect(error.stack).toContain(error.message);
    await nextTask();

    // Another runner may not show that message.
    thrownBy(() => under({}, die));
    expect(written).toHaveLength(isOurs ? 1 : 2);
    await nextTask();
  });
});

describe('what counts as having seen a failure', () => {
  const endOf = (act: () => unknown) => ((guilty) => (guilty.run(act), guilty.finish()))(vitestTest());

  test.each<[string, (read: () => unknown) => Anything]>([
    ['returns', (read) => strict(pathOf(0, (l) => l.save(), read))],
    ['base', (read) => strict(chains, { base: { save: read } })],
    ['onEvent', (read) => strict(chains, { onEvent: read })],
    ['a stub', (read) => ((calls) => ((calls.target.save = read), calls))(make())],
  ])('a read inside %s does not', (_, makeWith) => {
    const errors = endOf(() => {
      const calls = wrong(makeWith(() => calls.size));
      swallowing(() => calls.target.save());
    });
    expect(errors).toEqual([unexpected]);
  });

  test('nor does such a read of an unfinished path', () => {
    const errors = endOf(() => {
      const calls = strict(chains, { base: { save: () => calls.size } });
      awaitEarly(calls);
      expect(() => calls.target.save()).toThrow('the code awaited');
    });
    expect(errors).toEqual([saying('^the code awaited')]);
  });

  const broken = new Error('broken');
  const breaking = (thrown: unknown) => {
    const calls = strict(pathOf(0, (l) => l.save(matching(throwing(thrown)))));
    calls.target.save(1);
    return calls;
  };

  test('a strict collector goes on judging after a predicate has thrown, and the runner gets both failures', () => {
    const both = saying(/^no chain expects drop[^]*has thrown \[Error: broken\]$/);
    const [joined] = endOf(() => wrong(breaking(broken)));
    expect([joined, untyped(joined).cause]).toEqual([both, broken]);
    expect(endOf(() => breaking(broken))).toEqual([broken]);
    expect(endOf(() => breaking('text'))).toEqual([saying("^a matcher or a callback of the test has thrown 'text'$")]);
  });

  test('a read throws only the first of the two, so the runner still gets the other', () => {
    expect(endOf(() => expect(thrownBy(() => wrong(breaking(broken)).size)).toBe(broken))).toEqual([unexpected]);
  });

  test('the call whose predicate has thrown is not also unexpected', () => {
    const odd = pathOf(0, (l) => l.save(matching(throwing(broken))));
    const calls = strict({ odd, one: pathOf(0, (l) => l.save(1)) });
    calls.target.save(2);
    expect([thrownBy(() => calls.size), calls.dispose()]).toEqual([broken, undefined]);
  });

  test('a failure that onEvent has met is not given again to a test that reads it afterwards', () => {
    const errors = endOf(() => {
      const calls: Anything = wrong(strict(chains, { onEvent: () => calls.size }));
      calls.target.save();
      expect(thrownBy(() => calls.size)).toEqual(unexpected);
    });
    expect(errors).toEqual([]);
  });

  test.each([
    ['an unexpected call', wrong, unexpected],
    ['an exception', (calls: Anything) => calls.target.save(2), broken],
  ])('every kind of wait throws %s at once', async (_, act, error) => {
    const odd = matching((id) => id === 1 || throwing(broken)());
    const calls = strict(
      pathOf(0, (l) => l.save(odd)),
      { timeout: Infinity },
    );
    calls.target.save(1);
    act(calls);
    const waits = [calls.next(), calls.take(2), calls.quietFor(0)];
    expect(await Promise.all(waits.map(rejectionOf))).toEqual([error, error, error]);
  });

  test('the end of a test leaves the error of `rejectOn` for dispose()', () => {
    const [guilty, emitter] = [vitestTest(), new EventEmitter()];
    const calls = guilty.run(() => wrong(strict(pathOf(0, (l) => l()))));
    calls.listenTo(emitter, 'a', { rejectOn: 'error' });
    emitter.emit('error', broken);
    expect([guilty.finish(), thrownBy(() => calls.dispose()).cause]).toEqual([[unexpected], broken]);
  });

  test('two predicates that throw the same error give one failure', () => {
    const errors = endOf(() => breaking(broken).target.save(2));
    expect(errors).toEqual([broken]);
  });

  test('a failure that a test has read is not given again for an unfinished path, which it may have caused', () => {
    expect(endOf(() => ((calls) => [awaitEarly(calls), thrownBy(() => wrong(calls).size)])(make()))).toEqual([]);
  });

  test("a source's error is left for dispose(), and does not hide an unexpected call", () => {
    const guilty = vitestTest();
    const calls = guilty.run(() => wrong(strict(pathOf(0, (l) => l()))));
    calls.listenTo({ on() {}, off: throwing(broken) }, 'a');
    expect([guilty.finish(), thrownBy(() => calls.dispose())]).toEqual([[unexpected], broken]);
  });
});

describe.each([
  ['Jest 29', false, false],
  ['Jest 30.3', true, false],
  ['Jest 30.5', true, true],
])('in %s', (_, namesEveryTest, hasIdentity) => {
  /** Imitates jest-circus. `context` is the test that began the current work. */
  function startJest() {
    const circus: Anything = { currentlyRunningTest: null };
    const state: Anything = { suppressedErrors: [] };
    let context: Anything;
    state.currentConcurrentTestName = () => (namesEveryTest || context?.concurrent ? context?.name : undefined);
    if (hasIdentity) state.currentTestIdentity = () => context;
    const globals = { [Symbol.for('$$jest-matchers-object')]: { state }, [Symbol('JEST_STATE_SYMBOL')]: circus };
    const within = <Result>(entry: unknown, act: () => Result) => ((context = entry), under(globals, act));
    return {
      within,
      begin: (name: string, flags = {}) =>
        (circus.currentlyRunningTest = { name, errors: [], invocations: 1, ...flags }),
      end: (entry: Anything) =>
        within(entry, () => {
          circus.currentlyRunningTest = null;
          const { suppressedErrors } = Object.assign(state, { currentTestName: entry.name });
          state.suppressedErrors = [];
          return suppressedErrors;
        }),
      state,
    };
  }

  test('the running test is blamed, also if an earlier test began the work', () => {
    const { within, begin, end, state } = startJest();
    const earlier = begin('earlier');
    const calls = within(undefined, () => (end(earlier), within(undefined, make)));
    end(earlier);
    const guilty = begin('guilty');
    within(earlier, () => wrong(calls));
    within(guilty, () => (state.suppressedErrors = ['of the test']));
    expect([end(guilty), end(begin('next'))]).toEqual([['of the test', unexpected], []]);
  });

  test('nothing is added to a test that has died of the failure, or is expected to fail', () => {
    const { within, begin, end } = startJest();
    const victim: Anything = begin('victim');
    victim.errors.push([within(victim, () => thrownBy(() => make().target.drop())), 'its place']);
    expect([end(victim), written.length]).toEqual([[], 0]);
    const failing = begin('failing', { failing: true });
    within(failing, () => wrong(make()));
    expect([end(failing), written.length]).toEqual([[], 1]);
  });

  test('a concurrent test is blamed, and not the sibling that ends first', () => {
    const { within, begin, end } = startJest();
    const [guilty, sibling] = ['guilty', 'sibling'].map((name) => begin(name, { concurrent: true }));
    within(guilty, () => wrong(make()));
    expect([end(sibling), end(guilty)]).toEqual([[], [unexpected]]);
  });

  test('outside a test, the error is thrown where nothing can catch it', async () => {
    const listeners = process.listeners('uncaughtException');
    onTestFinished(() => listeners.forEach((listener) => process.on('uncaughtException', listener)));
    const caught = new Promise((resolve) =>
      process.removeAllListeners('uncaughtException').once('uncaughtException', resolve),
    );
    startJest().within(undefined, () => wrong(make()));
    expect(await caught).toEqual(unexpected);
  });
});

describe('in Mocha', () => {
  function startMocha() {
    const hooks: Anything = { beforeEach: [], afterEach: [], after: [] };
    const adders = Object.keys(hooks).map((kind) => [kind, (_: string, hook: unknown) => hooks[kind].push(hook)]);
    const run = <Result>(act: () => Result) => under({ xspecify() {}, ...Object.fromEntries(adders) }, act);
    function runHooks(kind: string, state = 'passed') {
      const errors: unknown[] = [];
      const context = { currentTest: { state }, test: { error: (error: unknown) => errors.push(error) } };
      for (const hook of hooks[kind]) errors.push(...errorsOf(() => run(() => hook.call(context))));
      return errors;
    }
    const runTest = async (body: () => unknown = () => {}, state?: string) => {
      await nextTask();
      const errors = runHooks('beforeEach');
      await nextTask();
      run(body);
      await nextTask();
      return [...errors, ...runHooks('afterEach', state)];
    };
    onTestFinished(() => void runHooks('after'));
    return { hooks, run, runHooks, runTest };
  }

  test('each guilty test is blamed, and the hooks do not pile up', async () => {
    const { hooks, runTest } = startMocha();
    for (let count = 0; count < 5; count++) expect(await runTest(() => [make(), wrong(make())])).toEqual([unexpected]);
    expect([await runTest(), hooks.afterEach.length]).toEqual([[], 2]);
    expect([await runTest(() => wrong(make()), 'failed'), written.length]).toEqual([[], 1]);
  });

  test('a collector from `before` blames the running test, and a call in `before` fails the run at its end', async () => {
    const { run, runHooks, runTest } = startMocha();
    const calls = run(() => (awaitEarly(make()), wrong(make())));
    expect([await runTest(), calls.size, await runTest(() => wrong(calls))]).toEqual([[], 0, [unexpected]]);
    expect(runHooks('after')).toEqual([unexpected]);
  });

  test('a collector from an earlier `beforeEach` of the root belongs to the test', async () => {
    const { run, runHooks, runTest } = startMocha();
    const calls = run(make);
    expect([runHooks('beforeEach'), runHooks('afterEach'), await runTest(() => wrong(calls))]).toEqual([[], [], []]);
    expect(runHooks('after')).toEqual([late]);
  });

  test('an expectation from an asynchronous `beforeEach` of the root is verified after the test', async () => {
    const { run, runHooks, runTest } = startMocha();
    run(() => mockOf().expect(call((l) => l.save())));
    expect([await runTest(), await runTest(), runHooks('after')]).toEqual([[saying('^a call of save')], [], []]);
  });

  test('`using` leaves an unmet expectation to the end of the test, so that it hides no error', async () => {
    const { runTest } = startMocha();
    const body = () => {
      using deps = mockOf();
      deps.expect(call((l) => l.save()));
    };
    expect([await runTest(body), await runTest(body, 'failed')]).toEqual([[saying('^a call of save')], []]);
  });

  test('a path that `before` leaves unfinished fails nothing, also on the collector of an earlier test', async () => {
    const { run, runHooks, runTest } = startMocha();
    let calls: Anything;
    await runTest(() => (calls = make()));
    await nextTask();
    run(() => awaitEarly(calls));
    expect([await runTest(), runHooks('after')]).toEqual([[], []]);
  });

  test('a failure in the last `after` fails the run, and the next run gets hooks of its own', async () => {
    const first = startMocha();
    for (const body of [make, make]) await first.runTest(body);
    first.run(() => wrong(make()));
    expect(first.runHooks('after')).toEqual([unexpected]);
    expect(await startMocha().runTest(() => wrong(make()))).toEqual([unexpected]);
  });
});

describe('in node:test', () => {
  /** A new hook joins `scope`, which is the test, suite or hook that began the current work. */
  function startNode() {
    let [scope, id]: Anything[] = [];
    withModules({
      'node:test': {
        after: (hook: unknown) => scope.hooks.push(hook),
        beforeEach: (hook: unknown) => scope.beforeEach.push(hook),
      },
      'node:async_hooks': { executionAsyncId: () => id, executionAsyncResource: () => ({}) },
    });
    vi.spyOn(untyped(process).moduleLoadList, 'includes').mockReturnValue(true);
    return (more: object = {}) => {
      const own: Anything = { hooks: [], beforeEach: [] };
      own.context = { name: 'any', passed: false, after: (hook: unknown) => own.hooks.push(hook), ...more };
      own.run = (act: () => unknown) => (([scope, id] = [own, Math.random()]), under({}, act));
      own.end = (result: object = { passed: true }, { context } = own) =>
        errorsOf(() => {
          for (const hook of own.hooks) hook(Object.assign(context, result));
        });
      return own;
    };
  }

  test('a collector from beforeEach fails its test, after the hooks that the test has added', () => {
    const [scopeOf, ownHook] = [startNode(), vi.fn()];
    const [hook, guilty] = [scopeOf(), scopeOf()];
    const calls = hook.run(() => [make(), make()])[1];
    expect([hook.hooks.length, hook.end({}, guilty)]).toEqual([1, []]);
    guilty.run(() => [wrong(calls), awaitEarly(make()), guilty.context.after(ownHook)]);
    expect([guilty.end(), ownHook.mock.calls.length]).toEqual([[saying(/drop[^]*the code awaited/)], 1]);
  });

  test('a test that has failed gets the failure on stderr, unless it has died of it', () => {
    const [other, victim] = [{}, {}].map(startNode());
    other.run(() => wrong(make()));
    const error = victim.run(() => thrownBy(() => make().target.drop()));
    expect([victim.end({ error }), written.length]).toEqual([[], 0]);
    expect([other.end({ error: new Error('own') }), written.length]).toEqual([[], 1]);
  });

  test.each([{ after: undefined }, { name: '<root>' }])('a call in the `before` of %o fails the process', (context) => {
    const scopeOf = startNode();
    const [hook, guilty] = [scopeOf(context), scopeOf()];
    const calls = hook.run(() => wrong(make()));
    expect([hook.end({}), process.exitCode, String(written)]).toEqual([
      [],
      1,
      expect.stringMatching(/^No test can be blamed/),
    ]);
    guilty.run(() => wrong(calls));
    expect(guilty.end()).toEqual([unexpected]);
  });

  test('a collector from the body of a suite blames the running test', () => {
    const scopeOf = startNode();
    const [suite, guilty] = [scopeOf(), scopeOf()];
    const calls = suite.run(make);
    for (const hook of suite.beforeEach) hook();
    guilty.run(() => wrong(calls));
    expect(guilty.end()).toEqual([unexpected]);
  });

  test('a call from a server of `before` fails the process at its exit, unless a test reads the failure', () => {
    const scopeOf = startNode();
    const [hook, reader] = [scopeOf({ after: undefined }), scopeOf()];
    const [read, unread] = hook.run(() => [make(), make()]);
    hook.end({});
    hook.run(() => [wrong(read), wrong(unread)]);
    reader.run(() => thrownBy(() => read.size));
    expect([reader.end(), read.size, process.exitCode]).toEqual([[], 0, undefined]);
    exit();
    expect([process.exitCode, written]).toEqual([1, [[expect.stringMatching(/^A test ended too early/)]]]);
  });

  test('a test that never ends does not fail the process if its expectations are met', () => {
    const deps = startNode()().run(() => ((own) => (own.expect(call((l) => l.save())), own))(mockOf()));
    deps.target.save();
    exit();
    expect([process.exitCode, written]).toEqual([undefined, []]);
  });

  test('the process has one listener for its exit, until the last test has ended', () => {
    const others = exitListeners().length;
    const listening = () => exitListeners().length - others;
    const [one, other] = [{}, {}].map(startNode());
    for (const scope of [one, other]) scope.run(() => wrong(make()));
    expect([listening(), one.end(), listening(), other.end(), listening()]).toEqual([
      1,
      [unexpected],
      1,
      [unexpected],
      0,
    ]);
    vitestTest().run(() => wrong(make()));
    expect(listening()).toBe(0);
  });
});

describe('in a runner that does not announce the end of a test', () => {
  beforeEach(() => void vi.spyOn(untyped(process).moduleLoadList, 'includes').mockReturnValue(false));

  test('the failure becomes an unhandled rejection, unless the test reads it first', async () => {
    const [rejections, listeners] = [watchRejections(), process.listenerCount('exit')];
    const read = under({}, () => [wrong(make()), wrong(wrong(make()))])[0];
    under({}, () => thrownBy(() => read.events));
    expect(process.listenerCount('exit')).toBe(listeners + 1);
    await vi.waitFor(async () => expect(await rejections()).toEqual([unexpected]), { interval: 1 });
    expect([process.listenerCount('exit'), errorsOf(() => under({}, () => read.size))]).toEqual([
      listeners,
      [unexpected],
    ]);
  });

  test('a second failure still becomes one, if the test reads only the first', async () => {
    const [rejections, broken] = [watchRejections(), new Error('broken')];
    under({}, () => {
      const calls = strict(pathOf(0, (l) => l.save(matching(throwing(broken)))));
      calls.target.save(1);
      expect(thrownBy(() => wrong(calls).size)).toBe(broken);
    });
    await vi.waitFor(async () => expect(await rejections()).toEqual([unexpected]), { interval: 1 });
  });

  test.each([
    ['fail', [], 1],
    ['odd', [unexpected], 1],
    ['pass', [unexpected], 0],
  ])('disposeAll writes it to stderr unless the test has passed: its state is %s', (state, errors, shown) => {
    vi.spyOn(process, 'on').mockReturnThis();
    under({}, () => wrong(make()));
    const thrown = errorsOf(() => untyped(disposeAll)({ task: { type: 'test', result: { state } } }));
    expect([thrown, written.length]).toEqual([errors, shown]);
  });

  test('Bun is given a hook when the call is made', () => {
    const hooks: (() => void)[] = [];
    under({ Bun: { jest: () => ({ onTestFinished: (hook: () => void) => hooks.push(hook) }) } }, () => wrong(make()));
    expect(hooks.flatMap(errorsOf)).toEqual([unexpected]);
  });
});
