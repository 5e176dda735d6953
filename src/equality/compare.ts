// Decides whether values match their patterns. This file schedules the work, and rules.ts says what the work is.
//
// A walk keeps its work in queues, so no depth overflows the stack. It takes the work in stages, so it runs no getter
// or predicate while plain data can still decide.
import { syncAnswer } from '../stacks.js';
import { hasRole, isContaining, matcherOf, type AnyMatcher } from '../values/matchers.js';
import { hasMembers, isKey, isObject, outcomeOf } from '../values/reflection.js';
import { Memory } from './memory.js';
import { pairUp } from './pairing.js';
import { SMALL } from './parts.js';
import {
  inPatternOrder,
  isAbsent,
  MEMBER,
  placeIn,
  type Difference,
  type Pair,
  type Place,
  type Step,
} from './places.js';
import {
  areEqualLeaves,
  compareListed,
  compareObjects,
  GETTERS,
  MATCHERS,
  MEMBERS,
  type Asking,
  type Scheduler,
  type Task,
} from './rules.js';

export interface Outcome {
  /** Empty if the values match. `compare` stops at the first difference. */
  readonly differences: readonly Difference[];
  /** The number of parts that matched. A higher number means that the values came nearer. */
  readonly agreed: number;
  /** The places of the captors that were deferred. */
  readonly captures: readonly Place[] | undefined;
  /** Whether the walk came upon any matcher, including a captor or `containing`. */
  readonly hasMetMatcher: boolean;
}

/** With `defersCaptors`, the captors are only listed in the outcome. Without it, each captor fills itself. */
export function compare(
  patterns: readonly unknown[],
  values: readonly unknown[],
  defersCaptors = false,
  isExact = false,
): Outcome {
  return new Walk(new Memory(defersCaptors, isExact)).start(patterns, values).run();
}

export function matches(pattern: unknown, value: unknown): boolean {
  return compare([pattern], [value]).differences.length === 0;
}

/** One pass over a pattern and a value, which stops at the first difference. */
export class Walk implements Outcome, Scheduler {
  readonly memory: Memory;
  readonly differences: Difference[] = [];
  agreed = 0;
  captures: Place[] | undefined;
  isOver = false;
  /** The pairs of objects that are still to be opened. */
  protected readonly objects: Place[] = [];
  /** How many objects and tasks have been queued. */
  #queued = 0;
  #matchers: { readonly place: Place; readonly task: Task }[] | undefined;
  #stages: { readonly tasks: Task[]; done: number }[] | undefined;
  #asking: Asking | undefined;

  constructor(memory: Memory) {
    this.memory = memory;
  }

  get hasMetMatcher(): boolean {
    return this.memory.hasMetMatcher;
  }

  get hasDiffered(): boolean {
    return this.differences.length > 0;
  }

  start(patterns: readonly unknown[], values: readonly unknown[]): this {
    for (let index = 0; index < patterns.length; index++) {
      this.meet(undefined, index, index, patterns[index], values[index]);
    }
    return this;
  }

  /** Finishes this walk, and every other walk whose answer it needs. */
  run(): this {
    const walks: Scheduler[] = [this];
    for (let walk = walks.at(-1); walk; walk = walks.at(-1)) {
      const asked = walk.advance();
      if (asked) walks.push(asked);
      else walks.pop();
    }
    return this;
  }

  advance(): Scheduler | undefined {
    while (!this.isOver) {
      if (this.#asking) {
        const { done, value } = this.#asking.next();
        if (!done) return value;
        this.#asking = undefined;
        continue;
      }
      const place = this.nextObject();
      if (place) {
        this.#open(place as Pair);
        continue;
      }
      const task = this.#nextTask();
      if (!task) break;
      this.#asking = task() as Asking | undefined;
    }
    return undefined;
  }

  later(stage: number, task: Task): void {
    this.#queued++;
    this.#stages ??= [MEMBERS, GETTERS, MATCHERS].map(() => ({ tasks: [], done: 0 }));
    this.#stages[stage]?.tasks.push(task);
  }

