import { matches } from '../equality/compare.js';
import { badInput, mustBe, requireFunction } from '../errors.js';
import { printFunction, printValue } from '../printing/print.js';
import { syncAnswer } from '../stacks.js';
import type { IfGeneric, Top } from '../types/basics.js';
import type { ContainingResult, KnownKeys, MatchingResult, ShapeAt, SubjectAt, Tested } from '../types/patterns.js';
import { matcherOf, ROLE, type MatcherRole } from '../values/matchers.js';
import { isObject, tagOf, type Members } from '../values/reflection.js';
import { Matcher, TestMatcher } from './matcher.js';

const ANY = new TestMatcher(
  'any',
  () => true,
  () => 'any()',
);

/**
 * Matches any argument, including `undefined` and `null`. Use it for an argument that you do not want to keep or check.
 *
 * @example
 * combine<Listener>().capture(1).call((l, c) => l.moved(any(), c[0], any())).into(first);
 */
export function any(): never;
/**
 * The same matcher, with a type. Use it where the argument's type chooses an overload or shapes the result, and you have
 * stated the types. The type is not checked at run time.
 *
 * @example
 * strictMock<Users>().expect((l) => l.find(any<number>()));
 */
export function any<Type>(): Top extends Type ? never : Type & Tested;
export function any(): never {
  // `never` is the one type that every parameter accepts.
  return ANY as never;
}

/**
 * Matches an argument for which the predicate returns true. The predicate's parameter gets the type of that argument.
 *
 * @example
 * combine<Listener>().capture(1).call((l, c) => l.moved(c[0], matching((x) => x > 3), any())).into(first);
 */
export function matching<
  Place = never,
  Predicate extends (value: SubjectAt<Place>) => boolean = (value: SubjectAt<Place>) => boolean,
>(predicate: Predicate): MatchingResult<Place, Predicate>;
export function matching(predicate: (value: unknown) => boolean): unknown {
  requireFunction(predicate, 'the predicate of matching()');
  return new TestMatcher(
    'test',
    (actual) => syncAnswer(predicate(actual), 'the predicate of matching()'),
    () => `matching(${printFunction(predicate)})`,
  );
}

class Containing extends Matcher {
  readonly shape: Members;

  constructor(shape: Members) {
    super();
    this.shape = shape;
  }

  get [ROLE](): MatcherRole {
    return 'containing';
  }

  /** Only a test runner calls this method. Inside our own patterns, the walk compares the shape's properties itself. */
  asymmetricMatch(actual: unknown): boolean {
    return matches(this, actual);
  }

  toString(): string {
    return `containing(${printValue(this.shape)})`;
  }
}

/**
 * Matches an object that has the listed properties, whether they are its own or inherited. Its other properties are
 * ignored. Each listed value may be a literal, a matcher or a captor.
 *
 * @example
 * combine<Shop>().capture(1).call((l, c) => l.paid(containing({ buyer: containing({ age: c[0] }) }))).into(first);
 */
export function containing<Place = never, const Shape extends ShapeAt<Place> = ShapeAt<Place>>(
  // The first member only lets the compiler infer `Shape`. The second is checked, also for a misspelt property further in.
  shape: (Shape & ShapeAt<Place> & IfGeneric<Shape, unknown>) | (ShapeAt<Place> & KnownKeys<Shape, Place>),
): ContainingResult<Place, Shape>;
export function containing(shape: unknown): unknown {
  // A Map, a Date or a matcher lists no properties, so it would match every object.
  if (!isObject(shape) || tagOf(shape) !== 'Object' || matcherOf(shape)) {
    throw badInput(mustBe('the argument of containing()', 'an object that lists properties', shape));
  }
  return new Containing(shape);
}
