import { arrayBufferEquality, equals, iterableEquality } from '@jest/expect-utils';
import { looksAsymmetric, matcherOf, type AnyMatcher } from './foreign-matchers.js';
import {
  isBareData,
  isErrorLike,
  isEvent,
  isHostObject,
  isIncidental,
  statedKeysOf,
  unlistedKeysOf,
  viewsOf,
  viewsOfHostObject,
  type Views,
} from './hidden-state.js';
import {
  bytesOf,
  INPUT_KEYS,
  isDomNode,
  isError,
  isImmutable,
  isMap,
  isMock,
  isObject,
  isPlainObject,
  isSet,
  keysOf,
  outcomeOf,
  tagOf,
  type AnyFunction,
  type Members,
} from './kinds.js';

/** Kinds that hold one value. The library compares that, and not what a subclass adds. */
const WRAPPERS = ['Date', 'RegExp', 'Number', 'String', 'Boolean'];
/** A getter can make a new instance each time, which has that getter too: `get negated()`. */
const MAX_FRESH_DEPTH = 2;
const MAX_VIEW_DEPTH = 200;

export function areEqual(expected: unknown, actual: unknown): boolean {
  return isObject(expected) ? new Comparison().areEqual(expected, actual) : Object.is(expected, actual);
}

/** Runs a matcher of any library, and has it compare what it holds by our rule where it lets us. */
export function runMatcher(matcher: AnyMatcher, actual: unknown): unknown {
  const eitherWay = (one: unknown, other: unknown): boolean =>
    matcherOf(other) ? areEqual(other, one) : areEqual(one, other);
  const forJasmine = {
    equals: eitherWay,
    contains: (list: Iterable<unknown>, item: unknown) => [...list].some((member) => areEqual(item, member)),
    pp: String,
  };
  return matcher.test(actual, Object.assign([areEqual], forJasmine));
}

/**
 * Jest's `equals`, under one rule of ours: what cannot be shown to be equal is not, unless it is the same object.
 * The library walks through arrays and objects, and at each pair asks `#judge`, which looks where it does not.
 */
export class Comparison {
  /** An object that failed the comparison because its state cannot be read. */
  unreadable: object | undefined;
  readonly #testers = [(expected: unknown, actual: unknown) => this.#judge(expected, actual)];
  readonly #assumptions = new Assumptions();
  #viewDepth = 0;
  #freshDepth = 0;

  areEqual(expected: unknown, actual: unknown): boolean {
    if (Object.is(expected, actual)) return true;
    const matcher = matcherOf(expected);
    if (matcher) return Boolean(runMatcher(matcher, actual));
    if (!isObject(expected) || !isObject(actual)) return false;
    // The library would run an argument that looks like a matcher, so it is not shown one.
    if (looksAsymmetric(expected) || looksAsymmetric(actual)) {
      return this.#cannotRead([expected, actual].find(isMock));
    }
    return equals(expected, actual, this.#testers);
  }

  /** Whether two objects agree in what their enumerable properties do not show. Those under `stated` are left out. */
  agreeInHiddenState(expected: Members, actual: Members, stated: readonly (string | symbol)[] = []): boolean {
    if (isMock(expected) || isMock(actual)) return this.#cannotRead(isMock(expected) ? expected : actual);
    const isOfError = isError(expected);
    // An error literal asks only for what it states.
    const [ours, theirs] = [viewsOf(expected), viewsOf(isOfError ? expected : actual)];
    if (!ours || !theirs) return this.#cannotRead(ours ? actual : expected);
    const unlisted = isOfError ? [] : unlistedKeysOf(expected).filter((key) => key in actual);
    return (
      unlisted.every((key) => this.areEqual(expected[key], actual[key])) &&
      [...new Set([...ours.keys(), ...theirs.keys()])].every((key) => {
        if (stated.includes(key)) return true;
        // A getter that only works on what is in plain view gives the same for a plain object with that data.
        const lookAt = (object: Members, views: Views, other: Members, otherViews: Views) => (): unknown =>
          views.has(key) ? views.get(key)?.(object) : otherViews.get(key)?.(withPrototypeOf(other, object));
        return this.#looksEqual(lookAt(expected, ours, actual, theirs), lookAt(actual, theirs, expected, ours));
      })
    );
  }

  /** `undefined` leaves the pair to the library. */
  #judge(expected: unknown, actual: unknown): boolean | undefined {
    if (!isObject(expected) || expected === actual) return Object.is(expected, actual);
    if (!isObject(actual) || matcherOf(expected)) return this.areEqual(expected, actual);
    // What is left to the library is no longer assumed: the library finds its own cycles.
    return this.#assumptions.during(expected, actual, () => this.#judgeObjects(expected, actual));
  }

