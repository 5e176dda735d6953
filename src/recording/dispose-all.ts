// The collectors that still hold something, which `disposeAll` disposes.
import type { TestOutcome } from '../runners/outcomes.js';
import { failFromHook, outcomeInHook } from '../runners/runners.js';
import { cleanUpAll } from '../sources/source.js';
import { sharedByBuilds } from '../values/reflection.js';

const REGISTRY = Symbol.for('event-combiner.registry');

type Dispose = (outcome: TestOutcome) => void;

interface Registry {
  made: number;
  /** How to dispose each collector that holds something. The key is the order in which the collectors were made. */
  readonly holders: Map<number, Dispose>;
}

function registry(): Registry {
  return sharedByBuilds(REGISTRY, () => ({ made: 0, holders: new Map() }));
}

/** Returns a function with which a new collector says whether it holds anything. The registry keeps it only then. */
export function enlist(dispose: Dispose): (isHolding: boolean) => void {
  const shared = registry();
  const order = shared.made++;
  let wasHolding = false;
  return (isHolding) => {
    if (isHolding === wasHolding) return;
    wasHolding = isHolding;
    if (isHolding) shared.holders.set(order, dispose);
    else shared.holders.delete(order);
  };
}

/**
 * Disposes every collector that still has a spy, a subscription, a pending wait or an unreported failure.
 * It then fails the test if a collector failed, or if the test passed although a wait was never awaited.
 * Pass it to the hook directly, so that it can see how the test ended. Do not use it with concurrent tests.
 *
 * @example
 * afterEach(disposeAll);
 */
export function disposeAll(): void;
export function disposeAll(this: unknown): void {
  // Vitest and Playwright refuse a hook with a parameter that is not destructured, and Mocha would pass it `done`.
  // eslint-disable-next-line prefer-rest-params
  const context: unknown = arguments[0];
  const outcome = outcomeInHook(this, context);
  const oldestFirst = [...registry().holders].sort(([one], [other]) => one - other);
  try {
    cleanUpAll(oldestFirst.map(([, dispose]) => dispose.bind(undefined, outcome)));
  } catch (failure) {
    failFromHook(this, context, failure);
  }
}
