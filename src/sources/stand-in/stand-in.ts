import { ITSELF, type MethodKey } from '../../pattern/call.js';
import type { AnyFunction, Members } from '../../values/kinds.js';
import { memoize } from '../../values/memoize.js';
import type { Receiver } from '../receiver.js';
import { callBase, construct, memberReader, mirrorMembers } from './base.js';
import { createOpenObject, defineMember, type Fallback } from './open-object.js';
import { PROMISE_FORM } from './protocols.js';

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
  /** A caller that chains its calls must stay on the stand-in, or the later ones would be missed. */
  const inPlaceOfBase = (result: unknown): unknown => (result === base ? target : result);

  const methodFor = memoize((key: MethodKey): AnyFunction => {
    const receive = receiverFor(key === PROMISE_FORM ? ITSELF : key);
    if (!base) return withoutResult(receive, key === ITSELF && !plain);
    const method: AnyFunction = function (...args) {
      receive(args);
      const newTarget = new.target as AnyFunction | undefined;
      if (!newTarget) return inPlaceOfBase(callBase(base, key, this, args));
      const creator = (key === ITSELF ? base : base[key]) as AnyFunction;
      return construct(creator, args, newTarget === method ? creator : newTarget);
    };
    return method;
  });

  const readMember = base && memberReader(base, methodFor);
  const readBase = readMember && ((key: MethodKey): unknown => inPlaceOfBase(readMember(key)));
  const fallback: Fallback = (key, isOrdinary) => {
    if (!isOrdinary && !answersToAll?.()) return undefined;
    return readBase && key in base ? readBase(key) : methodFor(key);
  };
  const fn = arity === undefined ? undefined : Object.defineProperty(methodFor(ITSELF), 'length', { value: arity });
  const target: object = plain ? (fn ?? {}) : createOpenObject(fallback, fn);

  if (readBase) mirrorMembers(target, base, readBase);
  return {
    target,
    declare: (key) => {
      defineMember(target, key, methodFor(key));
    },
  };
}

/** An open function is an arrow, which has no `prototype`. Any other may stand for a class. */
function withoutResult(receive: Receiver, isOpenFunction: boolean): AnyFunction {
  if (isOpenFunction) {
    return (...args) => {
      receive(args, true);
    };
  }
  return function (...args) {
    receive(args, true);
  };
}
