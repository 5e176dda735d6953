import { compare } from '../equality/compare.js';
import { placeIn, type Difference } from '../equality/places.js';
import { badDeclaration, type DeclarationError } from '../errors.js';
import { printItems } from '../printing/print.js';
import { hasRole } from '../values/matchers.js';
import { isObject, type Members } from '../values/reflection.js';
import { ITSELF, printCall, printKey, type Call, type MethodKey } from './call.js';
import { captorsIn } from './captors.js';
import { isCaptor, isTestMatcher, type CaptorMatcher, type TestMatcher } from './matcher.js';

/** Runs a declaration against a target that notes its calls, and compiles the one call that it must make. */
export function recordDeclaration(
  captors: readonly CaptorMatcher[],
  declare: (recorder: Members) => void,
): CallPattern {
  const calls: Call[] = [];
  declare(createRecorder(calls));

  const [call] = calls;
  if (!call) {
    throw badDeclaration(
      'the declaration made no call: it must call its target at once, as in (l, c) => l.moved(c[0])',
    );
  }
  if (calls.length > 1) {
    throw badDeclaration(
      `the declaration made ${calls.length} calls (${printItems(calls, printCall)}): ` +
        'give each call its own combiner, and record them together with collect({ one, other })',
    );
  }
  return new CallPattern(call, captors);
}

/** The recorder can be called, and it also has every method, because the target may be a function or an object. */
function createRecorder(calls: Call[]): Members {
  const recording =
    (key: MethodKey) =>
    (...args: unknown[]): void => {
      calls.push({ key, args });
    };
  const method = (key: MethodKey): unknown =>
    new Proxy(recording(key), {
      get(fn, member): unknown {
        if (member in fn || typeof member === 'symbol') return Reflect.get(fn, member);
        throw badDeclaration(
          `the declaration reads ${printKey(key)}.${printKey(member)}, but it can only call a method of the target itself: ` +
            `make the type of ${printKey(key)} the target`,
        );
      },
    });
  return new Proxy(recording(ITSELF), { get: (_, key) => method(key) }) as unknown as Members;
}

/** A call that did not match, and the first difference that was found. */
export interface NearMiss {
  readonly patterns: readonly unknown[];
  readonly first: Difference;
}

/** A declared call, checked once. */
export class CallPattern implements Call {
  readonly key: MethodKey;
  readonly args: readonly unknown[];
  readonly takesAll: boolean;
  readonly #captors: readonly CaptorMatcher[];
  /** For each captor, the argument that it is in. */
  readonly #positions: number[] = [];
  /** The positions of the arguments that are primitives. `#tests` has the positions of the `matching` predicates. */
  readonly #literals: number[] = [];
  readonly #tests: number[] = [];
  /**
   * Whether no argument needs the general walk. That is true of most declarations, and a call then costs only a few
   * comparisons.
   */
  #isFlat = true;
  /** The number of arguments, if they are all captors in their own order, as in `moved(c[0], c[1])`. Otherwise -1. */
  readonly #plainCount: number;

  constructor({ key, args }: Call, captors: readonly CaptorMatcher[]) {
    this.key = key;
    this.args = args;
    this.#captors = captors;
    this.takesAll = hasRole(args[0], 'rest');
    this.#plainCount = args.every((pattern, position) => pattern === captors[position] && isCaptor(pattern))
      ? args.length
      : -1;
    if (this.takesAll) return;
    args.forEach((pattern, position) => {
      for (const captor of captorsIn(pattern)) this.#place(captor, position);
      if (!isObject(pattern)) this.#literals.push(position);
      else if (isTestMatcher(pattern)) this.#tests.push(position);
      else if (!isCaptor(pattern) && !hasRole(pattern, 'any')) this.#isFlat = false;
    });
    const unused = captors.find((captor) => this.#positions[captor.index] === undefined);
    if (unused) throw this.#refusal(unused, 'is never used', 'pass it as an argument, or ask for fewer captors');
  }

  /**
   * If the call matches, this fills the captors and returns their values. If not, it changes nothing.
   * The values are in a new array, unless `mayReuse` allows `args` itself to be returned, which halves the garbage.
   */
  match(args: unknown[], mayReuse = false): unknown[] | NearMiss {
    if (mayReuse && args.length === this.#plainCount) return this.#fill(args);
    const values = this.takesAll ? [args.slice()] : this.#isFlat ? this.#matchFlat(args) : this.#matchDeep(args);
    return Array.isArray(values) ? this.#fill(values) : { patterns: this.args, first: values };
  }

  #fill(values: unknown[]): unknown[] {
    const captors = this.#captors;
    for (let index = 0; index < captors.length; index++) (captors[index] as CaptorMatcher).fill(values[index]);
    return values;
  }

  #matchFlat(args: readonly unknown[]): unknown[] | Difference {
    const patterns = this.args;
    const literals = this.#literals;
    const tests = this.#tests;
    for (let index = 0; index < literals.length; index++) {
      const at = literals[index] as number;
      if (!Object.is(patterns[at], args[at])) return differenceAt(at, patterns, args, false);
    }
    for (let index = 0; index < tests.length; index++) {
      const at = tests[index] as number;
      if (!(patterns[at] as TestMatcher).test(args[at])) return differenceAt(at, patterns, args, true);
    }
    return pick(args, this.#positions);
  }

  #matchDeep(args: readonly unknown[]): unknown[] | Difference {
    const { differences, captures = [] } = compare(this.args, args, true);
    return (
      differences[0] ?? this.#captors.map((captor) => captures.find(({ expected }) => expected === captor)?.actual)
    );
  }

  #place(captor: CaptorMatcher, position: number): void {
    if (this.#captors[captor.index] !== captor) {
      throw this.#refusal(captor, 'of another combiner is used', 'use the captors that the declaration is given');
    }
    if (this.#positions[captor.index] !== undefined) {
      throw this.#refusal(captor, 'is used twice', 'give each place its own captor, or any()');
    }
    this.#positions[captor.index] = position;
  }

  #refusal(captor: CaptorMatcher, fault: string, fix: string): DeclarationError {
    return badDeclaration(`captor ${captor.toString()} ${fault} in ${printCall(this)}: ${fix}`);
  }
}

function differenceAt(
  at: number,
  patterns: readonly unknown[],
  args: readonly unknown[],
  isRefusal: boolean,
): Difference {
  return { place: placeIn(undefined, at, at, patterns[at], args[at]), isRefusal };
}

/**
 * These are array literals on purpose. V8 learns that the arrays of one literal live long, and stops copying them in
 * each garbage collection. It cannot learn that about `map`.
 */
function pick(args: readonly unknown[], slots: readonly number[]): unknown[] {
  const at = slots as readonly [number, number, number, number];
  if (slots.length === 1) return [args[at[0]]];
  if (slots.length === 2) return [args[at[0]], args[at[1]]];
  if (slots.length === 3) return [args[at[0]], args[at[1]], args[at[2]]];
  if (slots.length === 4) return [args[at[0]], args[at[1]], args[at[2]], args[at[3]]];
  return slots.map((slot) => args[slot]);
}
