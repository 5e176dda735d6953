// The expectations and allowances of one strict mock. The follower matches each call, and this decides who takes it.
import type { Answers } from '../chain/answers.js';
import { engineTick } from '../clock.js';
import type { Cursor, Mismatch, Observer, Offer, TracedCall } from '../following/cursors.js';
import type { Lifecycle } from '../recording/lifecycle.js';
import type { Recorder, Rule } from '../recording/recorder.js';
import { Strictness, type Judged } from '../recording/strictness.js';
import { CallLog, EXPECTATIONS, tooMany, unmet, type Expected } from '../report/expectations.js';
import { UnexpectedCalls } from '../report/unexpected-calls.js';

/** An expectation, or an allowance if `times` is `undefined`. */
export interface Expectation extends Rule, Expected {
  answer: Answers | undefined;
  count: number;
  /** The parts of the collector that a chain has, and a declaration lacks. */
  collector?: { readonly recorder: Recorder; readonly lifecycle: Lifecycle };
}

/** A call that an expectation has taken, although it may still turn out to be a step of a longer path. */
interface Loan {
  taken: Offer;
  readonly matches: readonly Offer[];
  event?: unknown;
}

export class Expectations implements Observer {
  readonly isOpen = true;
  readonly judge: Strictness;
  /** Oldest first. */
  readonly all: Expectation[] = [];
  readonly #judged: Judged;
  readonly #log = new CallLog();
  readonly #loans = new Map<TracedCall, Loan>();
  /** The loan for the call that is being heard, if there is one. */
  #latestLoan: Loan | undefined;

  constructor(judged: Judged) {
    this.#judged = judged;
    this.judge = new Strictness(new UnexpectedCalls(this.all, EXPECTATIONS), judged, true);
  }

  choose(
    offers: readonly Offer[],
    call: TracedCall,
    onward: readonly Cursor[] | undefined,
  ): Offer | Mismatch | undefined {
    // The result of an earlier test's call still has that test's paths.
    const matches = offers.filter((offer) => offer.values && !expectationOf(offer).isOver);
    const expected = matches.filter((offer) => expectationOf(offer).times !== undefined);
    const mayGoOn = onward?.some(({ miss, excess }) => !(miss ?? excess)) ?? false;
    // If the path may go on, it is too early to say that this call is one too many.
    const taken =
      expected.length > 0 ? (expected.find(hasRoom) ?? (mayGoOn ? expected[0] : undefined)) : matches.at(-1);

    this.#log.add(call, offers, taken);
    for (const { cursor, miss } of offers) {
      const { collector } = cursor.route as Expectation;
      if (miss) collector?.recorder.noteOther({ call: { ...call }, from: cursor, misses: [miss], isMiddle: false });
    }
    this.#latestLoan = taken && onward ? { taken, matches: expected } : undefined;
    if (this.#latestLoan) this.#loans.set(call, this.#latestLoan);
    const refusing = expected.at(-1) ?? offers.find(({ miss }) => !miss);
    return taken ?? (refusing && tooMany(refusing, call));
  }

  keep(expectation: Expectation, values: unknown[]): boolean {
    const { collector } = expectation;
    const loan = this.#latestLoan;
    expectation.count++;
    if (!collector?.recorder.isOpen) return true;
    collector.recorder.keep(expectation, values);
    if (loan) loan.event = collector.lifecycle.waits.history.events.at(-1);
    void announce(collector.recorder, loan !== undefined);
    return true;
  }

  /** The call was a step of a longer path, so it no longer counts. A call that was one too many may take its place. */
  noteContinued(call: TracedCall): void {
    const loan = this.#loans.get(call);
    if (!loan) return;
    this.#loans.delete(call);
    this.#log.withdraw(call);
    giveBack(loan);
    if (!this.all.some(({ count, times = count }) => count > times)) return;
    for (const other of [...this.#loans.values()].reverse()) {
      const { count, times = Infinity } = expectationOf(other.taken);
      const better = count > times && other.matches.find(hasRoom);
      if (!better) continue;
      giveBack(other);
      this.#latestLoan = Object.assign(other, { taken: better });
      this.keep(expectationOf(better), better.values as unknown[]);
    }
  }

  noteException(exception: unknown): void {
    this.#judged.fail('strictException', exception);
  }

  /** Forgets everything, and returns the error for the expectations that are unmet. */
  finish(): Error | undefined {
    const all = this.all.splice(0);
    const error = unmet(all, this.#log);
    for (const expectation of all) expectation.isOver = true;
    this.#log.clear();
    this.#loans.clear();
    this.#latestLoan = undefined;
    return error;
  }
}

function expectationOf({ cursor }: Offer): Expectation {
  return cursor.route as Expectation;
}

function hasRoom(offer: Offer): boolean {
  const { count, times = Infinity } = expectationOf(offer);
  return count < times;
}

function giveBack(loan: Loan): void {
  const expectation = expectationOf(loan.taken);
  expectation.count--;
  if ('event' in loan) expectation.collector?.lifecycle.waits.retract(loan.event);
}

/**
 * Offers a new event to the pending waits. If the call is a `Loan`, this waits for one tick, because code that goes on along
 * a longer path usually does so at once, and the event is then taken back.
 */
async function announce(recorder: Recorder, isLoan: boolean): Promise<void> {
  if (isLoan) await engineTick;
  recorder.announce();
}
