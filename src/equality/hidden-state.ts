// Hidden state is what an object holds besides its enumerable properties. This file finds the ways to read it.
import {
  handled,
  hasMethod,
  inherits,
  isDomNode,
  isError,
  isFunction,
  isImmutable,
  isNative,
  isNativeFunction,
  isPlainObject,
  keysOf,
  memberOf,
  MOCK,
  ownerOf,
  prototypesOf,
  tagOf,
  type AnyFunction,
  type Members,
} from '../values/reflection.js';
import {
  codeWithHelpers,
  consumes,
  hiddenFieldsOf,
  makesFunction,
  mentions,
  readsPropertiesOnly,
  readsWeakMap,
  reveals,
} from './class-source.js';

/** One way to see an object's hidden state: a getter, an iterator, or a conversion such as `toJSON`. */
export interface View {
  readonly read: (object: Members) => unknown;
  /** Whether a function that the view returns may be newly bound on each read, and so is not state. */
  readonly mayBind?: boolean;
  /** Whether it only reads data that the object inherits, as from `Object.create(defaults)`, and so runs no code. */
  readonly isData?: boolean;
}

export type Views = Map<string | symbol, View>;

/**
 * Says how a value is compared. Except for errors, two values can be equal only if they have the same family and tag.
 */
export interface Classification {
  readonly family:
    'Object' | 'Array' | 'Error' | 'Wrapper' | 'Bytes' | 'Node' | 'Immutable' | 'Collection' | 'Host' | 'Mock';
  readonly tag: string;
  /** The views of its classes. It is `undefined` if a class has hidden state that no view shows. */
  readonly views: Views | undefined;
  /** Whether the source of one of its classes shows a sign of hidden state, such as a #private field. */
  readonly hasHiddenState: boolean;
}

const NO_VIEWS: Views = new Map();
const PLAIN: Classification = { family: 'Object', tag: 'Object', views: NO_VIEWS, hasHiddenState: false };
const ARRAY: Classification = { ...PLAIN, family: 'Array', tag: 'Array' };
const A_MOCK: Classification = { ...PLAIN, family: 'Mock', views: undefined };

const classified = new WeakMap<object, Classification>();

/** This reads no key that the value lacks, because a proxy might create the key. */
export function classify(value: Members): Classification {
  const prototype = Reflect.getPrototypeOf(value) ?? Object.prototype;
  if (prototype === Array.prototype && Array.isArray(value)) return ARRAY;
  if (MOCK in value && !Array.isArray(value)) return A_MOCK;
  const hasTag = Symbol.toStringTag in value || Symbol.iterator in value;
  if (prototype === Object.prototype && !hasTag) return PLAIN;

  const known = classified.get(prototype);
  // Reading the tag is slow. But it is all that tells a date from an object that only inherits from `Date.prototype`.
  const isOrdinary = !hasTag && known?.family === 'Object' && known.tag === 'Object';
  if (known && (isOrdinary || known.tag === tagOf(value))) return known;
  const tag = tagOf(value);
  const classification = { family: familyOf(value, tag), tag, ...studyClassesOf(value) };
  classified.set(prototype, classification);
  return classification;
}

function familyOf(value: Members, tag: string): Classification['family'] {
  if (Array.isArray(value)) return 'Array';
  if (isError(value)) return 'Error';
  if (/^(?:Date|RegExp|Number|String|Boolean)$/.test(tag)) return 'Wrapper';
  if (ArrayBuffer.isView(value) || tag.endsWith('ArrayBuffer')) return 'Bytes';
  if (isDomNode(value)) return 'Node';
  if (isImmutable(value)) return 'Immutable';
  if (tag === 'Map' || tag === 'Set') return 'Collection';
  return isHostObject(value) ? 'Host' : 'Object';
}

// Ordinary objects and classes

const CONVERSIONS: (string | symbol)[] = ['toJSON', 'valueOf', 'toString', Symbol.toPrimitive];
const MAX_ITERATED = 1_000_000;

/** The properties in which engines record where an error was made. */
const WHEREABOUTS = /^(?:stack|line|column|sourceURL|original(?:Line|Column)|fileName|lineNumber|columnNumber)$/;

export function isConversion(key: string | symbol): boolean {
  return CONVERSIONS.includes(key);
}

