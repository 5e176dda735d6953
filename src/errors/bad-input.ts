import { isFunction, isObject, isThenable, tagOf, type Members } from '../values/kinds.js';
import { printValue } from '../values/printing/print.js';
import { DeclarationError } from './errors.js';
import { atCaller, forLater } from './stack.js';

export function badInput(message: string): TypeError {
  return atCaller(new TypeError(message));
}

export function badDeclaration(message: string): DeclarationError {
  return atCaller(new DeclarationError(message));
}

/** `timeout must be a number, but got 'soon'` */
export function mustBe(subject: string, requirement: string, value: unknown): string {
  return `${subject} must be ${requirement}, but got ${printValue(value)}`;
}

export function requireFunction(value: unknown, subject: string): void {
  if (!isFunction(value)) throw badInput(mustBe(subject, 'a function', value));
}

/** Refuses a misspelt option, which would otherwise be ignored without a word. */
export function requireOptions(
  options: unknown,
  subject: string,
  names: readonly string[],
): asserts options is Members {
  if (tagOf(options) !== 'Object' || !isObject(options)) {
    throw badInput(mustBe(subject, `an object such as { ${names.join(', ')} }`, options));
  }
  const stray = Object.keys(options).find((name) => !names.includes(name));
  if (stray !== undefined) {
    throw badInput(`${subject} cannot hold ${printValue(stray)}: use ${names.join(', ')}`);
  }
}

/** A predicate's answer. A promise is truthy, so an async predicate would accept everything. */
export function syncAnswer(answer: unknown, subject: string): boolean {
  if (typeof answer === 'boolean') return answer;
  if (isThenable(answer)) {
    throw forLater(new TypeError(`${subject} returned a promise: it must answer at once, so it cannot be async`));
  }
  return Boolean(answer);
}

export function requireNumber(
  value: unknown,
  subject: string,
  range: string,
  isInRange: (value: number) => boolean,
): void {
  if (typeof value !== 'number') throw badInput(mustBe(subject, `a number (${range})`, value));
  if (!isInRange(value)) throw atCaller(new RangeError(mustBe(subject, range, value)));
}
