// Matches the arguments of one call against the arguments that were declared for it.
import { compare } from '../equality/compare.js';
import { placeIn, type Difference } from '../equality/places.js';
import { hasRole } from '../values/matchers.js';
import { isObject } from '../values/reflection.js';
import { captorsIn, type Sightings } from './captors.js';
import { isCaptor, isTestMatcher, type CaptorMatcher, type TestMatcher } from './matcher.js';

/** The declared arguments of one call. They are analysed once, so that matching a call is quick. */
export class CallPattern {
  readonly args: readonly unknown[];
  readonly takesAll: boolean;
  /** The captors in these arguments, in the order of their indices. A captor that is used twice is listed twice. */
  readonly captors: readonly CaptorMatcher[];
  /** For each of those captors, the argument that it is in. */
  readonly #positions: readonly number[];
  /** The positions of the arguments that are primitives. `#tests` has the positions of the `matching` predicates. */
  readonly #literals: number[] = [];
  readonly #tests: number[] = [];
  /**
   * Whether no argument needs the general walk. That is true of most declarations, and a call then costs only a few
   * comparisons.
   */
  #isFlat = true;
  /** The number of arguments, if they are all captors in their own order, as in `moved(c[0], c[1])`. Otherwise -1. */
  readonly #plainCount: number;
  readonly #isExact: boolean;

  constructor(args: readonly unknown[], sightings: Sightings, isExact: boolean) {
    this.#isExact = isExact;
    this.args = args;
    this.takesAll = hasRole(args[0], 'rest');
    const captors: CaptorMatcher[] = [];
    const positions: number[] = [];
    let isPlain = true;
    for (let position = 0; position < args.length; position++) {
      const pattern = args[position];
      for (const captor of captorsIn(pattern, sightings)) {
        let slot = captors.length;
        for (; slot > 0 && (captors[slot - 1] as CaptorMatcher).index > captor.index; slot--) isPlain = false;
        insert(captors, slot, captor);
        insert(positions, slot, position);
      }
      if (isCaptor(pattern)) continue;
      isPlain = false;
      if (!isObject(pattern)) this.#literals.push(position);
      else if (isTestMatcher(pattern)) this.#tests.push(position);
      else if (!hasRole(pattern, 'any')) this.#isFlat = false;
    }
    this.captors = captors;
    this.#positions = positions;
    this.#plainCount = isPlain ? args.length : -1;
  }

  /**
   * Returns the value for each of `captors` if the call matches, and otherwise the first difference. It fills no captor.
   * The values are in a new array, unless `mayReuse` allows `args` itself to be returned, which halves the garbage.
   */
  match(args: unknown[], mayReuse: boolean): unknown[] | Difference {
    if (mayReuse && args.length === this.#plainCount) return args;
    return this.takesAll ? [args.slice()] : this.#isFlat ? this.#matchFlat(args) : this.#matchDeep(args);
  }

  /** Whether a call has more arguments than the pattern. Extra arguments that are `undefined` do not count. */
  hasExtra(args: readonly unknown[]): boolean {
    for (let at = this.args.length; at < args.length; at++) if (args[at] !== undefined) return !this.takesAll;
    return false;
  }

  #matchFlat(args: readonly unknown[]): unknown[] | Difference {
    const patterns = this.args;
    const literals = this.#literals;
    const tests = this.#tests;
    for (let index = 0; index < literals.length; index++) {
      const at = literals[index] as number;
      if (!Object.is(patterns[at], args[at])) return differenceAt(at, patterns, args, false);
    }
    for (let index = 0; index < tests.length; index++) {
      const at = tests[index] as number;
      if (!(patterns[at] as TestMatcher).test(args[at])) return differenceAt(at, patterns, args, true);
    }
    return pick(args, this.#positions);
  }

  #matchDeep(args: readonly unknown[]): unknown[] | Difference {
    const { differences, captures = [] } = compare(this.args, args, true, this.#isExact);
    return differences[0] ?? this.captors.map((captor) => captures.find(({ expected }) => expected === captor)?.actual);
  }
}

function insert<Item>(list: Item[], index: number, item: Item): void {
  if (index === list.length) list.push(item);
  else list.splice(index, 0, item);
}

function differenceAt(
  at: number,
  patterns: readonly unknown[],
  args: readonly unknown[],
  isRefusal: boolean,
): Difference {
  return { place: placeIn(undefined, at, at, patterns[at], args[at]), isRefusal };
}

/**
 * These are array literals on purpose. V8 learns that the arrays of one literal live long, and stops copying them in
 * each garbage collection. It cannot learn that about `map`.
 */
function pick(args: readonly unknown[], slots: readonly number[]): unknown[] {
  const at = slots as readonly [number, number, number, number];
  if (slots.length === 1) return [args[at[0]]];
  if (slots.length === 2) return [args[at[0]], args[at[1]]];
  if (slots.length === 3) return [args[at[0]], args[at[1]], args[at[2]]];
  if (slots.length === 4) return [args[at[0]], args[at[1]], args[at[2]], args[at[3]]];
  return slots.map((slot) => args[slot]);
}
