import { Collector } from '../collector/collector.js';
import type { EventRecorder } from '../collector/event-recorder.js';
import type { EventRule, RuleSet } from '../collector/event-rule.js';
import { badInput, mustBe } from '../errors/bad-input.js';
import { spyOrigin, standInOrigin, type Origin } from '../messages/origin.js';
import { ITSELF, type MethodKey } from '../pattern/call.js';
import type { CallPattern } from '../pattern/call-pattern.js';
import type { Receiver } from '../sources/receiver.js';
import type { Sink } from '../sources/sink.js';
import { spyOnMethods } from '../sources/spy/spy-on.js';
import { createStandIn } from '../sources/stand-in/stand-in.js';
import { isFunction, type AnyFunction, type Members } from '../values/kinds.js';
import type { CheckedOptions } from './options.js';

export interface Assembly {
  readonly rules: RuleSet;
  readonly options: CheckedOptions;
  /** By default, the declared calls. */
  readonly origin?: Origin;
  /** Has a source call the target. */
  readonly subscribe?: (target: Members & AnyFunction, sink: Sink) => void;
}

/** Every form of `collect` ends here. */
export function createCollector({ rules, options, origin, subscribe }: Assembly): Collector<object, unknown> {
  const declared = rules.declared.map((rule) => rule.pattern);
  return new Collector({
    rules,
    options,
    origin: origin ?? (options.spyOn ? spyOrigin(options.spyOn, declared) : standInOrigin(declared)),
    connect(recorder, sink) {
      const target = createTarget(rules, options, recorder, sink);
      subscribe?.(target as Members & AnyFunction, sink);
      return target;
    },
  });
}

/** Makes the stand-in, or patches the real object, whose calls are to reach the recorder. */
function createTarget(
  { declared, forAnyMethod }: RuleSet,
  { base, spyOn, plain }: CheckedOptions,
  recorder: EventRecorder<unknown>,
  sink: Sink,
): object {
  const receivers = new Map<MethodKey, Receiver>();
  for (const [key, group] of byMethod(declared)) receivers.set(key, recorder.receiverFor(key, group));
  const directCall = declared.find(({ pattern }) => pattern.key === ITSELF)?.pattern;

  if (spyOn) {
    if (directCall) {
      throw badInput('spyOn needs an object target, and this one is a function: pass the real function as `base`');
    }
    sink.hold(spyOnMethods(spyOn, receivers, base));
    return spyOn;
  }
  if (directCall && base && !isFunction(base)) {
    throw badInput(mustBe('the base of a function target', 'a function', base));
  }

  const { target, declare } = createStandIn({
    receiverFor: (key) =>
      receivers.get(key) ?? recorder.receiverForUndeclared(key, forAnyMethod ? [forAnyMethod(key)] : []),
    base,
    plain,
    arity: isFunction(base) ? base.length : directCall && arityOf(directCall, plain),
  });
  for (const key of receivers.keys()) if (key !== ITSELF) declare(key);
  return target;
}

function arityOf({ args, takesAll }: CallPattern, plain: boolean | undefined): number {
  // As for `vi.fn()`. A caller that counts parameters would otherwise take it for a function that wants a callback.
  return takesAll && plain ? 0 : args.length;
}

function byMethod(rules: readonly EventRule[]): Map<MethodKey, EventRule[]> {
  const groups = new Map<MethodKey, EventRule[]>();
  for (const rule of rules) groups.set(rule.pattern.key, [...(groups.get(rule.pattern.key) ?? []), rule]);
  return groups;
}
