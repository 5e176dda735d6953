// Values that are nested so deeply that a recursive comparison would overflow the stack.
import { expect, test } from 'vitest';
import { range } from './support/fixtures.js';
import { accepts, catches, classFrom, failureFor } from './support/matching.js';

const Link = classFrom('(class { #next; constructor(next) { this.#next = next; } get next() { return this.#next; } })');

test.each<[string, (inner: unknown) => unknown]>([
  ['objects', (next) => ({ next })],
  ['arrays', (inner) => [inner]],
  ['Sets', (inner) => new Set([inner])],
  ['errors', (cause) => Object.assign(Object.create(Error.prototype), { cause })],
  ['#private fields', (next) => new Link(next)],
])('%s nested 100,000 deep get a verdict', (_, wrap) => {
  const nest = (leaf: unknown) => range(100_000).reduce(wrap, leaf);
  expect(accepts(nest(1), nest(1))).toBe(true);
  expect(failureFor(nest(1), nest(2)).length).toBeLessThan(3000);
});

test('a captor and a matcher work at that depth too', () => {
  const nest = (leaf: unknown) => range(100_000).reduce((next) => ({ next }), leaf);
  expect(catches(1, (c) => nest([c[0], expect.any(Number)]), nest([1, 2]), nest([3, 'no']))).toEqual([[1]]);
});

test.each<[string, () => unknown]>([
  [
    'in two directions',
    function tree(): unknown {
      return {
        get left() {
          return tree();
        },
        get right() {
          return tree();
        },
      };
    },
  ],
  [
    'and keep them',
    () => new (classFrom('(class Lazy { #next; get next() { return (this.#next ??= new Lazy()); } })'))(),
  ],
])('getters that make objects without end, %s, give no match, and say why', (_, make) => {
  expect(failureFor(make(), make())).toContain('its getters give new objects without end');
});
