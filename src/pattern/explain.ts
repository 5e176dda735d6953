import { Comparison } from '../values/equality.js';
import { matcherOf } from '../values/foreign-matchers.js';
import { isMock, isObject, isTypedArray, outcomeOf, type Members } from '../values/kinds.js';
import { classOf, MAX_ITEMS, MAX_STRING, printValue } from '../values/printing.js';
import { printKey } from './call.js';
import { CompiledPattern, firstFailing, isAbsent, type Check, type Place, type Seen } from './compile.js';
import { holdsMatcher, shapeOf } from './shapes.js';

const MAX_DEPTH = 8;

/** Why a value does not match. */
export interface Explanation {
  /** The number of checks that it passed first. The more, the nearer it came. */
  readonly progress: number;
  /** Words that follow "argument 1": ` is not 'pawn'`, ` has buyer.age 17, not 18` */
  readonly words: () => string;
}

/**
 * Takes the pattern's compiled pattern on into the literals that matching compares whole, since a printed value is abridged and may
 * not show the difference. It runs no predicate: where one said no, `stop` is its check.
 */
export function explainerOf(expected: unknown): (value: unknown, stop: Check | undefined) => Explanation {
  const compiled = new CompiledPattern([expected], { openTo: MAX_DEPTH, placeCaptor: () => undefined });
  const literals = compiled.checks.filter(({ kind }) => kind !== 'matcher');
  const twinOf = (stop: Check | undefined): Check | undefined =>
    stop?.kind === 'matcher'
      ? compiled.checks.find(({ kind, place }) => kind === 'matcher' && pathOf(place) === pathOf(stop.place))
      : undefined;

  return (value, stop) => {
    const seen = compiled.start([value]);
    // A value may have become unreadable since the call. The plain reason still holds then.
    const check = unlessItThrows(() => firstFailing(literals, seen) ?? twinOf(stop));
    return {
      progress: check ? compiled.checks.indexOf(check) : 0,
      words: () => unlessItThrows(() => check && wordsFor(check, seen)) ?? plainly(expected),
    };
  };
}

export function explainMismatch(stop: Check, value: unknown): string {
  const { expected } = rootOf(stop.place);
  return unlessItThrows(() => explainerOf(expected)(value, stop).words()) ?? plainly(expected);
}

function unlessItThrows<Result>(action: () => Result): Result | undefined {
  const { threw, value } = outcomeOf(action);
  return threw ? undefined : (value as Result);
}

export function rootOf(place: Place): Place {
  return place.parent ? rootOf(place.parent) : place;
}

function wordsFor({ kind, place }: Check, seen: Seen): string {
  const { expected, parent } = place;
  const actual = seen[place.slot];
  if (isAbsent(place, seen)) return ` has no ${pathOf(place)}`;
  if (kind === 'extra') {
    const key = shapeOf(expected as Members)?.extraKeyIn?.(actual as Members) ?? '';
    return ` also has ${parent ? `${pathOf(place)}.` : ''}${printKey(key)}`;
  }
  const words = parent
    ? ` has ${placed(printValue(actual), pathOf(place))}, not ${printValue(expected)}`
    : plainly(expected);
  return kind === 'literal' ? words + noteOn(expected, actual) : words;
}

/** `age 17`, but `17 at [1]`, since an index before a value reads as another value. */
function placed(value: string, path: string): string {
  return /\[\d+\]$/.test(path) ? `${value} at ${path}` : `${path} ${value}`;
}

function plainly(expected: unknown): string {
  return ` ${matcherOf(expected) ? 'does not match' : 'is not'} ${printValue(expected)}`;
}

/** `buyer.tags.0`. An index that would stand alone, or after a timeline's `value`, reads better as `[0]`. */
function pathOf({ parent, name = '' }: Place): string {
  const before = parent?.parent ? pathOf(parent) : '';
  if (Array.isArray(parent?.expected) && ['', 'value'].includes(before)) return `${before}[${name}]`;
  return before ? `${before}.${name}` : name;
}

const EXCERPT = 20;

/** What the printed forms of a literal and of a value that is not equal to it do not show, if anything. */
function noteOn(expected: unknown, actual: unknown): string {
  if (typeof expected === 'string' && typeof actual === 'string') return noteOnTail(expected, actual, MAX_STRING);
  if (isTypedArray(expected) && isTypedArray(actual)) return noteOnTail(expected, actual, MAX_ITEMS);
  return noteOnUnreadable(expected, actual);
}

/** Only the first `shown` items of each are printed. */
function noteOnTail(expected: string | Uint8Array, actual: string | Uint8Array, shown: number): string {
  const length = Math.max(expected.length, actual.length);
  let index = 0;
  while (index < length && Object.is(expected[index], actual[index])) index++;
  if (index < shown || index === length) return '';
  const excerptOf = (whole: string | Uint8Array): string => printValue(whole.slice(index, index + EXCERPT));
  return ` (from index ${index} it has ${excerptOf(actual)}, not ${excerptOf(expected)})`;
}

function noteOnUnreadable(expected: unknown, actual: unknown): string {
  const comparison = new Comparison();
  if (!holdsMatcher(expected)) comparison.areEqual(expected, actual);
  else if (isObject(expected) && isObject(actual) && !matcherOf(expected)) {
    comparison.agreeInHiddenState(expected, actual);
  }
  const { unreadable } = comparison;
  if (!unreadable) return '';
  const what = isMock(unreadable as Members) ? 'a mock' : `this ${classOf(unreadable)}`;
  return ` (the state of ${what} cannot be read, so only the very same object matches: use containing() or matching())`;
}
