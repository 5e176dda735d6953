import { collect, UnexpectedEventError } from 'event-combiner';
import { expect } from 'vitest';
import { thrownBy, untyped } from './fixtures.js';
import type { Anything } from './paths.js';

export const strict = (chains: unknown, options: object = {}): Anything =>
  untyped(collect)(chains, { strict: true, ...options });

/** Checks that an action throws at a mock, and that the collector fails with the same error. It returns the message. */
export function refusalOf(calls: Anything, act: (target: Anything) => unknown) {
  const error = thrownBy(() => act(calls.target));
  expect(error).toBeInstanceOf(UnexpectedEventError);
  expect(thrownBy(() => calls.events)).toBe(error);
  return error.message;
}

/** Acts as a service that catches every error does. */
export function swallowing(act: () => unknown) {
  try {
    act();
  } catch {
    // The collector must fail all the same.
  }
}
