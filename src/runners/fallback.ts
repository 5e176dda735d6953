// Reports a failure where no runner's file recognises the state. It knows no runner, and it is never silent.
import { afterTurn, engineTick } from '../clock.js';
import type { Cleanup } from '../types/basics.js';
import { defineOwn, isObject, type Members } from '../values/reflection.js';
import { host, deliver, deliverSoon, rethrow, show, type WriteFailure } from './outcomes.js';
import { failProcess } from './watched-test.js';

/** What `using` has thrown, and whether it was also written to stderr. */
const thrownByUsing = new WeakMap<object, boolean>();
const revealed = new WeakSet();

/**
 * Throws at the end of a `using` block. If the test is already throwing, JavaScript wraps both errors in a SuppressedError,
 * which most runners print without either message. So both errors are also written to stderr.
 */
export function throwAndShow(failure: unknown, mustShow = true): never {
  if (mustShow) show('A collector failed, and `using` throws this', failure);
  if (isObject(failure)) {
    thrownByUsing.set(failure, mustShow);
    watchNativeWrapper();
    void watchCompiledWrapper();
  }
  throw failure;
}

/** Returns the test's own error if this SuppressedError hides it behind one of ours, and shows it the first time. */
function reveal(wrapper: Members): unknown {
  if (!isObject(wrapper.error) || !thrownByUsing.has(wrapper.error)) return undefined;
  if (!revealed.has(wrapper)) {
    // If the test has died of the very error that `using` throws, that error has been shown already.
    if (thrownByUsing.get(wrapper.error) && wrapper.suppressed !== wrapper.error) {
      show("The test's own error", wrapper.suppressed);
    }
    describe(wrapper, wrapper.error, wrapper.suppressed);
  }
  revealed.add(wrapper);
  return wrapper.suppressed === wrapper.error ? undefined : wrapper.suppressed;
}

/** A SuppressedError has no message to speak of, so it gets those of its two errors, and the stack of the test's own. */
function describe(wrapper: Members, ours: Members, own: unknown): void {
  if (!isObject(own) || typeof own.message !== 'string') return;
  const message = own === ours ? own.message : `${own.message}\n\nA collector failed too: ${String(ours.message)}`;
  const stack = String(own.stack).replace(own.message, () => message);
  for (const [key, value] of Object.entries({ message, stack })) {
    Reflect.defineProperty(wrapper, key, { value, writable: true, configurable: true });
  }
}

/**
 * The engine makes a native SuppressedError, so the library never holds that error. But a runner reads its `name` or its
 * `cause` to print it, and a getter on the prototype then gets the error as `this`.
 */
function watchNativeWrapper(): void {
  const prototype = (globalThis as { SuppressedError?: { prototype: object } }).SuppressedError?.prototype;
  if (!prototype) return;
  const define = (key: string, get: (this: Members) => unknown): boolean =>
    Reflect.defineProperty(prototype, key, {
      get,
      set(this: object, value: unknown) {
        defineOwn(this, key, value);
      },
      configurable: true,
    });
  define('cause', function () {
    return reveal(this);
  });
  define('name', function () {
    reveal(this);
    return 'SuppressedError';
  });
}

/** For an older engine, a compiler makes a plain Error, and assigns its `error` and `suppressed` before the next tick. */
async function watchCompiledWrapper(): Promise<void> {
  if ('suppressed' in Error.prototype) return;
  Reflect.defineProperty(Error.prototype, 'suppressed', {
    set(this: Members, value: unknown) {
      defineOwn(this, 'suppressed', value);
      if (reveal(this) !== undefined && !('cause' in this)) defineOwn(this, 'cause', value);
    },
    configurable: true,
  });
  await engineTick;
  Reflect.deleteProperty(Error.prototype, 'suppressed');
}

/**
 * No runner has said when the test ends, so the test gets one turn of the event loop in which to read the error. After
 * that, the error becomes an unhandled rejection. If the process ends first, it ends with a failure.
 */
export function reportAfterTurn(write: WriteFailure): Cleanup {
  const reject = (): void => void deliverSoon(write, 'unknown', rethrow);
  const { process } = host;
  const reportAtExit = (): void => {
    deliver(write, 'unknown', failProcess);
  };
  // A timer could come too late, because Playwright ends an idle worker at once and ignores its exit code.
  const cancel = afterTurn(reject);
  process?.on('exit', reportAtExit);
  return () => {
    cancel();
    process?.off('exit', reportAtExit);
  };
}

let isWatchingExit = false;

/** A runner may swallow what a hook throws. If the process is then about to exit with 0, this makes it fail. */
export function failAtExit(failure: unknown): void {
  const { process } = host;
  if (isWatchingExit || !process) return;
  isWatchingExit = true;
  process.on('exit', (code) => {
    if (code ?? process.exitCode) return;
    show('disposeAll() threw this, and the runner did not report it', failure);
    process.exitCode = 1;
  });
}
