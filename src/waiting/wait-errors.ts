import type { Goal } from './goals.js';
import type { History } from './history.js';

/** A wait that will not be served. */
export interface UnmetWait {
  readonly goal: Pick<Goal<never, unknown>, 'count' | 'describe' | 'explainer' | 'reserves'>;
  readonly history: History<unknown>;
  /** Whether an earlier wait holds the unconsumed events back. */
  readonly isBlocked: boolean;
}

/** The errors with which waits end. Their wording is no concern of the queue's. */
export interface WaitErrors {
  timedOut(ms: number, unmet: UnmetWait): Error;
  disposed(unmet: UnmetWait): Error;
  ended(unmet: UnmetWait): Error;
  outOfTurn(expected: PropertyKey, actual: PropertyKey, history: History<unknown>): Error;
  disposedWhileQuiet(): Error;
  unexpected(expectation: string, history: History<unknown>): Error;
}
