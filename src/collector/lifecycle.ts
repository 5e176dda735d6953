import { claim, forLater } from '../errors.js';
import { cleanUpAll, type Cleanup, type Sink } from '../sources/source.js';
import { realNow, startTimer } from './clock.js';
import type { History } from './history.js';
import type { Report } from './messages.js';
import { WaitQueue, type Ending } from './waits.js';

const READ_AHEAD = 1000;

interface Failure {
  readonly exception: unknown;
  wasThrown: boolean;
}

/** What a collector holds while it lives, and the ways in which it stops: by an end, a failure or `dispose()`. */
export class Lifecycle implements Sink {
  /** Whether calls still count. */
  isOpen = true;
  readonly waits: WaitQueue;
  readonly maxEvents: number;
  readonly #report: Report;
  readonly #cleanups: Cleanup[] = [];
  readonly #setHolding = enlist(() => {
    this.dispose();
  });
  #pace: Pace | undefined;
  /** Every read and wait throws it. */
  #failure: Failure | undefined;
  /** It comes after the events, which stay readable. */
  #sourceError: Failure | undefined;

  constructor(report: Report, maxEvents: number) {
    this.#report = report;
    this.maxEvents = maxEvents;
    this.waits = new WaitQueue(report, this.#noteHoldings);
  }

  /** The history, unless the collector has failed. */
  read(): History {
    if (this.#failure) throw claim(this.#take(this.#failure));
    return this.waits.history;
  }

  throwSourceError(): void {
    if (this.#sourceError) throw claim(this.#take(this.#sourceError));
  }

  /** The test has asked for events, or made room for them. */
  wakeSource(): void {
    this.#pace?.wake();
  }

  dispose(): void {
    this.#stop('disposed');
    const unthrown = this.#unthrown();
    if (unthrown) throw claim(this.#take(unthrown));
  }

  /** For a collector that the test will never get. Nothing may be left of it, not even a failure. */
  abandon(): void {
    this.#stop('disposed');
    this.#failure = this.#sourceError = undefined;
    this.#noteHoldings();
  }

  failCollector(exception: unknown): void {
    this.isOpen = false;
    this.#failure ??= { exception, wasThrown: this.waits.rejectAll(exception) };
    this.#noteHoldings();
  }

  readonly hold = (cleanup: Cleanup): void => {
    this.#cleanups.push(cleanup);
    if (this.waits.ending) this.#release();
    this.#noteHoldings();
  };

  readonly end = (): void => {
    if (this.isOpen) this.#stop('completed');
  };

  readonly fail = (exception: unknown): void => {
    if (!this.isOpen) return;
    const error = (this.#sourceError = { exception, wasThrown: false });
    this.#stop(() => this.#take(error));
  };

  readonly reject = (name: PropertyKey, payload: unknown): void => {
    if (this.isOpen) this.failCollector(forLater(this.#report.rejected(name, payload)));
  };

  readonly pause = (): Promise<void> | undefined => (this.#pace ??= new Pace(() => this.#wantsMore())).pause();

  #wantsMore(): boolean {
    const { history, isAwaited } = this.waits;
    const hasRoom = history.unconsumedCount < READ_AHEAD && history.events.length < this.maxEvents;
    return this.isOpen && (isAwaited || hasRoom);
  }

  #stop(ending: Ending): void {
    this.isOpen = false;
    this.#pace?.stop();
    this.#release();
    this.waits.end(ending);
    this.#noteHoldings();
  }

  #release(): void {
    try {
      cleanUpAll(this.#cleanups.splice(0));
    } catch (exception) {
      this.failCollector(exception);
    }
  }

  #take(failure: Failure): unknown {
    failure.wasThrown = true;
    this.#noteHoldings();
    return failure.exception;
  }

  #unthrown(): Failure | undefined {
    if (this.#sourceError?.wasThrown === false) return this.#sourceError;
    return this.#failure?.wasThrown === false ? this.#failure : undefined;
  }

  readonly #noteHoldings = (): void => {
    this.#setHolding(this.#cleanups.length > 0 || this.waits.isAwaited || this.#unthrown() !== undefined);
  };
}

const MAX_PULLS = 1000;
const MAX_MS = 10;

/** Holds a pulled source back while the test has enough, and when it has kept the event loop from turning for too long. */
class Pace {
  readonly #wantsMore: () => boolean;
  #resume: (() => void) | undefined;
  /** The pulls since the event loop last turned. Its timer tells when it does, so a slow source is never delayed. */
  #burst: { pulls: number; readonly since: number; readonly stop: Cleanup } | undefined;

  constructor(wantsMore: () => boolean) {
    this.#wantsMore = wantsMore;
  }

  pause(): Promise<void> | undefined {
    if (this.#wantsMore() && this.#mayPullAgain()) return undefined;
    return new Promise((resolve) => (this.#resume = resolve));
  }

  /** Has the source ask again. */
  wake(): void {
    this.#resume?.();
  }

  stop(): void {
    this.#burst?.stop();
  }

  #mayPullAgain(): boolean {
    const burst = (this.#burst ??= {
      pulls: 0,
      since: realNow(),
      stop: startTimer(0, () => {
        this.#burst = undefined;
        this.wake();
      }),
    });
    return burst.pulls++ < MAX_PULLS && realNow() - burst.since < MAX_MS;
  }
}

/** Registered, so that the collectors of both builds (ESM and CommonJS) are in one place. */
const REGISTRY = Symbol.for('event-combiner.registry');

interface Registry {
  made: number;
  /** How to dispose each collector that holds something, by the order in which they were made. */
  readonly holders: Map<number, Cleanup>;
}

function registry(): Registry {
  const host = globalThis as { [REGISTRY]?: Registry };
  const found = host[REGISTRY];
  if (found) return found;
  const value: Registry = { made: 0, holders: new Map() };
  Object.defineProperty(host, REGISTRY, { value, configurable: true });
  return value;
}

/** Gives a new collector the means to say whether it holds anything. Only while it does is it kept alive. */
function enlist(dispose: Cleanup): (isHolding: boolean) => void {
  const shared = registry();
  const order = shared.made++;
  return (isHolding) => {
    if (isHolding) shared.holders.set(order, dispose);
    else shared.holders.delete(order);
  };
}

/**
 * Disposes every collector that holds a patch, a subscription, a pending wait, or a failure that nothing has thrown,
 * newest first. It cleans up all of them, and then throws the first such failure. It does not suit concurrent tests.
 *
 * @example
 * afterEach(disposeAll);
 */
export function disposeAll(): void {
  const oldestFirst = [...registry().holders].sort(([one], [other]) => one - other);
  cleanUpAll(oldestFirst.map(([, dispose]) => dispose));
}
