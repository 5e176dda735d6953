import { Comparison } from '../values/equality/equality.js';
import { isObject, type Members } from '../values/kinds.js';
import { matcherOf } from '../values/matchers.js';
import { printValue } from '../values/printing/print.js';
import { classOf } from '../values/printing/print-object.js';
import { isStandIn } from '../values/stand-ins.js';
import { printKey } from './call.js';
import { holdsMatcher } from './search.js';
import { shapeOf } from './shapes.js';
import { firstFailing, isAbsent, type Place, type Seen, type Step } from './step.js';
import { Walk } from './walk.js';

const MAX_DEPTH = 8;

/**
 * Why a walk stopped at this step, in words that follow "argument 1": ` is not 'pawn'`, ` has buyer.age 17, not 18`.
 * It names the property because a printed call is abridged, and may not show the difference. It runs no predicate.
 */
export function explainMismatch(step: Step, value: unknown): string {
  const root = rootOf(step.place);
  try {
    // The same walk again, but on into the literals that matching compares whole.
    const walk = new Walk([root.expected], { openTo: MAX_DEPTH, placeCaptor: () => undefined });
    const seen = walk.start([value]);
    const isMatcher = ({ kind }: Step): boolean => kind === 'matcher';
    const stop =
      firstFailing(
        walk.steps.filter((other) => !isMatcher(other)),
        seen,
      ) ??
      (isMatcher(step)
        ? walk.steps.find((other) => isMatcher(other) && pathOf(other.place) === pathOf(step.place))
        : undefined);
    if (stop) return wordsFor(stop, seen);
  } catch {
    // The argument has become unreadable since the call. The plain reason below still holds.
  }
  return plainly(root.expected);
}

export function rootOf(place: Place): Place {
  return place.parent ? rootOf(place.parent) : place;
}

function wordsFor({ kind, place }: Step, seen: Seen): string {
  const { expected, parent } = place;
  const actual = seen[place.slot];
  if (isAbsent(place, seen)) return ` has no ${pathOf(place)}`;
  if (kind === 'extra') {
    const key = shapeOf(expected as Members)?.extraKeyIn?.(actual as Members) ?? '';
    return ` also has ${parent ? `${pathOf(place)}.` : ''}${printKey(key)}`;
  }
  const words = parent ? ` has ${pathOf(place)} ${printValue(actual)}, not ${printValue(expected)}` : plainly(expected);
  return kind === 'literal' ? words + noteOnUnreadable(expected, actual) : words;
}

function plainly(expected: unknown): string {
  return ` ${matcherOf(expected) ? 'does not match' : 'is not'} ${printValue(expected)}`;
}

function noteOnUnreadable(expected: unknown, actual: unknown): string {
  const comparison = new Comparison();
  if (!holdsMatcher(expected)) comparison.areEqual(expected, actual);
  else if (isObject(expected) && isObject(actual) && !matcherOf(expected)) {
    comparison.agreeInHiddenState(expected, actual);
  }
  const { unreadable } = comparison;
  if (!unreadable) return '';
  const what = isStandIn(unreadable as Members) ? 'a stand-in' : `this ${classOf(unreadable)}`;
  return ` (the state of ${what} cannot be read, so only the very same object matches: use containing() or matching())`;
}

function pathOf({ parent, name = '' }: Place): string {
  return parent?.parent ? `${pathOf(parent)}.${name}` : name;
}
