import type { Captor } from '../pattern/captor.js';
import { hasMembers } from '../values/kinds.js';

/** The key of a mock's `Attach`. Registered, so that a combiner of one build can attach to a mock of the other. */
export const ATTACH = Symbol.for('event-combiner.attach');

/** Runs `declare`, takes the call that it makes on the mock for a declaration, and follows that call from then on. */
export type Attach = (captors: readonly Captor[], declare: () => void) => void;

export function attachOf(target: unknown): Attach | undefined {
  // Not a plain read: other libraries' mocks answer to every key.
  return hasMembers(target)
    ? (Object.getOwnPropertyDescriptor(target, ATTACH)?.value as Attach | undefined)
    : undefined;
}
