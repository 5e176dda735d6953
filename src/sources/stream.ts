// Sources that are read at the test's pace: Node's streams, web streams and async iterables.
import { mustBe } from '../errors.js';
import { forLater } from '../stacks.js';
import { ignore, isFunction, isObject, tagOf, type AnyFunction, type Members } from '../values/reflection.js';
import { joinFeed, type Deliver, type Feed, type Reader } from './feed.js';
import { isNodeStream, watchNodeStream } from './node-stream.js';
import { isReadline, watchReadline } from './readline.js';
import type { Sink } from './source.js';

/**
 * A web stream drops its queue when it fails. A chunk that goes straight to a pending read never enters the queue, so
 * this many reads are kept pending.
 */
const WAITING_READS = 32;

export function isStream(source: Members): boolean {
  return isNodeStream(source) || isFunction(source.getReader) || isFunction(source[Symbol.asyncIterator]);
}

/**
 * Delivers a source's values until the source ends or the collector stops. Every collector of a source gets every
 * value.
 */
export function readStream(source: Members, deliver: Deliver, sink: Sink): void {
  const watcher = { deliver, sink };
  if (isNodeStream(source)) joinFeed(source, watcher, (feed) => watchNodeStream(source, feed));
  else if (isReadline(source)) joinFeed(source, watcher, (feed) => watchReadline(source, feed));
  else if (isFunction(source.getReader)) joinFeed(source, watcher, (feed) => readWebStream(source, feed));
  else {
    // A generator is its own iterator. Any other iterable may give each collector a new one.
    const iterator = (source as unknown as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    const cancel = (): unknown => iterator.return?.();
    joinFeed(iterator, watcher, (feed) => pull(feed, () => iterator.next(), cancel));
  }
}

function pull(feed: Feed, read: () => unknown, cancel: () => unknown, release?: () => void): Reader {
  let isReading = true;
  let resume: (() => void) | undefined;

  async function readAll(): Promise<void> {
    while (isReading) {
      if (!feed.mayRead()) {
        await new Promise<void>((resolve) => (resume = resolve));
        continue;
      }
      const step = await read();
      if (!isObject(step)) {
        throw forLater(new TypeError(mustBe("the result of an iterator's next()", '{ value, done }', step)));
      }
      if (step.done) return;
      feed.deliver(step.value);
    }
  }
  function finish(how: 'end' | 'failSource', error?: unknown): void {
    if (isReading) release?.();
    feed.finish(how, error);
  }
  readAll().then(
    () => {
      finish('end');
    },
    (error: unknown) => {
      finish('failSource', error);
    },
  );

  return {
    wake: () => resume?.(),
    cancel() {
      isReading = false;
      // This is not awaited, because a busy iterator answers only when it has its next value, which may be never.
      Promise.resolve(cancel()).catch(ignore);
      release?.();
    },
  };
}

/** Uses a reader, because a web stream's iterator ignores `return()` while a read is pending. */
function readWebStream(stream: Members, feed: Feed): Reader {
  const reader = (stream.getReader as AnyFunction)() as Record<'read' | 'cancel' | 'releaseLock', () => unknown>;
  const waiting: Promise<unknown>[] = [];
  // An object that only imitates a web stream may not expect a second read before the first is answered.
  const count = tagOf(stream) === 'ReadableStream' ? WAITING_READS : 1;
  function read(): unknown {
    while (waiting.length < count) {
      const step = Promise.resolve(reader.read());
      step.catch(ignore);
      waiting.push(step);
    }
    return waiting.shift();
  }
  return pull(
    feed,
    read,
    () => reader.cancel(),
    () => void reader.releaseLock(),
  );
}
