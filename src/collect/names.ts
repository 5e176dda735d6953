import { badInput, mustBe } from '../errors/bad-input.js';
import { isKey, toKey } from '../values/kinds.js';
import { printValue } from '../values/printing/print.js';

/** One name or an array of different ones, as an array. */
export function requireNames(names: unknown, subject: string): readonly PropertyKey[] {
  if (isKey(names)) return [names];
  const list: unknown[] = Array.isArray(names) ? Array.from(names) : [];
  if (list.length === 0 || !list.every(isKey)) {
    throw badInput(mustBe(subject, 'a name, or an array of one or more names', names));
  }
  const repeated = list.find((name, index) => includesName(list.slice(0, index), name));
  if (repeated !== undefined) {
    throw badInput(`${subject} lists ${printValue(repeated)} twice: give each name once`);
  }
  return list;
}

export function includesName(names: readonly PropertyKey[], name: PropertyKey): boolean {
  return names.some((other) => toKey(other) === toKey(name));
}
