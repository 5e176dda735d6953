// Searches a pattern for some of its parts. The search runs no getter, and no depth overflows the stack.
import { matcherOf } from '../values/matchers.js';
import { getterOf, isObject, keysOf, type Members } from '../values/reflection.js';
import { classify, statedKeysOf } from './hidden-state.js';

/**
 * If an object has at most this many properties and contains no object, it is cheaper to look at it again than to
 * remember it.
 */
export const SMALL = 16;

/** A part of a pattern, and the way by which the search first reached it. */
export interface Found {
  readonly value: Members;
  readonly holder: Found | undefined;
  /** Whether it is a member of a Set or a key of a Map, and so has no position. */
  readonly isMember: boolean;
  /** Other parts that hold it too. */
  others?: Found[];
}

type OnLeaf = (leaf: unknown, holder: Members) => void;

/** Finds the wanted objects that can be reached from `root`, including those inside matchers. */
export function partsOf(
  root: Members,
  isWanted: (value: Members) => boolean,
  skipped?: Set<object>,
  onLeaf?: OnLeaf,
): { wanted: Found[]; all: Iterable<object> } {
  const reached = new Map<object, Found>();
  const wanted: Found[] = [];
  const stack: Found[] = [{ value: root, holder: undefined, isMember: false }];
  for (let part = stack.pop(); part; part = stack.pop()) {
    const known = reached.get(part.value);
    if (known) {
      (known.others ??= []).push(part.holder as Found);
      continue;
    }
    const isOne = isWanted(part.value);
    if (isOne) wanted.push(part);
    // A caller that passes `skipped` only wants to know whether there is any, so the first is enough.
    if (isOne && skipped) break;
    const height = stack.length;
    const size = pushChildren(part, stack, skipped, onLeaf);
    if (isOne || stack.length > height || size > SMALL) reached.set(part.value, part);
  }
  return { wanted: wanted.reverse(), all: reached.keys() };
}

/** Pushes the children that are objects, and returns the number of all the children. */
function pushChildren(holder: Found, stack: Found[], skipped: Set<object> | undefined, onLeaf?: OnLeaf): number {
  const { value } = holder;
  const { family } = classify(value);
  const push = (child: unknown, isMember = false): void => {
    if (!isObject(child)) onLeaf?.(child, value);
    else if (!skipped?.has(child)) stack.push({ value: child, holder, isMember });
  };
  if (family === 'Collection') {
    for (const [key, child] of (value as unknown as Map<unknown, unknown>).entries()) {
      push(key, true);
      if (child !== key) push(child);
    }
    return Infinity;
  }
  const keys =
    family === 'Error' ? statedKeysOf(value) : family === 'Object' || family === 'Array' ? keysOf(value) : [];
  for (const key of keys) if (!getterOf(value, key)) push(value[key]);
  return keys.length;
}

/**
 * Returns a function that says whether a part of a pattern contains a matcher. It never searches the same part twice.
 */
export function matcherFinder(): (value: unknown) => boolean {
  const [free, holding] = [new Set<object>(), new Set<object>()];
  return (value) => {
    if (!isObject(value) || free.has(value)) return false;
    const { wanted, all } = partsOf(value, (part) => holding.has(part) || matcherOf(part) !== undefined, free);
    if (wanted.length === 0) for (const part of all) free.add(part);
    for (let part = wanted[0]; part; part = part.holder) holding.add(part.value);
    return wanted.length > 0;
  };
}

/** The primitives and functions in a pattern that pass a test. A matcher's own members are left out. */
export function leavesOf(root: object, isWanted: (leaf: unknown, holder: Members) => boolean): unknown[] {
  const leaves: unknown[] = [];
  const onLeaf: OnLeaf = (leaf, holder) => {
    if (isWanted(leaf, holder) && !matcherOf(holder)) leaves.push(leaf);
  };
  partsOf(root as Members, () => false, undefined, onLeaf);
  return leaves;
}
