// The members of a Set have no order, so each member of the pattern must be paired with a different member of the
// value.
import { matcherOf } from '../values/matchers.js';
import { isFunction, isObject, memberOf, outcomeOf, type Members } from '../values/reflection.js';
import { classify } from './hidden-state.js';

/** Asks whether a wanted member matches an offered one, by their indices. */
type Question = readonly [wanted: number, offered: number];

/**
 * Pairs as many wanted members as possible with different offered members, and returns the partner of each. It yields
 * each question once, so that the caller can answer it without recursion. It gives up when more than `tolerance`
 * members have no partner.
 */
export function* pairUp(
  wanted: readonly unknown[],
  offered: readonly unknown[],
  tolerance: number,
): Generator<Question, (number | undefined)[], boolean> {
  const partners: (number | undefined)[] = [];
  const owners = new Map<number, number>();
  const free = new Set(offered.keys());
  const answers = new Map<number, boolean>();
  let lookalikes: Map<string, Set<number>> | undefined;

  /**
   * Tries the member in the same position first, and then those that look the same. A shuffled Set then needs few
   * questions.
   */
  function* candidatesFor(index: number): Generator<number> {
    if (free.has(index)) yield index;
    lookalikes ??= groupByLook(offered);
    const alike = lookalikes.get(lookOf(wanted[index])) ?? new Set();
    for (const other of alike) {
      if (free.has(other)) yield other;
      else alike.delete(other);
    }
    yield* free;
    yield* owners.keys();
  }

  for (let index = 0; index < wanted.length; index++) {
    // If every matching member is taken, the owner of one of them may be able to move to another partner. `reachedBy`
    // records which wanted member asked for each offered member, so that the moves can be made afterwards.
    const reachedBy = new Map<number, number>();
    const movers = [index];
    let found: number | undefined;
    for (const mover of movers) {
      for (const other of candidatesFor(mover)) {
        if (reachedBy.has(other)) continue;
        const key = mover * offered.length + other;
        if (!answers.has(key)) answers.set(key, yield [mover, other]);
        if (!answers.get(key)) continue;
        reachedBy.set(other, mover);
        const owner = owners.get(other);
        if (owner === undefined) {
          found = other;
          break;
        }
        movers.push(owner);
      }
      if (found !== undefined) break;
    }
    if (found === undefined && tolerance-- === 0) break;
    if (found !== undefined) free.delete(found);
    while (found !== undefined) {
      const mover = reachedBy.get(found) as number;
      owners.set(found, mover);
      [found, partners[mover]] = [partners[mover], found];
    }
  }
  return partners;
}

/**
 * For a message: pairs the objects that did not match but look the same. If one is left on each side, it pairs those
 * too.
 */
export function pairByLook(
  wanted: unknown[],
  offered: unknown[],
): { pairs: [Members, Members][]; missing: unknown[]; extra: unknown[] } {
  const [groups, left] = [groupByLook(offered), new Set(offered.keys())];
  const pairs: [Members, Members][] = [];
  const pair = (ours: unknown, index: number | undefined): boolean => {
    const theirs = offered[index ?? -1];
    if (index === undefined || !isObject(ours) || matcherOf(ours) || !isObject(theirs)) return false;
    pairs.push([ours, theirs]);
    return left.delete(index);
  };
  const missing = wanted.filter((member) => {
    const alike = groups.get(lookOf(member));
    const [index] = alike ?? [];
    return !(pair(member, index) && alike?.delete(index as number));
  });
  if (missing.length === 1 && left.size === 1 && pair(missing[0], [...left][0])) missing.pop();
  return { pairs, missing, extra: [...left].map((index) => offered[index]) };
}

function groupByLook(values: readonly unknown[]): Map<string, Set<number>> {
  const groups = new Map<string, Set<number>>();
  values.forEach((value, index) => {
    const look = lookOf(value);
    groups.set(look, (groups.get(look) ?? new Set<number>()).add(index));
  });
  return groups;
}

/** A short text made of the plain data near the top of a value. It only orders the search, so it need not be exact. */
function lookOf(value: unknown, depth = 3): string {
  if (!isObject(value)) return isFunction(value) ? '' : String(value).slice(0, 100);
  const { family, tag } = classify(value);
  if (tag === 'Date') return String(outcomeOf(() => Date.prototype.getTime.call(value)).value);
  if (depth === 0 || (family !== 'Object' && family !== 'Array')) return '';
  const keys = Array.isArray(value) ? ['0', '1', '2'] : Object.keys(value).sort().slice(0, 8);
  return keys.map((key) => lookOf(memberOf(value, key).value, depth - 1)).join();
}
