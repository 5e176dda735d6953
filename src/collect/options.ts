import { badInput, mustBe, requireFunction, requireNumber, requireOptions } from '../errors.js';
import { printValue } from '../printing/print.js';
import type { CollectorOptions } from '../recording/interface.js';
import type { AbortSignalLike } from '../types/options.js';
import { hasMembers, isKey, tagOf, toKey, type AnyFunction } from '../values/reflection.js';
import { checkTimeout } from '../waiting/wait-options.js';

export interface CheckedOptions extends CollectorOptions {
  readonly into?: AnyFunction | undefined;
  readonly rejectOn?: unknown;
  readonly endOn?: unknown;
  readonly signal?: AbortSignalLike | undefined;
}

const OPTIONS_OF = {
  collect: ['filter', 'onEvent', 'base', 'spyOn', 'timeout', 'maxEvents', 'plain', 'strict'],
  'collect.fn': ['filter', 'onEvent', 'base', 'into', 'timeout', 'maxEvents'],
  'collect.methods': ['filter', 'onEvent', 'base', 'timeout', 'maxEvents'],
  'collect.spyOn': ['filter', 'onEvent', 'base', 'into', 'timeout', 'maxEvents'],
  'collect.on': ['filter', 'onEvent', 'into', 'rejectOn', 'endOn', 'timeout', 'maxEvents'],
  'collect.once': ['filter', 'into', 'rejectOn', 'timeout', 'signal'],
  strictMock: ['base', 'timeout'],
  'collect.from': ['filter', 'onEvent', 'into', 'timeout', 'maxEvents'],
};

/** `later` has the arguments after the options. Only JavaScript can pass any. */
export function checkOptions(
  form: keyof typeof OPTIONS_OF,
  options: unknown,
  later: readonly unknown[],
): asserts options is CheckedOptions {
  const dropped = later.find((more) => tagOf(more) === 'Object' && Object.keys(more as object).length > 0);
  if (dropped) {
    throw badInput(`${form}() takes one object of options, and got ${printValue(dropped)} after it: merge the two`);
  }
  requireOptions(options, `the options of ${form}()`, OPTIONS_OF[form]);
  const { filter, onEvent, base, spyOn, timeout, maxEvents, plain, strict, into } = options;
  if (filter !== undefined) requireFunction(filter, 'filter');
  if (onEvent !== undefined) requireFunction(onEvent, 'onEvent');
  if (into !== undefined) requireFunction(into, 'into');
  if (base !== undefined && !hasMembers(base)) throw badInput(mustBe('base', 'an object or a function', base));
  if (spyOn !== undefined && !hasMembers(spyOn)) throw badInput(mustBe('spyOn', 'an object', spyOn));
  if (plain !== undefined && typeof plain !== 'boolean') throw badInput(mustBe('plain', 'true or false', plain));
  if (strict !== undefined && typeof strict !== 'boolean') throw badInput(mustBe('strict', 'true or false', strict));
  if (plain && spyOn !== undefined) {
    throw badInput('plain and spyOn cannot be used together: plain shapes a mock, and spyOn makes none; keep one');
  }
  if (timeout !== undefined) checkTimeout(timeout);
  if (maxEvents !== undefined) {
    requireNumber(maxEvents, 'maxEvents', 'a positive integer or Infinity', (n) => n >= 1 && n === Math.floor(n));
  }
}

/** Checks that the argument is one name or an array of different names, and returns the names as an array. */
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
