import { badInput, mustBe } from '../errors.js';
import { hasMembers, isFunction, type AnyFunction, type Members } from '../values/kinds.js';
import { allOrNone, cleanUpAfter, unsubscribeOf, type Cleanup, type Sink } from './source.js';

const METHOD_PAIRS = [
  ['on', 'off'],
  // Before `addListener`, which on a MediaQueryList takes no name.
  ['addEventListener', 'removeEventListener'],
  ['addListener', 'removeListener'],
  ['on', 'removeListener'],
] as const;

type Method<Result = unknown> = (name: never, listener: never) => Result;

/**
 * Anything with `on` and `off`, `addEventListener` and `removeEventListener`, or `addListener` and `removeListener`;
 * or with an `on` that returns an unsubscribe function.
 */
export type Emitter =
  | Record<'on' | 'off', Method>
  | Record<'addEventListener' | 'removeEventListener', Method>
  | Record<'addListener' | 'removeListener', Method>
  | Record<'on' | 'removeListener', Method>
  | Record<'on', Method<(() => unknown) | { unsubscribe(): unknown } | { dispose(): unknown }>>;

export type Subscription = readonly [name: PropertyKey, listener: AnyFunction];

/** The subscription for an event that `rejectOn` names. */
export function rejection(name: PropertyKey, sink: Sink): Subscription {
  return [
    name,
    (payload) => {
      sink.reject(name, payload);
    },
  ];
}

/** Makes every subscription or none. */
export function subscribeAll(emitter: unknown, subscriptions: readonly Subscription[]): Cleanup {
  if (!hasMembers(emitter)) throw notAnEmitter(emitter);
  return allOrNone(subscriptions, ([name, listener]) => subscribe(emitter, name, listener));
}

function subscribe(emitter: Members, name: PropertyKey, listener: AnyFunction): Cleanup {
  let isSubscribed = true;
  // A listener of its own, since an EventTarget would take a second subscription of one function for the first.
  const own: AnyFunction = function (...args) {
    return isSubscribed ? Reflect.apply(listener, this, args) : undefined;
  };
  let unsubscribe: Cleanup | undefined;
  const cleanup = (): void => {
    isSubscribed = false;
    unsubscribe?.();
  };

  const pair = METHOD_PAIRS.find((methods) => methods.every((method) => isFunction(emitter[method])));
  const [add, remove] = pair ? pair.map((method) => emitter[method]) : [emitter.on];
  if (isFunction(remove)) unsubscribe = () => void remove.call(emitter, name, own);
  try {
    const result = isFunction(add) ? add.call(emitter, name, own) : undefined;
    unsubscribe ??= unsubscribeOf(result);
    if (!unsubscribe) throw notAnEmitter(emitter);
  } catch (exception) {
    cleanUpAfter(exception, [cleanup]);
  }
  return cleanup;
}

function notAnEmitter(value: unknown): TypeError {
  const pairs = 'on/off, addListener/removeListener, addEventListener/removeEventListener';
  return badInput(
    `${mustBe('the emitter', `an object with one of the method pairs ${pairs}`, value)}: ` +
      'an on() that returns an unsubscribe function will also do, and collect.from((listener) => …) subscribes in any other way',
  );
}
