import type { Undo } from '../sources/undo.js';
import { realNow, startTimer } from '../waiting/clock.js';

const MAX_PULLS = 1000;
const MAX_MS = 10;

/** Holds a pulled source back while the test has enough, and when it has kept the event loop from turning for too long. */
export class Pace {
  readonly #wantsMore: () => boolean;
  #resume: (() => void) | undefined;
  /** The pulls since the event loop last turned. Its timer tells when it does, so a slow source is never delayed. */
  #burst: { pulls: number; readonly since: number; readonly stop: Undo } | undefined;

  constructor(wantsMore: () => boolean) {
    this.#wantsMore = wantsMore;
  }

  pause(): Promise<void> | undefined {
    if (this.#wantsMore() && this.#mayPullAgain()) return undefined;
    return new Promise((resolve) => (this.#resume = resolve));
  }

  /** Has the source ask again. */
  wake(): void {
    this.#resume?.();
  }

  stop(): void {
    this.#burst?.stop();
  }

  #mayPullAgain(): boolean {
    const burst = (this.#burst ??= {
      pulls: 0,
      since: realNow(),
      stop: startTimer(0, () => {
        this.#burst = undefined;
        this.wake();
      }),
    });
    return burst.pulls++ < MAX_PULLS && realNow() - burst.since < MAX_MS;
  }
}
