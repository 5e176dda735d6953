import { inspect } from 'loupe';
import { isAsymmetric, isFunction, isMap, isObject, isSet, keysOf, tagOf, type Members } from './kinds.js';

const MAX_CHARACTERS = 200;
const MAX_STRING = 100;
const MAX_ITEMS = 10;
const MAX_DEPTH = 4;
const MAX_OBJECTS = 50;

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Kinds of object that the library prints whole. */
const LEAVES = /^(?:Date|RegExp|Promise|Number|String|Boolean|HTML\w*Element)$/;

type Print = (value: unknown) => string;

/**
 * One short line for any value. It never throws, and shows getters without running them.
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
  return clip(text, limit).replace(/\s*\n\s*/g, ' ');
}

function clip(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit)}…` : text;
}

function printObject(value: Members, print: Print): string {
  const tag = tagOf(value);
  if (Array.isArray(value)) return `[${printItems(value, print)}]`;
  if (isMap(value)) return `Map {${printItems(value, ([key, child]) => `${print(key)} => ${print(child)}`)}}`;
  if (isSet(value)) return `Set {${printItems(value, print)}}`;
  if (isTypedArray(value)) return `${classOf(value)} [${printItems(value, print)}]`;
  if (tag === 'ArrayBuffer' || tag === 'DataView') return `${tag}(${String(value.byteLength)})`;
  if (tag === 'Error' || value instanceof Error) return `[${String(value.name)}: ${String(value.message)}]`;
  if (LEAVES.test(tag) || isFunction(value[INSPECT])) return inspect(value, { truncate: MAX_CHARACTERS });
  if (isAsymmetric(value)) return printMatcher(value, print);
  const name = classOf(value);
  return `${name === 'Object' ? '' : `${name} `}${inspect(withPrintedChildren(value, print))}`;
}

/** Jest's and Vitest's matchers either print themselves, or have a name and a sample. */
function printMatcher(matcher: Members & { toString(): string }, print: Print): string {
  if (isFunction(matcher.toAsymmetricMatcher)) return String(matcher.toAsymmetricMatcher());
  return 'sample' in matcher ? `${matcher.toString()} ${print(matcher.sample)}` : '[asymmetric matcher]';
}

/** A small plain copy, whose children are text already. */
function withPrintedChildren(value: Members, print: Print): object {
  const keys = keysOf(value);
  const entries = keys.slice(0, MAX_ITEMS).map((key): [PropertyKey, unknown] => {
    const property = Object.getOwnPropertyDescriptor(value, key) ?? {};
    const text = 'value' in property ? print(property.value) : '[Getter]';
    return [key, { [INSPECT]: () => text }];
  });
  if (keys.length > MAX_ITEMS) entries.push(['more keys', keys.length - MAX_ITEMS]);
  return Object.fromEntries(entries);
}

export function classOf(value: object): string {
  const creator: unknown = Reflect.getPrototypeOf(value)?.constructor;
  return (isFunction(creator) && creator.name) || tagOf(value);
}

function isTypedArray(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && Symbol.iterator in value;
}

/** `1 event`, `2 events` */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
