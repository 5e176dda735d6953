import { createRequire } from 'node:module';
import { mock as nodeMock } from 'node:test';
import sinon from 'sinon';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { rejectionOf } from '../support/fixtures.js';

type Fake = () => () => void;

const vitest: Fake = () => (vi.useFakeTimers(), () => vi.useRealTimers());
const sinons: Fake = () => {
  const clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  return () => clock.restore();
};
const nodes: Fake = () => (nodeMock.timers.enable(), () => nodeMock.timers.reset());
const spied: Fake = () => {
  const spy = vi.spyOn(globalThis, 'setTimeout').mockImplementation((() => 0) as never);
  return () => spy.mockRestore();
};

const stubbed: Fake = () => {
  const stub = sinon.stub(globalThis, 'setTimeout');
  return () => stub.restore();
};

const { jasmine } = createRequire(import.meta.url)('jasmine-core').noGlobals();
const jasmines: Fake = () => (jasmine.clock().install(), () => jasmine.clock().uninstall());

const countTimers = () =>
  process.getActiveResourcesInfo().filter((resource) => /Timeout|MessagePort/.test(resource)).length;
const realSetTimeout = setTimeout;
const realPause = (ms: number) => new Promise((resolve) => realSetTimeout(resolve, ms));

async function importAnew() {
  vi.resetModules();
  return (await import('../support/fixtures.js')).numbers;
}

describe.each([
  ["Vitest's", vitest],
  ["Sinon's", sinons],
  ["node:test's", nodes],
  ["Jasmine's", jasmines],
  ["vi.spyOn's", spied],
  ["sinon.stub's", stubbed],
])('under %s fake timers', (_, fake) => {
  describe.each(['before', 'after'])('installed %s the import', (when) => {
    async function setUp() {
      const importedFirst = when === 'after' ? await importAnew() : undefined;
      onTestFinished(fake());
      return (importedFirst ?? (await importAnew()))();
    }

    test('a wait times out on real time, and the fake clock stands still', async () => {
      const [collector, fakeTimer, realTimer] = [await setUp(), vi.fn(), vi.fn()];
      setTimeout(fakeTimer, 1);
      void realPause(5).then(realTimer);

      await expect(collector.next({ timeout: 100 })).rejects.toThrow(
        /^waited 100 ms[^]*\n {2}timers are faked: if the event needs one/,
      );
      await collector.quietFor(0);

      expect(fakeTimer.mock.calls.length).toBe(0);
      expect(realTimer.mock.calls.length).toBe(1);
    });

    test('no wait ends before its time, even after busy work', async () => {
      const collector = await setUp();
      await realPause(1);
      const busyUntil = process.uptime() + 0.06;
      while (process.uptime() < busyUntil);
      const start = process.uptime();
      await collector.quietFor(40);
      expect(process.uptime() - start).toBeGreaterThanOrEqual(0.04);
    });

    test('a wait that is resolved leaves nothing running', async () => {
      const collector = await setUp();
      await realPause(5);
      const before = countTimers();
      const waiting = collector.next({ timeout: 60_000 });
      expect(countTimers()).toBe(before + 1);
      collector.target(1);
      expect(await waiting).toBe(1);
      await realPause(5);
      expect(countTimers()).toBeLessThanOrEqual(before);
    });
  });
});

test('advancing the fake clock does not time a wait out', async () => {
  onTestFinished(vitest());
  const collector = (await importAnew())();
  const waiting = collector.next();
  setTimeout(() => collector.target(1), 3_600_000);
  expect(vi.getTimerCount()).toBe(1);
  await vi.runAllTimersAsync();
  expect(await waiting).toBe(1);
});

describe('on a host that lacks', () => {
  function remove(name: string) {
    vi.stubGlobal(name, undefined);
    onTestFinished(() => void vi.unstubAllGlobals());
  }

  test.each([
    ['SharedArrayBuffer', "Vitest's", vitest],
    ['SharedArrayBuffer', "Sinon's", sinons],
    ['MessageChannel', "node:test's", nodes],
  ])('%s, a wait still times out under %s fake timers, installed before the import', async (name, _, fake) => {
    onTestFinished(fake());
    const collector = (await importAnew())();
    remove(name);
    await expect(collector.next({ timeout: 1 })).rejects.toThrow('waited 1 ms');
  });

  test('SharedArrayBuffer, a fake that hides the real timer has to be advanced', async () => {
    onTestFinished(nodes());
    const collector = (await importAnew())();
    remove('SharedArrayBuffer');
    const waiting = collector.next();
    nodeMock.timers.tick(1000);
    await expect(waiting).rejects.toThrow('waited 1000 ms');
  });
});

test("a real timer that is bound, as happy-dom's is, is not said to be faked", async () => {
  vi.stubGlobal('setTimeout', setTimeout.bind(globalThis));
  onTestFinished(() => void vi.unstubAllGlobals());
  const collector = (await importAnew())();
  expect((await rejectionOf(collector.next({ timeout: 0 }))).message).not.toContain('faked');
});

