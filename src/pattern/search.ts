// Looking through a pattern for its matchers and captors. It runs no getter, and no depth overflows it.
import { badDeclaration } from '../errors.js';
import { isBunMatcher, matcherOf } from '../values/foreign-matchers.js';
import { kindOf, statedKeysOf } from '../values/hidden-state.js';
import { getterOf, isError, isObject, isSet, keysOf, tagOf, type Members } from '../values/kinds.js';
import { printValue } from '../values/printing.js';
import { isCaptor, isContaining, type CaptorMatcher } from './matcher.js';

/** An object with no more properties than this, and no object among them, costs less to look at again than to remember. */
export const SMALL = 16;

/** How the search first came to a part of a pattern. */
interface Found {
  readonly value: Members;
  readonly holder: Found | undefined;
  /** Whether it is a member of a Set or a key of a Map, and so has no position. */
  readonly isMember: boolean;
  /** Other parts that hold it too. */
  others?: Found[];
}

/** The wanted objects that can be reached from `root`, and in what matchers hold. */
function partsOf(
  root: Members,
  isWanted: (value: Members) => boolean,
  skipped?: Set<object>,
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
    // Where only the answer matters, the first will do.
    if (isOne && skipped) break;
    const height = stack.length;
    const size = pushChildren(part, stack, skipped);
    if (isOne || stack.length > height || size > SMALL) reached.set(part.value, part);
  }
  return { wanted: wanted.reverse(), all: reached.keys() };
}

/** Gives the number of all its children, objects or not. */
function pushChildren(holder: Found, stack: Found[], skipped: Set<object> | undefined): number {
  const { value } = holder;
  const { family } = kindOf(value);
  const push = (child: unknown, isMember = false): void => {
    if (isObject(child) && !skipped?.has(child)) stack.push({ value: child, holder, isMember });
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

/** Says whether a part of a pattern holds a matcher, and never searches again what it has found to hold none. */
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

/** The captors in a pattern, one for each use. It refuses those that could not be filled, and matchers that cannot run. */
export function captorsIn(pattern: unknown): CaptorMatcher[] {
  if (!isObject(pattern)) return [];
  if (isCaptor(pattern)) return [pattern];
  return partsOf(pattern, (part) => isCaptor(part) || isBunMatcher(part)).wanted.flatMap((found) => {
    const { value } = found;
    if (!isCaptor(value)) {
      throw badDeclaration(
        `${tagOf(value)} is a matcher of Bun's, which only Bun can run: use matching() or containing()`,
      );
    }
    const path: Found[] = [];
    for (let part: Found | undefined = found; part; part = part.holder) path.unshift(part);
    const fault = path.map(faultOf).find(Boolean);
    if (fault) {
      throw badDeclaration(
        `captor ${value.toString()} ${fault}: put it in an object, an array or containing(), or capture the whole value`,
      );
    }
    // A part that is held twice is used twice, unless the second time closes a cycle.
    const isTwice = path.some((part) => part.others?.some((other) => !isWithin(other, part)));
    return isTwice ? [value, value] : [value];
  });
}

function faultOf({ holder, isMember }: Found): string | undefined {
  if (!holder) return undefined;
  const { value } = holder;
  if (isMember) {
    return `is inside ${isSet(value) ? 'a Set, whose members have no position' : "a Map's key, which could match any entry"}`;
  }
  if (isError(value)) return 'is never used, since it is inside an error';
  const isForeign = matcherOf(value) !== undefined && !isContaining(value);
  return isForeign ? `is inside ${printValue(value)}, which decides for itself what to compare` : undefined;
}

function isWithin(part: Found | undefined, outer: Found): boolean {
  while (part && part !== outer) part = part.holder;
  return part === outer;
}
