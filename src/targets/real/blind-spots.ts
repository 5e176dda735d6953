// A blind spot is a call on a real object that a collector should have seen, and could not. This file looks for the two
// causes that can be noticed: a runner's stub over our spy, and a new object in the place of a property on a path.
import { badInput } from '../../errors.js';
import type { Route } from '../../following/cursors.js';
import { printKey, type MethodKey } from '../../pattern/call.js';
import type { HiddenCalls } from './hidden-calls.js';

export type Cause = 'hiddenCall' | 'replacedProperty';

/** One spied method or followed property. */
export interface Lookout {
  readonly cause: Cause;
  /** For a property, the routes that go through it. */
  readonly routes?: readonly Route[];
  /** Returns the message for a blind spot, if there is one. */
  find(): string | undefined;
  /** Forgets the calls that were missed so far. */
  clear?(): void;
  /** The name of the method, if its spy is no longer in place. */
  replacedKey?(): MethodKey | undefined;
}

/** A path can lead to any number of objects, so only this many of the first lookouts are kept, and as many of the latest. */
const KEPT = 100;

export class BlindSpots {
  readonly #lookouts: Lookout[] = [];
  /** The blind spots that were there when the spies were taken off. */
  #final: Lookout[] = [];

  add(lookout: Lookout): void {
    if (this.#lookouts.push(lookout) > 2 * KEPT) this.#lookouts.splice(KEPT, 1);
  }

  /** The error for a blind spot with this cause, if there is one. With a `route`, only the properties on it count. */
  find(cause: Cause, route?: Route): Error | undefined {
    for (const lookout of [...this.#final, ...this.#lookouts]) {
      const isAsked = lookout.cause === cause && (!route || lookout.routes?.includes(route));
      const message = isAsked ? lookout.find() : undefined;
      if (message !== undefined) return badInput(message);
    }
    return undefined;
  }

  /** The methods whose spy is no longer in place. */
  replacedKeys(): Set<MethodKey> {
    return new Set(this.#lookouts.flatMap((lookout) => lookout.replacedKey?.() ?? []));
  }

  clear(): void {
    this.#final = [];
    for (const lookout of this.#lookouts) lookout.clear?.();
  }

  /** Looks for the last time before the spies are taken off, and lets go of the watched objects. */
  close(): void {
    for (const lookout of this.#lookouts.splice(0)) {
      const message = lookout.find();
      if (message !== undefined) {
        this.#final.push({ cause: lookout.cause, routes: lookout.routes ?? [], find: () => message });
      }
    }
  }
}

/** Looks out for a stub that keeps calls from the spy on one method. */
export function stubLookout(key: MethodKey, hidden: HiddenCalls): Lookout {
  let earlier = hidden.count();
  return {
    cause: 'hiddenCall',
    find: () =>
      hidden.count() > earlier
        ? `a stub has replaced ${printKey(key)} since the collector spied on it, so calls to ${printKey(key)} were not recorded: ` +
          "give the result in the collector's `base` option and remove the stub, or make the stub before the collector"
        : undefined,
    clear() {
      earlier = hidden.count();
    },
    replacedKey: () => (hidden.findReplacement() === undefined ? undefined : key),
  };
}
