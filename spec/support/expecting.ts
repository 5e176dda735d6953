import { strictMock } from 'event-combiner';
import { thrownBy, untyped } from './fixtures.js';
import type { Anything } from './paths.js';

/** A strict mock with no types, for the specs of what happens at run time. */
export const mockOf = (options?: object): Anything => untyped(strictMock)(options);

/** The message of `verify()`, with each line number as `N`. */
export const verdictOf = (deps: Anything) => thrownBy(deps.verify).message.replace(/(spec\.ts):\d+/g, '$1:N');

/** Checks that an action throws at a strict mock, and that `verify()` reports the same call. It returns the message. */
export function refusedBy(deps: Anything, act: (target: Anything) => unknown) {
  const { message } = thrownBy(() => act(deps.target));
  const reported = thrownBy(deps.verify).message;
  if (!reported.startsWith(message)) throw new Error(`the call threw\n${message}\nbut verify() threw\n${reported}`);
  return message.replace(/(spec\.ts):\d+/g, '$1:N');
}

/** A declaration with no types. */
export type Declare = (l: Anything) => unknown;
export const call = (declare: Declare) => declare;
