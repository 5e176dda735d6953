import {
  gettersOf,
  isConversion,
  isEvent,
  isHostObject,
  isIncidental,
  statedKeysOf,
  unlistedKeysOf,
  viewsOf,
  viewsOfHostObject,
  type Views,
} from '../equality/hidden-state.js';
import { matcherOf } from '../values/matchers.js';
import {
  bytesOf,
  hasMembers,
  hasMethod,
  IDENTITY,
  INPUT_KEYS,
  INSPECT,
  isDomNode,
  isError,
  isFunction,
  isImmutable,
  isMap,
  isMock,
  isObject,
  isPlainObject,
  isSet,
  isTypedArray,
  keysOf,
  memberOf,
  MOCK,
  outcomeOf,
  sourceOf,
  tagOf,
  type AnyFunction,
  type Members,
} from '../values/reflection.js';

const MAX_CHARACTERS = 200;
export const MAX_STRING = 100;
export const MAX_ITEMS = 10;

/** `1, 2, … 98 more` */
export function printItems<Item>(items: Iterable<Item>, print: (item: Item) => string): string {
  const shown: string[] = [];
  for (const item of items) if (shown.push(print(item)) === MAX_ITEMS) break;
  const { length, size } = items as { length?: number; size?: number };
  const omitted = (length ?? size ?? 0) - shown.length;
  return (omitted > 0 ? [...shown, `… ${omitted} more`] : shown).join(', ');
}

export function toLine(text: string, limit: number = MAX_CHARACTERS): string {
  return escapeControls(clip(text, limit).replace(/\s*\n\s*/g, ' '));
}

/**
 * Escapes control characters other than the line feed. A terminal would obey them, and could hide or rewrite the
 * message.
 */
export function escapeControls(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\0-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, (character) =>
    character === '\r' ? '\\r' : character === '\t' ? '\\t' : unicodeEscapeOf(character),
  );
}

