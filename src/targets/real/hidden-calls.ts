// Notices the calls that a runner's stub keeps from a spy on a real object.
//
// `vi.spyOn(mailer, 'send').mockResolvedValue()` puts its stub over our spy, and nothing tells us. But the stub counts its
// calls, and the spy counts the calls that reach it while that stub is in place. If the stub has more, some were hidden.
import { engineTick } from '../../clock.js';
import { tallyOf, type Tally } from '../../values/runner-spies.js';

export class HiddenCalls {
  /** Returns what stands in the spy's place, or nothing if the spy is still there. */
  readonly findReplacement: () => unknown;
  /** A stub that the spy itself wraps hides nothing. */
  readonly #wrapped: unknown;
  readonly #stubs = new Map<object, { tally: Tally; passedOn: number }>();
  #isAboutToLook = false;

  constructor(findReplacement: () => unknown, wrapped: unknown) {
    this.findReplacement = findReplacement;
    this.#wrapped = wrapped;
  }

  /** A call has reached the spy. */
  notePassedOn(): void {
    const stub = this.#current();
    if (stub) stub.passedOn++;
  }

  /**
   * Other code has read a property of the spy, as a runner does just before it replaces a method. So this looks for a stub one
   * tick later, in case the test removes that stub again before it reads the collector.
   */
  async lookSoon(): Promise<void> {
    if (this.#isAboutToLook) return;
    this.#isAboutToLook = true;
    // If a stub is in place already, the read may come from `#current` itself. Looking again would then never end.
    if (this.findReplacement() === undefined) {
      await engineTick;
      this.#current();
    }
    this.#isAboutToLook = false;
  }

  /** The number of hidden calls, over the stubs that have been seen so far. */
  count(): number {
    this.#current();
    let count = 0;
    for (const { tally, passedOn } of this.#stubs.values()) count += Math.max(0, tally.count() - passedOn);
    return count;
  }

  #current(): { passedOn: number } | undefined {
    const tally = tallyOf(this.findReplacement());
    if (!tally || tally.identity === tallyOf(this.#wrapped)?.identity) return undefined;
    let stub = this.#stubs.get(tally.identity);
    if (!stub) this.#stubs.set(tally.identity, (stub = { tally, passedOn: 0 }));
    return stub;
  }
}
