import { spyOnMethod } from '../targets/real/spy.js';
import type { Cleanup } from '../types/basics.js';
import {
  ignore,
  isFunction,
  isObject,
  isTypedArray,
  outcomeOf,
  type AnyFunction,
  type Members,
} from '../values/reflection.js';
import type { Feed, Reader } from './feed.js';

/** How many chunks, or kilobytes, a writer that ignores backpressure may add in one go before its stream is paused. */
const GRACE = 8192;

type NodeStream = Record<'on' | 'removeListener' | 'pause' | 'resume', AnyFunction> & {
  readonly destroy?: () => void;
  readonly listenerCount: (name: string) => number;
} & Members;

export function isNodeStream(source: Members): source is NodeStream {
  return ['pipe', 'on', 'removeListener', 'listenerCount', 'pause', 'resume'].every((name) => isFunction(source[name]));
}

/**
 * Reads a Node stream through a `'data'` listener. Its iterator would join chunks, take chunks from other readers, and
 * destroy a half-open socket.
 */
export function watchNodeStream(stream: NodeStream, feed: Feed): Reader {
  const flow = new Flow(stream, feed);
  const listeners = Object.entries({
    data(chunk: unknown) {
      feed.deliver(chunk);
      flow.noteChunk(chunk);
    },
    end() {
      finish('end');
    },
    error: stopEarly,
    close() {
      stopEarly(stream.errored);
    },
  });

  function detach(): void {
    flow.release();
    for (const [name, listener] of listeners) stream.removeListener(name, listener);
  }
  function finish(...outcome: Parameters<Feed['finish']>): void {
    detach();
    feed.finish(...outcome);
  }
  function stopEarly(error: unknown): void {
    // A destroyed stream no longer emits what it has buffered. Node 22 leaves `null` in place of what it has emitted.
    const buffer = stream.readableBuffer;
    const buffered = isObject(buffer) && Symbol.iterator in buffer ? [...(buffer as Members & Iterable<unknown>)] : [];
    for (const chunk of buffered) if (chunk !== null) feed.deliver(chunk);
    finish(error ? 'failSource' : 'cutShort', error);
  }
  /** The error of a stream that is being destroyed would crash the process if nothing listened. */
  function ignoreErrorsUntilClosed(): void {
    if (stream.closed === true && !stream.errored) return;
    const onClose = (): void => {
      stream.removeListener('error', ignore);
      stream.removeListener('close', onClose);
    };
    stream.on('error', ignore);
    stream.on('close', onClose);
  }

  if (hasEnded(stream)) finish('end');
  else if (stream.destroyed === true || stream.errored) {
    ignoreErrorsUntilClosed();
    stopEarly(stream.errored);
  } else {
    // 'data' comes last, because some streams flow, and even end, as soon as that listener is added.
    for (const [name, listener] of [...listeners].reverse()) stream.on(name, listener);
    flow.watchResume();
  }

  return {
    wake() {
      flow.wake();
    },
    cancel() {
      const isShared = !flow.isAlone();
      detach();
      if (isShared) return;
      ignoreErrorsUntilClosed();
      stream.destroy?.();
    },
  };
}

/**
 * readable-stream 3 and streamx record their end only in `_readableState`. Node's own `finished` reads it there too.
 */
function hasEnded({ readableEnded, _readableState: state }: NodeStream): boolean {
  return (readableEnded ?? (isObject(state) && (state.endEmitted ?? state.ended))) === true;
}

/**
 * Pauses a Node stream while the collectors have enough events. It never pauses a stream that has another reader,
 * because that reader would have to wait too.
 */