  #judgeObjects(expected: Members, actual: Members): boolean | undefined {
    if (isBareData(expected) && isBareData(actual)) return this.#guardProperties(expected, actual);
    if (isError(expected)) {
      return isErrorLike(expected, actual) && this.#agreeAsStated(expected, actual, statedKeysOf(expected));
    }
    const tag = tagOf(expected);
    if (tag !== tagOf(actual) || isError(actual)) return false;
    if (WRAPPERS.includes(tag)) {
      return equals(expected, actual) && this.#agreeAsStated(expected, actual, keysOf(expected));
    }
    if (ArrayBuffer.isView(expected)) return arrayBufferEquality(expected, actual);
    if (tag.endsWith('ArrayBuffer')) return arrayBufferEquality(bytesOf(expected), bytesOf(actual));
    if (isDomNode(expected)) return areEqualNodes(expected, actual);
    if (isImmutable(expected)) return iterableEquality(expected, actual, this.#testers);

    const isCollection = isMap(expected) || isSet(expected);
    if (!isCollection && !Array.isArray(expected) && [expected, actual].some(isHostObject)) {
      return this.#areEqualHostObjects(expected, actual);
    }
    if (Array.isArray(expected) && expected.length !== actual.length) return false;
    if (isCollection && !haveEqualMembers(expected, actual, this.areEqual.bind(this))) return false;
    return this.agreeInHiddenState(expected, actual) && this.#guardProperties(expected, actual);
  }

  #agreeAsStated(expected: Members, actual: Members, keys: readonly (string | symbol)[]): boolean {
    return keys.every((key) => this.areEqual(expected[key], actual[key])) && this.agreeInHiddenState(expected, actual);
  }

  /** Compares the properties itself where the library would take an argument for a matcher, or methods for data. */
  #guardProperties(expected: Members, actual: Members): boolean | undefined {
    const isIterable = Object.hasOwn(expected, Symbol.iterator) && viewsOf(expected)?.has(Symbol.iterator) === true;
    const keys = [...new Set([...keysOf(expected), ...keysOf(actual)])];
    if (!isIterable && !keys.some((key) => looksAsymmetric(actual[key]) || isMockUnder(expected, key))) {
      return undefined;
    }
    return keys.every((key) => (isIterable && key === Symbol.iterator) || this.areEqual(expected[key], actual[key]));
  }

  #areEqualHostObjects(expected: Members, actual: Members): boolean {
    const [ours, theirs] = [expected, actual].map((object) => isHostObject(object) && viewsOfHostObject(object));
    if (!ours || !theirs) return this.#cannotRead(ours === undefined ? expected : actual);
    // An event that has been sent is another than one that went to another target.
    if (isEvent(expected) && expected.target && expected.target !== actual.target) return false;
    const ownKeys = [...Object.keys(expected), ...Object.keys(actual)].filter((key) => !isIncidental(key));
    return (
      ownKeys.every((key) => this.areEqual(expected[key], actual[key])) &&
      [...new Map([...theirs, ...ours]).values()].every((view) =>
        this.#looksEqual(
          () => view(expected),
          () => view(actual),
        ),
      )
    );
  }

  /** Compares what a view gives on each side. An exception is a result too. */
  #looksEqual(lookAtExpected: () => unknown, lookAtActual: () => unknown): boolean {
    const [expected, actual] = [outcomeOf(lookAtExpected), outcomeOf(lookAtActual)];
    if (expected.threw !== actual.threw || this.#viewDepth === MAX_VIEW_DEPTH) return false;
    const { value } = expected;
    const isFresh =
      isObject(value) &&
      tagOf(value) === 'Object' &&
      !isPlainObject(value) &&
      value !== outcomeOf(lookAtExpected).value;
    if (isFresh && this.#freshDepth === MAX_FRESH_DEPTH) return true;
    this.#viewDepth++;
    this.#freshDepth += Number(isFresh);
    const areSame = this.areEqual(value, actual.value);
    this.#viewDepth--;
    this.#freshDepth -= Number(isFresh);
    return areSame;
  }

  #cannotRead(object: object | undefined): false {
    this.unreadable = object;
    return false;
  }
}

