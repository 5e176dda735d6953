/** What a line keeps on each of its members. */
export interface Member<Item extends Member<Item>> {
  line: Line<Item> | undefined;
  before: Item | undefined;
  after: Item | undefined;
}

/** A linked list. A Set would do, but to find its first item V8 walks past every one that was deleted before it. */
export class Line<Item extends Member<Item>> {
  first: Item | undefined;
  #last: Item | undefined;

  /** Moves the item to the end of this line, from any other. */
  add(item: Item): void {
    item.line?.delete(item);
    item.line = this;
    item.before = this.#last;
    item.after = undefined;
    if (this.#last) this.#last.after = item;
    else this.first = item;
    this.#last = item;
  }

  /** The item keeps its `after`, so that a walk can go on from it. */
  delete(item: Item): void {
    const { before, after } = item;
    item.line = undefined;
    if (before) before.after = after;
    else this.first = after;
    if (after) after.before = before;
    else this.#last = before;
  }

  toArray(): Item[] {
    const items: Item[] = [];
    for (let item = this.first; item; item = item.after) items.push(item);
    return items;
  }
}
