import { DeclarationError } from '../errors/errors.js';
import { matches } from '../values/equality.js';
import { isObject } from '../values/kinds.js';
import { printCall, type Call, type MethodKey } from './call.js';
import { isCaptor, type Captor } from './captor.js';
import { explainMismatch } from './explain.js';
import { prepareLiteral } from './literal.js';
import { isKind } from './matcher.js';

/** The position of a captor that is not an argument by itself: past the end of any call. */
const NESTED = 2 ** 29;

interface Check {
  readonly position: number;
  readonly expected: unknown;
}

/** A declared call, compiled once so that a real call costs a few comparisons and one array. */
export class CallPattern implements Call {
  readonly key: MethodKey;
  readonly args: readonly unknown[];
  readonly #captors: readonly Captor[];
  readonly takesAll: boolean;
  /** For each captor, the position of its argument. */
  readonly #positions: number[] = [];
  /** The arguments that can make a call fail to match. */
  readonly #checks: Check[] = [];
  /** Where nested captors put their values while a call is being checked. */
  #draft: unknown[] | undefined;

  constructor({ key, args }: Call, captors: readonly Captor[]) {
    this.key = key;
    this.args = args;
    this.#captors = captors;
    this.takesAll = isKind(args[0], 'rest');
    if (this.takesAll) return;

    args.forEach((argument, position) => {
      if (isCaptor(argument)) this.#place(argument, position);
      else if (!isKind(argument, 'any')) this.#checks.push({ position, expected: this.#prepare(argument) });
    });
    const unused = captors.find((captor) => this.#positions[captor.index] === undefined);
    if (unused) throw this.#refusal(unused, 'is never used', 'pass it as an argument, or ask for fewer captors');
  }

  /**
   * If the call matches, fills the captors and returns their values in a new array.
   * If not, changes nothing and returns the position of the first argument that differs.
   */
  match(args: readonly unknown[]): unknown[] | number {
    const values = this.takesAll ? [args.slice()] : pick(args, this.#positions);
    if (this.#checks.length > 0) {
      const failed = this.#check(args, values);
      if (failed) return failed.position;
    }
    const captors = this.#captors;
    for (let index = 0; index < captors.length; index++) captors[index]?.fill(values[index]);
    return values;
  }

  /** Says why `match` stopped at this position. */
  explain(args: readonly unknown[], position: number): string {
    const check = this.#checks.find((candidate) => candidate.position === position);
    return `argument ${position + 1}${explainMismatch(check?.expected, args[position])}`;
  }

  #check(args: readonly unknown[], values: unknown[]): Check | undefined {
    // A predicate may call the target again, and so come through here before this call is done.
    const outerDraft = this.#draft;
    this.#draft = values;
    try {
      for (const check of this.#checks) if (!matches(check.expected, args[check.position])) return check;
      return undefined;
    } finally {
      this.#draft = outerDraft;
    }
  }

  #prepare(argument: unknown): unknown {
    if (!isObject(argument)) return argument;
    return prepareLiteral(argument, (captor) => {
      this.#place(captor, NESTED);
      return (value) => {
        if (this.#draft) this.#draft[captor.index] = value;
      };
    });
  }

  #place(captor: Captor, position: number): void {
    if (this.#captors[captor.index] !== captor) {
      throw this.#refusal(captor, 'of another combiner is used', 'use the captors that the declaration is given');
    }
    if (this.#positions[captor.index] !== undefined) {
      throw this.#refusal(captor, 'is used twice', 'give each place its own captor, or any()');
    }
    this.#positions[captor.index] = position;
  }

  #refusal(captor: Captor, fault: string, cure: string): DeclarationError {
    return new DeclarationError(`captor ${captor.toString()} ${fault} in ${printCall(this)}: ${cure}`);
  }
}

/** V8 learns that the arrays of one literal are kept, and stops copying them at each collection. For `map` it cannot. */
function pick(args: readonly unknown[], positions: readonly number[]): unknown[] {
  const at = positions as readonly [number, number, number, number];
  if (positions.length === 2) return [args[at[0]], args[at[1]]];
  if (positions.length === 3) return [args[at[0]], args[at[1]], args[at[2]]];
  if (positions.length === 4) return [args[at[0]], args[at[1]], args[at[2]], args[at[3]]];
  return positions.map((position) => args[position]);
}
