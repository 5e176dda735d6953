import { ITSELF, type MethodKey } from '../../pattern/call.js';
import { hasMembers, isFunction, keysOf, type AnyFunction, type Members } from '../../values/kinds.js';
import { memoize } from '../../values/memoize.js';
import { outcomeOf } from '../../values/outcome.js';
import { defineMember } from './open-object.js';

type Read = (key: MethodKey) => unknown;

/** Runs the base's method with the base as `this`. A base that is the function itself gets the caller's. */
export function callBase(base: Members, key: MethodKey, callersThis: unknown, args: unknown[]): unknown {
  const [real, self] = key === ITSELF ? [base, callersThis] : [base[key], base];
  return isFunction(real) ? Reflect.apply(real, self, args) : undefined;
}

/** As `new`. A method or an arrow function cannot be called so, and just gives the instance, if it returns one. */
export function construct(creator: unknown, args: unknown[], newTarget: AnyFunction): object {
  if (isConstructor(creator)) return Reflect.construct(creator, args, newTarget) as object;
  const made = isFunction(creator) ? creator(...args) : undefined;
  return hasMembers(made) ? made : {};
}

function isConstructor(value: unknown): value is AnyFunction {
  return isFunction(value) && !outcomeOf(() => Reflect.construct(Object, [], value)).threw;
}

/** Reads the base's data as it is, and its methods so that calling one goes through the stand-in's. */
export function memberReader(base: Members, methodFor: (key: MethodKey) => AnyFunction): Read {
  // A proxy and not a wrapper: a spy or a class in the base keeps its own properties.
  const routed = memoize((member: AnyFunction) =>
    memoize((key: MethodKey) => {
      const proxy: AnyFunction = new Proxy(member, {
        apply: (_, __, args: unknown[]) => methodFor(key)(...args),
        construct: (_, args, newTarget) =>
          Reflect.construct(methodFor(key), args, newTarget === proxy ? methodFor(key) : newTarget) as object,
      });
      return proxy;
    }),
  );
  return (key) => {
    const member = base[key];
    return isFunction(member) && !Object.is(member, base) ? routed(member)(key) : member;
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
