import { badInput, mustBe } from '../errors.js';
import { printValue } from '../printing/print.js';
import { forLater } from '../stacks.js';
import {
  hasMembers,
  isFunction,
  isKey,
  isObject,
  isThenable,
  outcomeOf,
  sourceOf,
  tagOf,
  type AnyFunction,
  type Members,
} from '../values/reflection.js';
import type { Deliver } from './feed.js';
import { canAddListener, unsubscribeOf, type Sink } from './source.js';
import { isStream, readStream } from './stream.js';

/**
 * Subscribes to a source of any kind. If a source is of two kinds, the first kind in this list wins. The type `ValueOf`
 * uses the same order.
 */
export function subscribeTo(source: unknown, deliver: Deliver, sink: Sink): void {
  if (!hasMembers(source)) throw notASource(source);
  const observer = { next: firstArgumentTo(deliver), error: sink.failSource, complete: sink.end };
  const interop = interopMethodOf(source)?.call(source) as { subscribe: AnyFunction } | undefined;
  // A store never ends. Any other source with `subscribe` may end, unless it turns out to call a plain listener.
  sink.mayEnd = !isFunction(source.getState) && (interop !== undefined || isSource(source));

  if (interop) holdResult(interop.subscribe(observer), sink);
  else if (isNativeObservable(source)) subscribeNatively(source, observer, sink);
  else if (isFunction(source.subscribe)) subscribeEitherWay(source, observer, sink);
  else if (isStream(source)) readStream(source, deliver, sink);
  else if (isFunction(source) && !tagOf(source).includes('Generator')) callWithListener(source, deliver, sink);
  else if (isListenerList(source)) addListenerTo(source, firstArgumentTo(deliver), sink);
  else throw notASource(source);
}

/** The advice for a source that has `subscribe` and is also async iterable, in case the test meant to iterate it. */
export const HOW_TO_ITERATE =
  'the source is async iterable too, but its subscribe() was given the listener: to iterate it, ' +
  'write collect.from({ [Symbol.asyncIterator]: () => source[Symbol.asyncIterator]() })';

function isSource(value: unknown): value is Members {
  return hasMembers(value) && (isFunction(value.subscribe) || isStream(value));
}

/** A browser extension's event, or an animated value of React Native. */
type ListenerList = Record<'addListener' | 'removeListener', AnyFunction>;

/** An emitter has this pair of methods too, but its methods take a name first. */
function isListenerList(source: Members): source is ListenerList {
  return isFunction(source.addListener) && isFunction(source.removeListener) && !(source.on ?? source.emit);
}

/** If `addListener` returns an id, `removeListener` wants that id. The number that `list.push()` returns is no id. */
function addListenerTo(source: ListenerList, listener: Deliver, sink: Sink): void {
  const result = source.addListener(listener);
  const isId = isKey(result) && !/(?:=>|return)\s*[\w$.#]+\.push\(/.test(sourceOf(source.addListener));
  sink.hold(() => void source.removeListener(isId ? result : listener));
}

/**
 * We cannot know whether `subscribe` wants a function or an observer, so it gets a function that is also an observer.
 */
function subscribeEitherWay(source: Members, observer: { next: Deliver }, sink: Sink): void {
  const listener: Deliver = (value) => {
    sink.mayEnd = false;
    observer.next(value);
  };
  // A socket's `subscribe` takes a topic, and may refuse a listener.
  const explained = (cause: unknown): unknown =>
    isStream(source)
      ? forLater(new TypeError(`${HOW_TO_ITERATE}. It failed with ${printValue(cause)}`, { cause }))
      : cause;
  const { threw, value } = outcomeOf(() => (source.subscribe as AnyFunction)(Object.assign(listener, observer)));
  if (threw) throw explained(value);
  holdResult(value, sink, (cause) => {
    sink.failSource(explained(cause));
  });
}

/**
 * RxJS, Redux and XState use `Symbol.observable` if something has defined it, and otherwise the string
 * `'@@observable'`.
 */
function interopMethodOf(source: Members): AnyFunction | undefined {
  const { observable = '@@observable' } = Symbol as { observable?: symbol };
  return [source[observable], source['@@observable']].find(isFunction);
}

function isNativeObservable(source: Members): boolean {
  return tagOf(source) === 'Observable' && isFunction(source.subscribe);
}

/** The browser's own Observable takes a signal, and returns nothing. */
function subscribeNatively(source: Members, observer: object, sink: Sink): void {
  const host = globalThis as unknown as { AbortController: new () => { signal: unknown; abort(): void } };
  const controller = new host.AbortController();
  sink.hold(() => {
    controller.abort();
  });
  holdResult((source.subscribe as AnyFunction)(observer, { signal: controller.signal }), sink);
}

function callWithListener(source: AnyFunction, deliver: Deliver, sink: Sink): void {
  /**
   * If the function returns a source and not a subscription, that source belongs to the test. Calling its `unsubscribe`
   * might close it for everyone.
   */
  function subscriptionIn(result: unknown): unknown {
    if (!isSource(result)) return result;
    const isHandle = unsubscribeOf(result) !== undefined && !interopMethodOf(result);
    const takesListener = source.length > 0 || (isHandle && /\.\.\.|\barguments\b/.test(sourceOf(source)));
    if (takesListener) return isHandle ? result : undefined;
    throw forLater(
      new TypeError('the function takes no listener, and returns a source: pass that source itself to collect.from()'),
    );
  }
  const result = source(firstArgumentTo(deliver));
  const isLater = isThenable(result) && !isSource(result) && !unsubscribeOf(result);
  holdResult(isLater ? Promise.resolve(result).then(subscriptionIn) : subscriptionIn(result), sink);
}

function firstArgumentTo(deliver: Deliver): Deliver {
  return (value) => {
    deliver(value);
  };
}

function holdResult(result: unknown, sink: Sink, fail = sink.failSource): void {
  const unsubscribe = unsubscribeOf(result);
  if (unsubscribe) sink.hold(unsubscribe);
  else if (isThenable(result)) {
    void result.then((later) => {
      holdResult(later, sink);
    }, fail);
  }
}

function notASource(value: unknown): TypeError {
  const kinds =
    'an observable, an object with subscribe(), a stream, an async iterable, an object with addListener(listener), or a function that takes a listener';
  return badInput(mustBe('the source of collect.from()', kinds, value) + fixFor(value));
}

function fixFor(value: unknown): string {
  if (isThenable(value)) return ': await it first';
  if (tagOf(value) === 'AsyncGeneratorFunction') return ': call it, and pass what it returns';
  const isEmitter = isObject(value) && canAddListener(value);
  return isEmitter ? ': for an emitter, use collect.on(emitter, name)' : '';
}
