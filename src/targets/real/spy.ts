// Puts a spy on one member of a real object, and takes it off again. All who watch that member share one spy.
import { badInput } from '../../errors.js';
import type { Sequel } from '../../following/cursors.js';
import { printKey, type MethodKey } from '../../pattern/call.js';
import { printValue } from '../../printing/print.js';
import type { Cleanup } from '../../types/basics.js';
import {
  guarded,
  hasMembers,
  isFunction,
  memberOf,
  memoize,
  outcomeOf,
  ownerOf,
  prototypesOf,
  tagOf,
  type AnyFunction,
  type Members,
} from '../../values/reflection.js';
import { intercept, run, type Invoke, type NewTarget } from '../answer.js';
import { PROMISE_FORM } from '../base.js';
import { asInstance, instanceCheck } from '../instances.js';
import { isOfLanguage, isUsedByLibrary } from './built-ins.js';
import { HiddenCalls } from './hidden-calls.js';

/**
 * The symbol is registered, so that collectors of both builds (ESM and CommonJS) share one patch. The number changes with
 * the shape of `Patch`, because a project may have two versions of the library.
 */
const PATCH = Symbol.for('event-combiner.patch.3');

/** Watches one method. */
export interface CallWatcher {
  /** Is called for each call, before the method runs. It never throws, and it may keep the `args` array. */
  hear(args: unknown[], receiver: unknown, isNew: boolean): Reply | undefined;
  /** Whether each reply has a `replace`. */
  readonly replaces?: boolean;
}

/** What a watcher wants of one call. */
export interface Reply {
  /** Makes what runs in place of the real method. It gets the sequel of each watcher that replaces the method. */
  readonly replace?: (sequels: readonly (Sequel | undefined)[]) => Invoke;
  readonly sequel?: Sequel | undefined;
  /** Whether `replace` has nothing to answer with, so that an older watcher's should be used if there is one. */
  readonly isAtLoss?: boolean;
  /** Is told when the real method begins to run, and when it has returned or thrown. */
  readonly onReal?: ((isRunning: boolean) => void) | undefined;
  /** Receives the result. It never throws. */
  readonly onResult?: (result: unknown) => void;
}

/** One collector's part in a patch. It watches calls to a method, or the values that a getter returns. */
interface Watcher {
  /** If the patch is on a prototype of the watched object, this is that object. Calls on other objects are ignored. */
  readonly heir?: Members | undefined;
  readonly calls?: CallWatcher;
  readonly onRead?: (value: unknown) => void;
}

/** One replaced method, shared by all who spy on it. */
interface Patch {
  readonly object: Members;
  readonly key: MethodKey;
  /** This array is replaced and never changed, because a watcher may leave in the middle of a call. */
  watchers: readonly Watcher[];
  restore: Cleanup;
  hidden?: HiddenCalls;
}

/** A spy that is in place. */
export interface Spying {
  readonly stop: Cleanup;
  readonly hidden: HiddenCalls | undefined;
}

/** Finds the patch that is in force on a member. The spy, or the getter that returns the spy, refers to its patch. */
function findPatch(object: Members, key: MethodKey, mayRunGetter = true): Patch | undefined {
  const patchOf = (fn: unknown): Patch | undefined => {
    const patch = isFunction(fn) ? (Reflect.get(fn, PATCH) as Patch | undefined) : undefined;
    return patch?.object === object && patch.key === key ? patch : undefined;
  };
  const { get, value } = memberOf(object, key);
  return patchOf(get ?? value) ?? (mayRunGetter ? patchOf(outcomeOf(() => object[key]).value) : undefined);
}

/** Whether a function is one of our spies, or a proxy around one. */
export function isSpy(value: unknown): boolean {
  return isFunction(value) && Reflect.get(value, PATCH) !== undefined;
}

/** Spies on a method. If that is not possible, it throws and leaves the object as it was. */
export function spyOnMethod(object: Members, key: MethodKey, calls: CallWatcher): Spying {
  if (isUsedByLibrary(object, key)) {
    throw refusal(
      key,
      'the library itself calls that built-in function',
      "use your runner's spy, and read it with eventsOf()",
    );
  }
  const holder = holderOf(object, key);
  const patch = findPatch(holder, key) ?? install(holder, key);
  return { stop: join(patch, { heir: holder === object ? undefined : object, calls }), hidden: patch.hidden };
}

