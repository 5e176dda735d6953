// A readline interface has one iterator for its whole life, which every reader would have to share. Its events do not.
import { hasMembers, isFunction, type AnyFunction, type Members } from '../values/reflection.js';
import type { Feed, Reader } from './feed.js';

type Interface = Record<'on' | 'removeListener' | 'pause' | 'resume' | 'listenerCount', AnyFunction> & Members;

export function isReadline(source: Members): source is Interface {
  return ['question', 'prompt', 'on', 'pause', 'resume'].every((name) => isFunction(source[name]));
}

/** Delivers each line. The interface is paused while the collectors have enough, unless something else reads it. */
export function watchReadline(lines: Interface, feed: Feed): Reader {
  let isAttached = lines.closed !== true;
  let isHeld = false;
  const listeners = Object.entries({
    line(line: unknown) {
      feed.deliver(line);
      if (!isHeld && !feed.mayRead() && isAlone()) hold();
    },
    close() {
      detach();
      feed.finish('end');
    },
    error(error: unknown) {
      leave();
      feed.finish('failSource', error);
    },
    newListener(name: unknown) {
      if (name === 'line') release();
    },
  });

  /** The interface is itself one reader of its input. A paused interface belongs to whoever paused it. */
  function isAlone(): boolean {
    const { input } = lines;
    const inputReaders = hasMembers(input) && isFunction(input.listenerCount) ? Number(input.listenerCount('data')) : 1;
    return isAttached && lines.listenerCount('line') === 1 && inputReaders <= 1 && lines.paused !== true;
  }
  function hold(): void {
    isHeld = true;
    lines.pause();
  }
  function release(): void {
    if (!isHeld) return;
    isHeld = false;
    lines.resume();
  }
  function detach(): void {
    isAttached = false;
    for (const [name, listener] of listeners) lines.removeListener(name, listener);
  }
  function leave(): void {
    detach();
    release();
  }

  if (isAttached) for (const [name, listener] of listeners) lines.on(name, listener);
  else feed.finish('end');

  return {
    wake() {
      if (isHeld && isAttached && feed.mayRead()) release();
    },
    cancel: leave,
  };
}
