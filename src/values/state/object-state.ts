import {
  inherits,
  isError,
  isFunction,
  isPlainObject,
  keysOf,
  ownerOf,
  prototypesOf,
  tagOf,
  type Members,
} from '../kinds.js';
import { isStandIn } from '../stand-ins.js';
import { itemsView, viewsOfClass, type Views } from './class-state.js';
import { isNative, isNativeFunction } from './host-state.js';

/** Where an error was made, which engines record on it. */
const WHEREABOUTS = /^(?:stack|line|column|sourceURL|original(?:Line|Column)|fileName|lineNumber|columnNumber)$/;

/** An object literal with nothing but enumerable names. Most values are such, and need no closer look. */
export function isBareData(value: Members): boolean {
  return (
    Reflect.getPrototypeOf(value) === Object.prototype &&
    Reflect.ownKeys(value).length === Object.keys(value).length &&
    !isStandIn(value)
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
