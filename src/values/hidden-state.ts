import {
  inherits,
  isError,
  isFunction,
  isMock,
  isPlainObject,
  keysOf,
  memberOf,
  ownerOf,
  prototypesOf,
  sourceOf,
  tagOf,
  type AnyFunction,
  type Members,
} from './kinds.js';

/** Where an error was made, which engines record on it. */
const WHEREABOUTS = /^(?:stack|line|column|sourceURL|original(?:Line|Column)|fileName|lineNumber|columnNumber)$/;

/** An object literal with nothing but enumerable names. Most values are such, and need no closer look. */
export function isBareData(value: Members): boolean {
  return (
    Reflect.getPrototypeOf(value) === Object.prototype &&
    Reflect.ownKeys(value).length === Object.keys(value).length &&
    !isMock(value)
  );
}

/** The views of an object that is not its host's. Nothing, if it has state that they do not show. */
export function viewsOf(value: Members): Views | undefined {
  const views: Views = new Map();
  for (const prototype of prototypesOf(value)) {
    if (isNative(prototype) || ownerOf(prototype)?.name === 'DOMException') break;
    const declared = viewsOfClass(prototype);
    if (!declared) return undefined;
    for (const [key, view] of declared) if (!views.has(key)) views.set(key, view);
  }
  const iterate: unknown = Object.getOwnPropertyDescriptor(value, Symbol.iterator)?.value;
  const items = isFunction(iterate) && !isNativeFunction(iterate) && itemsView(iterate);
  return items ? views.set(Symbol.iterator, items) : views;
}

/**
 * Own data that is not enumerable, less what frameworks keep for themselves: Vue's `__ob__`, and on a plain object
 * React's `_debugStack` and the getters with which it warns.
 * Nothing for an array or a regular expression, whose `lastIndex` only tells of its use.
 */
export function unlistedKeysOf(value: Members): string[] {
  if (Array.isArray(value) || tagOf(value) === 'RegExp') return [];
  const isBookkeeping = isPlainObject(value) ? /^[_$]|^(?:callee|key|ref)$/ : /^__/;
  return Object.getOwnPropertyNames(value).filter((key) => {
    const property = Object.getOwnPropertyDescriptor(value, key);
    return !property?.enumerable && !isFunction(property?.value) && !isBookkeeping.test(key);
  });
}

/** What an error says of itself: its message, its own properties, its cause. */
export function statedKeysOf(error: Members): (string | symbol)[] {
  const unlisted = unlistedKeysOf(error).filter((key) => !WHEREABOUTS.test(key));
  const name = tagOf(error) === 'DOMException' ? ['name'] : [];
  return [...new Set(['message', ...name, ...keysOf(error), ...unlisted])].filter((key) => key !== 'stack');
}

/** Whether `actual` is an error of the literal's class, or of one that extends it. */
export function isErrorLike(literal: Members, actual: Members): boolean {
  const className =
    prototypesOf(literal)
      .map((prototype) => ownerOf(prototype)?.name)
      .find(Boolean) ?? 'Error';
  return isError(actual) && (className === 'Error' || inherits(actual, className));
}

/** The ways to see what an object holds besides its enumerable properties, by name. */
export type Views = Map<string | symbol, (object: Members) => unknown>;

