// A path is what a declaration does on its target: a series of steps, of which the last is a call.
import { badDeclaration, type DeclarationError } from '../errors.js';
import { CallPattern } from './call-pattern.js';
import { ITSELF, printKey, printPath, type Access, type MethodKey } from './call.js';
import type { Sightings } from './captors.js';
import type { CaptorMatcher } from './matcher.js';

/** Reads a property, or makes a call, on whatever the step before it gave. */
export interface Step extends Access {
  /** The position in the path, from 0. */
  readonly index: number;
  /** A property has no pattern. Nor has the call of a helper such as `collect.fn`, which takes any arguments. */
  readonly pattern: CallPattern | undefined;
  readonly next: Step | undefined;
}

export class Path {
  readonly steps: readonly Step[];
  readonly first: Step;
  readonly last: Step;
  /** Whether a call comes before the last call. */
  readonly hasMiddleCall: boolean;
  readonly captors: readonly CaptorMatcher[];
  /** Whether this is the path of an expectation, whose arguments are compared by stricter rules. */
  readonly isExact: boolean;

  /** Without `captors`, the path is one call that matches whatever its arguments are. */
  constructor(
    accesses: readonly Access[],
    captors?: readonly CaptorMatcher[],
    sightings: Sightings = {},
    isExact = false,
  ) {
    this.isExact = isExact;
    const steps: Step[] = [];
    for (let index = accesses.length - 1; index >= 0; index--) {
      const { key, args, isNew = false } = accesses[index] as Access;
      steps.unshift({
        key,
        args,
        isNew,
        index,
        pattern: args && captors && new CallPattern(args, sightings, isExact),
        next: steps[0],
      });
    }
    this.steps = steps;
    this.first = steps[0] as Step;
    this.last = steps.at(-1) as Step;
    this.hasMiddleCall = steps.some(({ args, next }) => args && next);
    this.captors = captors ?? [];
  }

  static ofAnyCallTo(key: MethodKey): Path {
    return new Path([{ key, args: [] }]);
  }

  /**
   * The path to follow on a real object. There, a `new` that writes no arguments and is not the last step stands for every
   * instance of the class, so the path goes through the prototype.
   */
  throughPrototypes(): Path {
    const isBareNew = ({ isNew, args, next }: Step): boolean =>
      isNew === true && args?.length === 0 && next !== undefined;
    if (!this.steps.some(isBareNew)) return this;
    const toProperties = ({ key }: Step): Access[] =>
      [key, 'prototype'].filter((name) => name !== ITSELF).map((name) => ({ key: name, args: undefined }));
    return new Path(
      this.steps.flatMap((step) => (isBareNew(step) ? toProperties(step) : step)),
      this.captors,
    );
  }

  /** The words with which a failure names one call of the path, such as `status` or `the 2nd where`. */
  nameOf(step: Step): string {
    const namesakes = this.steps.filter(({ key, args }) => args && key === step.key);
    const count = namesakes.indexOf(step) + 1;
    const ordinal = ['1st', '2nd', '3rd'][count - 1] ?? `${count}th`;
    return namesakes.length > 1 ? `the ${ordinal} ${printKey(step.key)}` : printKey(step.key);
  }

  toString(): string {
    return printPath(this.steps);
  }

  requireEachCaptorOnce(unusedCure = 'pass it as an argument, or ask for fewer captors'): void {
    if (this.last.pattern?.takesAll) return;
    const used: CaptorMatcher[] = [];
    for (const { pattern } of this.steps) {
      for (const captor of pattern?.captors ?? []) {
        if (this.captors[captor.index] !== captor) {
          throw this.#refusal(captor, 'of another combiner is used', 'use the captors that the declaration is given');
        }
        if (used.includes(captor)) {
          throw this.#refusal(captor, 'is used twice', 'give each place its own captor, or any()');
        }
        used.push(captor);
      }
    }
    const unused = this.captors.find((captor) => !used.includes(captor));
    if (unused) throw this.#refusal(unused, 'is never used', unusedCure);
  }

  #refusal(captor: CaptorMatcher, fault: string, fix: string): DeclarationError {
    return badDeclaration(`captor ${captor.toString()} ${fault} in ${this.toString()}: ${fix}`);
  }
}