/**
 * The views of an object's classes, or `undefined` if it has hidden state that none of them shows.
 * An instance with ordinary data and no sign of hidden state is compared by that data alone, so none of its code runs.
 */
export function classViewsOf(value: Members, { views, hasHiddenState }: Classification): Views | undefined {
  if (views?.size === 0 || hasHiddenState || !hasOrdinaryData(value)) return views;
  // A property under a symbol that is not enumerable is a sign too. Only a getter can show it.
  if (Object.getOwnPropertySymbols(value).some((key) => !memberOf(value, key).enumerable)) return views;
  return new Map([...(views ?? [])].filter(([, view]) => view.isData));
}

function hasOrdinaryData(value: Members): boolean {
  return Object.keys(value).some((key) => {
    const property = memberOf(value, key);
    return (property.get ?? property.value) !== undefined;
  });
}

/** The views of an object's classes, and of an iterator or a conversion that is the object's own property. */
export function viewsOf(value: Members, classification: Classification = classify(value)): Views | undefined {
  let all = classViewsOf(value, classification);
  if (!all) return undefined;
  for (const key of [Symbol.iterator, ...CONVERSIONS]) {
    if (!Object.hasOwn(value, key)) continue;
    const { value: member, enumerable } = memberOf(value, key);
    // A conversion that is enumerable is compared as any other property is.
    if (!isFunction(member) || isNativeFunction(member) || (enumerable && key !== Symbol.iterator)) continue;
    const read = key === Symbol.iterator ? itemsOf(member) : callOf(member);
    if (read) all = new Map([...all, [key, { read }]]);
  }
  return all;
}

/** What the source of a class, or of all the classes of an object, says about hidden state. */
type Study = Pick<Classification, 'views' | 'hasHiddenState'>;

function studyClassesOf(value: Members): Study {
  let views: Views | undefined = new Map();
  let hasHiddenState = false;
  for (const prototype of prototypesOf(value)) {
    if (isNative(prototype) || ownerOf(prototype)?.name === 'DOMException') break;
    const study = studied.get(prototype) ?? studyClass(prototype);
    studied.set(prototype, study);
    hasHiddenState ||= study.hasHiddenState;
    if (!study.views) views = undefined;
    for (const [key, view] of study.views ?? []) if (!views?.has(key)) views?.set(key, view);
  }
  return { views, hasHiddenState };
}

const studied = new WeakMap<object, Study>();

function studyClass(prototype: object): Study {
  const { fields, isSign } = hiddenFieldsOf(prototype);
  const unseen = new Set(fields);
  const views: Views = new Map();
  let hasHiddenState = isSign;
  let isReadable = true;
  for (const key of Reflect.ownKeys(prototype)) {
    const { get, value } = memberOf(prototype, key);
    const member = get ?? value;
    if (key === Symbol.toStringTag || key === 'constructor') continue;
    // An old way to declare an error class is `Failure.prototype = new Error()`, which leaves a stack here.
    if (key === 'stack' && tagOf(prototype) === 'Error') continue;
    if (!isFunction(member)) {
      if (!ownerOf(prototype)) views.set(key, { read: (object) => object[key], isData: true });
      continue;
    }
    const isIterator = !get && key === Symbol.iterator;
    if (!get && !isIterator && !isConversion(key)) continue;

    const code = codeWithHelpers(member, prototype);
    hasHiddenState ||= readsWeakMap(code);
    const readsField = fields.some((field) => mentions(code, field));
    // A conversion may call an inherited method, so it counts even if its own code reads only properties.
    if (!readsField && (get ?? isIterator) && readsPropertiesOnly(code)) continue;
    const read = isIterator ? itemsOf(member) : consumes(member) ? undefined : callOf(member);
    // With no `read`, what the member would show cannot be seen without using it up.
    if (!read && !readsField) isReadable = false;
    if (!read) continue;
    views.set(key, { read, mayBind: !readsField && makesFunction(code) });
    for (const field of fields) if (reveals(code, field)) unseen.delete(field);
  }
  return { views: isReadable && unseen.size === 0 ? views : undefined, hasHiddenState };
}

function callOf(member: AnyFunction): View['read'] {
  // Only `Symbol.toPrimitive` is given an argument. `toJSON` would mistake it for a key or for options.
  const args = member.name === '[Symbol.toPrimitive]' ? ['default'] : [];
  return (object) => handled(member.apply(object, args));
}

