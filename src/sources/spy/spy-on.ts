import { mustBe } from '../../errors/bad-input.js';
import { printKey, type MethodKey } from '../../pattern/call.js';
import { isFunction, isPlainObject, keysOf, tagOf, type AnyFunction, type Members } from '../../values/kinds.js';
import type { Receiver, Receivers } from '../receiver.js';
import { allKeysOf, callBase } from '../stand-in/base.js';
import { allOrNone, type Undo } from '../undo.js';

/** Registered, so that collectors of both builds (ESM and CommonJS) share one patch. */
const PATCH = Symbol.for('event-combiner.patch');

/** One collector's part in a patch. */
interface Watcher {
  readonly receive: Receiver | undefined;
  /** Has a method to run in place of the real one. */
  readonly base: Members | undefined;
}

/** One replaced method, shared by all who spy on it. */
interface Patch {
  readonly object: object;
  readonly key: MethodKey;
  readonly spy: AnyFunction;
  /** What the object itself had under the key. Nothing, if the method was inherited. */
  readonly original: PropertyDescriptor | undefined;
  /** Replaced and never changed, since a watcher may leave in the middle of a call. */
  watchers: readonly Watcher[];
}

/** Patches the methods that have a receiver, and those that the base replaces: all of them or none. */
export function spyOnMethods(object: Members, receivers: Receivers, base: Members | undefined): Undo {
  const replaced = base ? replacedKeys(object, base) : [];
  return allOrNone(new Set([...receivers.keys(), ...replaced]), (key) => {
    const watcher = { receive: receivers.get(key), base: replaced.includes(key) ? base : undefined };
    return join(findPatch(object, key) ?? install(object, key), watcher);
  });
}

function replacedKeys(object: Members, base: Members): MethodKey[] {
  if (base === object) {
    throw new TypeError('base is the object that is spied on, and would call itself: leave base out');
  }
  if (isFunction(base) && keysOf(base).every((key) => !isFunction(object[key]))) {
    throw new TypeError(mustBe('the base of a spy', 'an object of methods, as in { warn() {} }', base));
  }
  const methods = (isFunction(base) ? keysOf(base) : allKeysOf(base)).filter((key) => isFunction(base[key]));
  // A class may have helpers of its own. In a literal, a name that the object lacks is a slip, and is refused.
  return isPlainObject(base) ? methods : methods.filter((key) => isFunction(object[key]));
}

function join(patch: Patch, watcher: Watcher): Undo {
  patch.watchers = [...patch.watchers, watcher];
  return () => {
    patch.watchers = patch.watchers.filter((other) => other !== watcher);
    if (patch.watchers.length === 0) restore(patch);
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
      let base: Members | undefined;
      for (const watcher of patch.watchers) {
        watcher.receive?.(args);
        base = watcher.base ?? base;
      }
      if (base) return callBase(base, key, self, args);
      // An inherited method is looked up anew: a spy on the prototype may have come or gone.
      const real = original ? method : (Reflect.get(Reflect.getPrototypeOf(object) ?? {}, key, object) as unknown);
      return Reflect.apply(isFunction(real) ? real : method, self, args);
    },
    get: (fn, member): unknown => (member === PATCH ? patch : Reflect.get(fn, member)),
  });
  const patch: Patch = { object, key, spy, original, watchers: [] };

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
