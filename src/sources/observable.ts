import { badInput, mustBe } from '../errors.js';
import {
  hasMembers,
  isFunction,
  isObject,
  isThenable,
  tagOf,
  type AnyFunction,
  type Members,
} from '../values/kinds.js';
import { unsubscribeOf, type Sink } from './source.js';
import { isIterableSource, pull } from './stream.js';

type Deliver = (value: unknown) => void;

/** Has a source of any kind deliver its values. One that is of two kinds is taken for the first, as `ValueOf` takes it. */
export function subscribeTo(source: unknown, deliver: Deliver, sink: Sink): void {
  if (!hasMembers(source)) throw notASource(source);
  const observer = { next: deliver, error: sink.fail, complete: sink.end };
  const interop = interopOf(source);

  if (interop) holdResult(interop.subscribe(observer), sink);
  else if (isNativeObservable(source)) subscribeNatively(source, observer, sink);
  // Only the source knows whether it wants a function or an observer, so it gets what is both.
  else if (isFunction(source.subscribe)) {
    holdResult(source.subscribe(Object.assign(firstArgumentTo(deliver), observer)), sink);
  } else if (isIterableSource(source)) pull(source, deliver, sink);
  else if (isFunction(source) && !tagOf(source).includes('Generator')) callWithListener(source, deliver, sink);
  else throw notASource(source);
}

/** The key that RxJS, Redux and XState agree on is a symbol where someone has defined it, and otherwise a string. */
function interopOf(source: Members): { subscribe: AnyFunction } | undefined {
  const { observable = '@@observable' } = Symbol as { observable?: symbol };
  const open = source[observable] ?? source['@@observable'];
  return isFunction(open) ? (open.call(source) as { subscribe: AnyFunction }) : undefined;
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
  const result = source(firstArgumentTo(deliver));
  const isSource = hasMembers(result) && (isFunction(result.subscribe) || isIterableSource(result));
  if (isSource && source.length === 0 && !unsubscribeOf(result)) {
    throw badInput('the function takes no listener, and returns a source: pass what it returns to collect.from()');
  }
  holdResult(result, sink);
}

function firstArgumentTo(deliver: Deliver): Deliver {
  return (value) => {
    deliver(value);
  };
}

function holdResult(result: unknown, sink: Sink): void {
  const unsubscribe = unsubscribeOf(result);
  if (unsubscribe) sink.hold(unsubscribe);
  else if (isThenable(result)) {
    void result.then((later) => {
      holdResult(later, sink);
    }, sink.fail);
  }
}

function notASource(value: unknown): TypeError {
  const kinds = 'an observable, an object with subscribe(), an async iterable, or a function that takes a listener';
  return badInput(mustBe('the source of collect.from()', kinds, value) + fixFor(value));
}

function fixFor(value: unknown): string {
  if (isThenable(value)) return ': await it first';
  if (tagOf(value) === 'AsyncGeneratorFunction') return ': call it, and pass what it returns';
  const isEmitter = isObject(value) && (isFunction(value.on) || isFunction(value.addEventListener));
  return isEmitter ? ': for an emitter, use collect.on(emitter, name)' : '';
}
