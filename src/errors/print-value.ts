import { inspect } from 'node-inspect-extracted';
import { isAsymmetric, isFunction, isMap, isObject, isSet, keysOf, tagOf, type Members } from './value-kinds.js';

const MAX_CHARACTERS = 200;
const MAX_ITEMS = 10;
const MAX_DEPTH = 4;
const MAX_OBJECTS = 50;

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');
const OPTIONS = { depth: 0, compact: true, breakLength: Infinity, maxArrayLength: MAX_ITEMS, maxStringLength: 100 };

type Print = (value: unknown) => string;

/**
 * One short line for any value. It never throws, and shows getters without running them.
 *
 * `inspect` prints each level. The descent is made here, because `inspect` reads every key of a huge
 * list before it trims, prints an error's whole stack, and gives up on a value that holds a revoked proxy.
 */
export function printValue(root: unknown): string {
  const ancestors: unknown[] = [];
  let objectsLeft = MAX_OBJECTS;

  function print(value: unknown): string {
    if (ancestors.includes(value)) return '[Circular]';
    ancestors.push(value);
    try {
      if (!isObject(value)) return inspect(value, OPTIONS);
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

/** `1, 2, … 98 more` */
export function printItems<Item>(items: Iterable<Item>, print: (item: Item) => string): string {
  const shown: string[] = [];
  for (const item of items) if (shown.push(print(item)) === MAX_ITEMS) break;
  const { length, size } = items as { length?: number; size?: number };
  const omitted = (length ?? size ?? 0) - shown.length;
  return (omitted > 0 ? [...shown, `… ${omitted} more`] : shown).join(', ');
}

/** A predicate as its author would know it: by its name, or else by its source. */
export function printFunction(fn: (...args: never) => unknown): string {
  return toLine(fn.name || Function.prototype.toString.call(fn), MAX_CHARACTERS / 2);
}

export function toLine(text: string, limit: number = MAX_CHARACTERS): string {
  const clipped = text.length > limit ? `${text.slice(0, limit)}…` : text;
  return clipped.replace(/\s*\n\s*/g, ' ');
}

function printObject(value: Members, print: Print): string {
  const tag = tagOf(value);
  if (Array.isArray(value)) return `[${printItems(value, print)}]`;
  if (isFunction(value[INSPECT])) return inspect(value, OPTIONS);
  if (isAsymmetric(value)) return printMatcher(value, print);
  if (tag === 'Error' || value instanceof Error) return `[${String(value.name)}: ${String(value.message)}]`;
  // Without Node's internals, `inspect` reports every promise as pending.
  if (tag === 'Promise') return '[Promise]';
  if (isMap(value)) return `Map {${printItems(value, ([key, child]) => `${print(key)} => ${print(child)}`)}}`;
  if (isSet(value)) return `Set {${printItems(value, print)}}`;
  if (ArrayBuffer.isView(value) && tag !== 'DataView')
    return `${tag} [${printItems(value as unknown as Uint8Array, print)}]`;
  return inspect(withPrintedChildren(value, print), OPTIONS);
}

/** Jest's and Vitest's matchers either print themselves, or have a name and a sample. */
function printMatcher(matcher: Members & { toString(): string }, print: Print): string {
  if (isFunction(matcher.toAsymmetricMatcher)) return String(matcher.toAsymmetricMatcher());
  return 'sample' in matcher ? `${matcher.toString()} ${print(matcher.sample)}` : '[asymmetric matcher]';
}

/** A small copy whose children are text already. What has no keys, such as a Date, needs none. */
function withPrintedChildren(value: Members, print: Print): object {
  const keys = keysOf(value);
  if (keys.length === 0) return value;

  const copy = Object.create(Reflect.getPrototypeOf(value)) as object;
  for (const key of keys.slice(0, MAX_ITEMS)) {
    const property = Object.getOwnPropertyDescriptor(value, key) ?? {};
    if ('value' in property) {
      const text = print(property.value);
      property.value = { [INSPECT]: () => text };
    }
    Object.defineProperty(copy, key, property);
  }
  if (keys.length > MAX_ITEMS) {
    Object.defineProperty(copy, 'more keys', { value: keys.length - MAX_ITEMS, enumerable: true });
  }
  return copy;
}