const TAKES_AWAY = /\.(?:shift|pop|splice|delete|next)\(/;
const CONVERSIONS = ['toJSON', 'valueOf', 'toString'];
const MAX_ITERATED = 1_000_000;

const known = new WeakMap<object, Views | undefined>();

/** The views that one class declares. Nothing, if it has a hidden field that none of them reads. */
function viewsOfClass(prototype: object): Views | undefined {
  if (!known.has(prototype)) known.set(prototype, study(prototype));
  return known.get(prototype);
}

function study(prototype: object): Views | undefined {
  const fields = hiddenFieldsOf(prototype);
  const unseen = new Set(fields);
  const views: Views = new Map();
  for (const key of Reflect.ownKeys(prototype)) {
    const { get, value } = memberOf(prototype, key);
    const member = get ?? value;
    if (key === Symbol.toStringTag || key === 'constructor') continue;
    if (!isFunction(member)) {
      // `Object.create(defaults)`
      if (!ownerOf(prototype)) views.set(key, (object) => object[key]);
      continue;
    }
    if (!get && key !== Symbol.iterator && !CONVERSIONS.includes(key as string)) continue;
    const source = sourceWithHelpers(member, prototype);
    const isWorthRunning = fields.some((field) => mentions(source, field)) || (get && !readsPropertiesOnly(source));
    const view = key === Symbol.iterator && !get ? itemsView(member) : (object: Members) => member.call(object);
    if (!isWorthRunning || !view) continue;
    views.set(key, view);
    for (const field of fields) if (reveals(source, field)) unseen.delete(field);
  }
  return unseen.size === 0 ? views : undefined;
}

/** Stands for a view's result where looking would use the items up. It equals nothing but itself. */
const spent = (): object => new WeakSet();

/** Lists what an iterable holds. Nothing, if it is plain from the source that iterating takes the items away. */
function itemsView(iterate: AnyFunction): ((object: Members) => unknown) | undefined {
  if (TAKES_AWAY.test(sourceOf(iterate))) return undefined;
  return (object) => {
    const iterator = iterate.call(object) as Iterator<unknown>;
    if (iterator === iterate.call(object)) return spent();
    const items: unknown[] = [];
    for (let step = iterator.next(); !step.done; step = iterator.next()) {
      if (items.push(step.value) > MAX_ITERATED) return spent();
    }
    return items;
  };
}

// No reflection shows a #private field, or a WeakMap that stands in for one. The source text of the class does.

const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|'(?:\\.|[^'\n])*'|"(?:\\.|[^"\n])*"|`(?:\\.|[^`])*`/g;
const HIDDEN_FIELDS = [
  /(?<![\w$./]|static\s+)(#[\w$]+)\s*[=;}\n]/g,
  /this\.(#[\w$]+)\s*=(?!=)/g,
  // What TypeScript, esbuild, Babel and SWC make of those for older engines.
  /(?<![\w$.])(?!Reflect)([\w$]+)\.set\(this\s*,/g,
  /(?:__privateAdd|_classPrivateFieldInitSpec|_class_private_field_init)\(this,\s*(?![\w$]*_instances)([\w$]+)/g,
];
/** A field that is only counted or compared: `this.#items.length`, `this.#cents > 0`, or their compiled forms. */
const GLIMPSE = /#?[\w$]+(?:, "f"|\.get\(this)?\)?\s*(?:\??\.(?:length|size)\b|[<>]=?(?![<>])|[!=]==?)/g;

function hiddenFieldsOf(prototype: object): string[] {
  const owner = ownerOf(prototype);
  const code = owner ? sourceOf(owner).replace(COMMENT_OR_STRING, '') : '';
  return HIDDEN_FIELDS.flatMap((pattern) => [...code.matchAll(pattern)].map(([, name]) => String(name)));
}

/** A member's source, and that of the methods of its class which it calls. */
function sourceWithHelpers(member: AnyFunction, prototype: object): string {
  const sources = new Set([sourceOf(member)]);
  for (const source of sources) {
    for (const [, name = ''] of source.matchAll(/\bthis\.([\w$]+)\(/g)) {
      const { value } = memberOf(prototype, name);
      if (isFunction(value) && name !== 'constructor') sources.add(sourceOf(value));
    }
  }
  return [...sources].join('\n');
}

function mentions(source: string, field: string): boolean {
  return source.match(/#?[\w$]+/g)?.includes(field) === true;
}

function reveals(source: string, field: string): boolean {
  return mentions(source.replace(GLIMPSE, ''), field);
}

/** Such a getter adds nothing to the ordinary properties, which are compared anyway. */
function readsPropertiesOnly(source: string): boolean {
  return /\bthis\./.test(source) && !/\.#|\bthis\b(?!\.)/.test(source);
}

// Objects of the language and of its hosts keep their state in slots, symbols or private fields, each host in its own
// way. So they are known by what they all show: their tag, and their public members.

const SHOWN_BY_TEXT = /^(?:Temporal\.\w+|URL|Intl\.Locale)$/;
const SHOWN_BY_GETTERS = /^(?:Request|Response|DOM(?:Rect|Point|Matrix)\w*|Text(?:En|De)coder|ImageData|URLPattern)$/;
/** Named here since a test environment may lack the global that would give them away. */
const UNREADABLE = /Iterator|Generator|Stream$|^(?:Promise|Weak\w+|Blob|File|Abort(?:Signal|Controller))$/;

/** These tell of an event's journey, or of the object and not the message. A fresh equal value differs in them. */
const INCIDENTAL =
  /^(?:timeStamp|isTrusted|(?:currentT|t)arget|srcElement|toElement|eventPhase|defaultPrevented|returnValue|cancelBubble|(?:offset|layer)[XY]|signal)$/;

export function isEvent(value: Members): boolean {
  return isFunction(value.stopPropagation) && inherits(value, 'Event');
}

export function isHostObject(value: Members): boolean {
  const tag = tagOf(value);
  if (isEvent(value) || [SHOWN_BY_TEXT, SHOWN_BY_GETTERS, UNREADABLE].some((kinds) => kinds.test(tag))) return true;
  if (tag !== 'Object' && isFunction((globalThis as Members)[tag])) return true;
  // jsdom's objects are shells around an implementation.
  return (
    prototypesOf(value).some(isNative) || Object.getOwnPropertySymbols(value).some((key) => key.description === 'impl')
  );
}

function isNative(prototype: object): boolean {
  const owner = ownerOf(prototype);
  return owner !== undefined && isNativeFunction(owner);
}

function isNativeFunction(fn: AnyFunction): boolean {
  return /\[native code\]\s*\}\s*$/.test(sourceOf(fn));
}

/** Nothing, unless the views show all that the object holds. */
export function viewsOfHostObject(value: Members): Views | undefined {
  const tag = tagOf(value);
  const only = (name: string, view: (object: Members) => unknown): Views => new Map([[name, view]]);
  if (SHOWN_BY_TEXT.test(tag)) return only('text', String);
  if (SHOWN_BY_GETTERS.test(tag) || isEvent(value)) return gettersOf(value);
  if (tag === 'BigInt' || tag === 'Symbol') return only('value', (object) => object.valueOf());
  if (tag.startsWith('Intl.') && isFunction(value.resolvedOptions)) {
    return only('options', (object) => (object.resolvedOptions as AnyFunction)());
  }
  if (UNREADABLE.test(tag) || !isFunction(value[Symbol.iterator]) || 'next' in value) return undefined;
  return only('items', (object) => [...(object as unknown as Iterable<unknown>)]);
}

export function gettersOf(value: Members): Views {
  const names = prototypesOf(value).flatMap((prototype) =>
    Object.getOwnPropertyNames(prototype).filter(
      (name) => 'get' in (Object.getOwnPropertyDescriptor(prototype, name) ?? {}),
    ),
  );
  return new Map(names.filter((name) => !isIncidental(name)).map((name) => [name, (object) => object[name]]));
}

export function isIncidental(name: string): boolean {
  return INCIDENTAL.test(name);
}
