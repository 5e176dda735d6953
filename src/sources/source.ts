import type { MethodKey } from '../pattern/call.js';
import { hasMembers, isFunction } from '../values/kinds.js';

/** Is told of each call to one method, before the method runs. It never throws, and `args` is its own to keep. */
export type CallListener = (args: unknown[]) => void;

export type CallListeners = ReadonlyMap<MethodKey, CallListener>;

/** What a source can tell its collector, apart from calls. Once the collector has stopped, none of it has an effect. */
export interface Sink {
  /** Takes on a patch or a subscription, to clean it up when no more can come, which may be at once. */
  readonly hold: (cleanup: Cleanup) => void;
  /** No more will come. */
  readonly end: () => void;
  /** No more will come, and the test is to get this error after the events so far. */
  readonly fail: (error: unknown) => void;
  /** An event came that the test has ruled out. */
  readonly reject: (name: PropertyKey, payload: unknown) => void;
  /** For a source that is pulled: what to await before the next pull, if anything. */
  readonly pause: () => Promise<void> | undefined;
}

/** Restores a spied method, or unsubscribes. */
export type Cleanup = () => void;

/** Runs them all, the latest first, and then throws the first exception. */
export function cleanUpAll(cleanups: readonly Cleanup[]): void {
  const exceptions: unknown[] = [];
  for (const cleanup of [...cleanups].reverse()) {
    try {
      cleanup();
    } catch (exception) {
      exceptions.push(exception);
    }
  }
  if (exceptions.length > 0) throw exceptions[0];
}

/** Takes every step or none: if one throws, those before it are undone. */
export function allOrNone<Item>(items: Iterable<Item>, step: (item: Item) => Cleanup): Cleanup {
  const cleanups: Cleanup[] = [];
  try {
    for (const item of items) cleanups.push(step(item));
  } catch (exception) {
    cleanUpAfter(exception, cleanups);
  }
  return () => {
    cleanUpAll(cleanups);
  };
}

/** Cleans up, and throws the exception that made it necessary, whatever the cleaning throws. */
export function cleanUpAfter(exception: unknown, cleanups: readonly Cleanup[]): never {
  try {
    cleanUpAll(cleanups);
  } catch {
    // It would hide the cause.
  }
  throw exception;
}

/** How to unsubscribe, from what a subscription returned: a function, or an object with `unsubscribe` or `dispose`. */
export function unsubscribeOf(result: unknown): Cleanup | undefined {
  // An emitter that returns itself, for chaining, may have a `dispose` that does far more than unsubscribe.
  if (!hasMembers(result) || isFunction(result.on) || isFunction(result.addEventListener)) return undefined;
  if (isFunction(result)) return () => void result();
  const unsubscribe = [result.unsubscribe, result.dispose].find(isFunction);
  return unsubscribe && (() => void unsubscribe.call(result));
}
