import type { NearMiss } from '../pattern/call-pattern.js';
import { printCall, printKey, type Call, type MethodKey } from '../pattern/call.js';
import { Explanation } from '../printing/explain.js';
import { printItems, toLine } from '../printing/print.js';
import { listSome, MAX_REASON, tableOf, type Mismatches } from './listings.js';

const MAX_KEPT = 5;

/** Why a call made no event for one combiner: the pattern did not match, or the filter dropped the event. */
export type Miss = NearMiss | 'filtered';

interface OtherCall {
  readonly order: number;
  readonly call: Call;
  readonly misses: readonly Miss[];
}

/** The latest few calls that made no event. They are printed only if a message needs them. */
export class OtherCalls {
  count = 0;
  /** Undeclared names that were read from a mock and never called. The code that read them may have expected data. */
  readonly uncalled = new Set<MethodKey>();
  /** Near misses are kept separately, so that many calls to other methods cannot push them out. */
  readonly #nearMisses: OtherCall[] = [];
  readonly #undeclared: OtherCall[] = [];

  add(call: Call, misses: readonly Miss[]): void {
    const kept = misses.length > 0 ? this.#nearMisses : this.#undeclared;
    if (kept.push({ order: this.count++, call, misses }) > MAX_KEPT) kept.shift();
  }

  clear(): void {
    this.count = this.#nearMisses.length = this.#undeclared.length = 0;
  }

  /** One line for each kept call, in call order. The nearest may get a table. */
  list(): Mismatches {
    const calls = [...this.#nearMisses, ...this.#undeclared]
      .sort((a, b) => a.order - b.order)
      .map(({ call, misses }) => ({
        key: call.key,
        printed: printCall(call),
        reasons: misses.map((miss) =>
          miss === 'filtered' ? miss : new Explanation(miss.patterns, call.args, miss.first, true),
        ),
      }));
    const [nearest] = calls
      .flatMap((call) => call.reasons.flatMap((reason) => (reason === 'filtered' ? [] : [{ ...call, reason }])))
      .sort((one, other) => one.reason.compareTo(other.reason));
    const lines = calls.map(({ printed, reasons }) => {
      const words = printItems(reasons, (reason) => (reason === 'filtered' ? 'dropped by the filter' : reason.reason));
      return `${printed}    ${toLine(words, MAX_REASON)}`.trimEnd();
    });
    const table = nearest?.reason.isWorthTable(nearest.printed)
      ? tableOf(`a call to ${printKey(nearest.key)}`, nearest.reason)
      : '';
    return { text: table + listSome('other calls', lines, this.count), nearest: nearest?.reason };
  }
}
