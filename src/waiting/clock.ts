import type { Undo } from '../sources/receiver.js';
import { hasMembers, isFunction } from '../values/kinds.js';

/** Past this, a timer fires at once. */
export const MAX_DELAY = 2 ** 31 - 1;

interface Timers {
  readonly setTimeout: (callback: () => void, ms: number) => unknown;
  readonly clearTimeout: (timer: unknown) => void;
}

/** What this file needs of its host. The library is compiled with neither Node's types nor the DOM's. */
interface Host extends Timers {
  readonly MessageChannel?: new () => { port1: { onmessage: unknown; close(): void } };
  readonly SharedArrayBuffer?: SharedArrayBufferConstructor;
  readonly Atomics: { waitAsync?: (cell: Int32Array, index: 0, value: 0, ms: number) => { value: unknown } };
}

const host = globalThis as unknown as Host;
const timersAtImport = unwrap({ setTimeout: host.setTimeout, clearTimeout: host.clearTimeout });

/** Calls back after `ms` of real time, whatever has been done to the global timers, and when. */
export function startTimer(ms: number, callback: () => void): Undo {
  const { setTimeout, clearTimeout } = timersAtImport;
  const cancel = isFake(setTimeout) ? startWithAtomics(ms, callback) : undefined;
  if (cancel) return cancel;
  const timer = setTimeout(callback, ms);
  return () => {
    clearTimeout(timer);
  };
}

export function areTimersFaked(): boolean {
  return isFake(host.setTimeout);
}

/** The fake timers of Sinon, Vitest and Jest are one library, which keeps the real ones on its clock. */
function unwrap(timers: Timers): Timers {
  const clock: unknown = Reflect.get(timers.setTimeout, 'clock');
  if (!hasMembers(clock) || !isFunction(clock._setTimeout)) return timers;
  const clearTimeout = isFunction(clock._clearTimeout) ? clock._clearTimeout : timers.clearTimeout;
  return unwrap({ setTimeout: clock._setTimeout, clearTimeout });
}

/** A fake has a clock, or is a spy, or has another name, as node:test's does. jsdom's real timer has none. */
function isFake(setTimeout: Timers['setTimeout']): boolean {
  const isMarked = ['clock', 'mock', 'isSinonProxy'].some((mark) => Reflect.get(setTimeout, mark));
  return isMarked || !['setTimeout', ''].includes(setTimeout.name);
}

/** For fakes that leave no way to the real timer. The engine times `waitAsync` itself, out of their reach. */
function startWithAtomics(ms: number, callback: () => void): Undo | undefined {
  if (!host.Atomics.waitAsync || !host.SharedArrayBuffer) return undefined;
  const cell = new Int32Array(new host.SharedArrayBuffer(4));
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
  void Promise.resolve(host.Atomics.waitAsync(cell, 0, 0, Math.max(ms, 1)).value).then(() => {
    if (!isRunning) return;
    stop();
    callback();
  });
  return stop;
}
