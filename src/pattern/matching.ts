import { requireFunction, syncAnswer } from '../errors/bad-input.js';
import { printFunction } from '../values/printing/print.js';
import { TestMatcher } from './matcher.js';
import type { MatchingResult, SubjectAt } from './types/matcher-types.js';

/**
 * Matches an argument that the predicate accepts. The predicate's parameter is typed from the position.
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
