import type { Cleanup } from '../types/basics.js';
import { DISPOSE, hasMembers, isFunction, type Members } from '../values/reflection.js';

/** What a source can tell its collector, apart from calls. Once the collector has stopped, these have no effect. */
export interface Sink {
  /**
   * Registers the cleanup of a spy or a subscription. It runs when the collector stops, or at once if it has stopped
   * already.
   */
  readonly hold: (cleanup: Cleanup) => void;
  /** The source has ended. */
  readonly end: () => void;
  /** The source has failed. The test gets this error after the events that came before it. */
  readonly failSource: (error: unknown) => void;
  /** The stream was destroyed before its end. */
  readonly cutShort: () => void;
  /** The emitter sent an event that `rejectOn` names. */
  readonly reject: (name: PropertyKey, payload: unknown) => void;
  /** The emitter sent an `'error'` that does not fail the collector. It is shown if a wait fails. */
  readonly noteError: (error: unknown) => void;
  /** Whether the source can end by itself. Until it has ended, the list of its events is incomplete. */
  mayEnd: boolean;
  /**
   * A source that is read at the test's pace registers a function here, which is called when the demand may have
   * changed.
   */
  readonly onDemand: (wake: () => void) => void;
  /**
   * Returns `'wait'` if a wait needs more events, `'room'` if there is only room for more, and otherwise `undefined`.
   */
  demand(): 'wait' | 'room' | undefined;
}

/** Runs all the cleanups in reverse order, even if some throw, and then throws the first exception. */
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

/** Runs the cleanups, and then throws the exception that made them necessary. */
export function cleanUpAfter(exception: unknown, cleanups: readonly Cleanup[]): never {
  try {
    cleanUpAll(cleanups);
  } catch {
    // An exception from a cleanup would hide the original one.
  }
  throw exception;
}

/** Whether a value has one of the methods with which an emitter adds a listener. */
export function canAddListener(value: Members): boolean {
  return [value.on, value.addEventListener, value.addListener].some(isFunction);
}

/**
 * Turns what a subscription returned into an unsubscribe function. The result may be that function, or an object with a
 * method that unsubscribes.
 */
export function unsubscribeOf(result: unknown): Cleanup | undefined {
  // An emitter that returns itself, for chaining, may have a `dispose` that does far more than unsubscribe.
  if (!hasMembers(result) || canAddListener(result)) return undefined;
  if (isFunction(result)) return () => void result();
  // A store's disposal also does more than unsubscribe. A `remove` that takes a parameter belongs to a list of
  // listeners.
  const remove = isFunction(result.remove) && result.remove.length === 0 && result.remove;
  const others = isFunction(result.subscribe) ? [] : [result[DISPOSE], remove];
  const unsubscribe = [result.unsubscribe, result.dispose, ...others].find(isFunction);
  return unsubscribe && (() => void unsubscribe.call(result));
}

/** Lets any number of callbacks share one listener on each source, because Node warns of a leak past ten listeners. */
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
