// Gives a call its result, for mocks and for spies. The result comes from `returns`, or else from the base.
import type { Sequel } from '../following/cursors.js';
import type { MethodKey } from '../pattern/call.js';
import { hasMembers, isFunction, outcomeOf, type AnyFunction, type Members } from '../values/reflection.js';
import { methodOfBase, thisFor } from './base.js';

/** Stands for `new.target` if a mock's method or a spy was itself called with `new`, and not through a subclass. */
const DIRECTLY = Symbol('directly');

/** It is `undefined` for a call without `new`. */
export type NewTarget = AnyFunction | typeof DIRECTLY | undefined;

/** Handles one call, with or without `new`. */
export type Invoke = (self: unknown, args: unknown[], newTarget: NewTarget) => unknown;

/** Translates the `new.target` that one of our wrappers got, so that the class behind the wrapper never sees the wrapper. */
export function newTargetOf(given: unknown, wrapper: unknown): NewTarget {
  return given === wrapper ? DIRECTLY : (given as AnyFunction | undefined);
}

/** Returns a function that has the properties of `fn`, and whose calls go to `invoke`. */
export function intercept(fn: AnyFunction, invoke: Invoke, traps?: ProxyHandler<AnyFunction>): AnyFunction {
  const wrapper: AnyFunction = new Proxy(fn, {
    apply: (_, self, args: unknown[]) => invoke(self, args, undefined),
    construct: (_, args: unknown[], given) => invoke(undefined, args, newTargetOf(given, wrapper)) ?? {},
    ...traps,
  });
  return wrapper;
}

/** The function that gives a call its result, if there is one. */
export function giverOf(base: Members | undefined, key: MethodKey, sequel: Sequel | undefined): Invoke | undefined {
  const answer = sequel?.answer;
  if (answer) return (self, args, newTarget) => runAnswer(answer.next(), self, args, newTarget);
  const stub = methodOfBase(base, key);
  return stub && ((self, args, newTarget) => runAnswer(stub, thisFor(base, key, self), args, newTarget));
}

let runningAnswers = 0;

/** Whether a function that answers a call is running. What it throws goes to the code under test, and not to the test. */
export function isAnswering(): boolean {
  return runningAnswers > 0;
}

export function runAnswer(fn: AnyFunction, self: unknown, args: unknown[], newTarget: NewTarget): unknown {
  runningAnswers++;
  try {
    return run(fn, self, args, newTarget);
  } finally {
    runningAnswers--;
  }
}

/**
 * Calls a function as our wrapper was called. A method or an arrow function cannot be called with `new`, so it is called
 * plainly, and an object that it returns is the instance.
 */
export function run(fn: AnyFunction, self: unknown, args: unknown[], newTarget: NewTarget): unknown {
  if (!newTarget) return Reflect.apply(fn, self, args);
  if (isConstructor(fn)) return Reflect.construct(fn, args, newTarget === DIRECTLY ? fn : newTarget);
  const made = fn(...args);
  return hasMembers(made) ? made : {};
}

function isConstructor(value: unknown): boolean {
  return isFunction(value) && !outcomeOf(() => Reflect.construct(Object, [], value)).threw;
}
