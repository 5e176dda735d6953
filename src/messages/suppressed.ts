import { isObject } from '../values/kinds.js';
import { printValue } from '../values/printing/print.js';

interface Host {
  readonly process?: { readonly env?: Record<string, unknown>; readonly stderr?: { write(text: string): unknown } };
}

/**
 * If a test is failing already when `using` disposes a collector, the two errors are wrapped in a third. Jest, and
 * node:test on newer Node, print only that one. Nothing tells a disposal whether the test is failing, so under those
 * runners it always shows its own error. The console may be spied on, or made to fail the test.
 */
export function showInCaseSuppressed(failure: unknown): void {
  const { env = {}, stderr } = (globalThis as Host).process ?? {};
  if (!(env.JEST_WORKER_ID ?? env.NODE_TEST_CONTEXT)) return;
  const stack = isObject(failure) ? failure.stack : undefined;
  stderr?.write(
    `A collector failed, and \`using\` throws this: ${typeof stack === 'string' ? stack : printValue(failure)}\n`,
  );
}
