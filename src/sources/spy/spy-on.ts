import { badInput, mustBe } from '../../errors/bad-input.js';
import type { MethodKey } from '../../pattern/call.js';
import { isFunction, isPlainObject, keysOf, ownerOf, prototypesOf, tagOf, type Members } from '../../values/kinds.js';
import type { Receivers } from '../receiver.js';
import { allKeysOf } from '../stand-in/base.js';
import { allOrNone, type Undo } from '../undo.js';
import { install } from './install.js';
import { findPatch, type Patch, type Watcher } from './patch.js';

/** Patches the methods that have a receiver, and those that the base replaces: all of them or none. */
export function spyOnMethods(object: Members, receivers: Receivers, base: Members | undefined): Undo {
  const replaced = base ? replacedKeys(object, base) : [];
  return allOrNone(new Set([...receivers.keys(), ...replaced]), (key) => {
    const holder = holderOf(object, key);
    return join(findPatch(holder, key) ?? install(holder, key), {
      object,
      isForOneHeir: holder !== object,
      receive: receivers.get(key),
      base: replaced.includes(key) ? base : undefined,
    });
  });
}

function replacedKeys(object: Members, base: Members): MethodKey[] {
  if (base === object) {
    throw badInput('base is the object that is spied on, and would call itself: leave base out');
  }
  if (isFunction(base) && keysOf(base).every((key) => !isFunction(object[key]))) {
    throw badInput(mustBe('the base of a spy', 'an object of methods, as in { warn() {} }', base));
  }
  const methods = (isFunction(base) ? keysOf(base) : allKeysOf(base)).filter((key) => isFunction(base[key]));
  // A class may have helpers of its own. In a literal, a name that the object lacks is a slip, and is refused.
  return isPlainObject(base) ? methods : methods.filter((key) => isFunction(object[key]));
}

/** A Storage keeps whatever is put on it as an item, so its methods are patched where it inherits them. */
function holderOf(object: Members, key: MethodKey): Members {
  const isPrototype = ownerOf(object) !== undefined;
  if (tagOf(object) !== 'Storage' || isPrototype) return object;
  return (prototypesOf(object).find((prototype) => Object.hasOwn(prototype, key)) ?? object) as Members;
}

function join(patch: Patch, watcher: Watcher): Undo {
  patch.watchers = [...patch.watchers, watcher];
  return () => {
    patch.watchers = patch.watchers.filter((other) => other !== watcher);
    // If someone else has put a method over the spy, theirs stays. The spy then only passes their calls on.
    if (patch.watchers.length === 0 && findPatch(patch.object, patch.key) === patch) patch.restore();
  };
}
