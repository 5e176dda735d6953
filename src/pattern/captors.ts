// Finds the captors in a pattern, and refuses those that could never be filled.
import { partsOf, type Found } from '../equality/parts.js';
import { badDeclaration } from '../errors.js';
import { printValue } from '../printing/print.js';
import { isBunMatcher, isContaining, matcherOf } from '../values/matchers.js';
import { isError, isFunction, isObject, isPlainObject, isSet, tagOf, type Members } from '../values/reflection.js';
import { isCaptor, type CaptorMatcher } from './matcher.js';

/**
 * The other values that were found while a declaration's arguments were searched for captors. Each later check of the
 * declaration runs only if the kind of value that it needs was found.
 */
export interface Sightings {
  /** The functions at any depth. */
  functions?: unknown[];
  instances?: Set<Members>;
  /** Whether an argument is `undefined`, or has it in an array or an object literal. */
  hasUndefined?: boolean;
}

export function isLiteral(holder: object): boolean {
  return Array.isArray(holder) || isPlainObject(holder);
}

function isInstance(value: Members): boolean {
  return !isLiteral(value) && tagOf(value) === 'Object' && !matcherOf(value);
}

function noteLeaf(sightings: Sightings, leaf: unknown, holder?: Members): void {
  if (isFunction(leaf)) (sightings.functions ??= []).push(leaf);
  else if (leaf === undefined && (!holder || isLiteral(holder))) sightings.hasUndefined = true;
}

/**
 * Lists the captors in a pattern, once for each use. It throws for a captor that could never be filled, and for a
 * matcher that cannot run.
 */
export function captorsIn(pattern: unknown, sightings: Sightings = {}): CaptorMatcher[] {
  if (isCaptor(pattern)) return [pattern];
  if (!isObject(pattern)) {
    noteLeaf(sightings, pattern);
    return [];
  }
  const isWanted = (part: Members): boolean => {
    if (isInstance(part)) (sightings.instances ??= new Set()).add(part);
    return isCaptor(part) || isBunMatcher(part);
  };
  return partsOf(pattern, isWanted, undefined, noteLeaf.bind(undefined, sightings)).wanted.flatMap((found) => {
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
    // If a part appears twice, its captors are used twice, unless the second appearance only closes a cycle.
    const isTwice = path.some((part) =>
      part.others?.some((other) => !isWithin(other, part) && !isPassedInward(part.holder, other)),
    );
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

/** Whether an instance holds a part, and has also given it to an instance inside itself, as DynamoDB's `PutCommand` does. */
function isPassedInward(holder: Found | undefined, other: Found): boolean {
  const [one, two] = [instanceAround(holder), instanceAround(other)];
  return one !== undefined && two !== undefined && one !== two && (isWithin(one, two) || isWithin(two, one));
}

function instanceAround(part: Found | undefined): Found | undefined {
  while (part && !isInstance(part.value)) part = part.holder;
  return part;
}

function isWithin(part: Found | undefined, outer: Found): boolean {
  while (part && part !== outer) part = part.holder;
  return part === outer;
}
