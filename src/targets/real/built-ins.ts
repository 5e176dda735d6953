// The built-in functions that the library itself calls while it records a call, or while a collector is made or read.
// A spy on one of them would record the library's own calls, and could call itself without end.
import type { MethodKey } from '../../pattern/call.js';

/** A spec tries every built-in method, so it fails if this list lacks one. */
function usedBuiltIns(): [holder: unknown, keys: MethodKey[]][] {
  const iterators = [[], new Map(), new Set()].map((items) => Reflect.getPrototypeOf(items.values()) as object);
  return [
    [Array, ['isArray']],
    [
      Array.prototype,
      ['at', 'every', 'filter', 'find', 'flatMap', 'map', 'push', 'slice', 'some', 'unshift', Symbol.iterator],
    ],
    [Object, ['defineProperties', 'getOwnPropertyDescriptor', 'keys']],
    [Reflect, ['apply', 'get', 'getPrototypeOf']],
    [Map.prototype, ['get', 'set', 'values']],
    [Set.prototype, ['add', Symbol.iterator]],
    [globalThis, ['Map', 'Set']],
    ...iterators.map((iterator): [unknown, MethodKey[]] => [iterator, ['next']]),
    [Reflect.getPrototypeOf(iterators[0] as object), [Symbol.iterator]],
  ];
}

let used: Map<unknown, Set<MethodKey>> | undefined;

export function isUsedByLibrary(object: object, key: MethodKey): boolean {
  used ??= new Map(usedBuiltIns().map(([holder, keys]) => [holder, new Set(keys)]));
  return used.get(object)?.has(key) ?? false;
}

/** Whether an object holds functions of the language, which a comparison or a failure message may call. */
export function isOfLanguage(object: object): boolean {
  return HOLDERS.has(object);
}

const CLASSES = [Array, Object, Function, String, Number, RegExp, Map, Set, WeakMap, WeakSet];
const HOLDERS = new Set<unknown>([Reflect, Math, ...CLASSES, ...CLASSES.map(({ prototype }): unknown => prototype)]);
