import { printKey, type MethodKey } from '../pattern/call.js';
import { isFunction, tagOf, type AnyFunction, type Members } from '../values/kinds.js';
import type { Receiver, Receivers, Undo } from './receiver.js';

/** Registered, so that collectors of both builds (ESM and CommonJS) share one patch. */
const PATCH = Symbol.for('event-combiner.patch');

/** One replaced method, shared by all who spy on it. */
interface Patch {
  readonly object: object;
  readonly key: MethodKey;
  readonly spy: AnyFunction;
  /** What the object itself had under the key. Nothing, if the method was inherited. */
  readonly original: PropertyDescriptor | undefined;
  /** Replaced and never changed, since a receiver may leave in the middle of a call. */
  receivers: readonly Receiver[];
}

/** Patches every method or none. */
export function spyOnMethods(object: Members, receivers: Receivers): Undo {
  const undos: Undo[] = [];
  const undoAll = (): void => {
    for (const undo of undos) undo();
  };
  try {
    for (const [key, receive] of receivers) undos.push(join(findPatch(object, key) ?? install(object, key), receive));
  } catch (error) {
    undoAll();
    throw error;
  }
  return undoAll;
}

function join(patch: Patch, receive: Receiver): Undo {
  patch.receivers = [...patch.receivers, receive];
  return () => {
    patch.receivers = patch.receivers.filter((other) => other !== receive);
    if (patch.receivers.length === 0) restore(patch);
  };
}

function findPatch(object: object, key: MethodKey): Patch | undefined {
  const current: unknown = Object.getOwnPropertyDescriptor(object, key)?.value;
  const patch = isFunction(current) ? (Reflect.get(current, PATCH) as Patch | undefined) : undefined;
  return patch && patch.spy === current && patch.object === object && patch.key === key ? patch : undefined;
}

function install(object: Members, key: MethodKey): Patch {
  // Vitest's namespaces can be written to, but the module's own calls would still pass the spy by.
  if (tagOf(object) === 'Module') throw refusal(key, 'the object is a module namespace');
  const method = object[key];
  if (!isFunction(method)) throw refusal(key, 'the object has no such method');

  const original = Object.getOwnPropertyDescriptor(object, key);
  // A proxy keeps the method's name, length and properties.
  const spy = new Proxy(method, {
    apply(_, self, args: unknown[]): unknown {
      for (const receive of patch.receivers) receive(args);
      // An inherited method is looked up anew: a spy on the prototype may have come or gone.
      const real = original ? method : (Reflect.get(Reflect.getPrototypeOf(object) ?? {}, key, object) as unknown);
      return Reflect.apply(isFunction(real) ? real : method, self, args);
    },
    get: (fn, member): unknown => (member === PATCH ? patch : Reflect.get(fn, member)),
  });
  const patch: Patch = { object, key, spy, original, receivers: [] };

  const replacement =
    original && 'value' in original ? { value: spy } : { value: spy, writable: true, configurable: true };
  if (!Reflect.defineProperty(object, key, replacement)) {
    throw refusal(key, 'the object is frozen, sealed or read-only');
  }
  return patch;
}

function restore(patch: Patch): void {
  const { object, key, original } = patch;
  // Someone else has put a method over the spy. Theirs stays; if they call the spy, it only passes the call on.
  if (findPatch(object, key) !== patch) return;
  if (original) Reflect.defineProperty(object, key, original);
  else Reflect.deleteProperty(object, key);
}

function refusal(key: MethodKey, reason: string): TypeError {
  return new TypeError(
    `cannot spy on ${printKey(key)}, because ${reason}: ` +
      'pass the object as `base` instead, and hand collector.target to the code under test',
  );
}
