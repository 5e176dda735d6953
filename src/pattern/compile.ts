import { badDeclaration, syncAnswer } from '../errors.js';
import { areEqual, pairUp, runMatcher } from '../values/equality.js';
import { matcherOf } from '../values/foreign-matchers.js';
import { isError, isMap, isObject, isSet, memoize, tagOf, type Members } from '../values/kinds.js';
import { printValue } from '../values/printing.js';
import { isCaptor, isContaining, isKind, isTestMatcher, type CaptorMatcher } from './matcher.js';
import { find, holdsMatcher, isBunMatcher, shapeOf, type Shape } from './shapes.js';

/** The values that a compiled pattern has reached, by slot. The arguments come first. */
export type Seen = unknown[];

/** One part of a pattern, and the way to the value that it is compared with. */
export interface Place {
  readonly expected: unknown;
  readonly slot: number;
  readonly parent?: Place;
  /** `age`, or `get('key')` */
  readonly name?: string;
  /** Whether the parent's value has this part. */
  readonly isIn?: (parent: Members) => boolean;
}

/** One check of a compiled pattern. A mismatch is the check at which the compiled pattern stopped. */
export interface Check {
  readonly kind: 'literal' | 'matcher' | 'missing' | 'extra';
  readonly place: Place;
  /** Nothing, for a primitive, which is the commonest check and needs no call. */
  readonly passes: ((value: unknown, seen: Seen) => boolean) | undefined;
}

export function firstFailing(checks: readonly Check[], seen: Seen): Check | undefined {
  for (let index = 0; index < checks.length; index++) {
    const check = checks[index] as Check;
    const { place, passes } = check;
    if (!(passes ? passes(seen[place.slot], seen) : Object.is(place.expected, seen[place.slot]))) return check;
  }
  return undefined;
}

export function isAbsent({ parent, isIn }: Place, seen: Seen): boolean {
  return parent !== undefined && isIn?.(seen[parent.slot] as Members) === false;
}

interface CompileOptions {
  /** Is told the slot in which a captor's value will be. Without it, a captor is a matcher that fills itself. */
  readonly placeCaptor?: (captor: CaptorMatcher, slot: number) => void;
  /** How deep to go into literals that hold no matcher, to find where they differ. Matching compares them whole. */
  readonly openTo?: number;
}

/** The checks of some patterns, in two lists, since no predicate may run until every literal has matched. */
interface Checks {
  readonly literals: Check[];
  readonly matchers: Check[];
}

/** Patterns, compiled once into a flat list of checks. */
export class CompiledPattern {
  readonly checks: readonly Check[];
  readonly #options: CompileOptions;
  readonly #width: number;
  #slotCount: number;

  constructor(patterns: readonly unknown[], options: CompileOptions) {
    this.#options = options;
    this.#width = this.#slotCount = patterns.length;
    const checks: Checks = { literals: [], matchers: [] };
    patterns.forEach((expected, slot) => {
      this.#compile({ expected, slot }, checks, 0);
    });
    this.checks = [...checks.literals, ...checks.matchers];
  }

  /** What the checks read and write. A compiled pattern with no nested part writes nothing, and so needs no copy. */
  start(values: readonly unknown[]): Seen {
    return this.#slotCount === this.#width ? (values as Seen) : values.slice(0, this.#width);
  }

  #compile(place: Place, checks: Checks, depth: number): void {
    const { expected } = place;
    const { placeCaptor, openTo = 0 } = this.#options;
    const literal = (passes?: Check['passes']): void => void checks.literals.push({ kind: 'literal', place, passes });

    if (!isObject(expected)) literal();
    else if (placeCaptor && isCaptor(expected)) placeCaptor(expected, place.slot);
    else if (isKind(expected, 'any')) return;
    else if (!isContaining(expected) && this.#compileMatcher(place, expected, checks)) return;
    else if (depth >= openTo && !holdsMatcher(expected)) literal((value) => areEqual(expected, value));
    else {
      const earlier = ancestorWith(expected, place.parent);
      const shape = shapeOf(expected);
      if (earlier) literal((value, seen) => value === seen[earlier.slot]);
      else if (shape) this.#compileShape(place, shape, checks, depth);
      else if (holdsMatcher(expected) && (isSet(expected) || isMap(expected))) {
        this.#compileMembers(place, expected, checks);
      } else literal((value) => areEqual(expected, value));
    }
  }

