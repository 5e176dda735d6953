import type { Connection } from '../collector/collector.js';
import type { EventRecorder } from '../collector/event-recorder.js';
import { byMethod, type EventRule } from '../collector/event-rule.js';
import { mustBe } from '../errors/bad-input.js';
import { ITSELF, type MethodKey } from '../pattern/call.js';
import type { Receiver } from '../sources/receiver.js';
import { spyOnMethods } from '../sources/spy-on.js';
import { createStandIn } from '../sources/stand-in.js';
import { isFunction, type Members } from '../values/kinds.js';
import type { CollectOptions } from './options.js';

/** Makes the stand-in, or patches the real object, whose calls are to reach the recorder. */
export function connect(
  rules: readonly EventRule[],
  recorder: EventRecorder<unknown>,
  options: CollectOptions<unknown, unknown>,
): Connection<object> {
  const { base, spyOn } = options as { base?: Members; spyOn?: Members };
  const receivers = new Map<MethodKey, Receiver>();
  for (const [key, group] of byMethod(rules)) receivers.set(key, recorder.receiverFor(key, group));
  const directCall = rules.find(({ pattern }) => pattern.key === ITSELF)?.pattern;

  if (spyOn) {
    if (directCall) {
      throw new TypeError('spyOn needs an object target, and this one is a function: pass the real function as `base`');
    }
    return { target: spyOn, undo: spyOnMethods(spyOn, receivers, base) };
  }
  if (directCall && base && !isFunction(base)) {
    throw new TypeError(mustBe('the base of a function target', 'a function', base));
  }

  const { target, declare } = createStandIn({
    receiverFor: (key) => receivers.get(key) ?? recorder.undeclaredReceiverFor(key),
    base,
    plain: options.plain,
    arity: isFunction(base) ? base.length : directCall?.args.length,
  });
  for (const key of receivers.keys()) if (key !== ITSELF) declare(key);
  return { target };
}
