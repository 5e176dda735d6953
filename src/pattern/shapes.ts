import { Comparison } from '../values/equality.js';
import { matcherOf } from '../values/foreign-matchers.js';
import { isBareData, isErrorLike, isHostObject, statedKeysOf } from '../values/hidden-state.js';
import {
  hasMembers,
  isError,
  isImmutable,
  isMap,
  isMock,
  isObject,
  isSet,
  keysOf,
  tagOf,
  type Members,
} from '../values/kinds.js';
import { printValue } from '../values/printing.js';
import { printKey } from './call.js';
import { isContaining } from './matcher.js';

/** A part of a pattern that holds other parts, each in a place that can be named. */
export interface Shape {
  /** Whether a value is of the right kind, and has no state that the parts leave out. */
  readonly fits: (value: unknown) => value is Members;
  readonly parts: readonly Part[];
  /** A key of the value that the shape neither has nor allows. */
  readonly extraKeyIn?: (value: Members) => string | symbol | undefined;
}

interface Part {
  readonly name: string;
  readonly expected: unknown;
  readonly read: (value: Members) => unknown;
  readonly isIn: (value: Members) => boolean;
  /** If not, it is `undefined` where the value lacks it. */
  readonly isRequired: boolean;
}

/** Nothing, for a value that can only be compared whole, or whose members have no place. */
export function shapeOf(pattern: Members): Shape | undefined {
  if (isContaining(pattern)) {
    return { fits: hasMembers, parts: keysOf(pattern.shape).map((key) => property(pattern.shape, key, true)) };
  }
  if (isError(pattern)) {
    return {
      fits: (value): value is Members =>
        isObject(value) && isErrorLike(pattern, value) && new Comparison().agreeInHiddenState(pattern, value),
      parts: statedKeysOf(pattern).map((key) => property(pattern, key, false)),
    };
  }
  if (isMap(pattern)) return [...pattern.keys()].some(hasMembers) ? undefined : mapShape(pattern);
  return isComparedByKey(pattern) ? objectShape(pattern) : undefined;
}

function isComparedByKey(value: Members): boolean {
  if (Array.isArray(value)) return true;
  return tagOf(value) === 'Object' && !isMock(value) && !isHostObject(value) && !isImmutable(value);
}

function objectShape(pattern: Members): Shape {
  const [tag, keys] = [tagOf(pattern), keysOf(pattern)];
  const stated = new Set(keys);
  const isBare = isBareData(pattern);
  return {
    fits: (value): value is Members =>
      value === pattern ||
      (isBare && isObject(value) && isBareData(value)) ||
      (isObject(value) &&
        tagOf(value) === tag &&
        (Array.isArray(pattern) ? value.length === pattern.length : isMock(value) || !isHostObject(value)) &&
        new Comparison().agreeInHiddenState(pattern, value, keys)),
    parts: keys.map((key) => {
      // A literal must be the object's own. A matcher is also shown what is inherited, or that there is nothing.
      const isLiteral = pattern[key] !== undefined && !matcherOf(pattern[key]);
      return isLiteral
        ? { ...property(pattern, key, true), isIn: (value) => Object.hasOwn(value, key) }
        : property(pattern, key, false);
    }),
    extraKeyIn: (value) => keysOf(value).find((key) => !stated.has(key) && value[key] !== undefined),
  };
}

function mapShape(pattern: Members & Map<unknown, unknown>): Shape {
  const asMap = (value: object): Map<unknown, unknown> => value as Map<unknown, unknown>;
  return {
    fits: (value): value is Members =>
      isObject(value) &&
      isMap(value) &&
      value.size === pattern.size &&
      new Comparison().agreeInHiddenState(pattern, value),
    parts: [...pattern].map(([key, expected]) => ({
      name: `get(${printValue(key)})`,
      expected,
      read: (value) => asMap(value).get(key),
      isIn: (value) => asMap(value).has(key),
      isRequired: true,
    })),
  };
}

function property(pattern: Members, key: string | symbol, isRequired: boolean): Part {
  return {
    name: printKey(key),
    expected: pattern[key],
    read: (value) => value[key],
    isIn: (value) => key in value,
    isRequired,
  };
}

/** Searches all that a compiled pattern could reach from `root`, and what matchers hold. It runs no getter. */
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
