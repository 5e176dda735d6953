// Objects of the language and of its hosts keep their state in slots, symbols or private fields, each host in its own
// way. So they are known by what they all show: their tag, and their public members.
import {
  inherits,
  isFunction,
  ownerOf,
  prototypesOf,
  sourceOf,
  tagOf,
  type AnyFunction,
  type Members,
} from '../kinds.js';
import type { Views } from './class-state.js';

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

export function isNative(prototype: object): boolean {
  const owner = ownerOf(prototype);
  return owner !== undefined && isNativeFunction(owner);
}

export function isNativeFunction(fn: AnyFunction): boolean {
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