function unicodeEscapeOf(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function clip(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit)}…` : text;
}

/** A property's name as it is written in a path: `id`, or `[Symbol(id)]`. */
export function printName(key: PropertyKey): string {
  return toLine(typeof key === 'symbol' ? `[${String(key)}]` : String(key));
}

/** `1 event`, `2 events` */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

const MAX_DEPTH = 4;
const MAX_OBJECTS = 50;
export const ABRIDGED = ' {…}';

/**
 * One short line for any value. It never throws, and shows an object's own getters without running them.
 */
export function printValue(root: unknown): string {
  return printWithin(root, Infinity);
}

/** An argument shares its line with the rest of a call, so an instance that would fill the line is shown by its class. */
export function printArgument(root: unknown): string {
  return printWithin(root, MAX_CHARACTERS);
}

function printWithin(root: unknown, maxInstance: number): string {
  const ancestors: unknown[] = [];
  let objectsLeft = MAX_OBJECTS;

  function print(value: unknown): string {
    if (ancestors.includes(value)) return '[Circular]';
    ancestors.push(value);
    try {
      if (!isObject(value)) return printLeaf(value);
      if (ancestors.length > MAX_DEPTH || objectsLeft-- <= 0) return `[${tagOf(value)}]`;
      const text = printObject(value, print);
      // An instance that holds an abridged part is large too.
      const isLarge = text.length > maxInstance || (maxInstance < Infinity && text.includes(ABRIDGED));
      return isLarge && tagOf(value) === 'Object' && text.startsWith(`${classOf(value)} {`)
        ? classOf(value) + ABRIDGED
        : text;
    } catch {
      return '[unprintable]';
    } finally {
      ancestors.pop();
    }
  }

  return toLine(print(root));
}

/** Prints a predicate by its name, or by its source if it has no name. */
export function printFunction(fn: (...args: never) => unknown): string {
  return toLine(fn.name || sourceOf(fn), MAX_CHARACTERS / 2);
}

function printLeaf(value: unknown): string {
  if (typeof value === 'string') return quote(clip(value, MAX_STRING));
  if (typeof value === 'bigint') return `${value}n`;
  if (isFunction(value)) return `[${[tagOf(value), value.name].filter(Boolean).join(' ')}]`;
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Escapes what would end the quotation, and the characters that cannot be seen, so that two texts never look alike. */
function quote(text: string): string {
  const escaped = text.replace(/['\\]/g, '\\$&').replace(/\n/g, '\\n');
  return `'${escaped.replace(/[\xad\u200b-\u200f\u202f\u2060-\u206f\ufeff]/g, unicodeEscapeOf)}'`;
}

/** The built-in objects that hold a single value. */
function printWrapper(value: Members, tag: string, print: Print): string | undefined {
  if (tag === 'Promise') return 'Promise{…}';
  if (tag === 'RegExp') return RegExp.prototype.toString.call(value);
  if (tag === 'Date') return (value as { toJSON(): string | null }).toJSON() ?? 'Invalid Date';
  return /^(?:Number|String|Boolean)$/.test(tag) ? print(value.valueOf()) : undefined;
}

/** Calls the object's own printing method with the arguments that Node would pass, as far as we have them. */
function printCustom(value: Members, print: Print): string {
  const result = (value[INSPECT] as AnyFunction)(MAX_DEPTH, { depth: MAX_DEPTH, stylize: String }, print);
  return typeof result === 'string' ? result : print(result);
}

type Print = (value: unknown) => string;

type Entry = readonly [key: PropertyKey, text: () => string];

/** Prints one level of an object. `print` makes the text of its children. */
function printObject(value: Members, print: Print): string {
  const tag = tagOf(value);
  if (isMock(value)) return MOCK in value ? printMock(value, print) : '[mock]';
  if (Array.isArray(value)) return `[${printItems(value, print)}]`;
  if (isMap(value)) {
    return `${classOf(value)} {${printItems(value, ([key, child]) => `${print(key)} => ${print(child)}`)}}`;
  }
  if (isSet(value)) return `${classOf(value)} {${printItems(value, print)}}`;
  if (isTypedArray(value)) return printTypedArray(value, print);
  if (tag.endsWith('ArrayBuffer') || tag === 'DataView') return printBytes(tag, bytesOf(value), print);
  if (isError(value)) return printError(value, print);
  if (isDomNode(value)) return printNode(value, print);
  if (isImmutable(value)) return (value as { toString(): string }).toString();
  const wrapped = printWrapper(value, tag, print);
  if (wrapped !== undefined) return wrapped;
  if (isHostObject(value)) return printHostObject(value, print);
  if (hasMethod(value, INSPECT)) return printCustom(value, print);
  const matcher = matcherOf(value);
  if (matcher) return matcher.print(print);
  const name = classOf(value);
  if (/^(?:Headers|FormData)$/.test(name) && Symbol.iterator in value) {
    // This is a polyfill, whose own properties would hide its entries.
    return `${name} ${print([...(value as Members & Iterable<unknown>)])}`;
  }
  // A command of the AWS SDK. Its other properties are the same for every command, and would fill the line.
  if (Object.hasOwn(value, 'middlewareStack') && Object.hasOwn(value, 'input')) return `${name}(${print(value.input)})`;
  if (isNodeEmitter(value)) return `${name} ${printEntries(emitterEntries(value, print))}`;
  const unlisted = isPlainObject(value) ? [] : unlistedKeysOf(value);
  const entries = [
    ...ownEntries(value, print, [...keysOf(value), ...unlisted]),
    ...viewEntries(value, viewsOf(value), print),
  ];
  return `${name === 'Object' ? '' : `${name} `}${printEntries(entries)}`;
}

function printMock(mock: Members, print: Print): string {
  const keys = keysOf(mock).filter((key) => key !== IDENTITY);
  return `mock ${printEntries(ownEntries(mock, print, keys))}`;
}

function isNodeEmitter(value: Members): boolean {
  return '_events' in value && hasMethod(value, 'emit');
}

const EMITTER_BOOKKEEPING = /^_(?:events|eventsCount|maxListeners|readableState|writableState)$/;
/** What says most about an HTTP request or response. */
const HTTP_KEYS = ['method', 'url', 'path', 'statusCode'];

/** The line will be cut, so short public values come first, then public objects, and last the `_private` names. */
function emitterEntries(emitter: Members, print: Print): Entry[] {
  const rankOf = (key: string): number => {
    const { value } = memberOf(emitter, key);
    if (value && HTTP_KEYS.includes(key)) return HTTP_KEYS.indexOf(key) - HTTP_KEYS.length;
    if (key.startsWith('_')) return 2;
    return hasMembers(value) ? 1 : 0;
  };
  const keys = Object.keys(emitter).filter((key) => !EMITTER_BOOKKEEPING.test(key));
  return ownEntries(
    emitter,
    print,
    keys.sort((one, other) => rankOf(one) - rankOf(other)),
  );
}

export function classOf(value: object): string {
  const creator: unknown = Reflect.getPrototypeOf(value)?.constructor;
  return (isFunction(creator) && creator.name) || tagOf(value);
}

/** `[HttpError: failed] { status: 404 }` */
function printError(error: Members, print: Print): string {
  const name = error.name === 'Error' ? classOf(error) : String(error.name);
  const keys = statedKeysOf(error).filter((key) => key !== 'message' && key !== 'name');
  const entries = [...ownEntries(error, print, keys), ...viewEntries(error, viewsOf(error), print)];
  const head = `[${name}: ${entries.length > 0 ? clip(String(error.message), MAX_CHARACTERS / 2) : String(error.message)}]`;
  return entries.length > 0 ? `${head} ${printEntries(entries)}` : head;
}

/** A Buffer that holds text, as a socket's or a stream's often does, is shown as that text. */
function printTypedArray(array: Uint8Array, print: Print): string {
  const name = classOf(array);
  const start = name === 'Buffer' ? String.fromCharCode(...array.subarray(0, MAX_STRING + 1)) : '';
  return /^[ -~\t\r\n]+$/.test(start) ? `Buffer ${print(start)}` : `${name} [${printItems(array, print)}]`;
}

/** `ArrayBuffer(2) [7, 0]`, and a blank one by its size alone. */
function printBytes(tag: string, bytes: Uint8Array, print: Print): string {
  const isBlank = !bytes.subarray(0, MAX_ITEMS).some(Boolean);
  return `${tag}(${bytes.length})${isBlank ? '' : ` [${printItems(bytes, print)}]`}`;
}

function printNode(node: Members, print: Print): string {
  if (typeof node.outerHTML !== 'string') return `${String(node.nodeName)} ${print(node.textContent)}`;
  const input = INPUT_KEYS.filter((key) => node[key]).map((key): Entry => [key, () => print(node[key])]);
  return clip(node.outerHTML, MAX_CHARACTERS / 2) + (input.length > 0 ? ` ${printEntries(input)}` : '');
}

/** An event or a request has many getters, so only those with a value are shown. */
function printHostObject(value: Members, print: Print): string {
  const views = viewsOfHostObject(value) ?? gettersOf(value);
  const whole = ['text', 'items'].map((name) => views.get(name)?.read).find(Boolean);
  if (whole && views.size === 1) return `${classOf(value)} ${print(whole(value))}`;

  const first = isEvent(value) ? ['type'] : 'method' in value ? ['method', 'url'] : [];
  const last = isEvent(value) ? ['target'] : [];
  const own = Object.keys(value).filter(
    (key) => !isIncidental(key) && 'value' in (Object.getOwnPropertyDescriptor(value, key) ?? {}),
  );
  const entries = [...new Set([...first, ...own, ...views.keys(), ...last])].flatMap((key): Entry[] => {
    const { threw, value: child } = outcomeOf(() => views.get(key)?.read(value) ?? value[key]);
    return child && !threw && !isFunction(child) && key !== 'view' ? [[key, () => print(child)]] : [];
  });
  return `${classOf(value)} ${printEntries(entries)}`;
}

function ownEntries(value: Members, print: Print, keys = keysOf(value)): Entry[] {
  return keys.map((key) => {
    const text = (): string => {
      const property = Object.getOwnPropertyDescriptor(value, key) ?? {};
      return 'value' in property ? print(property.value) : '[Getter]';
    };
    return [key, text];
  });
}

function viewEntries(value: Members, views: Views | undefined, print: Print): Entry[] {
  // A conversion such as `toJSON` is shown only if nothing else is, because it mostly repeats the properties and
  // getters.
  const all = [...(views ?? [])].filter(([, view]) => !view.mayBind);
  const isShown = all.some(([key]) => !isConversion(key)) || (all.length > 0 && keysOf(value).length > 0);
  return all
    .filter(([key]) => !isShown || !isConversion(key))
    .map(([key, view]) => {
      const text = (): string => {
        const outcome = outcomeOf(() => view.read(value));
        return outcome.threw ? '[Getter]' : print(outcome.value);
      };
      return [key === Symbol.iterator ? 'items' : key, text];
    });
}

function printEntries(entries: readonly Entry[]): string {
  const shown = entries.slice(0, MAX_ITEMS).map(([key, text]) => `${printEntryKey(key)}: ${text()}`);
  if (entries.length > MAX_ITEMS) shown.push(`'more keys': ${entries.length - MAX_ITEMS}`);
  return shown.length > 0 ? `{ ${shown.join(', ')} }` : '{}';
}

export function printEntryKey(key: PropertyKey): string {
  return typeof key === 'string' && !/^[a-z_]\w*$/i.test(key) ? quote(key) : printName(key);
}
