import type { Undo } from './undo.js';

/** What a source can tell its collector, apart from calls. Once the collector has stopped, none of it has an effect. */
export interface Sink {
  /** Takes on a patch or a subscription, to undo it when no more can come. If that is now, it undoes it at once. */
  readonly hold: (undo: Undo) => void;
  /** No more will come. */
  readonly end: () => void;
  /** No more will come, and the test is to get this error after the events so far. */
  readonly fail: (error: unknown) => void;
  /** An event came that the test has ruled out. */
  readonly reject: (name: PropertyKey, payload: unknown) => void;
  /** For a source that is pulled: what to await before the next pull, if anything. */
  readonly pause: () => Promise<void> | undefined;
}
