import { badInput, mustBe } from '../errors/bad-input.js';
import { isObject, tagOf, type Members } from '../values/kinds.js';
import { matcherOf } from '../values/matchers.js';
import { printValue } from '../values/printing/print.js';
import { KIND, Matcher, type MatcherKind } from './matcher.js';
import { firstFailing } from './step.js';
import type { ContainingResult, KnownKeys, ShapeAt } from './types/matcher-types.js';
import { Walk } from './walk.js';

class Containing extends Matcher {
  readonly shape: Members;

  constructor(shape: Members) {
    super();
    this.shape = shape;
  }

  get [KIND](): MatcherKind {
    return 'containing';
  }

  /** Only a runner calls this. In a pattern, its properties are steps of the whole walk. */
  asymmetricMatch(actual: unknown): boolean {
    const walk = new Walk([this], {});
    return !firstFailing(walk.steps, walk.start([actual]));
  }

  toString(): string {
    return `containing(${printValue(this.shape)})`;
  }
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
  if (!isObject(shape) || tagOf(shape) !== 'Object' || matcherOf(shape)) {
    throw badInput(mustBe('the argument of containing()', 'an object that lists properties', shape));
  }
  return new Containing(shape);
}
