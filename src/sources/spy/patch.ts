import type { MethodKey } from '../../pattern/call.js';
import { isFunction, memberOf, type Members } from '../../values/kinds.js';
import { outcomeOf } from '../../values/outcome.js';
import type { Receiver } from '../receiver.js';
import type { Undo } from '../undo.js';

/** Registered, so that collectors of both builds (ESM and CommonJS) share one patch. */
export const PATCH = Symbol.for('event-combiner.patch');

/** One collector's part in a patch. */
export interface Watcher {
  readonly object: Members;
  /** Whether the patch is on a prototype of the object, so that calls on its other heirs are not this watcher's. */
  readonly isForOneHeir: boolean;
  readonly receive: Receiver | undefined;
  /** Has a method to run in place of the real one. */
  readonly base: Members | undefined;
}

/** One replaced method, shared by all who spy on it. */
export interface Patch {
  readonly object: Members;
  readonly key: MethodKey;
  /** Replaced and never changed, since a watcher may leave in the middle of a call. */
  watchers: readonly Watcher[];
  restore: Undo;
}

/** The patch that is in force, which its spy or its getter names. */
export function findPatch(object: Members, key: MethodKey): Patch | undefined {
  const patchOf = (fn: unknown): Patch | undefined => {
    const patch = isFunction(fn) ? (Reflect.get(fn, PATCH) as Patch | undefined) : undefined;
    return patch?.object === object && patch.key === key ? patch : undefined;
  };
  const { get, value } = memberOf(object, key);
  return patchOf(get ?? value) ?? patchOf(outcomeOf(() => object[key]).value);
}
