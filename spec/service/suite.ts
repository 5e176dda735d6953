// What the three ways of testing the service share.
import type { Customer, Item, Order, Orders } from './orders.js';

export const ann: Customer = { id: 7, email: 'ann@example.com', blocked: false };
export const tea: Item = { sku: 'tea', stock: 5, cents: 450 };
export const open: Order = { id: 31, customerId: 7, sku: 'tea', count: 2, cents: 900, status: 'open' };

export interface Runner {
  test(name: string, body: () => Promise<void>): void;
  beforeEach(hook: () => void): void;
  afterEach(hook: () => void): void;
}

/** Defines the tests of one version of the service. */
export type Suite = (Service: typeof Orders, runner: Runner) => void;

/** Runs a suite by itself, and returns the errors of its tests. */
export async function failuresOf(suite: Suite, Service: typeof Orders) {
  const [tests, before, after] = [[], [], []] as [(() => unknown)[], (() => unknown)[], (() => unknown)[]];
  const failures: unknown[] = [];
  try {
    suite(Service, {
      test: (_, body) => tests.push(body),
      beforeEach: (hook) => before.push(hook),
      afterEach: (hook) => after.push(hook),
    });
  } catch (error) {
    // The service's constructor has failed.
    failures.push(error);
    tests.push(() => {});
  }
  for (const step of tests.flatMap((body) => [...before, body, ...after])) {
    try {
      await step();
    } catch (error) {
      failures.push(error);
    }
  }
  return failures;
}
