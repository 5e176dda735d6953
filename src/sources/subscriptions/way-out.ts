import { hasMembers, isFunction } from '../../values/kinds.js';
import type { Undo } from '../undo.js';

/** How to unsubscribe, from what a subscription returned: a function, or an object with `unsubscribe` or `dispose`. */
export function wayOutOf(result: unknown): Undo | undefined {
  // An emitter that returns itself, for chaining, may have a `dispose` that does far more than unsubscribe.
  if (!hasMembers(result) || isFunction(result.on) || isFunction(result.addEventListener)) return undefined;
  if (isFunction(result)) return () => void result();
  const leave = [result.unsubscribe, result.dispose].find(isFunction);
  return leave && (() => void leave.call(result));
}
