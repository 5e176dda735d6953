// Jasmine. This reads no private state, and calls only the global `fail`. CI checks Jasmine 5, also with zone.js.
import { deliver } from './outcomes.js';
import type { Runner } from './runner.js';

const host = globalThis as { readonly jasmine?: unknown; readonly fail?: (error: Error) => void };

export const jasmineRunner: Runner = {
  reportAfterBlock(write) {
    if (!host.jasmine || !host.fail) return false;
    deliver(write, 'unknown', host.fail);
    return true;
  },
};
