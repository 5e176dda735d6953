import { badDeclaration, syncAnswer } from '../errors/bad-input.js';
import { areEqual, runMatcher } from '../values/equality/equality.js';
import { isError, isMap, isObject, isSet, tagOf, type Members } from '../values/kinds.js';
import { matcherOf } from '../values/matchers.js';
import { printValue } from '../values/printing/print.js';
import { isCaptor, type Captor } from './captor.js';
import { isContaining, isKind, isTestMatcher } from './matcher.js';
import { find, holdsMatcher, isBunMatcher } from './search.js';
import { shapeOf, type Shape } from './shapes.js';
import { isAbsent, type Place, type Seen, type Step } from './step.js';
import { pairMembers } from './unordered.js';

export interface WalkOptions {
  /** Is told the slot in which a captor's value will be. Without it, a captor is a matcher that fills itself. */
  readonly placeCaptor?: (captor: Captor, slot: number) => void;
  /** How deep to go into literals that hold no matcher, to find where they differ. Matching compares them whole. */
  readonly openTo?: number;
}

/** The steps of some patterns, in two lists, since no predicate may run until every literal has matched. */
interface Steps {
  readonly literals: Step[];
  readonly matchers: Step[];
}

/** Patterns, compiled once into a flat list of steps. */
export class Walk {
  readonly steps: readonly Step[];
  readonly #options: WalkOptions;
  readonly #width: number;
  #slotCount: number;

  constructor(patterns: readonly unknown[], options: WalkOptions) {
    this.#options = options;
    this.#width = this.#slotCount = patterns.length;
    const steps: Steps = { literals: [], matchers: [] };
    patterns.forEach((expected, slot) => {
      this.#compile({ expected, slot }, steps, 0);
    });
    this.steps = [...steps.literals, ...steps.matchers];
  }

  /** What the steps read and write. A walk with no nested part writes nothing, and so needs no copy. */
  start(values: readonly unknown[]): Seen {
    return this.#slotCount === this.#width ? (values as Seen) : values.slice(0, this.#width);
  }

  #compile(place: Place, steps: Steps, depth: number): void {
    const { expected } = place;
    const { placeCaptor, openTo = 0 } = this.#options;
    const literal = (passes?: Step['passes']): void => void steps.literals.push({ kind: 'literal', place, passes });

    if (!isObject(expected)) literal();
    else if (placeCaptor && isCaptor(expected)) placeCaptor(expected, place.slot);
    else if (isKind(expected, 'any')) return;
    else if (!isContaining(expected) && this.#compileMatcher(place, expected, steps)) return;
    else if (depth >= openTo && !holdsMatcher(expected)) literal((value) => areEqual(expected, value));
    else {
      const earlier = ancestorWith(expected, place.parent);
      const shape = shapeOf(expected);
      if (earlier) literal((value, seen) => value === seen[earlier.slot]);
      else if (shape) this.#compileShape(place, shape, steps, depth);
      else if (holdsMatcher(expected) && (isSet(expected) || isMap(expected))) {
        this.#compileMembers(place, expected, steps);
      } else literal((value) => areEqual(expected, value));
    }
  }

  #compileMatcher(place: Place, expected: Members, steps: Steps): boolean {
    if (isBunMatcher(expected)) {
      throw badDeclaration(
        `${tagOf(expected)} is a matcher of Bun's, which only Bun can run: use matching() or containing()`,
      );
    }
    const test = isTestMatcher(expected) ? expected.test : this.#testOfForeign(expected);
    if (!test) return false;
    const nested: Step['passes'] = (value, seen) => {
      try {
        return test(value);
      } catch (exception) {
        // The predicate was written for the objects that have this property, and this is not one of them.
        if (isAbsent(place, seen)) return false;
        throw exception;
      }
    };
    steps.matchers.push({ kind: 'matcher', place, passes: place.parent ? nested : test });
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

  #compileShape(place: Place, { fits, parts, extraKeyIn }: Shape, steps: Steps, depth: number): void {
    if (isError(place.expected as Members)) {
      this.#refuseCaptorsIn(place.expected, () => 'is never used, since it is inside an error');
    }
    const firstSlot = this.#slotCount;
    this.#slotCount += parts.length;
    const open: Step['passes'] = (value, seen) => {
      if (!fits(value)) return false;
      parts.forEach((part, index) => (seen[firstSlot + index] = part.read(value)));
      return true;
    };
    steps.literals.push({ kind: 'literal', place, passes: open });

    parts.forEach(({ name, expected, isIn, isRequired }, index) => {
      const child: Place = { expected, slot: firstSlot + index, parent: place, name, isIn };
      if (isRequired) {
        steps.literals.push({ kind: 'missing', place: child, passes: (_, seen) => !isAbsent(child, seen) });
      }
      this.#compile(child, steps, depth + 1);
    });
    if (extraKeyIn) {
      steps.literals.push({ kind: 'extra', place, passes: (value) => extraKeyIn(value as Members) === undefined });
    }
  }

  /** A Set's members, or a Map's entries under keys that are objects: each needs one of the value's to itself. */
  #compileMembers(place: Place, expected: Set<unknown> | Map<unknown, unknown>, steps: Steps): void {
    const where = isSet(expected)
      ? 'a Set, whose members have no position'
      : "a Map's key, which could match any entry";
    this.#refuseCaptorsIn([...expected.keys()], () => `is inside ${where}`);
    const members = [...expected]
      .map((member) => {
        const own: Steps = { literals: [], matchers: [] };
        const slot = this.#slotCount++;
        this.#compile({ expected: member, slot, parent: place }, own, Infinity);
        return {
          slot,
          end: this.#slotCount,
          hasMatcher: own.matchers.length > 0,
          steps: [...own.literals, ...own.matchers],
        };
      })
      // The literals choose first, so that a predicate does not see what belongs to one of them.
      .sort((one, other) => Number(one.hasMatcher) - Number(other.hasMatcher));

    const isSameKind = (value: unknown): boolean =>
      tagOf(value) === tagOf(expected) && (value as Set<unknown>).size === members.length;
    steps.literals.push({ kind: 'literal', place, passes: isSameKind });
    steps.matchers.push({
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
