import { isFunction, type AnyFunction } from '../../values/kinds.js';
import { callBase, construct } from '../stand-in/base.js';
import { PROMISE_FORM } from '../stand-in/protocols.js';
import { PATCH, type Patch, type Watcher } from './patch.js';

/** What stands in place of a method. It keeps the method's name, length and properties, and can be called with `new`. */
export function createSpy(patch: Patch, method: AnyFunction, isInherited = false): AnyFunction {
  const { object, key } = patch;
  /** Set while the promise form of the method runs, whose call has been told already. */
  let isMuted = false;

  const watchersOf = (self: unknown): readonly Watcher[] =>
    patch.watchers.filter((watcher) => !watcher.isForOneHeir || watcher.object === self);

  /** Tells the watchers, and gives the newest that has a method to run in place of the real one. */
  function tell(self: unknown, args: unknown[]): Watcher | undefined {
    const watchers = watchersOf(self);
    if (!isMuted) for (const { receive } of watchers) receive?.(args);
    return watchers.filter(({ base }) => base).at(-1);
  }

  /** An inherited method is looked up anew: a spy on the prototype may have come or gone. */
  function real(): AnyFunction {
    const inherited: unknown = isInherited && Reflect.get(Reflect.getPrototypeOf(object) ?? {}, key, object);
    return isFunction(inherited) ? inherited : method;
  }

  function promised(this: unknown, ...args: unknown[]): unknown {
    if (watchersOf(this).some(({ base }) => base)) return callWithCallback(spy, this, args);
    tell(this, args);
    isMuted = true;
    try {
      return Reflect.apply(Reflect.get(method, PROMISE_FORM) as AnyFunction, this, args);
    } finally {
      isMuted = false;
    }
  }

  const hasPromiseForm = isFunction(Reflect.get(method, PROMISE_FORM));
  const spy: AnyFunction = new Proxy(hasPromiseForm ? withPromiseForm(method, promised) : method, {
    apply(_, self, args: unknown[]): unknown {
      const replacer = tell(self, args);
      if (!replacer?.base) return Reflect.apply(real(), self, args);
      const result = callBase(replacer.base, key, self, args);
      return result === replacer.base ? (self ?? replacer.object) : result;
    },
    construct(_, args: unknown[], newTarget): object {
      const creator = (tell(undefined, args)?.base?.[key] ?? real()) as AnyFunction;
      return construct(creator, args, newTarget === spy ? creator : (newTarget as AnyFunction));
    },
    // Not for a proxy that someone has put around the spy.
    get: (fn, member, receiver): unknown => (member === PATCH ? receiver === spy && patch : Reflect.get(fn, member)),
  });
  return spy;
}

/** A copy, since a proxy may not misreport a read-only property, and Node's promise forms are read-only. */
function withPromiseForm(method: AnyFunction, promised: AnyFunction): AnyFunction {
  const copy = Object.setPrototypeOf(method.bind(undefined), Reflect.getPrototypeOf(method)) as AnyFunction;
  return Object.defineProperties(copy, {
    ...Object.getOwnPropertyDescriptors(method),
    [PROMISE_FORM]: { value: promised, configurable: true },
  });
}

function callWithCallback(fn: AnyFunction, self: unknown, args: unknown[]): Promise<unknown> {
  return new Promise((resolve, reject) => {
    fn.call(self, ...args, (error: Error | null, value: unknown) => {
      if (error) reject(error);
      else resolve(value);
    });
  });
}