/** Reports each value that a property's getter returns. It gives nothing if there is no getter that can be watched. */
export function watchGetter(object: Members, key: MethodKey, onRead: (value: unknown) => void): Cleanup | undefined {
  const found = findPatch(object, key, false);
  const original = Object.getOwnPropertyDescriptor(object, key);
  if (!(original ?? inheritedDescriptor(object, key))?.get || isOfMobX(object)) return undefined;
  const patch: Patch = found ?? { object, key, watchers: [], restore: () => undefined };
  const isInPlace = found !== undefined || outcomeOf(() => replace(patch, undefined, original)).value === true;
  return isInPlace ? join(patch, { onRead }) : undefined;
}

/** A Storage turns any property that is set on it into an item, so its methods are patched on its prototype. */
function holderOf(object: Members, key: MethodKey): Members {
  const isPrototype = ownerOf(object) !== undefined;
  if (tagOf(object) !== 'Storage' || isPrototype) return object;
  return (prototypesOf(object).find((prototype) => Object.hasOwn(prototype, key)) ?? object) as Members;
}

function join(patch: Patch, watcher: Watcher): Cleanup {
  patch.watchers = [...patch.watchers, watcher];
  return () => {
    patch.watchers = patch.watchers.filter((other) => other !== watcher);
    // If other code has replaced the spy since, its method stays in place. The spy then only passes calls through.
    if (patch.watchers.length === 0 && findPatch(patch.object, patch.key) === patch) patch.restore();
  };
}

/**
 * Puts a spy in place, and checks that reading the method now returns the spy. If that fails, the object is restored.
 */
function install(object: Members, key: MethodKey): Patch {
  const method = object[key];
  if (!isFunction(method)) {
    throw refusal(key, 'the object has no such method', `check the name, or to add the method, ${PASS_AS_BASE}`);
  }

  const original = Object.getOwnPropertyDescriptor(object, key);
  const patch: Patch = { object, key, watchers: [], restore: () => undefined };
  patch.hidden = new HiddenCalls(() => replacementOf(patch), method);
  const { threw, value } = outcomeOf(() => {
    if (original?.set && isOfMobX(object)) assign(patch, method);
    else if (!replace(patch, method, original)) return 'the object is frozen, sealed or read-only';
    return handsOutSpy(patch, method) ? undefined : 'the object is a proxy that supplies the method itself';
  });
  if (!threw && value === undefined) return patch;
  outcomeOf(patch.restore);
  if (isModule(object)) throw refusal(key, 'the object is a module namespace whose exports are read-only', MOCK_MODULE);
  throw refusal(key, threw ? `the object refused with ${printValue(value)}` : String(value), PASS_AS_BASE);
}

/** What other code has put in the place of a spy. */
function replacementOf(patch: Patch): unknown {
  const { object, key } = patch;
  return guarded(() => (findPatch(object, key) === patch ? undefined : object[key]), undefined);
}

