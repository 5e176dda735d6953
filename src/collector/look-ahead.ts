import { afterTurn } from '../clock.js';
import type { Cleanup } from '../sources/source.js';

/** The turns for which a source that gives only dropped values can hold a wait back. It may never give another. */
const MAX_POSTPONED = 20;

interface Resolvable {
  resolve(result: unknown): void;
}

/**
 * Holds back a wait that took the last event read so far, until the source has given more, has ended, or the event
 * loop has turned. An `assertDrained()` that follows then sees what the source had ready.
 */
export class LookAhead {
  #held: [wait: Resolvable, result: unknown][] = [];
  #cancelTurn: Cleanup | undefined;
  /** Whether a wait was held after the turn was asked for. They share one turn, since a stream makes many. */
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

  /** The source has given a value that the filter dropped, and may be paused before one that it keeps. */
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
