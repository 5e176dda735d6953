// Waits that nothing awaits: how they are noticed, and what is said of them.
import { atCaller, lineOf, NoEventError, type Trace } from '../errors.js';
import { ignore, isObject } from '../values/kinds.js';
import { escapeControls, printItems, printValue } from '../values/printing.js';

const ON_USE = Symbol('on use');

/** A promise that knows whether anything has awaited it, raced it, or given it a handler. */
export interface WatchedPromise extends Promise<unknown> {
  /** Is called at the first use, and is then gone. */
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
 * `await` would call an overridden `then` only a tick later, when the collector may be gone. But it reads `constructor`
 * at once, and every other use reads `then`. Told that this is a plain promise, it also takes no extra ticks.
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
      // Tracers and spies assign to it.
      set(this: Wait, value: unknown) {
        void Object.defineProperty(this, 'then', { value, writable: true, configurable: true });
      },
    },
  });
  return Wait;
}

interface Failure {
  readonly reason: unknown;
  readonly site: Trace;
}

/** One collector's waits that have failed, and that nothing has awaited so far. */
export class Forgotten {
  readonly #onChange: () => void;
  #failures: Map<WatchedPromise, Failure> | undefined;
  #isClosed = false;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get isEmpty(): boolean {
    return !this.#failures?.size;
  }

  add(promise: WatchedPromise, reason: unknown, site: Trace): void {
    if (this.#isClosed || isUsed(promise)) return;
    const failures = (this.#failures ??= new Map()).set(promise, { reason, site });
    promise[ON_USE] = () => {
      failures.delete(promise);
      this.#onChange();
    };
    this.#onChange();
  }

  /** Leaves these, and all later ones, to be unhandled rejections. */
  close(): void {
    this.#isClosed = true;
    this.#failures = undefined;
  }

  /**
   * Takes them over, so that they are no unhandled rejections. The function that it gives writes one error for those
   * that are still not awaited when it is called: a wait that a block returns is awaited just after the disposal.
   */
  take(): (() => Error | undefined) | undefined {
    const failures = this.isEmpty ? undefined : this.#failures;
    this.close();
    if (!failures) return undefined;
    for (const promise of failures.keys()) {
      const onUse = promise[ON_USE];
      promise[ON_USE] = undefined;
      promise.catch(ignore);
      promise[ON_USE] = onUse;
    }
    return () => errorFor([...failures.values()]);
  }
}

function errorFor(failures: Failure[]): Error | undefined {
  const [first] = failures;
  if (!first) return undefined;
  const { reason, site } = first;
  const waits = failures.length > 1 ? `${failures.length} waits` : 'the wait';
  const lines = printItems(failures, (failure) => lineOf(failure.site));
  const outcome =
    isObject(reason) && typeof reason.message === 'string' ? escapeControls(reason.message) : printValue(reason);
  return atCaller(
    new NoEventError(`an \`await\` may be missing: nothing awaited ${waits} at ${lines}\n  ${outcome}`),
    site,
  );
}
