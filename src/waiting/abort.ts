import type { Undo } from '../sources/undo.js';
import type { AbortSignalLike } from './wait-options.js';

interface Watch {
  readonly callbacks: Set<() => void>;
  readonly listener: () => void;
}

const watches = new WeakMap<AbortSignalLike, Watch>();

/** All waits on a signal share one listener. Node searches a signal's listeners at each change, and warns past ten. */
export function onAbort(signal: AbortSignalLike, callback: () => void): Undo {
  const { callbacks, listener } = watches.get(signal) ?? startWatching(signal);
  callbacks.add(callback);
  return () => {
    callbacks.delete(callback);
    if (callbacks.size > 0) return;
    watches.delete(signal);
    signal.removeEventListener('abort', listener);
  };
}

function startWatching(signal: AbortSignalLike): Watch {
  const callbacks = new Set<() => void>();
  const listener = (): void => {
    for (const callback of callbacks) callback();
  };
  const watch = { callbacks, listener };
  signal.addEventListener('abort', listener);
  watches.set(signal, watch);
  return watch;
}
