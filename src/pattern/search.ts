import { isError, isMap, isObject, isSet, keysOf, tagOf, type Members } from '../values/kinds.js';
import { matcherOf } from '../values/matchers.js';
import { statedKeysOf } from '../values/state/object-state.js';
import { isComparedByKey } from './shapes.js';

/** Searches all that a walk could reach from `root`, and what matchers hold. It runs no getter. */
export function find<Found>(root: unknown, isWanted: (value: unknown) => value is Found): Found | undefined {
  const reached = new Set([root]);
  for (const value of reached) {
    if (isWanted(value)) return value;
    if (isObject(value)) for (const child of childrenOf(value)) if (isObject(child)) reached.add(child);
  }
  return undefined;
}

export function holdsMatcher(pattern: unknown): boolean {
  return find(pattern, (value): value is object => matcherOf(value) !== undefined || isBunMatcher(value)) !== undefined;
}

/** They have no method that anyone else can call, so they would pass for literals and never match. */
export function isBunMatcher(value: unknown): boolean {
  return /^Expect[A-Z]/.test(tagOf(value));
}

function childrenOf(value: Members): Iterable<unknown> {
  if (isMap(value)) return [...value.keys(), ...value.values()];
  if (isSet(value)) return value;
  const keys = isError(value) ? statedKeysOf(value) : isComparedByKey(value) ? keysOf(value) : [];
  return keys.map((key): unknown => Object.getOwnPropertyDescriptor(value, key)?.value);
}
