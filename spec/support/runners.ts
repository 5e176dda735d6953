// Helpers for the specs that imitate a test runner.
import { setImmediate as nextTask } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import { untyped } from './fixtures.js';

/** Runs an action among the globals of another runner. */
export function under<Result>(globals: object, action: () => Result) {
  const stubs = { __vitest_worker__: undefined, ...globals };
  const originals = Reflect.ownKeys(stubs).map(
    (key) => [key, Object.getOwnPropertyDescriptor(globalThis, key)] as const,
  );
  for (const [key] of originals)
    Object.defineProperty(globalThis, key, { value: untyped(stubs)[key], configurable: true });
  try {
    return action();
  } finally {
    for (const [key, original] of originals) {
      if (original) Object.defineProperty(globalThis, key, original);
      else Reflect.deleteProperty(globalThis, key);
    }
  }
}

export function errorsOf(action: () => unknown) {
  try {
    action();
    return [];
  } catch (error) {
    return [error];
  }
}

export function watchRejections() {
  const [listeners, reasons] = [process.listeners('unhandledRejection'), [] as unknown[]];
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', (reason) => reasons.push(reason));
  onTestFinished(() => {
    process.removeAllListeners('unhandledRejection');
    for (const listener of listeners) process.on('unhandledRejection', listener);
  });
  return async () => (await nextTask(), reasons);
}

export const withModules = (modules: Record<string, object>) =>
  vi.spyOn(untyped(process), 'getBuiltinModule').mockImplementation((name) => modules[name as string]);

/** Imitates one test of Vitest. `run` runs code as part of it, and `finish` ends it and returns what its hooks threw. */
export function vitestTest(flags = {}) {
  const hooks: (() => void)[] = [];
  const task = untyped({
    type: 'test',
    result: { state: 'run' },
    context: { onTestFinished: (hook: () => void) => hooks.push(hook) },
    ...flags,
  });
  const globals = { __vitest_worker__: { current: task } };
  return {
    task,
    hooks,
    globals,
    run: <Result>(act: () => Result) => under(globals, act),
    finish(result = {}) {
      Object.assign(task.result, { state: 'pass' }, result);
      return under(globals, () => hooks.splice(0).flatMap(errorsOf));
    },
  };
}
