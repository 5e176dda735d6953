import { afterTurn } from '../clock.js';
import type { Cleanup } from '../types/basics.js';

/**
 * The most turns of the event loop for which dropped values can delay a wait. The source may never give a value that
 * the filter keeps.
 */
const MAX_POSTPONED = 20;

interface Resolvable {
  resolve(result: unknown): void;
}

/**
 * Delays a wait that took the last event read so far, until the source gives more, or ends, or the event loop turns. An
 * `assertDrained()` after that wait then sees any event that the source had ready.
 */
export class LookAhead {
  #held: [wait: Resolvable, result: unknown][] = [];
  #cancelTurn: Cleanup | undefined;
  /**
   * Whether another wait was delayed after the turn was requested. The waits share one turn, because a stream makes
   * many.
   */
  #isTurnStale = false;
  #postponed = 0;

  hold(wait: Resolvable, result: unknown): void {
    this.#held.push([wait, result]);
    if (this.#cancelTurn) this.#isTurnStale = true;
    else this.#awaitTurn();
  }

  release(): void {
    if (this.#held.length === 0) return;
    const held = this.#held;
    this.#held = [];
    this.#postponed = 0;
    for (const [wait, result] of held) wait.resolve(result);
  }

  stop(): void {
    this.#cancelTurn?.();
    this.#cancelTurn = undefined;
    this.release();
  }

  /**
   * The filter dropped a value. The source may be paused just before a value that the filter keeps, so wait another
   * turn.
   */
  postpone(): void {
    if (this.#held.length > 0 && !this.#isTurnStale) this.#isTurnStale = this.#postponed++ < MAX_POSTPONED;
  }

  #awaitTurn(): void {
    this.#isTurnStale = false;
    this.#cancelTurn = afterTurn(() => {
      if (this.#isTurnStale && this.#held.length > 0) this.#awaitTurn();
      else this.stop();
    });
  }
}
