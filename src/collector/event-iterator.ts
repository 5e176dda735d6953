const DONE = { done: true, value: undefined } as const;

/** `step` gives the next event in an array, which is empty at the end. A generator would put itself in every stack. */
export function iteratorOf<Event>(step: () => Promise<Event[]>): AsyncIterableIterator<Awaited<Event>> {
  let isDone = false;
  const iterator: AsyncIterableIterator<Awaited<Event>> = {
    async next() {
      if (isDone) return DONE;
      const found = await step();
      return found.length === 0 ? DONE : { done: false, value: await (found[0] as Event) };
    },
    return(value: unknown) {
      isDone = true;
      return Promise.resolve({ done: true, value });
    },
    async throw(error: unknown) {
      await iterator.return?.();
      throw error;
    },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
