import { arrayBufferEquality, equals, iterableEquality } from '@jest/expect-utils';
import {
  bytesOf,
  isDomNode,
  isError,
  isImmutable,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  keysOf,
  tagOf,
  type Members,
} from '../kinds.js';
import { looksAsymmetric, matcherOf, type AnyMatcher } from '../matchers.js';
import { outcomeOf } from '../outcome.js';
import { isStandIn } from '../stand-ins.js';
import type { Views } from '../state/class-state.js';
import { isEvent, isHostObject, isIncidental, viewsOfHostObject } from '../state/host-state.js';
import { isBareData, isErrorLike, statedKeysOf, unlistedKeysOf, viewsOf } from '../state/object-state.js';
import { Assumptions } from './assumptions.js';
import { haveEqualMembers } from './members.js';
import { areEqualNodes } from './nodes.js';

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
      return this.#cannotRead([expected, actual].find(isStandIn));
    }
    return equals(expected, actual, this.#testers);
  }

  /** Whether two objects agree in what their enumerable properties do not show. Those under `stated` are left out. */
  agreeInHiddenState(expected: Members, actual: Members, stated: readonly (string | symbol)[] = []): boolean {
    if (isStandIn(expected) || isStandIn(actual)) return this.#cannotRead(isStandIn(expected) ? expected : actual);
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
    if (!isIterable && !keys.some((key) => looksAsymmetric(actual[key]) || isStandInUnder(expected, key))) {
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

function isStandInUnder(object: Members, key: string | symbol): boolean {
  const child = object[key];
  return isObject(child) ? isStandIn(child) : looksAsymmetric(child);
}

function withPrototypeOf(model: object, data: object): Members {
  return Object.create(Reflect.getPrototypeOf(model), Object.getOwnPropertyDescriptors(data)) as Members;
}
