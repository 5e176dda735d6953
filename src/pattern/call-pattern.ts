import { badDeclaration } from '../errors/bad-input.js';
import type { DeclarationError } from '../errors/errors.js';
import { printCall, type Call, type MethodKey } from './call.js';
import type { Captor } from './captor.js';
import { isKind } from './matcher.js';
import { firstFailing, type Step } from './step.js';
import { Walk } from './walk.js';

/** A declared call, compiled once so that a real call costs a few comparisons and one array. */
export class CallPattern implements Call {
  readonly key: MethodKey;
  readonly args: readonly unknown[];
  readonly #captors: readonly Captor[];
  readonly takesAll: boolean;
  /** For each captor, the slot of its value. */
  readonly #slots: number[] = [];
  readonly #walk: Walk;
  /** The number of arguments, where the captors are just those, in their order. */
  readonly #countInOrder: number;

  constructor({ key, args }: Call, captors: readonly Captor[]) {
    this.key = key;
    this.args = args;
    this.#captors = captors;
    this.takesAll = isKind(args[0], 'rest');
    this.#walk = new Walk(this.takesAll ? [] : args, {
      placeCaptor: (captor, slot) => {
        this.#place(captor, slot);
      },
    });
    const isInOrder = args.length === captors.length && captors.every((captor, index) => captor === args[index]);
    this.#countInOrder = isInOrder ? args.length : -1;
    const unused = captors.find((captor) => this.#slots[captor.index] === undefined);
    if (unused && !this.takesAll) {
      throw this.#refusal(unused, 'is never used', 'pass it as an argument, or ask for fewer captors');
    }
  }

  /**
   * If the call matches, fills the captors and returns their values in a new array, or in `args` if that is spare.
   * If not, changes nothing and returns the step at which it stopped.
   */
  match(args: readonly unknown[], isSpare = false): unknown[] | Step {
    const walk = this.#walk;
    const seen = walk.start(args);
    const stop = firstFailing(walk.steps, seen);
    if (stop) return stop;
    const spare = isSpare ? (args as unknown[]) : undefined;
    let values: unknown[];
    if (this.takesAll) values = [spare ?? args.slice()];
    else values = spare?.length === this.#countInOrder ? spare : pick(seen, this.#slots);
    const captors = this.#captors;
    for (let index = 0; index < captors.length; index++) captors[index]?.fill(values[index]);
    return values;
  }

  #place(captor: Captor, slot: number): void {
    if (this.#captors[captor.index] !== captor) {
      throw this.#refusal(captor, 'of another combiner is used', 'use the captors that the declaration is given');
    }
    if (this.#slots[captor.index] !== undefined) {
      throw this.#refusal(captor, 'is used twice', 'give each place its own captor, or any()');
    }
    this.#slots[captor.index] = slot;
  }

  #refusal(captor: Captor, fault: string, cure: string): DeclarationError {
    return badDeclaration(`captor ${captor.toString()} ${fault} in ${printCall(this)}: ${cure}`);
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
