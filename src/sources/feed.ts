// What the sources that are read at the test's pace have in common: one reading, shared by their collectors.
import { afterTurn, realNow } from '../clock.js';
import type { Cleanup, Sink } from './source.js';

/** How long a source may keep the event loop from turning. */
const MAX_READS = 1000;
const MAX_MS = 10;

export type Deliver = (value: unknown) => void;

interface Watcher {
  readonly deliver: Deliver;
  readonly sink: Sink;
}

/** How one kind of source is read. */
export interface Reader {
  /** The source may be allowed to go on. */
  readonly wake: () => void;
  /** The last collector has left before the end. */
  readonly cancel: () => void;
}

const feeds = new WeakMap<object, Feed>();

/** Adds a collector to the reading of a source, which it starts if need be. */
export function joinFeed(source: object, watcher: Watcher, start: (feed: Feed) => Reader): void {
  const feed = feeds.get(source) ?? new Feed(source);
  feed.add(watcher);
  feed.reader ??= start(feed);
  feed.reader.wake();
}

/** One reading of a source, for all its collectors. It keeps the source from outrunning them, or starving timers. */
export class Feed {
  reader: Reader | undefined;
  readonly #source: object;
  /** Replaced and never changed, since one may leave in the middle of a delivery. */
  #watchers: readonly Watcher[] = [];
  #isOver = false;
  /** The reads since the event loop last turned. */
  #burst: { reads: number; isSpent: boolean; readonly since: number; readonly cancel: Cleanup } | undefined;

  constructor(source: object) {
    feeds.set((this.#source = source), this);
  }

  get isAwaited(): boolean {
    return this.#watchers.some(({ sink }) => sink.demand() === 'wait');
  }

  add(watcher: Watcher): void {
    this.#watchers = [...this.#watchers, watcher];
    watcher.sink.onDemand(() => this.reader?.wake());
    watcher.sink.hold(() => {
      this.#watchers = this.#watchers.filter((other) => other !== watcher);
      if (this.#watchers.length === 0 && this.#close()) this.reader?.cancel();
    });
  }

  deliver(value: unknown): void {
    for (const { deliver } of this.#watchers) deliver(value);
  }

  /** Tells each collector that no more will come. */
  finish(how: 'end' | 'fail' | 'cutShort', error?: unknown): void {
    if (this.#close()) for (const { sink } of this.#watchers) sink[how](error);
  }

  /** Counts one read, if the source may have it. If not, its reader is woken when that may have changed. */
  mayRead(): boolean {
    if (!this.#watchers.some(({ sink }) => sink.demand())) return false;
    const burst = (this.#burst ??= {
      reads: 0,
      isSpent: false,
      since: realNow(),
      cancel: afterTurn(() => {
        this.#burst = undefined;
        this.reader?.wake();
      }),
    });
    // A look at the clock costs as much as a chunk, and a slow source shows within the first few.
    const reads = ++burst.reads;
    if (reads < 32 || reads % 32 === 0) burst.isSpent ||= reads > MAX_READS || realNow() - burst.since > MAX_MS;
    return !burst.isSpent;
  }

  /** Says whether it was open. */
  #close(): boolean {
    if (this.#isOver) return false;
    this.#burst?.cancel();
    feeds.delete(this.#source);
    return (this.#isOver = true);
  }
}
