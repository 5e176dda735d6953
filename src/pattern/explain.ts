import { matches } from '../values/equality.js';
import { hasMembers, isAsymmetric, isObject, keysOf, tagOf, type Members } from '../values/kinds.js';
import { printValue } from '../values/print.js';
import { printKey } from './call.js';
import { isContaining } from './containing.js';

const MAX_DEPTH = 8;

/**
 * The words that follow "argument 1": ` is not 'pawn'`, or ` has buyer.age 17, not 18`.
 * It names the property because a printed call is abridged, and may not show the difference.
 */
export function explainMismatch(expected: unknown, actual: unknown): string {
  try {
    const difference = findDifference(expected, actual, []);
    if (difference) return difference;
  } catch {
    // The argument has become unreadable since the call. The plain reason below still holds.
  }
  return ` ${isAsymmetric(expected) ? 'does not match' : 'is not'} ${printValue(expected)}`;
}

function findDifference(expected: unknown, actual: unknown, path: readonly string[]): string | undefined {
  if (path.length === MAX_DEPTH || !hasMembers(actual)) return undefined;
  const partial = isContaining(expected);
  const shape = partial ? expected.shape : expected;
  if (!isObject(shape) || (!partial && !isComparedByKey(shape, actual))) return undefined;

  const pathTo = (key: string | symbol): string[] => [...path, printKey(key)];
  for (const key of keysOf(shape)) {
    const isMissing = !(key in actual);
    if (matches(shape[key], actual[key]) && !(partial && isMissing)) continue;
    const name = pathTo(key).join('.');
    if (isMissing) return ` has no ${name}`;
    return (
      findDifference(shape[key], actual[key], pathTo(key)) ??
      ` has ${name} ${printValue(actual[key])}, not ${printValue(shape[key])}`
    );
  }
  const extra = partial ? undefined : keysOf(actual).find((key) => !(key in shape) && actual[key] !== undefined);
  return extra === undefined ? undefined : ` also has ${pathTo(extra).join('.')}`;
}

function isComparedByKey(expected: Members, actual: Members): boolean {
  if (Array.isArray(expected)) return Array.isArray(actual) && actual.length === expected.length;
  return !isAsymmetric(expected) && tagOf(expected) === 'Object' && tagOf(actual) === 'Object';
}
