import { undoAll, type Undo } from '../sources/undo.js';

/** Registered, so that the collectors of both builds (ESM and CommonJS) are in one place. */
const REGISTRY = Symbol.for('event-combiner.registry');

interface Registry {
  made: number;
  /** How to dispose each collector that holds something, by the order in which they were made. */
  readonly holders: Map<number, Undo>;
}

function registry(): Registry {
  const host = globalThis as { [REGISTRY]?: Registry };
  const found = host[REGISTRY];
  if (found) return found;
  const value: Registry = { made: 0, holders: new Map() };
  Object.defineProperty(host, REGISTRY, { value, configurable: true });
  return value;
}

/** Gives a new collector the means to say whether it holds anything. Only while it does is it kept alive. */
export function enlist(dispose: Undo): (isHolding: boolean) => void {
  const shared = registry();
  const order = shared.made++;
  return (isHolding) => {
    if (isHolding) shared.holders.set(order, dispose);
    else shared.holders.delete(order);
  };
}

/**
 * Disposes every collector that holds a patch, a subscription, a pending wait, or a failure that nothing has thrown,
 * newest first. It cleans up all of them, and then throws the first such failure. It does not suit concurrent tests.
 *
 * @example
 * afterEach(disposeAll);
 */
export function disposeAll(): void {
  const oldestFirst = [...registry().holders].sort(([one], [other]) => one - other);
  undoAll(oldestFirst.map(([, dispose]) => dispose));
}
