import { forLater, mustBe } from '../errors.js';
import { isFunction, isObject, type Members } from '../values/kinds.js';
import type { Sink } from './source.js';

interface Reader {
  readonly read: () => unknown;
  readonly cancel: () => unknown;
  readonly release?: () => unknown;
}

export function isIterableSource(source: Members): boolean {
  return isFunction(source[Symbol.asyncIterator]) || isFunction(source.getReader);
}

/** Reads an async iterable, as fast as the sink allows, until either of them ends. */
export function pull(source: Members, deliver: (value: unknown) => void, sink: Sink): void {
  const reader = readerOf(source);
  let isReading = true;
  sink.hold(() => {
    // Not awaited: an iterator that is busy answers only when it has its next value, which may be never.
    if (isReading) Promise.resolve(reader.cancel()).catch(() => undefined);
    isReading = false;
    reader.release?.();
  });

  async function readAll(): Promise<void> {
    while (isReading) {
      const pause = sink.pause();
      if (pause) {
        await pause;
        continue;
      }
      const step = await reader.read();
      if (!isObject(step)) {
        throw forLater(new TypeError(mustBe("the result of an iterator's next()", '{ value, done }', step)));
      }
      if (step.done) isReading = false;
      else deliver(step.value);
    }
  }
  readAll().then(sink.end, (error: unknown) => {
    isReading = false;
    sink.fail(error);
  });
}

/** The iterators of both kinds of stream ignore `return()` while a read is pending, so each is stopped its own way. */
function readerOf(source: Members): Reader {
  if (isFunction(source.getReader)) {
    const reader = source.getReader() as Record<'read' | 'cancel' | 'releaseLock', () => unknown>;
    return { read: () => reader.read(), cancel: () => reader.cancel(), release: () => reader.releaseLock() };
  }
  const iterator = (source as unknown as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  return {
    read: () => iterator.next(),
    cancel() {
      if (isFunction(source.pipe) && isFunction(source.destroy)) source.destroy();
      return iterator.return?.();
    },
  };
}
