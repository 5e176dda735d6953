import { arrayBufferEquality, equals, isError, iterableEquality } from '@jest/expect-utils';
import { isAsymmetric, isObject, tagOf, type AsymmetricMatcher } from './kinds.js';

/** What Jest's `equals` needs beside it to tell these pairs apart. `undefined` leaves a pair to `equals`. */
function refinements(expected: unknown, actual: unknown): boolean | undefined {
  if (!isObject(expected) || !isObject(actual)) return undefined;
  // Settled first, since comparing an iterator with itself would use it up.
  if (expected === actual) return true;
  // `equals` asks neither side when both look like matchers, as a mock that answers to every name does.
  if (isAsymmetric(expected) && isAsymmetric(actual)) return accepts(expected, actual);
  // Otherwise `[c[0], c[1]]` would match `[1]`.
  if (Array.isArray(expected) && Array.isArray(actual)) return expected.length === actual.length ? undefined : false;
  // Jest's own rule for errors, which it applies only within one realm.
  if (isError(expected) && isError(actual)) return expected.message === actual.message;
  return tagOf(expected) === tagOf(actual) ? arrayBufferEquality(expected, actual) : undefined;
}

const TESTERS = [refinements, iterableEquality];

/** Vitest's `objectContaining` takes any two Maps for equal unless it is handed the testers. */
export function accepts(matcher: AsymmetricMatcher, actual: unknown): boolean {
  return Boolean(matcher.asymmetricMatch(actual, TESTERS));
}

/** Whether `actual` is what a literal or a matcher asks for, by the rules of `toHaveBeenCalledWith`. */
export function matches(expected: unknown, actual: unknown): boolean {
  if (!isObject(expected)) return Object.is(expected, actual);
  return isAsymmetric(expected) ? accepts(expected, actual) : equals(expected, actual, TESTERS);
}
