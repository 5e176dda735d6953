import { printValue } from './printing/print.js';
import { atCaller } from './stacks.js';
import { isFunction, isObject, tagOf, type Members } from './values/reflection.js';

const NAME = Symbol.for('event-combiner.error');

/** Names an error class, and makes `instanceof` accept the same class of the other build (ESM or CommonJS). */
function register(errorClass: new () => Error, name: string): void {
  Object.defineProperties(errorClass.prototype, {
    name: { value: name, writable: true, configurable: true },
    [NAME]: { value: name },
  });
  Object.defineProperty(errorClass, Symbol.hasInstance, {
    value(this: unknown, candidate: unknown): boolean {
      return this === errorClass
        ? candidate instanceof Error && Reflect.get(candidate, NAME) === name
        : Function.prototype[Symbol.hasInstance].call(this, candidate);
    },
  });
}

/** The callback of a chain or a factory did not make exactly one call, or did not use each captor exactly once. */
export class DeclarationError extends Error {}
register(DeclarationError, 'DeclarationError');

/** There is no event to return, and none can come. It is also the error for a wait that nothing awaited. */
export class NoEventError extends Error {}
register(NoEventError, 'NoEventError');

/** A wait timed out. The message lists the events that came, and the calls that did not match. */
export class EventTimeoutError extends Error {}
register(EventTimeoutError, 'EventTimeoutError');

/**
 * An event came that the test had ruled out, with `assertDrained`, `quietFor`, `single`, `next(type)` or `rejectOn`.
 * It is also the error for a call that a strict collector does not expect.
 */
export class UnexpectedEventError extends Error {}
register(UnexpectedEventError, 'UnexpectedEventError');

/** An `UnexpectedEventError` that has another message than `error`, and the same place. */
export function reworded(error: Error, message: string): Error {
  return atCaller(new UnexpectedEventError(message), { stack: error.stack?.replace(error.message, '') });
}

/** One error that says what all of these do. A runner shows only one error of a hook. */
export function together(errors: readonly Error[]): Error | undefined {
  const [first, ...others] = errors;
  if (!first || others.length === 0) return first;
  return reworded(first, errors.map(({ message }) => message).join('\n\n'));
}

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

/** Refuses a misspelt option, which would otherwise be silently ignored. */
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

export function requireNumber(
  value: unknown,
  subject: string,
  range: string,
  isInRange: (value: number) => boolean,
): void {
  if (typeof value !== 'number') throw badInput(mustBe(subject, `a number (${range})`, value));
  if (!isInRange(value)) throw atCaller(new RangeError(mustBe(subject, range, value)));
}
