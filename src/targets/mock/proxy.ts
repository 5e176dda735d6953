// The traps of a mock's proxy. They only pass each operation on, and keep the rules that JavaScript sets for a proxy.
import type { MethodKey } from '../../pattern/call.js';
import {
  defineOwn,
  getterOf,
  isFunction,
  isNative,
  isPlainObject,
  memberOf,
  MOCK,
  type AnyFunction,
  type Members,
} from '../../values/reflection.js';
import { newTargetOf, run } from '../answer.js';
import { keysOfMock, meaningOf, showsFromBase, type MockParts } from './members.js';

/** What the traps need of a mock. */
export interface Trapped extends MockParts {
  readonly target: Members;
  /** Whether the object behind the proxy is always right about the members that it has. Most reads need no more. */
  readonly isSimple: boolean;
  read(key: MethodKey): unknown;
  define(key: MethodKey, descriptor: PropertyDescriptor): boolean;
  remove(key: MethodKey): boolean;
}

export class Traps implements ProxyHandler<Members> {
  /** V8 finds an own property of the handler sooner than an inherited one. */
  declare readonly get: typeof read;
  declare readonly mock: Trapped;

  constructor(mock: Trapped) {
    this.get = read;
    this.mock = mock;
  }

  has(object: Members, key: MethodKey): boolean {
    return key in object || (key === MOCK && !this.mock.isPlain) || this.shows(key);
  }

  ownKeys(object: Members): MethodKey[] {
    const keys = keysOfMock(this.mock);
    return Object.isExtensible(object) ? keys : keys.filter((key) => Object.hasOwn(object, key));
  }

  /** Sinon and node:test need a method as a value. A getter of the base stays a getter, so that listing keys runs none. */
  getOwnPropertyDescriptor(object: Members, key: MethodKey): PropertyDescriptor | undefined {
    const { mock } = this;
    const { base, target } = mock;
    const isGetter = base !== undefined && getterOf(base, key) !== undefined;
    if (Object.hasOwn(object, key) || !base || !this.shows(key)) {
      // Reading a step brings it up to date with the base.
      if (base && !isGetter && Object.hasOwn(object, key) && meaningOf(mock, key) === 'step') mock.read(key);
      return Object.getOwnPropertyDescriptor(object, key);
    }
    const attributes = { enumerable: memberOf(base, key).enumerable ?? false, configurable: true };
    if (!isGetter) return { value: mock.read(key), writable: true, ...attributes };
    return { get: () => base[key], set: (value) => void defineOwn(target, key, value), ...attributes };
  }

  /** An assignment changes only the mock, and never its base. */
  set(object: Members, key: MethodKey, value: unknown, receiver: object): boolean {
    const isOverBase = !Object.hasOwn(object, key) && this.shows(key);
    return isOverBase ? defineOwn(receiver, key, value) : Reflect.set(object, key, value, receiver);
  }

  defineProperty(object: Members, key: MethodKey, descriptor: PropertyDescriptor): boolean {
    this.copyFromBase(object, key);
    const changesMember = 'value' in descriptor || 'get' in descriptor;
    return changesMember ? this.mock.define(key, descriptor) : Reflect.defineProperty(object, key, descriptor);
  }

  deleteProperty(_: Members, key: MethodKey): boolean {
    return this.mock.remove(key);
  }

  /** This makes `instanceof` follow the base, unless other code has given the mock a prototype. */
  getPrototypeOf(object: Members): object | null {
    const { base } = this.mock;
    const own = Reflect.getPrototypeOf(object);
    const isUnchanged = own === (isFunction(object) ? Function.prototype : Object.prototype);
    if (!base || isPlainObject(base) || !isUnchanged || !Object.isExtensible(object)) return own;
    const inherited = Reflect.getPrototypeOf(base) as object;
    return isFunction(base) && isNative(inherited) ? own : inherited;
  }

  /** A proxy that cannot be extended must show exactly the object behind it. So that object becomes a copy. */
  preventExtensions(object: Members): boolean {
    for (const key of this.ownKeys(object)) this.copyFromBase(object, key);
    Reflect.setPrototypeOf(object, this.getPrototypeOf(object));
    return Reflect.preventExtensions(object);
  }

  construct(object: Members, args: unknown[], given: unknown): object {
    return run(object as unknown as AnyFunction, undefined, args, newTargetOf(given, this.mock.target)) as object;
  }

  private shows(key: MethodKey): boolean {
    return Object.isExtensible(this.mock.object) && showsFromBase(this.mock, key);
  }

  private copyFromBase(object: Members, key: MethodKey): void {
    const descriptor = this.getOwnPropertyDescriptor(object, key);
    if (descriptor) Reflect.defineProperty(object, key, descriptor);
  }
}

function read(this: Traps, object: Members, key: MethodKey): unknown {
  const { mock } = this;
  return (mock.isSimple ? object[key] : undefined) ?? mock.read(key);
}
