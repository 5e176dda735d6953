import { ITSELF, type MethodKey } from '../../pattern/call.js';
import { isFunction, keysOf, type AnyFunction, type Members } from '../../values/kinds.js';
import { memoize } from '../../values/memoize.js';
import { defineMember } from './open-object.js';

type Read = (key: MethodKey) => unknown;

/** Runs the base's method with the base as `this`. A base that is the function itself gets the caller's. */
export function callBase(base: Members, key: MethodKey, callersThis: unknown, args: unknown[]): unknown {
  const [real, self] = key === ITSELF ? [base, callersThis] : [base[key], base];
  return isFunction(real) ? Reflect.apply(real, self, args) : undefined;
}

/** Reads the base's data as it is, and its methods so that calling one goes through the stand-in's. */
export function memberReader(base: Members, methodFor: (key: MethodKey) => AnyFunction): Read {
  // A proxy and not a wrapper: a spy or a class in the base keeps its own properties.
  const routed = memoize((member: AnyFunction) =>
    memoize((key: MethodKey) => new Proxy(member, { apply: (_, __, args: unknown[]) => methodFor(key)(...args) })),
  );
  return (key) => {
    const member = base[key];
    return isFunction(member) ? routed(member)(key) : member;
  };
}

/** Gives the stand-in each member of the base, so that `in` and spreading find it. Assigning leaves the base alone. */
export function mirrorMembers(standIn: object, base: Members, read: Read): void {
  const enumerable = new Set(keysOf(base));
  for (const key of isFunction(base) ? enumerable : allKeysOf(base)) {
    Object.defineProperty(standIn, key, {
      get: () => read(key),
      set(value: unknown) {
        defineMember(standIn, key, value);
      },
      enumerable: enumerable.has(key),
      configurable: true,
    });
  }
}

/** Own and inherited keys, short of those that every object has. */
export function allKeysOf(object: object): MethodKey[] {
  const parent = Reflect.getPrototypeOf(object);
  const inherited = parent && Reflect.getPrototypeOf(parent) ? allKeysOf(parent) : [];
  return [...Reflect.ownKeys(object), ...inherited].filter((key) => key !== 'constructor');
}
