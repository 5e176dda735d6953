import type { MethodKey } from '../pattern/call.js';

/** Is told of each call to one method, before the method runs. It neither throws nor changes `args`. */
export type Receiver = (args: readonly unknown[]) => void;

export type Receivers = ReadonlyMap<MethodKey, Receiver>;
