import { badInput, mustBe } from '../errors/bad-input.js';
import { isKey, toKey } from '../values/kinds.js';
import { printValue } from '../values/printing/print.js';
import { printItems } from '../values/printing/text.js';
import type { RuleSet } from './event-rule.js';

/** Whether the first argument of `next` is meant as a type. Off a timeline, a number is a misplaced timeout. */
export function isMeantAsType(value: unknown, rules: RuleSet): value is PropertyKey {
  return typeof value === 'number' ? isOfType(value, rules) : isKey(value);
}

export function requireType(type: PropertyKey, rules: RuleSet): void {
  if (rules.forAnyMethod ?? isOfType(type, rules)) return;
  const types = rules.declared.flatMap((rule) => rule.type ?? []);
  throw badInput(
    types.length > 0
      ? mustBe('the type in next()', `one of this timeline's (${printItems(types, printValue)})`, type)
      : `next(${printValue(type)}) needs a timeline, and these events have no type: call next(), or collect an array of names`,
  );
}

function isOfType(type: PropertyKey, rules: RuleSet): boolean {
  return rules.declared.some((rule) => rule.type !== undefined && toKey(rule.type) === toKey(type));
}