function isMockUnder(object: Members, key: string | symbol): boolean {
  const child = object[key];
  return isObject(child) ? isMock(child) : looksAsymmetric(child);
}

function withPrototypeOf(model: object, data: object): Members {
  return Object.create(Reflect.getPrototypeOf(model), Object.getOwnPropertyDescriptors(data)) as Members;
}

/** Pairs of objects that are being compared, or have been found equal. A cycle ends at one of them. */
class Assumptions {
  /** For each pair, whether anything has relied on it. */
  readonly #pairs = new Map<object, Map<object, boolean>>();
  readonly #oldestFirst: [partners: Map<object, boolean>, actual: object][] = [];

  /** Takes the pair for equal while `judge` runs, and afterwards too if that is its answer. */
  during(expected: object, actual: object, judge: () => boolean | undefined): boolean | undefined {
    const partners = this.#pairs.get(expected) ?? new Map<object, boolean>();
    const isAssumed = partners.has(actual);
    this.#pairs.set(expected, partners.set(actual, isAssumed));
    if (isAssumed) return true;

    const start = this.#oldestFirst.push([partners, actual]);
    const answer = judge();
    if (answer === true) return true;
    // What was found equal on the strength of this pair falls with it.
    if (partners.get(actual)) for (const [others, other] of this.#oldestFirst.splice(start)) others.delete(other);
    partners.delete(actual);
    return answer;
  }
}

type Collection = Map<unknown, unknown> | Set<unknown>;

/** Whether two Sets, or two Maps, hold the same in any order. The library would let one member stand for several. */
function haveEqualMembers(
  expected: Collection,
  other: object,
  areEqual: (expected: unknown, actual: unknown) => boolean,
): boolean {
  const actual = other as Collection;
  if (expected.size !== actual.size) return false;
  const shared = new Set(
    [...expected.keys()].filter((key) => actual.has(key) && areEqual(valueIn(expected, key), valueIn(actual, key))),
  );
  const rest = (collection: Collection): unknown[] =>
    [...collection.keys()]
      .filter((key) => !shared.has(key))
      .map((key) => (isMap(collection) ? [key, collection.get(key)] : key));
  const [wanted, offered] = [rest(expected), rest(actual)];
  return pairUp(wanted.length, (one, another) => areEqual(wanted[one], offered[another])) !== undefined;
}

function valueIn(collection: Collection, key: unknown): unknown {
  return isMap(collection) ? collection.get(key) : key;
}

/**
 * Gives each of `count` wanted members a different one of `count` offered members that matches it.
 * The result holds the index of each offered member's partner, or is nothing if there is no such pairing.
 */
export function pairUp(count: number, fits: (wanted: number, offered: number) => boolean): number[] | undefined {
  const partners: number[] = [];
  const free = new Set(Array.from({ length: count }, (_, index) => index));

  function place(wanted: number, asked: Set<number>): boolean {
    const take = (offered: number): true => {
      partners[offered] = wanted;
      free.delete(offered);
      return true;
    };
    for (const offered of free) if (fits(wanted, offered)) return take(offered);
    // All that fit are taken, but the partner of one of them may be able to move.
    return partners.some((partner, offered) => {
      if (asked.has(offered) || !fits(wanted, offered)) return false;
      return place(partner, asked.add(offered)) && take(offered);
    });
  }

  for (let wanted = 0; wanted < count; wanted++) if (!place(wanted, new Set())) return undefined;
  return partners;
}

function areEqualNodes(expected: Members, actual: Members): boolean {
  return isDomNode(actual) && Boolean((expected.isEqualNode as AnyFunction)(actual)) && haveSameInput(expected, actual);
}

function haveSameInput(expected: Members, actual: Members): boolean {
  const [ours, theirs] = [childrenOf(expected), childrenOf(actual)];
  return (
    INPUT_KEYS.every((key) => Object.is(expected[key], actual[key])) &&
    ours.every((child, index) => haveSameInput(child, theirs[index] ?? {}))
  );
}

function childrenOf(node: Members): Members[] {
  return Array.from((node.children ?? []) as ArrayLike<Members>);
}
