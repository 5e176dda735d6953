import type { Demand } from './goals.js';
import type { History } from './history.js';

/** A wait that will not be served. */
export interface Shortfall {
  readonly demand: Pick<Demand<never, unknown>, 'describe' | 'reserves'>;
  readonly history: History<unknown>;
  /** Whether an earlier wait holds the unconsumed events back. */
  readonly isBlocked: boolean;
}

/** The errors with which waits end. Their wording is no concern of the queue's. */
export interface WaitErrors {
  timedOut(ms: number, shortfall: Shortfall): Error;
  disposed(shortfall: Shortfall): Error;
  disposedWhileQuiet(): Error;
  unexpected(expectation: string, history: History<unknown>): Error;
}
