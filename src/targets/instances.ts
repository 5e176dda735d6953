// Makes what `new` gives on a mocked or replaced class pass for an instance of that class.
//
// The result may be a mock, or an object of the test's. It cannot be given the class's prototype, because the real methods
// must not run on it. So the class remembers its instances instead.
import { hasMembers, prototypesOf, type AnyFunction } from '../values/reflection.js';
import { baseHas } from './base.js';

/** For each such result, the prototype of the class that the code named after `new`. */
const prototypes = new WeakMap<object, object>();

/** `wrapper` is the library's stand-in for a class, and `named` is either that stand-in or a subclass of it. */
export function asInstance(result: object, wrapper: AnyFunction, named: AnyFunction): object {
  const prototype: unknown = named.prototype;
  if (!hasMembers(prototype) || prototypesOf(result).includes(prototype)) return result;
  prototypes.set(result, prototype);
  // JavaScript puts the fields of a subclass on whatever its parent returns. This does the same for its methods.
  for (const holder of [prototype, ...prototypesOf(prototype)]) {
    if (holder === wrapper.prototype) break;
    for (const key of Reflect.ownKeys(holder)) {
      if (key === 'constructor' || baseHas(result, key)) continue;
      Reflect.defineProperty(result, key, Object.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor);
    }
  }
  return result;
}

/** The `Symbol.hasInstance` of such a class. `ordinary` is the one that the class would have otherwise. */
export function instanceCheck(ordinary: unknown = Function.prototype[Symbol.hasInstance]): AnyFunction {
  return function (value): unknown {
    const prototype = prototypes.get(value as object);
    const check = ordinary as AnyFunction;
    return check.call(this, value) || (prototype !== undefined && check.call(this, Object.create(prototype)));
  };
}
