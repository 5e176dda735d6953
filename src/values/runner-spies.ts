// Reads the calls that a spy of Vitest, Jest, Bun, node:test or Sinon has recorded. For a spy of Jasmine's, it can only
// count the calls. This file uses only the public members of those spies.
import { guarded, hasMembers, isFunction, isObject, type Members } from './reflection.js';

/** The arguments of each call, or nothing if this is no spy. */
export function recordedCalls(spy: unknown): unknown[][] | undefined {
  if (!hasMembers(spy)) return undefined;
  // `mock` is tried first, because a deep mock has a method under every name, including `getCalls`.
  const calls = isObject(spy.mock) ? spy.mock.calls : isFunction(spy.getCalls) && spy.getCalls();
  if (!Array.isArray(calls)) return undefined;
  // Sinon and node:test keep a record for each call, where the others keep the bare arguments.
  return calls.map((call: Members) => (Array.isArray(call) ? call : (call.args ?? call.arguments)) as unknown[]);
}

/** Counts a spy's calls. */
export interface Tally {
  /** Clearing a spy gives it a new list of calls, and so a new identity. The old tally keeps its count. */
  readonly identity: object;
  count(): number;
}

export function tallyOf(spy: unknown): Tally | undefined {
  if (!isFunction(spy)) return undefined;
  return guarded((): Tally | undefined => {
    const { mock, isSinonProxy, args, calls: tracker } = spy as unknown as Members;
    // node:test copies its list each time it is read, and Jasmine does not show its list.
    if (isObject(mock) && isFunction(mock.callCount)) {
      return { identity: mock, count: mock.callCount.bind(mock) as () => number };
    }
    if (isObject(tracker) && isFunction(tracker.count)) {
      return { identity: tracker, count: tracker.count.bind(tracker) as () => number };
    }
    const calls = isObject(mock) ? mock.calls : isSinonProxy === true && args;
    return Array.isArray(calls) ? { identity: calls, count: () => calls.length } : undefined;
  }, undefined);
}

export function isRunnerSpy(value: unknown): boolean {
  return tallyOf(value) !== undefined;
}

/** Only a spy of Jasmine's has a strategy under `and`. */
export function isJasmineSpy(value: unknown): boolean {
  return isRunnerSpy(value) && 'and' in (value as object);
}