test('a timeout says that timers are faked if they were when it began or are when it ends, by a zone too', async () => {
  const collector = await importAnew().then((numbers) => numbers({ timeout: 1 }));
  const zone = (name: string) => ({ current: { get: (key: string) => key === name } });
  vi.stubGlobal('Zone', zone('FakeAsyncTestZoneSpec'));
  onTestFinished(() => void vi.unstubAllGlobals());
  const begunInZone = rejectionOf(collector.next());
  vi.stubGlobal('Zone', zone('another'));
  expect((await begunInZone).message).toContain('timers are faked');
  expect((await rejectionOf(collector.next())).message).not.toContain('timers are faked');
  const begunOutside = rejectionOf(collector.next());
  onTestFinished(vitest());
  expect((await begunOutside).message).toContain('timers are faked');
});

test('the timers that zone.js has patched are passed by', async () => {
  const patched = vi.fn();
  vi.stubGlobal('__zone_symbol__setTimeout', setTimeout);
  vi.stubGlobal(
    'setTimeout',
    Object.defineProperty(() => void patched(), 'name', { value: '' }),
  );
  onTestFinished(() => void vi.unstubAllGlobals());
  await (await importAnew())().quietFor(1);
  expect(patched).not.toHaveBeenCalled();
});

test('a timer that fires early is waited out', async () => {
  const delays: number[] = [];
  vi.stubGlobal('setTimeout', function setTimeout(callback: () => void, ms: number) {
    return realSetTimeout(callback, delays.push(ms) === 1 ? 5 : 600_000);
  });
  onTestFinished(() => void vi.unstubAllGlobals());
  const collector = (await importAnew())();
  delays.length = 0;
  const waiting = collector.next({ timeout: 60_000 });
  await realPause(20);
  collector.target(1);
  expect(await waiting).toBe(1);
  expect(delays).toEqual([60_000, expect.toSatisfy((ms) => ms > 0 && ms < 60_000)]);
});

test.each([['setImmediate'], ['setImmediate', 'MessageChannel']])(
  'a wait times out on a host that lacks %s',
  async (...names) => {
    for (const name of names) vi.stubGlobal(name, undefined);
    onTestFinished(() => void vi.unstubAllGlobals());
    await expect((await importAnew())().next({ timeout: 0 })).rejects.toThrow('waited 0 ms');
  },
);

test('a timer that fires while the clock stands still is not waited out, since that clock is a fake', async () => {
  const uptime = vi.spyOn(process, 'uptime').mockReturnValue(1);
  onTestFinished(() => uptime.mockRestore());
  await expect((await importAnew())().next({ timeout: 5 })).rejects.toThrow('waited 5 ms');
});

test('a wait times out on a host that has no process.uptime, as a browser has not', async () => {
  const { uptime } = process;
  onTestFinished(() => void Object.assign(process, { uptime }));
  Object.assign(process, { uptime: undefined });
  await expect((await importAnew())().next({ timeout: 5 })).rejects.toThrow('waited 5 ms');
});

test.each([[[]], [['setImmediate']]])(
  'a turn of the event loop takes no timer on a host that lacks %j',
  async (names) => {
    const delays: number[] = [];
    for (const name of names) vi.stubGlobal(name, undefined);
    vi.stubGlobal('setTimeout', function setTimeout(callback: () => void, ms: number) {
      delays.push(ms);
      return realSetTimeout(callback, ms);
    });
    onTestFinished(() => void vi.unstubAllGlobals());
    const collector = (await importAnew())();
    delays.length = 0;
    await collector.quietFor(0);
    expect(delays).toEqual([0]);
  },
);

test('a timeout past what a timer can hold is refused', async () => {
  await expect((await importAnew())().next({ timeout: 2 ** 31 })).rejects.toThrow('from 0 to 2147483647 ms');
});

describe('a timer with an unusual name', () => {
  async function importWith(timer: unknown) {
    vi.stubGlobal('setTimeout', timer);
    onTestFinished(() => void vi.unstubAllGlobals());
    return (await importAnew())();
  }

  test('ends a wait if it is real, also where waitAsync never fires', async () => {
    const waitAsync = vi.spyOn(Atomics, 'waitAsync').mockReturnValue({ async: true, value: new Promise(() => {}) });
    onTestFinished(() => waitAsync.mockRestore());
    const monkeypatchedSetTimeout = (callback: () => void, ms: number) => realSetTimeout(callback, ms);
    const { message } = await rejectionOf((await importWith(monkeypatchedSetTimeout)).next({ timeout: 20 }));
    expect(message).toMatch(/^waited 20 ms(?![^]*timers are faked)/);
  });

  test('does not end a wait early if it is a fake that the test advances', async () => {
    const due: (() => void)[] = [];
    const schedule = (callback: () => void) => due.push(callback);
    const collector = await importWith(schedule);
    const waiting = collector.next({ timeout: 60_000 });
    await realPause(2);
    for (const callback of due.splice(0)) callback();
    await realPause(5);
    collector.target(1);
    expect(await waiting).toBe(1);
    await expect(collector.next({ timeout: 5 })).rejects.toThrow('waited 5 ms');
  });
});
