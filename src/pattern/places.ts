// Where a comparison is in a pattern and its value, and what it has learnt about the pairs that it met there.
import { isObject, type Members } from '../values/kinds.js';
import { printValue } from '../values/printing.js';
import { matcherFinder } from './search.js';

/** A part of a pattern, and the part of the value that it is compared with. */
export interface Place {
  readonly expected: unknown;
  readonly actual: unknown;
  readonly parent: Place | undefined;
  readonly step: Step;
  /** Its position among its parent's parts. */
  readonly order: number;
  /** How many getters lie on the way to it, and how many of those made a new instance. */
  readonly getters: number;
  readonly freshInstances: number;
}

/** The way from a parent: a key, the position of an argument, or words such as `get('key')`. Nothing, for all of it. */
export type Step = PropertyKey | (() => string) | undefined;

export interface Difference {
  /** None, for two values that differ. `inside` leaves it to the differences under it, if there are any, to say why. */
  readonly kind?: 'missing' | 'extra' | 'length' | 'inside' | 'endless';
  readonly place: Place;
  /** Whether a matcher gave this verdict. */
  readonly isRefusal?: boolean;
  /** The object whose state cannot be read. */
  readonly unreadable?: Members;
}

/** The step to a member of a Set. */
export const MEMBER = (): string => '<member>';

/** The step to the value of a Map's entry. */
export function entryStep(key: unknown): Step {
  return () => `get(${printValue(key)})`;
}

export function placeIn(
  parent: Place | undefined,
  step: Step,
  order: number,
  expected: unknown,
  actual: unknown,
  getters = 0,
  freshInstances = 0,
): Place {
  return {
    expected,
    actual,
    parent,
    step,
    order,
    getters: getters + (parent?.getters ?? 0),
    freshInstances: freshInstances + (parent?.freshInstances ?? 0),
  };
}

/** The places from an argument down to this one. */
export function pathTo(place: Place): Place[] {
  const path: Place[] = [];
  for (let part: Place | undefined = place; part; part = part.parent) path.push(part);
  return path.reverse();
}

/** In the order in which their places are written in the pattern, a whole before its parts. */
export function inPatternOrder<Item extends { readonly place: Place }>(items: readonly Item[]): Item[] {
  if (items.length < 2) return [...items];
  const compare = (one: Place[], other: Place[]): number => {
    const fork = partingOf(one, other);
    const [ours = -1, theirs = -1] = [one[fork]?.order, other[fork]?.order];
    return ours === theirs ? 0 : ours - theirs;
  };
  const paths = items.map((item) => ({ item, path: pathTo(item.place) }));
  return paths.sort((one, other) => compare(one.path, other.path)).map(({ item }) => item);
}

/** The index at which two texts or lists first differ, or the length of the shorter. */
export function partingOf(one: ArrayLike<unknown>, other: ArrayLike<unknown>): number {
  const length = Math.min(one.length, other.length);
  let index = 0;
  while (index < length && Object.is(one[index], other[index])) index++;
  return index;
}

/** What the walks of one comparison share. With it, each pair of objects is opened once. */
export class Memory {
  readonly holdsCaptors: boolean;
  hasMetMatcher = false;
  deepGetters = 0;
  /** The pairs that are equal unless the walk that opened them fails. A cycle ends at one of them. */
  #assumed: Pairs | undefined;
  #unequal: Pairs | undefined;
  /** The assumptions of trials, oldest first. */
  #trail: Place[] | undefined;
  #holdsMatcher: ((value: unknown) => boolean) | undefined;

  constructor(holdsCaptors: boolean) {
    this.holdsCaptors = holdsCaptors;
  }

  holdsMatcher(value: unknown): boolean {
    return (this.#holdsMatcher ??= matcherFinder())(value);
  }

  assume(place: Place): void {
    (this.#assumed ??= new Pairs()).add(place);
    this.#trail?.push(place);
  }

  isAssumed(place: Place): boolean {
    return this.#assumed?.has(place) ?? false;
  }

  isUnequal(place: Place): boolean {
    return this.#unequal?.has(place) ?? false;
  }

  beginTrial(): number {
    return (this.#trail ??= []).length;
  }

  /** Drops what a trial assumed. Whatever holds its difference is unequal for good, since assuming only ever helps. */
  undoTrial(start: number, difference: Difference | undefined): void {
    for (const place of this.#trail?.splice(start) ?? []) this.#assumed?.delete(place);
    for (let place = difference?.place; place; place = place.parent) {
      if (isObject(place.actual) && !this.isUnequal(place)) (this.#unequal ??= new Pairs()).add(place);
    }
  }
}

/** Most parts of a pattern meet one value, which then needs no Set. */
class Pairs {
  readonly #first = new Map<unknown, unknown>();
  #others: Map<unknown, Set<unknown>> | undefined;

  has({ expected, actual }: Place): boolean {
    return this.#first.get(expected) === actual || (this.#others?.get(expected)?.has(actual) ?? false);
  }

  add({ expected, actual }: Place): void {
    if (!this.#first.has(expected)) this.#first.set(expected, actual);
    else (this.#others ??= new Map()).set(expected, (this.#others.get(expected) ?? new Set()).add(actual));
  }

  delete({ expected, actual }: Place): void {
    if (this.#first.get(expected) === actual) this.#first.delete(expected);
    else this.#others?.get(expected)?.delete(actual);
  }
}
