import { ITSELF, type Call, type MethodKey } from '../pattern/call.js';
import { isFunction, type AnyFunction, type Members } from '../values/kinds.js';
import { callBase, memberReader, mirrorMembers } from './base.js';
import { memoize } from './memoize.js';
import { createOpenObject, defineMember } from './open-object.js';
import type { Receiver, Receivers } from './receiver.js';

export interface StandInPlan {
  readonly receivers: Receivers;
  /** Is told of each call that no receiver is for. */
  readonly onOtherCall: (call: Call) => void;
  /** The `length` of a stand-in that is a function, by which some callers choose how to call it. */
  readonly arity: number;
  readonly base: Members | undefined;
}

/** A collector's target: the declared methods are its own properties, and any other method can be called too. */
export function createStandIn({ receivers, onOtherCall, arity, base }: StandInPlan): object {
  function createMethod(key: MethodKey): AnyFunction {
    const receive: Receiver =
      receivers.get(key) ??
      ((args) => {
        onOtherCall({ key, args });
      });
    if (!base) {
      return (...args) => {
        receive(args);
      };
    }
    return function (...args) {
      receive(args);
      return callBase(base, key, this, args);
    };
  }

  const methodFor = memoize(createMethod);
  const readBase = base && memberReader(base, methodFor);
  const isCallable = receivers.has(ITSELF) || isFunction(base);
  const standIn = createOpenObject(
    (key, isOrdinary) => {
      if (!isOrdinary) return undefined;
      return readBase && key in base ? readBase(key) : methodFor(key);
    },
    isCallable ? Object.defineProperty(createMethod(ITSELF), 'length', { value: arity }) : undefined,
  );

  if (readBase) mirrorMembers(standIn, base, readBase);
  for (const key of receivers.keys()) if (key !== ITSELF) defineMember(standIn, key, createMethod(key));
  return standIn;
}
