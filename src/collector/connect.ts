import { mustBe } from '../errors/bad-input.js';
import { ITSELF, type MethodKey } from '../errors/print-call.js';
import { isFunction, type Members } from '../errors/value-kinds.js';
import type { Receiver, Undo } from '../target/receiver.js';
import { spyOnMethods } from '../target/spy-on.js';
import { createStandIn } from '../target/stand-in.js';
import type { Intake } from './intake.js';
import type { CollectOptions } from './options.js';
import { byMethod, type Route } from './routes.js';

export interface Connection {
  readonly target: object;
  readonly undo?: Undo;
}

/** Makes the stand-in, or patches the real object, whose calls are to reach the intake. */
export function connect(
  routes: readonly Route[],
  intake: Intake,
  options: CollectOptions<unknown, unknown>,
): Connection {
  const { base, spyOn } = options as { base?: Members; spyOn?: Members };
  const receivers = new Map<MethodKey, Receiver>();
  for (const [key, group] of byMethod(routes)) receivers.set(key, intake.receiverFor(key, group));
  const directCall = routes.find(({ pattern }) => pattern.key === ITSELF)?.pattern;

  if (spyOn) {
    if (directCall) {
      throw new TypeError('spyOn needs an object target, and this one is a function: pass the real function as `base`');
    }
    return { target: spyOn, undo: spyOnMethods(spyOn, receivers) };
  }
  if (directCall && base && !isFunction(base)) {
    throw new TypeError(mustBe('the base of a function target', 'a function', base));
  }

  const arity = isFunction(base) ? base.length : (directCall?.args.length ?? 0);
  return {
    target: createStandIn({
      receivers,
      arity,
      base,
      onOtherCall: (call) => {
        intake.noteOtherCall(call);
      },
    }),
  };
}
