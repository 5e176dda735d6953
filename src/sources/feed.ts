// A feed is one reading of a stream or an iterator. All the collectors of that source share the feed.
import { afterTurn, realNow } from '../clock.js';
import type { Cleanup } from '../types/basics.js';
import type { Sink } from './source.js';

/** The most reads, and the most milliseconds, for which a source may keep the event loop from turning. */
const MAX_READS = 1000;
const MAX_MS = 10;

export type Deliver = (value: unknown) => void;

interface Watcher {
  readonly deliver: Deliver;
  readonly sink: Sink;
}

/** How one kind of source is read. */
export interface Reader {
  /** Tells the reader that the collectors may want more values. */
  readonly wake: () => void;
  /** Tells the reader that the last collector has left before the source ended. */
  readonly cancel: () => void;
}

const feeds = new WeakMap<object, Feed>();

/** Adds a collector to a source's feed, and starts the feed if this is the first collector. */
export function joinFeed(source: object, watcher: Watcher, start: (feed: Feed) => Reader): void {
  const feed = feeds.get(source) ?? new Feed(source);
  feed.add(watcher);
  feed.reader ??= start(feed);
  feed.reader.wake();
}

/**
 * Delivers a source's values to all its collectors. It keeps the source from getting too far ahead of them, and from
 * starving timers.
 */
export class Feed {
  reader: Reader | undefined;
  readonly #source: object;
  /** This array is replaced and never changed, because a collector may leave in the middle of a delivery. */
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
  finish(how: 'end' | 'failSource' | 'cutShort', error?: unknown): void {
    if (this.#close()) for (const { sink } of this.#watchers) sink[how](error);
  }

  /**
   * Returns whether the source may be read once more, and counts that read. After a refusal, the reader is woken when
   * the answer may have changed.
   */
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
    // Reading the clock costs as much as a chunk. It is read for each of the first chunks, which shows a slow source,
    // and then only now and then.
    const reads = ++burst.reads;
    if (reads < 32 || reads % 32 === 0) burst.isSpent ||= reads > MAX_READS || realNow() - burst.since > MAX_MS;
    return !burst.isSpent;
  }

  /** Returns whether the feed was still open. */
  #close(): boolean {
    if (this.#isOver) return false;
    this.#burst?.cancel();
    feeds.delete(this.#source);
    return (this.#isOver = true);
  }
}
