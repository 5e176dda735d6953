import { badInput, mustBe } from '../errors.js';
import type { Disposal } from '../types/basics.js';
import type { Cleanup } from '../types/basics.js';
import {
  hasMembers,
  ignore,
  isFunction,
  ownerOf,
  prototypesOf,
  type AnyFunction,
  type Members,
} from '../values/reflection.js';
import { allOrNone, cleanUpAfter, shareListener, unsubscribeOf, type Sink } from './source.js';

const METHOD_PAIRS = [
  ['on', 'off'],
  // This pair comes before `addListener`, because a MediaQueryList has both, and its `addListener` takes no name.
  ['addEventListener', 'removeEventListener'],
  ['addListener', 'removeListener'],
  ['on', 'removeListener'],
] as const;

/** Without its counterpart, each of these must return the means to unsubscribe. */
const LONE_METHODS = ['on', 'addEventListener', 'addListener'];

type Method<Result = unknown> = (name: never, listener: never) => Result;

/**
 * An object with `on` and `off`, `addEventListener` and `removeEventListener`, or `addListener` and `removeListener`.
 * The first method of a pair is enough if it returns an unsubscribe function, or an object such as `{ remove() }`.
 */
export type Emitter =
  | Record<'on' | 'off', Method>
  | Record<'addEventListener' | 'removeEventListener', Method>
  | Record<'addListener' | 'removeListener', Method>
  | Record<'on' | 'removeListener', Method>
  | Record<'on', Method<Unsubscribe>>
  | Record<'addEventListener', Method<Unsubscribe>>
  | Record<'addListener', Method<Unsubscribe>>;

type Unsubscribe = (() => unknown) | Handle;

// eslint-disable-next-line @typescript-eslint/no-redundant-type-constituents -- the last is `never` under this project's `lib`
type Handle = { unsubscribe(): unknown } | { dispose(): unknown } | { remove(): unknown } | IfKnown<Disposal>;

/** `Disposal` is an empty type if the project's `lib` lacks `Symbol.dispose`. It would then accept every value. */
type IfKnown<Shape> = keyof Shape extends never ? never : Shape;

/** An event name and its listener. An optional subscription is left out if the emitter refuses the name. */
export type Subscription = readonly [name: PropertyKey, listener: AnyFunction, isOptional?: boolean];

/** The subscription for an event that `rejectOn` names. */
export function rejection(name: PropertyKey, sink: Sink, isOptional = false): Subscription {
  return [
    name,
    (payload) => {
      sink.reject(name, payload);
    },
    isOptional,
  ];
}

/** Makes every subscription or none. */
export function subscribeAll(emitter: unknown, subscriptions: readonly Subscription[], sink: Sink): void {
  if (!hasMembers(emitter)) throw notAnEmitter(emitter);
  const unsubscribe = allOrNone(subscriptions, ([name, listener, isOptional]) => {
    try {
      return subscribe(emitter, name, listener);
    } catch (exception) {
      if (isOptional) return ignore;
      throw exception;
    }
  });
  sink.hold(unsubscribe);
}

/**
 * Notes the `'error'` events of a Node emitter, so that a failing wait can show errors which the program handled
 * silently.
 */
export function noteErrorsOf(emitter: unknown, sink: Sink): void {
  sink.hold(monitorErrors(emitter as Members, sink.noteError));
}

export function handlesErrors(emitter: unknown): boolean {
  return Boolean(baseMethodsOf(emitter as Members)?.call('listenerCount', 'error'));
}

type BaseMethod = 'on' | 'removeListener' | 'listenerCount';

interface NodeEmitterClass {
  readonly errorMonitor?: unknown;
  readonly prototype: Record<BaseMethod, AnyFunction>;
}

/**
 * Returns the methods of Node's own EventEmitter class. A subclass's `on` may refuse a symbol, or may start work when a
 * listener is added.
 */
function baseMethodsOf(
  emitter: Members,
): { errorMonitor: unknown; call(method: BaseMethod, ...args: unknown[]): unknown } | undefined {
  const classes = prototypesOf(emitter).map(ownerOf).reverse() as (NodeEmitterClass | undefined)[];
  const base = classes.find((owner) => typeof owner?.errorMonitor === 'symbol');
  return (
    base && { errorMonitor: base.errorMonitor, call: (method, ...args) => base.prototype[method].apply(emitter, args) }
  );
}

/** Node tells an `errorMonitor` listener of each `'error'`, and does not count that listener as handling the error. */
const monitorErrors = shareListener((emitter: Members, listener) => {
  const base = baseMethodsOf(emitter);
  // Code that watches the emitter's listeners would see ours, and may not expect a name that is a symbol.
  if (!base || ['newListener', 'removeListener'].some((name) => base.call('listenerCount', name))) return ignore;
  base.call('on', base.errorMonitor, listener);
  return () => void base.call('removeListener', base.errorMonitor, listener);
});

function subscribe(emitter: Members, name: PropertyKey, listener: AnyFunction): Cleanup {
  let isSubscribed = true;
  // Each subscription gets its own function, because an EventTarget ignores a function that is added a second time.
  const own: AnyFunction = function (...args) {
    return isSubscribed ? Reflect.apply(listener, this, args) : undefined;
  };
  let unsubscribe: Cleanup | undefined;
  const cleanup = (): void => {
    isSubscribed = false;
    unsubscribe?.();
  };

  const pair = METHOD_PAIRS.find((methods) => methods.every((method) => isFunction(emitter[method])));
  const [add, remove] = pair?.map((method) => emitter[method]) ?? [
    LONE_METHODS.map((method) => emitter[method]).find(isFunction),
  ];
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
      'the first method of a pair is enough if it returns an unsubscribe function or { remove() }, and collect.from((listener) => …) subscribes in any other way',
  );
}