  withMatchers(place: Place, task: Task): void {
    this.#queued++;
    (this.#matchers ??= []).push({ place, task });
  }

  differ(place: Place, details?: Omit<Difference, 'place'>): void {
    if (this.isOver) return;
    const difference: Difference = details ? { place, ...details } : { place };
    this.differences.push(difference);
    this.isOver = this.stopsAt(difference);
  }

  differInLength(place: Pair): void {
    this.differ(place, { kind: 'length' });
  }

  check(isEqual: boolean, place: Place): void {
    if (isEqual) this.agreed++;
    else this.differ(place);
  }

  meet(parent: Place | undefined, step: Step, order: number, expected: unknown, actual: unknown): void {
    if (Object.is(expected, actual)) this.agreed++;
    else this.meetAt(placeIn(parent, step, order, expected, actual));
  }

  meetAt(place: Place): void {
    const { expected } = place;
    if (!isObject(expected) || expected === place.actual) {
      this.check(areEqualLeaves(place), place);
      return;
    }
    const matcher = matcherOf(expected);
    if (matcher) this.memory.hasMetMatcher = true;
    if (!matcher || isContaining(expected)) {
      this.#queued++;
      this.objects.push(place);
    } else if (this.memory.isExact && lacksValue(place)) this.differ(place, { kind: 'missing' });
    else if (this.memory.defersCaptors && hasRole(expected, 'captor')) (this.captures ??= []).push(place);
    else if (!hasRole(expected, 'any')) {
      this.withMatchers(place, () => {
        this.runMatcher(place, matcher);
      });
    }
  }

  *pairMembers(place: Place, wanted: unknown[], offered: unknown[], _: boolean, hasMatchers: boolean): Asking {
    const partners = yield* this.findPartners(place, wanted, offered, 0);
    const hasUnpaired = wanted.some((_, index) => partners[index] === undefined);
    if (hasUnpaired) this.differ(place, { kind: 'inside', isRefusal: hasMatchers });
  }

  /** Tries the members against each other, and returns the index of each wanted member's partner. */
  protected *findPartners(
    place: Place,
    wanted: unknown[],
    offered: unknown[],
    tolerance: number,
  ): Generator<Scheduler, (number | undefined)[]> {
    const { memory } = this;
    const successes = new Map<string, Walk>();
    const questions = pairUp(wanted, offered, tolerance);
    let question = questions.next();
    while (!question.done) {
      const [one, other] = question.value;
      const start = memory.beginTrial();
      const trial = this.createTrial();
      trial.meetAt({ ...placeIn(place, MEMBER, one, wanted[one], offered[other]), parent: undefined });
      yield trial;
      const [difference] = trial.differences;
      if (difference?.kind === 'endless') this.differ(place, { kind: 'endless' });
      // A pair that contains captors must be opened again for each entry that it could belong to.
      if (difference ?? trial.captures) memory.undoTrial(start, difference);
      if (!difference) successes.set(`${one} ${other}`, trial);
      question = questions.next(!difference);
    }

    const partners = question.value;
    partners.forEach((other, one) => {
      const trial = successes.get(`${one} ${String(other)}`);
      this.agreed += trial?.agreed ?? 0;
      if (trial?.captures) (this.captures ??= []).push(...trial.captures);
    });
    return partners;
  }

  /** A walk that tries one member of a Set against another. */
  protected createTrial(): Walk {
    return new Walk(this.memory);
  }

  /** Depth first, which keeps little in memory. */
  protected nextObject(): Place | undefined {
    return this.objects.pop();
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a subclass looks at the difference
  protected stopsAt(_: Difference): boolean {
    return true;
  }

  protected isKnownUnequal(place: Place): boolean {
    return this.memory.isUnequal(place);
  }

  /** A small pair costs less to compare again than to remember. `parts` is the number of its parts that matched. */
  protected isWorthRemembering(parts: number): boolean {
    return parts > SMALL;
  }

  protected runMatcher(place: Place, matcher: AnyMatcher): void {
    const { threw, value } = askMatcher(matcher, place.actual);
    // If the property is absent, an exception only means that the predicate was written for other objects.
    if (threw && !isAbsent(place)) throw value;
    if (value === true && !threw) this.agreed++;
    else this.differ(place, { isRefusal: true });
  }

  #open(place: Pair): void {
    const { expected, actual } = place;
    const isPartial = isContaining(expected);
    if (!(isPartial ? hasMembers(actual) : isObject(actual)) || this.isKnownUnequal(place)) this.differ(place);
    else if (this.memory.isAssumed(place)) this.agreed++;
    else {
      const queued = this.#queued;
      const { agreed } = this;
      if (isPartial) compareListed(this, place, expected.shape);
      else compareObjects(this, place);
      const hasMoreWork = this.#queued > queued;
      if (!this.isOver && (hasMoreWork || this.isWorthRemembering(this.agreed - agreed))) this.memory.assume(place);
    }
  }

  #nextTask(): Task | undefined {
    const stage = this.#stages?.find(({ tasks, done }) => done < tasks.length);
    if (stage) return stage.tasks[stage.done++];
    if (!this.#matchers) return undefined;
    // From left to right, because a predicate may rely on the predicates before it.
    for (const { task } of inPatternOrder(this.#matchers)) this.later(MATCHERS, task);
    this.#matchers = undefined;
    return this.#nextTask();
  }
}

/** Whether a property that holds a captor or `any()` is missing or `undefined`. An argument or an item is no property. */
function lacksValue({ expected, actual, parent, step }: Place): boolean {
  const isProperty = parent !== undefined && isKey(step) && !Array.isArray(parent.expected);
  return actual === undefined && isProperty && (hasRole(expected, 'captor') || hasRole(expected, 'any'));
}

/** The matcher's answer, or the exception that it threw. */
export function askMatcher(matcher: AnyMatcher, actual: unknown): ReturnType<typeof outcomeOf> {
  return outcomeOf(() =>
    syncAnswer(matcher.test(actual, matcher.passesValueFirst?.() ? SWAPPED_TOOLS : TOOLS), 'a matcher'),
  );
}

/**
 * Another library's matcher uses these to compare its contents by our rules. Vitest's matchers take a list of testers,
 * and Jasmine's take an object.
 */
const TOOLS = Object.assign([matches], {
  equals: (one: unknown, other: unknown) => (matcherOf(other) ? matches(other, one) : matches(one, other)),
  contains: (list: Iterable<unknown>, item: unknown) => [...list].some((member) => matches(item, member)),
  pp: String,
});

const SWAPPED_TOOLS = Object.assign([matches], TOOLS, {
  equals: (value: unknown, pattern: unknown) => matches(pattern, value),
});
