import type { Cleanup } from '../sources/source.js';
import { hasMembers, isFunction } from '../values/kinds.js';

/** Past this, a timer fires at once. */
export const MAX_DELAY = 2 ** 31 - 1;

/** Less than any real interval, and more than a rounding error. */
const STOOD_STILL = 1e-4;

interface Timers {
  readonly setTimeout: (callback: () => void, ms: number) => unknown;
  readonly clearTimeout: (timer: unknown) => void;
}

/** What this file needs of its host. The library is compiled with neither Node's types nor the DOM's. */
interface Host extends Timers {
  readonly process?: { uptime?: () => number };
  readonly performance?: { now(): number };
  readonly MessageChannel?: new () => { port1: { onmessage: unknown; close(): void } };
  readonly SharedArrayBuffer?: SharedArrayBufferConstructor;
  readonly Atomics: { waitAsync?: (cell: Int32Array, index: 0, value: 0, ms: number) => { value: unknown } };
}

const host = globalThis as unknown as Host;
const timersAtImport = unwrap({ setTimeout: host.setTimeout, clearTimeout: host.clearTimeout });

/** Milliseconds since some fixed moment. No fake-timer library replaces `process.uptime`. */
export const realNow = clockAtImport();

/** Calls back after `ms` of real time, and never sooner, whatever has been done to the global timers, and when. */
export function startTimer(ms: number, callback: () => void): Cleanup {
  if (!canKeepRealTime()) return startTimeout(ms, callback);
  const start = isFake(timersAtImport.setTimeout) ? startWithAtomics : startTimeout;
  const deadline = realNow() + ms;
  let stop: Cleanup;
  // Node counts from the start of the current task, so after busy work a timer fires early.
  const waitOut = (left: number): void => {
    stop = start(Math.ceil(left), () => {
      const stillLeft = deadline - realNow();
      // A clock that has not moved is a fake.
      if (stillLeft > 0 && stillLeft < left - STOOD_STILL) waitOut(stillLeft);
      else callback();
    });
  };
  waitOut(ms);
  return () => {
    stop();
  };
}

export function areTimersFaked(): boolean {
  return isFake(host.setTimeout);
}

function clockAtImport(): () => number {
  const { process, performance = Date } = host;
  const uptime = process?.uptime?.bind(process);
  return uptime ? () => uptime() * 1000 : performance.now.bind(performance);
}

function canKeepRealTime(): boolean {
  return !isFake(timersAtImport.setTimeout) || Boolean(host.Atomics.waitAsync && host.SharedArrayBuffer);
}

function startTimeout(ms: number, callback: () => void): Cleanup {
  const { setTimeout, clearTimeout } = timersAtImport;
  const timer = setTimeout(callback, ms);
  return () => {
    clearTimeout(timer);
  };
}

/** The fake timers of Sinon, Vitest and Jest are one library, which keeps the real ones on its clock. */
function unwrap(timers: Timers): Timers {
  const clock: unknown = Reflect.get(timers.setTimeout, 'clock');
  if (!hasMembers(clock) || !isFunction(clock._setTimeout)) return timers;
  const clearTimeout = isFunction(clock._clearTimeout) ? clock._clearTimeout : timers.clearTimeout;
  return unwrap({ setTimeout: clock._setTimeout, clearTimeout });
}

/** A fake has a clock, or is a spy, or has another name, as node:test's does. jsdom's real timer has none, and happy-dom's is bound. */
function isFake(setTimeout: Timers['setTimeout']): boolean {
  const isMarked = ['clock', 'mock', 'isSinonProxy'].some((mark) => Reflect.get(setTimeout, mark));
  return isMarked || !/^(?:bound )*(?:setTimeout)?$/.test(setTimeout.name);
}

/** For fakes that leave no way to the real timer. The engine times `waitAsync` itself, out of their reach. */
function startWithAtomics(ms: number, callback: () => void): Cleanup {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  // The wait does not keep Node's event loop alive, and a listening port does.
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
