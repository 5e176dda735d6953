/** Every event in order, and which of them a wait has consumed. */
export class History<Event> {
  readonly events: Event[] = [];
  /** Everything before this index is consumed, so taking from the front moves no element. */
  #front = 0;
  /** Indices past the front that `waitFor` has consumed. */
  readonly #consumedAhead = new Set<number>();

  get unconsumedCount(): number {
    return this.events.length - this.#front - this.#consumedAhead.size;
  }

  at(index: number): Event {
    return this.events[index] as Event;
  }

  /** The index of the first unconsumed event at or after `from`. It is past the end if there is none. */
  nextUnconsumed(from: number): number {
    let index = Math.max(from, this.#front);
    while (this.#consumedAhead.has(index)) index++;
    return index;
  }

  consume(index: number): Event {
    if (index === this.#front) {
      do this.#front++;
      while (this.#consumedAhead.delete(this.#front));
    } else {
      this.#consumedAhead.add(index);
    }
    return this.at(index);
  }

  consumeOldest(): Event {
    return this.consume(this.#front);
  }

  oldestUnconsumed(limit: number): Event[] {
    const found: Event[] = [];
    let index = this.nextUnconsumed(0);
    for (; index < this.events.length && found.length < limit; index = this.nextUnconsumed(index + 1)) {
      found.push(this.at(index));
    }
    return found;
  }

  latestConsumed(limit: number): Event[] {
    const behind = this.events.slice(Math.max(0, this.#front - limit), this.#front);
    const ahead = [...this.#consumedAhead].sort((a, b) => a - b).slice(-limit);
    return [...behind, ...ahead.map((index) => this.at(index))].slice(-limit);
  }
}
