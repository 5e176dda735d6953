import type { MethodKey } from '../pattern/call.js';

/**
 * Is told of each call to one method, before the method runs. It neither throws nor changes `args`.
 * `isSpare` says that the source has no more use for that array, so that it can become the event with no copy.
 */
export type Receiver = (args: readonly unknown[], isSpare?: boolean) => void;

export type Receivers = ReadonlyMap<MethodKey, Receiver>;
