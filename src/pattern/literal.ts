import { DeclarationError } from '../errors/errors.js';
import { accepts } from '../values/equality.js';
import { isAsymmetric, isMap, isObject, isSet, keysOf, tagOf, type Members } from '../values/kinds.js';
import { printValue } from '../values/print.js';
import { isCaptor, type Captor } from './captor.js';
import { Containing, isContaining } from './containing.js';
import { TestMatcher } from './matcher.js';

/** Called for each use of a captor. It returns what is to be done with the value found in that place. */
export type UseCaptor = (captor: Captor) => (value: unknown) => void;

/**
 * Readies one argument of a declaration for the equality library. Each captor in it becomes a probe,
 * so that a comparison which fails later has filled nothing. The user's objects are not changed:
 * those that hold a matcher are copied, and the others are compared as they are.
 */
export function prepareLiteral(literal: unknown, use: UseCaptor): unknown {
  const visited = new Map<object, { copy: object; captors: Captor[] }>();
  const used: Captor[] = [];

  function prepare(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (isCaptor(value)) return probe(value);
    if (isContaining(value)) return new Containing(prepare(value.shape) as Members);
    if (isAsymmetric(value)) {
      refuseCaptorsIn(value, `${printValue(value)}, which decides for itself what to compare`);
      return new TestMatcher(
        'test',
        (actual) => accepts(value, actual),
        () => printValue(value),
      );
    }
    return find(value, isAsymmetric) ? copyOf(value) : value;
  }

  function probe(captor: Captor): TestMatcher {
    const keep = use(captor);
    used.push(captor);
    const test = (actual: unknown): boolean => {
      keep(actual);
      return true;
    };
    return new TestMatcher('test', test, () => captor.toString());
  }

  function copyOf(original: Members): object {
    const earlier = visited.get(original);
    if (earlier) {
      // An object written in two places uses its captors twice. On a cycle, this list is still empty.
      earlier.captors.forEach(use);
      return earlier.copy;
    }
    const entry = { copy: emptyLike(original), captors: [] as Captor[] };
    visited.set(original, entry);
    const usedBefore = used.length;
    copyChildren(original, entry.copy, prepare);
    entry.captors = used.slice(usedBefore);
    return entry.copy;
  }

  refuseBunMatchersIn(literal);
  return prepare(literal);
}

function emptyLike(original: object): object {
  let empty: object = {};
  if (Array.isArray(original)) empty = new Array(original.length);
  else if (isMap(original)) empty = new Map();
  else if (isSet(original)) empty = new Set();
  return Object.setPrototypeOf(empty, Reflect.getPrototypeOf(original)) as object;
}

function copyChildren(original: Members, copy: object, prepare: (child: unknown) => unknown): void {
  if (isMap(original)) {
    for (const [key, child] of original) {
      refuseCaptorsIn(key, "a Map's key, which could match any entry");
      Map.prototype.set.call(copy, prepare(key), prepare(child));
    }
  } else if (isSet(original)) {
    refuseCaptorsIn(original, 'a Set, whose members have no position');
    for (const child of original) Set.prototype.add.call(copy, prepare(child));
  } else {
    for (const key of keysOf(original)) {
      Object.defineProperty(copy, key, { value: prepare(original[key]), enumerable: true });
    }
  }
}

function refuseCaptorsIn(value: unknown, place: string): void {
  const captor = find(value, isCaptor);
  if (captor) {
    throw new DeclarationError(
      `captor ${captor.toString()} is inside ${place}: put it in an object, an array or containing(), or capture the whole value`,
    );
  }
}

/** They have no `asymmetricMatch`, so they would pass for literals and never match. */
function refuseBunMatchersIn(literal: unknown): void {
  const matcher = find(literal, (value): value is object => /^Expect[A-Z]/.test(tagOf(value)));
  if (matcher) {
    throw new DeclarationError(
      `${tagOf(matcher)} is a matcher of Bun's, which only Bun can run: use matching() or containing()`,
    );
  }
}

/** Searches everything that a comparison could reach from `root`. */
function find<Found>(root: unknown, isWanted: (value: unknown) => value is Found): Found | undefined {
  const reached = new Set([root]);
  for (const value of reached) {
    if (isWanted(value)) return value;
    if (isObject(value)) for (const child of childrenOf(value)) if (isObject(child)) reached.add(child);
  }
  return undefined;
}

function childrenOf(value: Members): Iterable<unknown> {
  if (isMap(value)) return [...value.keys(), ...value.values()];
  if (isSet(value)) return value;
  const isComparedByKey = Array.isArray(value) || (tagOf(value) === 'Object' && !(Symbol.iterator in value));
  return isComparedByKey ? keysOf(value).map((key): unknown => Object.getOwnPropertyDescriptor(value, key)?.value) : [];
}