  #compileMatcher(place: Place, expected: Members, checks: Checks): boolean {
    if (isBunMatcher(expected)) {
      throw badDeclaration(
        `${tagOf(expected)} is a matcher of Bun's, which only Bun can run: use matching() or containing()`,
      );
    }
    const test = isTestMatcher(expected) ? expected.test : this.#testOfForeign(expected);
    if (!test) return false;
    const nested: Check['passes'] = (value, seen) => {
      try {
        return test(value);
      } catch (exception) {
        // The predicate was written for the objects that have this property, and this is not one of them.
        if (isAbsent(place, seen)) return false;
        throw exception;
      }
    };
    checks.matchers.push({ kind: 'matcher', place, passes: place.parent ? nested : test });
    return true;
  }

  #testOfForeign(expected: Members): ((value: unknown) => boolean) | undefined {
    const matcher = matcherOf(expected);
    if (!matcher) return undefined;
    this.#refuseCaptorsIn(
      expected,
      () => `is inside ${printValue(expected)}, which decides for itself what to compare`,
    );
    return (value) => syncAnswer(runMatcher(matcher, value), 'a matcher');
  }

  #compileShape(place: Place, { fits, parts, extraKeyIn }: Shape, checks: Checks, depth: number): void {
    if (isError(place.expected as Members)) {
      this.#refuseCaptorsIn(place.expected, () => 'is never used, since it is inside an error');
    }
    const firstSlot = this.#slotCount;
    this.#slotCount += parts.length;
    const open: Check['passes'] = (value, seen) => {
      if (!fits(value)) return false;
      parts.forEach((part, index) => (seen[firstSlot + index] = part.read(value)));
      return true;
    };
    checks.literals.push({ kind: 'literal', place, passes: open });

    parts.forEach(({ name, expected, isIn, isRequired }, index) => {
      const child: Place = { expected, slot: firstSlot + index, parent: place, name, isIn };
      if (isRequired) {
        checks.literals.push({ kind: 'missing', place: child, passes: (_, seen) => !isAbsent(child, seen) });
      }
      this.#compile(child, checks, depth + 1);
    });
    if (extraKeyIn) {
      checks.literals.push({ kind: 'extra', place, passes: (value) => extraKeyIn(value as Members) === undefined });
    }
  }

  /** A Set's members, or a Map's entries under keys that are objects: each needs one of the value's to itself. */
  #compileMembers(place: Place, expected: Set<unknown> | Map<unknown, unknown>, checks: Checks): void {
    const where = isSet(expected)
      ? 'a Set, whose members have no position'
      : "a Map's key, which could match any entry";
    this.#refuseCaptorsIn([...expected.keys()], () => `is inside ${where}`);
    const members = [...expected]
      .map((member) => {
        const own: Checks = { literals: [], matchers: [] };
        const slot = this.#slotCount++;
        this.#compile({ expected: member, slot, parent: place }, own, Infinity);
        return {
          slot,
          end: this.#slotCount,
          hasMatcher: own.matchers.length > 0,
          checks: [...own.literals, ...own.matchers],
        };
      })
      // The literals choose first, so that a predicate does not see what belongs to one of them.
      .sort((one, other) => Number(one.hasMatcher) - Number(other.hasMatcher));

    const isSameKind = (value: unknown): boolean =>
      tagOf(value) === tagOf(expected) && (value as Set<unknown>).size === members.length;
    checks.literals.push({ kind: 'literal', place, passes: isSameKind });
    checks.matchers.push({
      kind: 'matcher',
      place,
      passes: (value, seen) => pairMembers(members, [...(value as Set<unknown>)], seen),
    });
  }

  #refuseCaptorsIn(value: unknown, fault: () => string): void {
    const captor = this.#options.placeCaptor && find(value, isCaptor);
    if (captor) {
      throw badDeclaration(
        `captor ${captor.toString()} ${fault()}: put it in an object, an array or containing(), or capture the whole value`,
      );
    }
  }
}

/** On a cycle in the pattern, the value must come round to the same object too. */
function ancestorWith(expected: unknown, place: Place | undefined): Place | undefined {
  return place && (place.expected === expected ? place : ancestorWith(expected, place.parent));
}

/** The compiled pattern of one member of a Set, or one entry of a Map. Its checks write the slots from `slot` to `end`. */
interface CompiledMember {
  readonly slot: number;
  readonly end: number;
  readonly checks: readonly Check[];
}

/** Finds each member an offered value of its own. The slots of the pairing that is chosen are left in `seen`. */
function pairMembers(members: readonly CompiledMember[], offered: unknown[], seen: Seen): boolean {
  const trials = members.map(({ slot, end, checks }) =>
    memoize((index: number) => {
      seen[slot] = offered[index];
      return !firstFailing(checks, seen) && { slot, values: seen.slice(slot, end) };
    }),
  );
  const partners = pairUp(members.length, (wanted, index) => Boolean(trials[wanted]?.(index)));
  partners?.forEach((wanted, index) => {
    const trial = trials[wanted]?.(index);
    if (trial) trial.values.forEach((value, offset) => (seen[trial.slot + offset] = value));
  });
  return partners !== undefined;
}
