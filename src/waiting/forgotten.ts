// Notices the waits that nothing awaits, and writes the error for them.
import { engineTick } from '../clock.js';
import { NoEventError } from '../errors.js';
import { escapeControls, printItems, printValue } from '../printing/print.js';
import type { Attempt, TestOutcome, WriteFailure } from '../runners/outcomes.js';
import { hidesUseOfSettledPromises } from '../runners/runners.js';
import { atCaller, lineOf, type Trace } from '../stacks.js';
import { ignore, isObject } from '../values/reflection.js';

const ON_USE = Symbol('on use');

/** A promise that knows whether anything has awaited it, raced it, or given it a handler. */
export interface WatchedPromise extends Promise<unknown> {
  /** Is called when the promise is first used, and is `undefined` from then on. */
  [ON_USE]: (() => void) | undefined;
}

type Executor = ConstructorParameters<PromiseConstructor>[0];

let watched: { readonly base: unknown; readonly Class: new (executor: Executor) => WatchedPromise } | undefined;

export function watchedPromise(executor: Executor): WatchedPromise {
  // zone.js replaces the global, possibly after this library is imported.
  if (watched?.base !== Promise) watched = { base: Promise, Class: subclassOf(Promise) };
  return new watched.Class(executor);
}

export function isUsed(promise: WatchedPromise): boolean {
  return promise[ON_USE] === undefined;
}

/**
 * A use is noticed through two getters. `await` reads `constructor` at once, and every other use reads `then`.
 * Overriding `then` would not do, because `await` calls it only a tick later, when the collector may be disposed. The
 * `constructor` getter returns the plain `Promise`, so `await` takes no extra ticks.
 */
function subclassOf(Base: PromiseConstructor): new (executor: Executor) => WatchedPromise {
  class Wait extends Base<unknown> {
    [ON_USE]: (() => void) | undefined = ignore;
  }
  const noting = (value: () => unknown): PropertyDescriptor => ({
    get(this: Wait): unknown {
      const onUse = this[ON_USE];
      if (onUse) {
        this[ON_USE] = undefined;
        onUse();
      }
      return value();
    },
    configurable: true,
  });
  void Object.defineProperties(Wait.prototype, {
    constructor: noting(() => Base),
    then: {
      ...noting(() => Reflect.get(Base.prototype, 'then')),
      // Tracing tools and spies assign to `then`.
      set(this: Wait, value: unknown) {
        void Object.defineProperty(this, 'then', { value, writable: true, configurable: true });
      },
    },
  });
  return Wait;
}

/** Where and when a wait was made. */
export interface Site {
  readonly trace: Trace;
  readonly attempt: Attempt | undefined;
}

interface Failure {
  readonly reason: unknown;
  readonly site: Site;
}

/** One collector's waits that have failed, and that nothing has awaited so far. */
export class Forgotten {
  readonly #onChange: () => void;
  #failures: Map<WatchedPromise, Failure & { cancelReport(): void }> | undefined;
  #isClosed = false;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get isEmpty(): boolean {
    return !this.#failures?.size;
  }

  /** Is told of every wait that fails. `isByDisposal` says that the collector's disposal is the cause. */
  add(promise: WatchedPromise, reason: unknown, site: Site, isByDisposal: boolean): void {
    if (isUsed(promise)) return;
    if (site.attempt?.hasFailed()) {
      // The test stopped before it reached its `await`.
      markAsHandled(promise);
      return;
    }
    // In Bun, a wait that has failed earlier is left to the runner, which reports it if nothing handles it.
    if (this.#isClosed || (!isByDisposal && hidesUseOfSettledPromises())) return;
    const unreported: Failure[] = [{ reason, site }];
    const cancelReport = (): unknown => unreported.pop();
    if (!isByDisposal) void reportAtEndOfTest(promise, unreported);
    const failures = (this.#failures ??= new Map()).set(promise, { reason, site, cancelReport });
    promise[ON_USE] = () => {
      cancelReport();
      failures.delete(promise);
      this.#onChange();
    };
    this.#onChange();
  }

  /** Stops tracking. A wait that fails from now on is an ordinary unhandled rejection. */
  close(): void {
    this.#isClosed = true;
    this.#failures = undefined;
  }

  /**
   * Takes over the failed waits, so that they do not become unhandled rejections. The result writes one error for the
   * waits that are still not awaited when it is called.
   */
  take(): WriteFailure | undefined {
    const failures = this.isEmpty ? undefined : this.#failures;
    this.close();
    if (!failures) return undefined;
    for (const [promise, failure] of failures) {
      failure.cancelReport();
      markAsHandled(promise);
    }
    return (outcome) => errorFor([...failures.values()], outcome);
  }
}

/**
 * An unhandled rejection would fail the run, even if the test awaits the wait later, or fails and is retried. So if
 * the runner allows it, the wait is judged when its test ends, unless `unreported` has been emptied by then.
 */
async function reportAtEndOfTest(promise: WatchedPromise, unreported: Failure[]): Promise<void> {
  // A refused wait is usually awaited at once, and then it needs no hook.
  await engineTick;
  if (unreported[0]?.site.attempt?.reportAtEnd?.((outcome) => errorFor(unreported, outcome))) markAsHandled(promise);
}

/** Adds a handler that does not count as a use. */
function markAsHandled(promise: WatchedPromise): void {
  const onUse = promise[ON_USE];
  promise[ON_USE] = undefined;
  promise.catch(ignore);
  promise[ON_USE] = onUse;
}

const OTHER_CAUSE =
  '\n  if the test failed before it reached its `await`, then nothing is missing: fix that failure first';

function errorFor(all: Failure[], outcome: TestOutcome): Error | undefined {
  const failures = outcome === 'failed' ? [] : all.filter(({ site }) => !site.attempt?.hasFailed());
  const [first] = failures;
  if (!first) return undefined;
  const { reason, site } = first;
  const waits = failures.length > 1 ? `${failures.length} waits` : 'the wait';
  const lines = printItems(failures, (failure) => lineOf(failure.site.trace));
  const detail =
    isObject(reason) && typeof reason.message === 'string' ? escapeControls(reason.message) : printValue(reason);
  const message = `an \`await\` may be missing: nothing awaited ${waits} at ${lines}\n  ${detail}`;
  return atCaller(new NoEventError(outcome === 'unknown' ? message + OTHER_CAUSE : message), site.trace);
}
