import { badInput } from '../../errors/bad-input.js';
import { printKey, type MethodKey } from '../../pattern/call.js';
import { isFunction, prototypesOf, tagOf, type AnyFunction, type Members } from '../../values/kinds.js';
import { memoize } from '../../values/memoize.js';
import { outcomeOf } from '../../values/outcome.js';
import { printValue } from '../../values/printing/print.js';
import { PATCH, type Patch } from './patch.js';
import { createSpy } from './spy-function.js';

/** Puts a spy in place, and makes sure that the object hands it out. If it does not, nothing is left of the attempt. */
export function install(object: Members, key: MethodKey): Patch {
  // Vitest's namespaces can be written to, but the module's own calls would still pass the spy by.
  if (tagOf(object) === 'Module') throw refusal(key, 'the object is a module namespace');
  const method = object[key];
  if (!isFunction(method)) throw refusal(key, 'the object has no such method');

  const original = Object.getOwnPropertyDescriptor(object, key);
  const patch: Patch = { object, key, watchers: [], restore: () => undefined };
  const { threw, value } = outcomeOf(() => {
    if (original?.set && isOfMobX(object)) assign(patch, method);
    else if (!replace(patch, method, original)) return 'the object is frozen, sealed or read-only';
    return handsOutSpy(patch, method) ? undefined : 'the object is a proxy that supplies the method itself';
  });
  if (!threw && value === undefined) return patch;
  outcomeOf(patch.restore);
  throw threw ? refusal(key, `the object refused with ${printValue(value)}`) : refusal(key, String(value));
}

/** MobX forgets the value of a property that is redefined, and its getter then throws. */
function isOfMobX(object: object): boolean {
  return Object.getOwnPropertySymbols(object).some((key) => key.description === 'mobx administration');
}

function assign(patch: Patch, method: AnyFunction): void {
  const { object, key } = patch;
  patch.restore = () => void Reflect.set(object, key, method);
  object[key] = createSpy(patch, method);
}

function replace(patch: Patch, method: AnyFunction, original: PropertyDescriptor | undefined): boolean {
  const { object, key } = patch;
  const inForce = original ?? inheritedDescriptor(object, key);
  const replacement = inForce?.get ? accessorsFor(patch, inForce) : { value: createSpy(patch, method, !original) };
  const attributes = original ? {} : { configurable: true, ...('value' in replacement && { writable: true }) };
  if (!Reflect.defineProperty(object, key, { ...replacement, ...attributes })) return false;

  patch.restore = () => {
    if (original) Reflect.defineProperty(object, key, original);
    // A proxy may keep what it was given and refuse to delete it, as happy-dom's Storage does.
    else if (!Reflect.deleteProperty(object, key)) Reflect.defineProperty(object, key, { value: method });
  };
  return true;
}

/** The getter and the setter go on working, and whichever function the getter gives is spied on. */
function accessorsFor(patch: Patch, accessors: PropertyDescriptor): PropertyDescriptor {
  const { get, set } = accessors as { get: AnyFunction; set?: AnyFunction };
  const methods = new WeakMap<object, AnyFunction>();
  const spyFor = memoize((method: AnyFunction) => {
    const spy = createSpy(patch, method);
    methods.set(spy, method);
    return spy;
  });
  function getSpy(this: unknown): unknown {
    const value = get.call(this);
    return isFunction(value) ? spyFor(value) : value;
  }
  /** Code that saves the method and puts it back would otherwise store the spy. */
  function setMethod(this: unknown, value: unknown): void {
    set?.call(this, methods.get(value as object) ?? value);
  }
  return { get: Object.assign(getSpy, { [PATCH]: patch }), ...(set && { set: setMethod }) };
}

function inheritedDescriptor(object: object, key: MethodKey): PropertyDescriptor | undefined {
  return prototypesOf(object)
    .map((prototype) => Object.getOwnPropertyDescriptor(prototype, key))
    .find(Boolean);
}

/** A proxy may also hand out a new wrapper, such as a bound function. That will do if it read the spy to make it. */
function handsOutSpy(patch: Patch, method: AnyFunction): boolean {
  const { object, key } = patch;
  const handedOut = object[key];
  if (isFunction(handedOut) && Reflect.get(handedOut, PATCH) === patch) return true;
  const placed = Object.getOwnPropertyDescriptor(object, key);
  if (handedOut === method || !placed) return false;
  let reads = 0;
  const get = (): unknown => (reads++, handedOut);
  Reflect.defineProperty(object, key, { get });
  Reflect.get(object, key);
  Reflect.defineProperty(object, key, placed);
  return reads > 0;
}

function refusal(key: MethodKey, reason: string): TypeError {
  return badInput(
    `cannot spy on ${printKey(key)}, because ${reason}: ` +
      'pass the object as `base` instead, and hand collector.target to the code under test',
  );
}
