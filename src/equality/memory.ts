import { isObject } from '../values/reflection.js';
import { matcherFinder } from './parts.js';
import type { Difference, Place } from './places.js';

/** What the walks of one comparison share, so that each pair of objects is opened only once. */
export class Memory {
  readonly defersCaptors: boolean;
  /**
   * Whether the stricter rules of an expectation hold. A property that holds a captor or `any()` must then have a value, and
   * every instance refuses an unrelated class.
   */
  readonly isExact: boolean;
  hasMetMatcher = false;
  /** How much of the budget for deep getters is spent. */
  getterCost = 0;
  /**
   * The pairs that are assumed to be equal unless the walk that opened them fails. A cycle ends at one of these pairs.
   */
  #assumed: Pairs | undefined;
  /** The same for the pairs under an unlisted property, where a looser rule holds for functions. */
  #assumedUnlisted: Pairs | undefined;
  #unequal: Pairs | undefined;
  /** The assumptions that were made during trials, oldest first. A trial compares one member of a Set with another. */
  #trail: Place[] | undefined;
  #containsMatcher: ((value: unknown) => boolean) | undefined;

  constructor(defersCaptors: boolean, isExact: boolean) {
    this.isExact = isExact;
    this.defersCaptors = defersCaptors;
  }

  containsMatcher(value: unknown): boolean {
    return (this.#containsMatcher ??= matcherFinder())(value);
  }

  assume(place: Place): void {
    this.#assumedLike(place).add(place);
    this.#trail?.push(place);
  }

  isAssumed(place: Place): boolean {
    return (place.isUnlisted ? this.#assumedUnlisted : this.#assumed)?.has(place) ?? false;
  }

  isUnequal(place: Place): boolean {
    return !place.isUnlisted && (this.#unequal?.has(place) ?? false);
  }

  #assumedLike({ isUnlisted }: Place): Pairs {
    return isUnlisted ? (this.#assumedUnlisted ??= new Pairs()) : (this.#assumed ??= new Pairs());
  }

  beginTrial(): number {
    return (this.#trail ??= []).length;
  }

  /**
   * Drops what a trial assumed, and caches the failing pair and its ancestors as unequal. That is safe, because an
   * assumption can cause a match but never a mismatch.
   */
  undoTrial(start: number, difference: Difference | undefined): void {
    for (const place of this.#trail?.splice(start) ?? []) this.#assumedLike(place).delete(place);
    for (let place = difference?.place; place; place = place.parent) {
      if (isObject(place.actual) && !this.isUnequal(place)) (this.#unequal ??= new Pairs()).add(place);
    }
  }
}

/** A set of pairs. Most parts of a pattern meet only one value, so the first value needs no Set of its own. */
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
