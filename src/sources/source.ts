import type { MethodKey } from '../pattern/call.js';
import { hasMembers, isFunction } from '../values/reflection.js';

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
  /** No more will come, and that is no end: the stream was destroyed. */
  readonly cutShort: () => void;
  /** An event came that the test has ruled out. */
  readonly reject: (name: PropertyKey, payload: unknown) => void;
  /** The emitter sent an `'error'` that is no concern of the collector's, unless a wait fails. */
  readonly noteError: (error: unknown) => void;
  /** Whether the source has an end of its own, before which the list of its events is not whole. */
  mayEnd: boolean;
  /** A source that is read at the test's pace asks to be woken when the demand may have changed. */
  readonly onDemand: (wake: () => void) => void;
  /** Whether a wait needs more events, or there is only room for them, or neither. */
  demand(): 'wait' | 'room' | undefined;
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

/** Where the engine has no `Symbol.dispose`, esbuild and Babel compile `using` to the registered symbol. */
export const DISPOSE = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for('Symbol.dispose');

/** What a subscription returned, as an unsubscribe function: it is one, or has a method that ends it. */
export function unsubscribeOf(result: unknown): Cleanup | undefined {
  // An emitter that returns itself, for chaining, may have a `dispose` that does far more than unsubscribe.
  if (!hasMembers(result) || [result.on, result.addEventListener, result.addListener].some(isFunction))
    return undefined;
  if (isFunction(result)) return () => void result();
  // The same goes for a store, and for a list of listeners, whose `remove` wants to be told which.
  const remove = isFunction(result.remove) && result.remove.length === 0 && result.remove;
  const others = isFunction(result.subscribe) ? [] : [result[DISPOSE], remove];
  const unsubscribe = [result.unsubscribe, result.dispose, ...others].find(isFunction);
  return unsubscribe && (() => void unsubscribe.call(result));
}

/** Has any number of callbacks share one listener on each source. Node warns of a leak past ten. */
export function shareListener<Source extends object>(
  listen: (source: Source, listener: (value?: unknown) => void) => Cleanup,
): (source: Source, callback: (value: unknown) => void) => Cleanup {
  const shares = new WeakMap<Source, { callbacks: Set<(value: unknown) => void>; unsubscribe: Cleanup }>();
  return (source, callback) => {
    let share = shares.get(source);
    if (!share) {
      const all = new Set<(value: unknown) => void>();
      const unsubscribe = listen(source, (value) => {
        for (const each of all) each(value);
      });
      shares.set(source, (share = { callbacks: all, unsubscribe }));
    }
    const { callbacks, unsubscribe } = share;
    const own = (value: unknown): void => {
      callback(value);
    };
    callbacks.add(own);
    return () => {
      if (!callbacks.delete(own) || callbacks.size > 0) return;
      shares.delete(source);
      unsubscribe();
    };
  };
}
