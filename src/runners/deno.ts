// Deno. This reads no private state. CI checks the version in spec/compat.
import { startTimer } from '../clock.js';
import { deliver, deliverSoon, host, rethrow } from './outcomes.js';
import type { Runner } from './runner.js';

export const denoRunner: Runner = {
  showsErrorsOfHooks: () => host.Deno !== undefined,

  /**
   * Deno lets the event loop turn before it runs a hook, and a rejection would cancel the file's other tests. So this waits
   * for a timer. If the file ends before the timer fires, the error is thrown from the `unload` event.
   */
  reportLater(write) {
    if (!host.Deno) return undefined;
    const reportAtUnload = (): void => {
      deliver(write, 'unknown', rethrow);
    };
    const cancel = startTimer(0, () => void deliverSoon(write, 'unknown', rethrow));
    host.addEventListener?.('unload', reportAtUnload);
    return () => {
      cancel();
      host.removeEventListener?.('unload', reportAtUnload);
    };
  },
};
