// Turns a call into an event in the history. Every call takes this path, so it allocates as little as it can.
import { makesTuples, spreadInto, tuple } from '../combiner/combinators.js';
import { patternOf, type EventCombiner } from '../combiner/event-combiner.js';
import type { CallPattern } from '../pattern/call-pattern.js';
import { ITSELF, type MethodKey } from '../pattern/call.js';
import type { CallListener } from '../sources/source.js';
import { forLater, syncAnswer } from '../stacks.js';
import { toKey, type AnyFunction } from '../values/reflection.js';
import type { CollectorOptions } from './event-collector.js';
import type { Lifecycle } from './lifecycle.js';
import type { Report } from './messages.js';
import type { Miss } from './other-calls.js';

/** Says how the calls to one method become events. */
export interface Rule {
  readonly key: MethodKey;
  /** A combiner's pattern. Without one, every call matches, and its arguments are the values. */
  readonly pattern: CallPattern | undefined;
  readonly toEvent: (values: unknown[]) => unknown;
  /** Whether `tuple` makes the events. On a timeline, whether it makes their values. */
  readonly isOfTuples: boolean;
  /** The `type` of its events, on a timeline. */
  readonly type: PropertyKey | undefined;
}

/** All the rules of one collector. */
export interface RuleSet {
  readonly declared: readonly Rule[];
  /** Whether the calls of every other method are events of the timeline too. */
  readonly takesAnyMethod?: boolean;
}

/**
 * The rule of a helper such as `collect.fn`, which keeps every call's arguments. With a `type`, its events are `{ type,
 * value }`.
 */
export function argumentsRule(name: PropertyKey, into: AnyFunction = tuple, type?: PropertyKey): Rule {
  return createRule(toKey(name), undefined, spreadInto(into), type);
}

export function combinerRule(combiner: EventCombiner<unknown, unknown>, type?: PropertyKey): Rule {
  const pattern = patternOf(combiner);
  return createRule(pattern.key, pattern, combiner.getCombiner(), type);
}

function createRule(key: MethodKey, pattern: Rule['pattern'], combine: Rule['toEvent'], type: Rule['type']): Rule {
  const toEvent: Rule['toEvent'] = type === undefined ? combine : (values) => ({ type, value: combine(values) });
  return { key, pattern, toEvent, isOfTuples: makesTuples(combine), type };
}

/** Listens to the calls on a target, and keeps their events. No exception reaches the code under test. */
export class Recorder {
  readonly #rules: RuleSet;
  readonly #lifecycle: Lifecycle;
  readonly #report: Report;
  readonly #filter: CollectorOptions['filter'];
  readonly #onEvent: CollectorOptions['onEvent'];
  #matchCount = 0;

  constructor(rules: RuleSet, lifecycle: Lifecycle, report: Report, { filter, onEvent }: CollectorOptions) {
    this.#rules = rules;
    this.#lifecycle = lifecycle;
    this.#report = report;
    this.#filter = filter;
    this.#onEvent = onEvent;
  }

  /** Is called once for each method. If a method has no rule, its calls are only noted for failure messages. */
  listenerFor(key: MethodKey): CallListener {
    const declared = this.#rules.declared.filter((rule) => rule.key === key);
    if (declared.length > 0) return this.#listenerOf(key, declared);

    const listener = this.#listenerOf(key, this.#rules.takesAnyMethod ? [argumentsRule(key, tuple, key)] : []);
    const { uncalled } = this.#report.otherCalls;
    let isCalled = key === ITSELF;
    if (!isCalled) uncalled.add(key);
    return (args) => {
      isCalled ||= uncalled.delete(key);
      listener(args);
    };
  }

  #listenerOf(key: MethodKey, rules: readonly Rule[]): CallListener {
    const lifecycle = this.#lifecycle;
    return (args) => {
      if (!lifecycle.isOpen) return;
      try {
        this.#record(key, rules, args);
      } catch (exception) {
        lifecycle.failCollector(exception);
      }
    };
  }

  #record(key: MethodKey, rules: readonly Rule[], args: unknown[]): void {
    const onEvent = this.#onEvent;
    let misses: Miss[] | undefined;
    let toAnnounce: unknown[] | undefined;

    for (let index = 0; index < rules.length; index++) {
      const { pattern, toEvent } = rules[index] as Rule;
      const values = pattern ? pattern.match(args, rules.length === 1) : args;
      if (!Array.isArray(values)) {
        (misses ??= []).push(values);
        continue;
      }
      const event = toEvent(values);
      if (!this.#keep(event)) (misses ??= []).push('filtered');
      else if (onEvent) (toAnnounce ??= []).push(event);
    }

    if ((misses?.length ?? 0) === rules.length) {
      this.#drop(key, args, misses);
      return;
    }
    // `onEvent` runs after all of this call's events are kept, because it may cause the next call. It runs before the
    // waits are resolved, so that they reject if it throws.
    if (toAnnounce) this.#tell(toAnnounce);
    this.#lifecycle.waits.announce();
  }

  #drop(key: MethodKey, args: unknown[], misses: Miss[] = []): void {
    this.#report.otherCalls.add({ key, args }, misses);
    this.#lifecycle.waits.noteDropped();
  }

  #tell(events: unknown[]): void {
    const onEvent = this.#onEvent;
    for (const event of events) onEvent?.(event);
  }

  #keep(event: unknown): boolean {
    const filter = this.#filter;
    if (filter && !syncAnswer(filter(event, this.#matchCount++), 'filter')) return false;
    const { maxEvents, waits } = this.#lifecycle;
    const { events } = waits.history;
    if (events.length >= maxEvents) throw forLater(this.#report.overflow(maxEvents));
    // This avoids `push`, because V8 discards the code compiled for it at the first event of a later collector.
    events[events.length] = event;
    return true;
  }
}
