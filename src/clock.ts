import { hasMembers, isFunction, outcomeOf, sourceOf, type Members } from './values/reflection.js';

/** The longest delay that `setTimeout` accepts. A timer with a longer delay fires at once. */
export const MAX_DELAY = 2 ** 31 - 1;

/** A clock that has moved by fewer milliseconds than this has not moved at all, apart from rounding. */
const STOOD_STILL = 1e-4;

type SetTimer = (callback: () => void, ms?: number) => unknown;

type Cancel = () => void;

interface Port {
  onmessage: unknown;
  postMessage(message: unknown): void;
  close(): void;
}

/** What this file needs of its host. The library is compiled with neither Node's types nor the DOM's. */
interface Host extends Members {
  readonly setTimeout: SetTimer;
  readonly process?: { uptime?: () => number };
  readonly performance?: { now(): number };
  readonly MessageChannel?: new () => { port1: Port; port2: Port };
  readonly SharedArrayBuffer?: SharedArrayBufferConstructor;
  readonly Atomics: { waitAsync?: (cell: Int32Array, index: 0, value: 0, ms: number) => { value: unknown } };
  readonly Zone?: { current?: { get?(key: string): unknown } };
}

const host = globalThis as unknown as Host;
const setTimeout = unwrapped('setTimeout') as SetTimer;
const clearTimeout = unwrapped('clearTimeout') as (timer: unknown) => void;
const setImmediate = unwrapped('setImmediate') as SetTimer | undefined;
const queueMicrotask = unwrapped('queueMicrotask') as (callback: () => void) => void;

/** Throws from a microtask, which no fake timer holds back. Nothing can catch the error. */
export function throwUncaught(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}

/** Awaiting a value that is not a promise takes one tick of the engine's own, which no fake or zone holds back. */
export const engineTick: unknown = undefined;

/** Milliseconds since some fixed moment. Of the fake timers that are checked, only Bun's replace `process.uptime`. */
export const realNow = clockAtImport();

/**
 * Calls back after `ms` of real time and never sooner, even if the global timers are faked before or after this call.
 * Any I/O that is ready by then is delivered first. That needs care, because after busy work a timer is due before the
 * event loop has polled for I/O.
 */
export function startTimer(ms: number, callback: () => void): Cancel {
  const deadline = realNow() + ms;
  let cancel: Cancel;
  // Node counts from the start of the current task, so after busy work a timer fires early.
  const waitOut = (left: number): void => {
    cancel = startRealTimeout(Math.ceil(left), () => {
      const stillLeft = deadline - realNow();
      // Wait again only if real time is passing. If the clock has not moved, or the timer is a fake with no real timer
      // behind it, waiting again would never end.
      if (stillLeft > 0 && stillLeft < left - STOOD_STILL && canKeepRealTime()) waitOut(stillLeft);
      // Let the event loop turn twice, because the first turn may follow a poll that began before the deadline.
      else cancel = afterTurn(() => (cancel = afterTurn(callback)));
    });
  };
  waitOut(ms);
  return () => {
    cancel();
  };
}

/** Calls back once the event loop has turned, even under fake timers. Where the host allows it, there is no delay. */
export function afterTurn(callback: () => void): Cancel {
  let isDue = true;
  let port: Port | undefined;
  const cancel = (): void => {
    isDue = false;
    port?.close();
  };
  const turn = (): void => {
    if (!isDue) return;
    cancel();
    callback();
  };
  if (setImmediate?.name === 'setImmediate' && !isMarkedAsFake(setImmediate)) setImmediate(turn);
  else if (host.MessageChannel) {
    const { port1, port2 } = new host.MessageChannel();
    (port = port1).onmessage = turn;
    port2.postMessage(0);
  } else return startRealTimeout(0, callback);
  return cancel;
}

export function areTimersFaked(): boolean {
  return (
    (isFunction(host.setTimeout) && isLikelyFake(host.setTimeout)) ||
    Boolean(host.Zone?.current?.get?.('FakeAsyncTestZoneSpec'))
  );
}

/** A name such as Cloudflare's `monkeypatchedSetTimeout` is too weak a sign to tell the user that the timers are faked. */
function isLikelyFake(timer: SetTimer): boolean {
  return isFake(timer) && (isSurelyFake(timer) || !timer.name.endsWith('SetTimeout'));
}

