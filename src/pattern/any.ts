import { TestMatcher } from './matcher.js';

const ANY = new TestMatcher(
  'any',
  () => true,
  () => 'any()',
);

/**
 * Matches any argument, `undefined` and `null` too, and keeps nothing.
 *
 * @example
 * combine<Listener>().capture(1).call((l, c) => l.moved(any(), c[0], any())).into(first);
 */
export function any(): never {
  // `never` is the one type that every parameter accepts.
  return ANY as never;
}
