import { mustBe } from '../errors/bad-input.js';
import { matches } from '../values/equality.js';
import { hasMembers, isAsymmetric, isObject, keysOf, tagOf, type Members } from '../values/kinds.js';
import { printValue } from '../values/print.js';
import { isKind, KIND, Matcher, type MatcherKind } from './matcher.js';
import type { ContainingResult, KnownKeys, ShapeAt } from './matcher-types.js';

export class Containing extends Matcher {
  readonly shape: Members;

  constructor(shape: Members) {
    super();
    this.shape = shape;
  }

  get [KIND](): MatcherKind {
    return 'containing';
  }

  asymmetricMatch(actual: unknown): boolean {
    const { shape } = this;
    return hasMembers(actual) && keysOf(shape).every((key) => key in actual && matches(shape[key], actual[key]));
  }

  toString(): string {
    return `containing(${printValue(this.shape)})`;
  }
}

export function isContaining(value: unknown): value is Containing {
  return isKind(value, 'containing');
}

/**
 * Matches an object that has the listed properties, own or inherited, and ignores its others.
 * Each property is a pattern: a literal, a matcher or a captor.
 *
 * @example
 * combine<Shop>().capture(1).call((l, c) => l.paid(containing({ buyer: containing({ age: c[0] }) }))).into(first);
 */
export function containing<Place = never, const Shape extends ShapeAt<Place> = ShapeAt<Place>>(
  shape: Shape & ShapeAt<Place> & KnownKeys<Shape, Place>,
): ContainingResult<Place, Shape>;
export function containing(shape: unknown): unknown {
  // A Map, a Date or a matcher lists no properties, so it would match every object.
  if (!isObject(shape) || tagOf(shape) !== 'Object' || isAsymmetric(shape)) {
    throw new TypeError(mustBe('the argument of containing()', 'an object that lists properties', shape));
  }
  return new Containing(shape);
}
