// Bun. This reaches `onTestFinished` through the undocumented `Bun.jest`. CI checks the version in spec/compat.
import { deliver, rethrow, type WriteFailure } from './outcomes.js';
import type { Runner } from './runner.js';

const host = globalThis as {
  readonly Bun?: { jest(path: string): { onTestFinished(hook: () => void): void }; readonly main: string };
};

export const bunRunner: Runner = {
  reportAtEnd,
  reportAfterBlock: reportAtEnd,

  hidesSuppressedErrors: () => host.Bun !== undefined,

  /** Bun's `expect(promise).rejects` reads a settled promise natively. */
  hidesUseOfSettledPromises: () => host.Bun !== undefined,
};

/** Bun refuses the hook outside a test, and in a concurrent test. It then throws, which leads to the fallback. */
function reportAtEnd(write: WriteFailure): boolean {
  const { Bun } = host;
  Bun?.jest(Bun.main).onTestFinished(() => {
    deliver(write, 'unknown', rethrow);
  });
  return Bun !== undefined;
}
