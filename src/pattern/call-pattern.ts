import { badDeclaration, type DeclarationError } from '../errors.js';
import type { Members } from '../values/kinds.js';
import { printItems } from '../values/printing.js';
import { ITSELF, printCall, printKey, type Call, type MethodKey } from './call.js';
import { CompiledPattern, firstFailing, type Check } from './compile.js';
import { isKind, type CaptorMatcher } from './matcher.js';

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

/** Callable, and with every method: only the declaration shows which kind of target it is for. */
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

/** A declared call, compiled once so that a real call costs a few comparisons and one array. */
export class CallPattern implements Call {
  readonly key: MethodKey;
  readonly args: readonly unknown[];
  readonly #captors: readonly CaptorMatcher[];
  readonly takesAll: boolean;
  /** For each captor, the slot of its value. */
  readonly #slots: number[] = [];
  readonly #compiled: CompiledPattern;

  constructor({ key, args }: Call, captors: readonly CaptorMatcher[]) {
    this.key = key;
    this.args = args;
    this.#captors = captors;
    this.takesAll = isKind(args[0], 'rest');
    this.#compiled = new CompiledPattern(this.takesAll ? [] : args, {
      placeCaptor: (captor, slot) => {
        this.#place(captor, slot);
      },
    });
    const unused = captors.find((captor) => this.#slots[captor.index] === undefined);
    if (unused && !this.takesAll) {
      throw this.#refusal(unused, 'is never used', 'pass it as an argument, or ask for fewer captors');
    }
  }

  /**
   * If the call matches, fills the captors and returns their values in a new array.
   * If not, changes nothing and returns the check that failed.
   */
  match(args: readonly unknown[]): unknown[] | Check {
    const compiled = this.#compiled;
    const seen = compiled.start(args);
    const stop = firstFailing(compiled.checks, seen);
    if (stop) return stop;
    const values = this.takesAll ? [args.slice()] : pick(seen, this.#slots);
    const captors = this.#captors;
    for (let index = 0; index < captors.length; index++) captors[index]?.fill(values[index]);
    return values;
  }

  #place(captor: CaptorMatcher, slot: number): void {
    if (this.#captors[captor.index] !== captor) {
      throw this.#refusal(captor, 'of another combiner is used', 'use the captors that the declaration is given');
    }
    if (this.#slots[captor.index] !== undefined) {
      throw this.#refusal(captor, 'is used twice', 'give each place its own captor, or any()');
    }
    this.#slots[captor.index] = slot;
  }

  #refusal(captor: CaptorMatcher, fault: string, fix: string): DeclarationError {
    return badDeclaration(`captor ${captor.toString()} ${fault} in ${printCall(this)}: ${fix}`);
  }
}

/** V8 learns that the arrays of one literal are kept, and stops copying them at each collection. For `map` it cannot. */
function pick(args: readonly unknown[], slots: readonly number[]): unknown[] {
  const at = slots as readonly [number, number, number, number];
  if (slots.length === 1) return [args[at[0]]];
  if (slots.length === 2) return [args[at[0]], args[at[1]]];
  if (slots.length === 3) return [args[at[0]], args[at[1]], args[at[2]]];
  if (slots.length === 4) return [args[at[0]], args[at[1]], args[at[2]], args[at[3]]];
  return slots.map((slot) => args[slot]);
}