class Flow {
  readonly #stream: NodeStream;
  readonly #feed: Feed;
  /** Whether the program has called `resume()` to drain it. */
  #isDrained: boolean;
  /**
   * Whether the next `resume()` does not come from the program. We call it ourselves, and Node calls it when a
   * `'readable'` listener leaves.
   */
  #isResumeExpected = false;
  #stopWatchingResume: Cleanup | undefined;
  /**
   * A stream that was already paused when the collector came stays paused, until the program resumes it or a wait needs
   * it.
   */
  #state: 'flowing' | 'found paused' | 'pausing' | 'paused' | 'released';
  #graceLeft = GRACE;

  constructor(stream: NodeStream, feed: Feed) {
    const isUnread = stream.listenerCount('data') + stream.listenerCount('readable') === 0;
    this.#stream = stream;
    this.#feed = feed;
    this.#isDrained = isUnread && stream.readableFlowing === true;
    this.#state = isUnread && stream.readableFlowing === false ? 'found paused' : 'flowing';
  }

  /** A stream that flows for our listener does nothing when the program resumes it, so only a spy can see that call. */
  watchResume(): void {
    if (this.#state === 'released') return;
    const onResume = (): undefined => {
      if (!this.#isResumeExpected && this.isAlone()) {
        this.#isDrained = true;
        this.#stopHolding();
      }
      this.#isResumeExpected = false;
    };
    // A frozen stream refuses the spy, and is then paced like any other.
    outcomeOf(() => (this.#stopWatchingResume = spyOnMethod(this.#stream, 'resume', { hear: onResume }).stop));
  }

  noteChunk(chunk: unknown): void {
    this.#isResumeExpected ||= this.#stream.listenerCount('readable') > 0;
    if (this.#state === 'found paused') this.#state = 'flowing';
    if (this.#state !== 'flowing' && this.#state !== 'pausing') return;
    if (this.#feed.mayRead() || !this.isAlone()) return;

    // If code writes to the stream and ignores backpressure, pausing only moves the chunks to the writable buffer,
    // which an error would discard. Such a stream is paused a little later.
    const stream = this.#stream;
    const isWrittenByHand = stream.writable === true && stream.listenerCount('unpipe') === 0;
    this.#graceLeft -= typeof chunk === 'string' || isTypedArray(chunk) ? Math.max(1, chunk.length / 1024) : 1;
    if (!isWrittenByHand || this.#graceLeft < 0) this.#pause();
    else if (this.#state === 'flowing') {
      this.#state = 'pausing';
      void Promise.resolve().then(() => {
        if (this.#state === 'pausing') this.#pause();
      });
    }
  }

  wake(): void {
    const isNeeded = this.#state === 'found paused' && this.#feed.isAwaited && this.isAlone();
    if (isNeeded || ((this.#state === 'paused' || this.#state === 'pausing') && this.#feed.mayRead())) this.#resume();
  }

  release(): void {
    this.#stopWatchingResume?.();
    this.#stream.removeListener('newListener', this.#onNewListener);
    this.#state = 'released';
  }

  /** Whether the collectors are the stream's only reader. */
  isAlone(): boolean {
    return !this.#isDrained && this.#stream.listenerCount('data') + this.#stream.listenerCount('readable') === 1;
  }

  #pause(): void {
    this.#graceLeft = GRACE;
    this.#state = this.isAlone() ? 'paused' : 'flowing';
    if (this.#state !== 'paused') return;
    this.#stream.on('newListener', this.#onNewListener);
    this.#stream.pause();
  }

  #resume(): void {
    const wasPausing = this.#state === 'pausing';
    this.#stopHolding();
    if (wasPausing) return;
    this.#isResumeExpected = true;
    this.#stream.resume();
    this.#isResumeExpected = false;
  }

  #stopHolding(): void {
    this.#stream.removeListener('newListener', this.#onNewListener);
    this.#state = 'flowing';
  }

  /**
   * A new `'data'` listener does not resume a paused stream, and the program does not know that we paused it. So we
   * resume it.
   */
  readonly #onNewListener = (name: unknown): void => {
    if (name === 'data' || name === 'readable') this.#resume();
  };
}