/** A compiler marks the CommonJS exports that it makes of an ES module with `__esModule`. */
function isModule(object: Members): boolean {
  return tagOf(object) === 'Module' || memberOf(object, '__esModule').value === true;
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

function replace(patch: Patch, method: AnyFunction | undefined, original: PropertyDescriptor | undefined): boolean {
  const { object, key } = patch;
  const inForce = original ?? inheritedDescriptor(object, key);
  const replacement = inForce?.get
    ? accessorsFor(patch, inForce)
    : { value: method && createSpy(patch, method, !original) };
  // A proxy may describe a property that its target lacks, and without a value, as Prisma's models do. So the attributes
  // are always given, and the restored property always gets the method.
  const attributes = original ?? { configurable: true, ...('value' in replacement && { writable: true }) };
  if (!Reflect.defineProperty(object, key, { ...attributes, ...replacement })) return false;

  patch.restore = () => {
    if (original) {
      Reflect.defineProperty(object, key, (original.get ?? original.value) ? original : { ...original, value: method });
    }
    // A proxy may keep what it was given and refuse to delete it, as happy-dom's Storage does.
    else if (!Reflect.deleteProperty(object, key)) Reflect.defineProperty(object, key, { value: method });
  };
  return true;
}

/** Keeps the getter and the setter working, and spies on whichever function the getter returns. */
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
    const { watchers } = patch;
    for (const { onRead } of watchers) onRead?.(value);
    const isOnlyRead = watchers.length > 0 && !watchers.some(({ calls }) => calls);
    return isFunction(value) && !isOnlyRead ? spyFor(value) : value;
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

/**
 * A proxy may return a new wrapper, such as a bound function. That is accepted if the proxy read the spy to make the
 * wrapper.
 */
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

const PASS_AS_BASE = 'pass the object as `base` instead, and pass collector.target to the code under test';

const MOCK_MODULE =
  "have the runner replace the module first, with vi.mock('name', { spy: true }), " +
  "jest.mock('name', () => ({ __esModule: true, ...jest.requireActual('name') })) or your runner's own module mock. " +
  "In Vitest's browser mode an export can never be spied on: call vi.mock('name'), and pass the target of collect.fn() " +
  "to the export's mockImplementation(). " +
  `If the code under test takes the module as an argument, ${PASS_AS_BASE}`;

function refusal(key: MethodKey, reason: string, advice: string): TypeError {
  return badInput(`cannot spy on ${printKey(key)}, because ${reason}: ${advice}`);
}

/**
 * Makes the function that replaces a method. It keeps the method's name, length and properties, and can be called with
 * `new`.
 */
function createSpy(patch: Patch, method: AnyFunction, isInherited = false): AnyFunction {
  const { object, key } = patch;
  /** This is set while the method's `util.promisify` form runs, because that call has already been recorded. */
  let isMuted = false;
  /** This is set while the watchers hear a call. Matching a pattern may use the very built-in that is spied on. */
  let isHearing = false;
  let hasMadeInstance = false;
  const isBuiltIn = isOfLanguage(object);

  const watchersOf = (self: unknown): readonly Watcher[] => patch.watchers.filter(({ heir }) => !heir || heir === self);

  /** Tells the watchers of a call, and runs the real method or the newest watcher's replacement. */
  function dispatch(self: unknown, args: unknown[], newTarget: NewTarget): unknown {
    if (isMuted || isHearing) return run(real(), self, args, newTarget);
    isHearing = isBuiltIn;
    if (patch.watchers.length > 0) patch.hidden?.notePassedOn();
    const replies = watchersOf(self).flatMap(
      ({ calls }) => calls?.hear(args.slice(), self, newTarget !== undefined) ?? [],
    );
    isHearing = false;
    const replacers = replies.filter(({ replace }) => replace);
    const replacer = replacers.filter(({ isAtLoss }) => !isAtLoss).at(-1) ?? replacers.at(-1);
    const replacement = replacer?.replace?.(replacers.map(({ sequel }) => sequel));
    let result = replacement ? replacement(self, args, newTarget) : runReal(replies, self, args, newTarget);
    if (replacement && newTarget) {
      result = asInstance(hasMembers(result) ? result : {}, spy, isFunction(newTarget) ? newTarget : spy);
      hasMadeInstance = true;
    }
    for (const { onResult } of replies) onResult?.(result);
    return result;
  }

  function runReal(replies: readonly Reply[], self: unknown, args: unknown[], newTarget: NewTarget): unknown {
    for (const { onReal } of replies) onReal?.(true);
    try {
      return run(real(), self, args, newTarget);
    } finally {
      for (const { onReal } of replies) onReal?.(false);
    }
  }

  /** An inherited method is looked up on each call, because a spy on the prototype may have been added or removed. */
  function real(): AnyFunction {
    const inherited: unknown = isInherited && Reflect.get(Reflect.getPrototypeOf(object) ?? {}, key, object);
    return isFunction(inherited) ? inherited : method;
  }

  function promised(this: unknown, ...args: unknown[]): unknown {
    if (watchersOf(this).some(({ calls }) => calls?.replaces)) return callWithCallback(spy, this, args);
    for (const { calls } of watchersOf(this)) calls?.hear(args.slice(), this, false);
    isMuted = true;
    try {
      return Reflect.apply(Reflect.get(method, PROMISE_FORM) as AnyFunction, this, args);
    } finally {
      isMuted = false;
    }
  }

  const hasPromiseForm = isFunction(Reflect.get(method, PROMISE_FORM));
  const spy = intercept(hasPromiseForm ? withPromiseForm(method, promised) : method, dispatch, {
    get(fn, member, receiver): unknown {
      // A proxy that other code has put around the spy must not pass for the spy itself.
      if (member === PATCH) return receiver === spy && patch;
      if (patch.watchers.length > 0) void patch.hidden?.lookSoon();
      const value: unknown = Reflect.get(fn, member);
      return member === Symbol.hasInstance && hasMadeInstance && !Object.hasOwn(fn, member)
        ? instanceCheck(value)
        : value;
    },
  });
  return spy;
}

/**
 * Returns a copy of the method. A proxy cannot change a read-only property, and Node's `util.promisify` forms are
 * read-only.
 */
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