/** Stands for the items of an iterable that cannot be read without using them up. It equals only itself. */
const spent = (): object => new WeakSet();

/**
 * Returns a function that lists an iterable's items, or `undefined` if the source shows that iterating removes them.
 */
function itemsOf(iterate: AnyFunction): View['read'] | undefined {
  if (consumes(iterate)) return undefined;
  return (object) => {
    const iterator = iterate.call(object) as Iterator<unknown>;
    return iterator === iterate.call(object) ? spent() : listOf(iterator);
  };
}

/** Lists an iterator's items. If the iterator seems endless, this returns an object that equals only itself. */
export function listOf(iterator: Iterator<unknown>): object {
  const items: unknown[] = [];
  for (let step = iterator.next(); !step.done; step = iterator.next()) {
    if (items.push(step.value) > MAX_ITERATED) return spent();
  }
  return items;
}

/**
 * Whether an own property that is not enumerable counts as state. These do not count: a method, the `lastIndex` of a
 * regular expression, and a framework's own records, such as Vue's `__ob__` and React's `_debugStack` and `key`.
 */
export function isUnlistedState(object: Members, key: string | symbol, { value }: PropertyDescriptor): boolean {
  if (typeof key === 'symbol') return false;
  if (isLoweredField(key)) return true;
  if (isFunction(value)) return false;
  if (key === 'lastIndex' && tagOf(object) === 'RegExp') return false;
  return !(isPlainObject(object) ? /^[_$]|^(?:callee|key|ref)$/ : /^__/).test(key);
}

/** In their loose mode, compilers turn a #private field into a property such as `__private_0_name`. */
export function isLoweredField(key: string | symbol): boolean {
  return String(key).startsWith('__private_');
}

export function unlistedKeysOf(value: Members): string[] {
  return Object.getOwnPropertyNames(value).filter((key) => {
    const property = Object.getOwnPropertyDescriptor(value, key) ?? {};
    return !property.enumerable && isUnlistedState(value, key, property);
  });
}

/** The keys that count for an error: its message, its own properties and its cause. */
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

// Host objects are the built-in objects of the language and of the runtime. Each runtime hides their state in its own
// way, so they are recognised and compared by what every runtime shows: their tag and their public members.

const SHOWN_BY_TEXT = /^(?:Temporal\.\w+|URL|Intl\.Locale)$/;
const SHOWN_BY_GETTERS = /^(?:Request|Response|DOM(?:Rect|Point|Matrix)\w*|Text(?:En|De)coder|ImageData|URLPattern)$/;
/** These are listed by name, because a test environment may lack the global class by which they would be recognised. */
const UNREADABLE = /Iterator|Generator|Stream$|^(?:Promise|Weak\w+|Blob|File|Abort(?:Signal|Controller))$/;

/**
 * These properties describe how an event was dispatched, or belong to one particular object. An equal value that the
 * test makes would differ in them, so they are ignored.
 */
const INCIDENTAL =
  /^(?:timeStamp|isTrusted|(?:currentT|t)arget|srcElement|toElement|eventPhase|defaultPrevented|returnValue|cancelBubble|(?:offset|layer)[XY]|signal)$/;

export function isEvent(value: Members): boolean {
  return hasMethod(value, 'stopPropagation') && inherits(value, 'Event');
}

export function isHostObject(value: Members): boolean {
  const tag = tagOf(value);
  if (isEvent(value) || [SHOWN_BY_TEXT, SHOWN_BY_GETTERS, UNREADABLE].some((tags) => tags.test(tag))) return true;
  if (tag !== 'Object' && isFunction((globalThis as Members)[tag])) return true;
  // jsdom's objects are shells around an implementation.
  return (
    prototypesOf(value).some(isNative) || Object.getOwnPropertySymbols(value).some((key) => key.description === 'impl')
  );
}

/** Returns the views that show all of a host object's state, or `undefined` if there are no such views. */
export function viewsOfHostObject(value: Members): Views | undefined {
  const tag = tagOf(value);
  const only = (name: string, read: View['read']): Views => new Map([[name, { read }]]);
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
  return new Map(
    names.filter((name) => !isIncidental(name)).map((name) => [name, { read: (object) => handled(object[name]) }]),
  );
}

export function isIncidental(name: string): boolean {
  return INCIDENTAL.test(name);
}
