import { toKey } from './values/reflection.js';

const LATEST_CONSUMED = 3;

/** An event of a timeline. */
export interface TypedEvent {
  readonly type: PropertyKey;
  readonly value: unknown;
}

export function hasType(event: unknown, type: PropertyKey): event is TypedEvent {
  return toKey((event as TypedEvent).type) === toKey(type);
}

/** All the events in order, and a record of which events are consumed. */
export class History {
  readonly events: unknown[] = [];
  /** Every event before this index is consumed. Consuming from the front only moves this index. */
  #front = 0;
  /**
   * The events past the front that `waitFor` has consumed. Each index leads to a later index, and all the events
   * between the two are consumed.
   */
  readonly #skips = new Map<number, number>();
  /** The highest keys of `#skips`, in ascending order. */
  #highestSkipped: number[] = [];
  /** The values of a timeline's events, grouped by type. `valuesOf` adds the new events each time that it is called. */
  #byType: Map<PropertyKey, unknown[]> | undefined;
  /** The number of events that `#byType` already has. */
  #sorted = 0;

  get unconsumedCount(): number {
    return this.events.length - this.#front - this.#skips.size;
  }

  get isLatestConsumed(): boolean {
    return this.#front === this.events.length || this.#skips.has(this.events.length - 1);
  }

  /** The values of a timeline's events of one type, oldest first. */
  valuesOf(type: PropertyKey): readonly unknown[] {
    const byType = (this.#byType ??= new Map<PropertyKey, unknown[]>());
    for (; this.#sorted < this.events.length; this.#sorted++) {
      const { type: own, value } = this.at(this.#sorted) as TypedEvent;
      const values = byType.get(toKey(own));
      if (values) values.push(value);
      else byType.set(toKey(own), [value]);
    }
    return byType.get(toKey(type)) ?? [];
  }

  at(index: number): unknown {
    return this.events[index];
  }

  /** The index of the first unconsumed event at or after `from`. It is past the end if there is none. */
  nextUnconsumed(from: number): number {
    const skips = this.#skips;
    let index = Math.max(from, this.#front);
    for (let later = skips.get(index); later !== undefined; later = skips.get(index)) {
      // Halves the path, so that a long run of consumed events is not walked again and again.
      const next = skips.get(later) ?? later;
      skips.set(index, next);
      index = next;
    }
    return index;
  }

  consume(index: number): unknown {
    if (index === this.#front) {
      do this.#front++;
      while (this.#skips.size > 0 && this.#skips.delete(this.#front));
    } else {
      this.#skips.set(index, index + 1);
      this.#highestSkipped = [...this.#highestSkipped, index].sort((a, b) => a - b).slice(-LATEST_CONSUMED);
    }
    return this.at(index);
  }

  /** Removes the latest such event, unless it lies before the index `from`. No event from there on may be consumed. */
  retract(event: unknown, from: number): void {
    const index = this.events.lastIndexOf(event);
    if (index >= from) this.events.splice(index, 1);
  }

  oldest(): unknown {
    return this.at(this.#front);
  }

  consumeOldest(): unknown {
    return this.consume(this.#front);
  }

  /** Consumes the event at `index`, and every event before it. */
  consumeThrough(index: number): unknown {
    while (this.#front <= index) this.consumeOldest();
    return this.at(index);
  }

  /** The index of the latest consumed event that `accepts` accepts. */
  findConsumed(accepts: (event: unknown) => boolean): number | undefined {
    for (let index = this.events.length - 1; index >= 0; index--) {
      const isConsumed = index < this.#front || this.#skips.has(index);
      if (isConsumed && accepts(this.at(index))) return index;
    }
    return undefined;
  }

  oldestUnconsumed(limit: number): unknown[] {
    const found: unknown[] = [];
    let index = this.nextUnconsumed(0);
    for (; index < this.events.length && found.length < limit; index = this.nextUnconsumed(index + 1)) {
      found.push(this.at(index));
    }
    return found;
  }

  latestConsumed(): unknown[] {
    const behind = this.events.slice(Math.max(0, this.#front - LATEST_CONSUMED), this.#front);
    const ahead = this.#highestSkipped.filter((index) => index > this.#front).map((index) => this.at(index));
    return [...behind, ...ahead].slice(-LATEST_CONSUMED);
  }
}
