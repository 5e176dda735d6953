import { inspect } from 'loupe';
import { isObject, sourceOf, tagOf } from '../kinds.js';
import { printObject } from './print-object.js';
import { clip, MAX_CHARACTERS, MAX_STRING, toLine } from './text.js';

const MAX_DEPTH = 4;
const MAX_OBJECTS = 50;

/**
 * One short line for any value. It never throws, and shows an object's own getters without running them.
 *
 * The library prints each level. The descent is made here, because the library reads all of a huge
 * value before it trims, runs getters, and gives up on a value that holds a revoked proxy.
 */
export function printValue(root: unknown): string {
  const ancestors: unknown[] = [];
  let objectsLeft = MAX_OBJECTS;

  function print(value: unknown): string {
    if (ancestors.includes(value)) return '[Circular]';
    ancestors.push(value);
    try {
      if (typeof value === 'string') return inspect(clip(value, MAX_STRING));
      if (Object.is(value, 0)) return '0'; // and not the library's `+0`
      if (!isObject(value)) return inspect(value);
      if (ancestors.length > MAX_DEPTH || objectsLeft-- <= 0) return `[${tagOf(value)}]`;
      return printObject(value, print);
    } catch {
      return '[unprintable]';
    } finally {
      ancestors.pop();
    }
  }

  return toLine(print(root));
}

/** A predicate as its author would know it: by its name, or else by its source. */
export function printFunction(fn: (...args: never) => unknown): string {
  return toLine(fn.name || sourceOf(fn), MAX_CHARACTERS / 2);
}
