import { ITSELF, type MethodKey } from '../../pattern/call.js';
import type { AnyFunction, Members } from '../../values/kinds.js';
import { memoize } from '../../values/memoize.js';
import type { Receiver } from '../receiver.js';
import { callBase, memberReader, mirrorMembers } from './base.js';
import { createOpenObject, defineMember, type Fallback } from './open-object.js';

export interface StandInPlan {
  /** Is asked once for each method, declared or not. */
  readonly receiverFor: (key: MethodKey) => Receiver;
  readonly base?: Members | undefined;
  /** Makes the stand-in a function of this `length`, by which some callers choose how to call it. */
  readonly arity?: number | undefined;
  /** Makes it an ordinary object or function, with no method that is neither declared nor in the base. */
  readonly plain?: boolean | undefined;
  /** While true, the stand-in has a method even under the names that tools read, such as `then`. */
  readonly answersToAll?: () => boolean;
}

export interface StandIn {
  readonly target: object;
  /** Makes a method an own property of the target, as it would be in a hand-written listener. */
  readonly declare: (key: MethodKey) => void;
}

/** What a test hands over in place of a listener. */
export function createStandIn({ receiverFor, base, arity, plain, answersToAll }: StandInPlan): StandIn {
  const methodFor = memoize((key: MethodKey): AnyFunction => {
    const receive = receiverFor(key);
    if (!base) {
      return (...args) => {
        receive(args);
      };
    }
    return function (...args) {
      receive(args);
      return callBase(base, key, this, args);
    };
  });

  const readBase = base && memberReader(base, methodFor);
  const fallback: Fallback = (key, isOrdinary) => {
    if (!isOrdinary && !answersToAll?.()) return undefined;
    return readBase && key in base ? readBase(key) : methodFor(key);
  };
  const fn = arity === undefined ? undefined : Object.defineProperty(methodFor(ITSELF), 'length', { value: arity });
  const target = plain ? (fn ?? {}) : createOpenObject(fallback, fn);

  if (readBase) mirrorMembers(target, base, readBase);
  return {
    target,
    declare: (key) => {
      defineMember(target, key, methodFor(key));
    },
  };
}
