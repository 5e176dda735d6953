import { printPath, type MethodKey } from '../pattern/call.js';
import { printItems, toLine } from '../printing/print.js';
import { trailOf, type OtherCall, type TracedCall } from '../following/cursors.js';
import { likenessOf } from './likeness.js';
import { listSome, MAX_REASON, type Mismatches } from './listings.js';
import { explain, nearestOf, tableFor } from './misses.js';

const MAX_KEPT = 5;

/** The latest few calls that made no event, and the one that came nearest. They are printed only if a message needs them. */
export class OtherCalls {
  /** Undeclared names that were read from a mock and never called. The code that read them may have expected data. */
  readonly uncalled = new Set<MethodKey>();
  #count = 0;
  #nextOrder = 0;
  /** The calls with a lower order came before `clear()`. */
  #firstOrder = 0;
  /** The three kinds are kept separately, so that many calls of one kind cannot push out those of another. */
  readonly #nearMisses: OtherCall[] = [];
  readonly #undeclared: OtherCall[] = [];
  /** Calls in the middle of a path that nothing has followed so far. */
  readonly #middles: OtherCall[] = [];

  /** The nearest of the calls that later ones have pushed out. */
  #earlier: OtherCall | undefined;
  #earlierLikeness = -1;

  add(other: OtherCall): void {
    const kept = other.isMiddle ? this.#middles : other.misses ? this.#nearMisses : this.#undeclared;
    this.#count++;
    other.call.order = this.#nextOrder++;
    other.call.isAwaitingNext = other.isMiddle;
    const oldest = kept.push(other) > MAX_KEPT ? kept.shift() : undefined;
    const likeness = oldest ? likenessOfCall(oldest) : -1;
    if (likeness <= this.#earlierLikeness) return;
    this.#earlier = oldest;
    this.#earlierLikeness = likeness;
  }

  /** A later call has followed this one, and its line will show both. */
  withdraw(call: TracedCall): void {
    if (!call.isAwaitingNext || call.order < this.#firstOrder) return;
    call.isAwaitingNext = false;
    this.#count--;
    if (this.#earlier?.call === call) this.#forgetEarlier();
    const middles = this.#middles;
    // It is nearly always the latest call, and `pop` is much faster than `splice`.
    if (middles.at(-1)?.call === call) middles.pop();
    else middles.splice(0, MAX_KEPT, ...middles.filter((other) => other.call !== call));
  }

  clear(): void {
    this.#firstOrder = this.#nextOrder;
    this.#forgetEarlier();
    this.#count = this.#nearMisses.length = this.#undeclared.length = this.#middles.length = 0;
  }

  #forgetEarlier(): void {
    this.#earlier = undefined;
    this.#earlierLikeness = -1;
  }

  /** One line for each kept call, in call order. The nearest may get a table. */
  list(): Mismatches {
    const kept = [...this.#nearMisses, ...this.#undeclared, ...this.#middles];
    if (this.#earlier && kept.every((other) => likenessOfCall(other) < this.#earlierLikeness)) kept.push(this.#earlier);
    const calls = kept
      .sort((a, b) => a.call.order - b.call.order)
      .map((other) => ({
        printed: printPath(trailOf(other)),
        reasons: (other.misses ?? []).map((miss) => (miss === 'filtered' ? miss : explain(miss))),
      }));
    const nearest = nearestOf(
      calls.flatMap(({ printed, reasons }) =>
        reasons.flatMap((reason) => (reason === 'filtered' ? [] : { printed, ...reason })),
      ),
    );
    const lines = calls.map(({ printed, reasons }) => {
      const words = reasons.map((reason) => (reason === 'filtered' ? 'dropped by the filter' : reason.reason));
      return `${printed}    ${toLine(printItems(words, String), MAX_REASON)}`.trimEnd();
    });
    const table = tableFor(nearest, nearest?.printed ?? '');
    return { text: table + listSome('other calls', lines, this.#count), nearest: nearest?.explanation };
  }
}

/** It is -1 for a call that no pattern has refused. */
function likenessOfCall({ misses = [] }: OtherCall): number {
  let likeness = -1;
  for (const miss of misses) if (miss !== 'filtered') likeness = Math.max(likeness, likenessOf(miss));
  return likeness;
}
