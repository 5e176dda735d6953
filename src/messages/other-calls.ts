import { printCall, type Call, type MethodKey } from '../pattern/call.js';
import { explainMismatch, rootOf } from '../pattern/explain.js';
import type { Step } from '../pattern/step.js';
import { printItems, toLine } from '../values/printing/text.js';

const KEPT_OF_EACH_KIND = 5;
const MAX_REASON = 600;

/** Why one combiner made no event of a call: the step at which its pattern stopped, or the filter. */
export type Mismatch = Step | 'filtered';

interface OtherCall {
  readonly order: number;
  readonly call: Call;
  readonly mismatches: readonly Mismatch[];
}

/** The latest few calls that made no event. They are printed only if a message needs them. */
export class OtherCalls {
  count = 0;
  /** Undeclared names that were read from a stand-in and never called. The reader may have taken them for data. */
  readonly uncalled = new Set<MethodKey>();
  /** Apart from the rest, so that a flood of calls to other methods cannot push them out. */
  readonly #nearMisses: OtherCall[] = [];
  readonly #undeclared: OtherCall[] = [];

  add(call: Call, mismatches: readonly Mismatch[]): void {
    const kept = mismatches.length > 0 ? this.#nearMisses : this.#undeclared;
    if (kept.push({ order: this.count++, call, mismatches }) > KEPT_OF_EACH_KIND) kept.shift();
  }

  clear(): void {
    this.count = this.#nearMisses.length = this.#undeclared.length = 0;
  }

  /** One line for each kept call, in call order. */
  print(): string[] {
    return [...this.#nearMisses, ...this.#undeclared].sort((a, b) => a.order - b.order).map(printOtherCall);
  }
}

function printOtherCall({ call, mismatches }: OtherCall): string {
  const explain = (mismatch: Mismatch): string => {
    if (mismatch === 'filtered') return 'dropped by the filter';
    const position = rootOf(mismatch.place).slot;
    return `argument ${position + 1}${explainMismatch(mismatch, call.args[position])}`;
  };
  return `${printCall(call)}    ${toLine(printItems(mismatches, explain), MAX_REASON)}`.trimEnd();
}