function clockAtImport(): () => number {
  const uptime = host.process?.uptime?.bind(host.process);
  if (uptime) return () => uptime() * 1000;
  const { performance = Date } = host;
  return performance.now.bind(performance);
}

function canKeepRealTime(): boolean {
  return !isFake(setTimeout) || Boolean(host.Atomics.waitAsync && host.SharedArrayBuffer);
}

function startRealTimeout(ms: number, callback: () => void): Cancel {
  if (!isFake(setTimeout) || !canKeepRealTime()) return startHostTimer(ms, callback);
  return isSurelyFake(setTimeout) ? startWithAtomics(ms, callback) : startBoth(ms, callback);
}

function startHostTimer(ms: number, callback: () => void): Cancel {
  const timer = setTimeout(callback, ms);
  return () => {
    clearTimeout(timer);
  };
}

/**
 * Starts both the host's timer and `waitAsync`, for a host timer that only its name makes look fake. In Cloudflare's runtime
 * such a timer is real, and `waitAsync` never fires. If the host's timer fires long before its time, a test has advanced a
 * fake clock, and only `waitAsync` counts.
 */
function startBoth(ms: number, callback: () => void): Cancel {
  const start = realNow();
  const cancel = (): void => {
    for (const stop of stops) stop();
  };
  const finish = (): void => {
    cancel();
    callback();
  };
  const stops = [
    startHostTimer(ms, () => {
      const elapsed = realNow() - start;
      if (elapsed < STOOD_STILL || elapsed >= ms / 2) finish();
    }),
  ];
  // A host may have `waitAsync` and refuse it.
  outcomeOf(() => stops.push(startWithAtomics(ms, finish)));
  return cancel;
}

/**
 * Finds the real function behind a patched one. zone.js keeps the original under a global key. The fake timers of
 * Sinon, Vitest and Jest keep the original on their clock object.
 */
function unwrapped(name: string): unknown {
  let timer = host[`__zone_symbol__${name}`] ?? host[name];
  while (hasMembers(timer) && hasMembers(timer.clock) && isFunction(timer.clock[`_${name}`])) {
    timer = timer.clock[`_${name}`];
  }
  return timer;
}

const fakes = new WeakMap<SetTimer, boolean>();

/**
 * A fake `setTimeout` has a telltale property, or has another name as node:test's does, or calls Jasmine's scheduler.
 * Two real timers have unusual names: jsdom's has no name, and happy-dom's is a bound function.
 */
function isFake(timer: SetTimer): boolean {
  let verdict = fakes.get(timer);
  if (verdict === undefined) {
    const isMisnamed = !/^(?:bound )*(?:setTimeout)?$/.test(timer.name);
    fakes.set(timer, (verdict = isMisnamed || isSurelyFake(timer)));
  }
  return verdict;
}

/** node:test's fake is a private method, so its name has a `#`. */
function isSurelyFake(timer: SetTimer): boolean {
  return isMarkedAsFake(timer) || timer.name.includes('#') || sourceOf(timer).includes('.scheduleFunction(');
}

function isMarkedAsFake(timer: SetTimer): boolean {
  return ['clock', 'mock', 'isSinonProxy'].some((mark) => Reflect.get(timer, mark));
}

/**
 * A timer for when the fakes leave no way to the real `setTimeout`. The engine times `waitAsync` itself, so no fake can
 * affect it.
 */
function startWithAtomics(ms: number, callback: () => void): Cancel {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  // `waitAsync` does not keep Node's event loop alive, but a port with a listener does.
  const port = host.MessageChannel && new host.MessageChannel().port1;
  if (port) port.onmessage = () => undefined;

  let isRunning = true;
  const stop = (): void => {
    isRunning = false;
    port?.close();
    Atomics.notify(cell, 0);
  };
  // At least 1 ms, as for `setTimeout`: a wait of 0 would end before any other task has run.
  void Promise.resolve(host.Atomics.waitAsync?.(cell, 0, 0, Math.max(ms, 1)).value).then(() => {
    if (!isRunning) return;
    stop();
    callback();
  });
  return stop;
}
