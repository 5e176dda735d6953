import type { Members } from '../values/kinds.js';
import { matcherOf } from '../values/matchers.js';
import { outcomeOf } from '../values/outcome.js';
import { printValue } from '../values/printing/print.js';
import { printKey } from './call.js';
import { noteOn } from './notes.js';
import { shapeOf } from './shapes.js';
import { firstFailing, isAbsent, type Place, type Seen, type Step } from './step.js';
import { Walk } from './walk.js';

const MAX_DEPTH = 8;

/** Why a value does not match. */
export interface Explanation {
  /** The number of checks that it passed first. The more, the nearer it came. */
  readonly progress: number;
  /** Words that follow "argument 1": ` is not 'pawn'`, ` has buyer.age 17, not 18` */
  readonly words: () => string;
}

/**
 * Takes the pattern's walk on into the literals that matching compares whole, since a printed value is abridged and may
 * not show the difference. It runs no predicate: where one said no, `stop` is its step.
 */
export function explainerOf(expected: unknown): (value: unknown, stop: Step | undefined) => Explanation {
  const walk = new Walk([expected], { openTo: MAX_DEPTH, placeCaptor: () => undefined });
  const literals = walk.steps.filter(({ kind }) => kind !== 'matcher');
  const twinOf = (stop: Step | undefined): Step | undefined =>
    stop?.kind === 'matcher'
      ? walk.steps.find(({ kind, place }) => kind === 'matcher' && pathOf(place) === pathOf(stop.place))
      : undefined;

  return (value, stop) => {
    const seen = walk.start([value]);
    // A value may have become unreadable since the call. The plain reason still holds then.
    const step = unlessItThrows(() => firstFailing(literals, seen) ?? twinOf(stop));
    return {
      progress: step ? walk.steps.indexOf(step) : 0,
      words: () => unlessItThrows(() => step && wordsFor(step, seen)) ?? plainly(expected),
    };
  };
}

export function explainMismatch(stop: Step, value: unknown): string {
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

function wordsFor({ kind, place }: Step, seen: Seen): string {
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
