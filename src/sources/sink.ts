import type { Undo } from './receiver.js';

/** What a source can tell its collector, apart from calls. */
export interface Sink {
  /** Takes on a patch or a subscription, to undo it when the collector is disposed. */
  hold(undo: Undo): void;
}
