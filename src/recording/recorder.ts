// Turns a matching call into an event in the history. This runs for every call, so it allocates as little as it can.
import { makesTuples, spreadInto, tuple } from '../chain/combinators.js';
import { extrasOf, pathOf, type EventCombiner } from '../chain/event-combiner.js';
import type { MethodKey } from '../pattern/call.js';
import { Path } from '../pattern/path.js';
import type { Report } from '../report/report.js';
import { CHAINS, UnexpectedCalls } from '../report/unexpected-calls.js';
import { forLater, syncAnswer } from '../stacks.js';
import {
  routeOf,
  type Judge,
  type Observer,
  type OtherCall,
  type Route,
  type TracedCall,
} from '../following/cursors.js';
import { toKey, type AnyFunction } from '../values/reflection.js';
import type { CollectorOptions } from './interface.js';
import type { Lifecycle } from './lifecycle.js';
import { Strictness } from './strictness.js';

/** Says how the calls along one path become events. */
export interface Rule extends Route {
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

/** Whether the events have the form `{ type, value }`. */
export function isTimeline({ declared, takesAnyMethod = false }: RuleSet): boolean {
  return takesAnyMethod || declared[0]?.type !== undefined;
}

/**
 * The rule of a helper such as `collect.fn`, which keeps every call's arguments. With a `type`, its events are `{ type,
 * value }`.
 */
export function argumentsRule(name: PropertyKey, into: AnyFunction = tuple, type?: PropertyKey): Rule {
  return createRule(routeOf(Path.ofAnyCallTo(toKey(name))), spreadInto(into), type);
}

export function combinerRule(
  combiner: EventCombiner<unknown, unknown>,
  type?: PropertyKey,
  path = pathOf(combiner),
): Rule {
  return createRule(routeOf(path, extrasOf(combiner)), combiner.getCombiner(), type);
}

function createRule({ path, captors, answer, rank }: Route, combine: Rule['toEvent'], type: Rule['type']): Rule {
  const toEvent: Rule['toEvent'] = type === undefined ? combine : (values) => ({ type, value: combine(values) });
  return { path, captors, answer, rank, toEvent, isOfTuples: makesTuples(combine), type };
}

/** Keeps the events that the follower finds for one collector. No exception reaches the code under test. */
export class Recorder implements Observer {
  readonly judge: Judge | undefined;
  readonly #rules: RuleSet;
  readonly #lifecycle: Lifecycle;
  readonly #report: Report;
  readonly #filter: CollectorOptions['filter'];
  readonly #onEvent: CollectorOptions['onEvent'];
  #matchCount = 0;
  /** The events of the current call that `onEvent` has not been given yet. */
  readonly #untold: unknown[] = [];

  constructor(
    rules: RuleSet,
    lifecycle: Lifecycle,
    report: Report,
    { filter, onEvent, strict, spyOn }: CollectorOptions,
  ) {
    this.judge = strict ? new Strictness(new UnexpectedCalls(rules.declared, CHAINS), lifecycle, !spyOn) : undefined;
    this.#rules = rules;
    this.#lifecycle = lifecycle;
    this.#report = report;
    this.#filter = filter;
    this.#onEvent = onEvent;
  }

  get isOpen(): boolean {
    return this.#lifecycle.isOpen;
  }

  get uncalled(): Set<MethodKey> {
    return this.#report.otherCalls.uncalled;
  }

  routeFor(key: MethodKey): Rule | undefined {
    return this.#rules.takesAnyMethod ? argumentsRule(key, tuple, key) : undefined;
  }

  keep({ toEvent }: Rule, values: unknown[]): boolean {
    const event = toEvent(values);
    const filter = this.#filter;
    if (filter && !syncAnswer(filter(event, this.#matchCount++), 'filter')) return false;
    const { maxEvents, waits } = this.#lifecycle;
    const { events } = waits.history;
    if (events.length >= maxEvents) throw forLater(this.#report.overflow(maxEvents));
    // This avoids `push`, because V8 discards the code compiled for it at the first event of a later collector.
    events[events.length] = event;
    if (this.#onEvent) this.#untold.push(event);
    return true;
  }

  /**
   * `onEvent` runs after all of a call's events are kept, because it may cause the next call. It runs before the waits
   * are resolved, so that they reject if it throws.
   */
  announce(): void {
    if (!this.isOpen) return;
    const onEvent = this.#onEvent;
    try {
      if (onEvent) for (const event of this.#untold.splice(0)) onEvent(event);
      this.#lifecycle.waits.announce();
    } catch (exception) {
      this.noteException(exception);
    }
  }

  noteException(exception: unknown): void {
    this.#lifecycle.fail(this.judge ? 'strictException' : 'exception', exception);
  }

  noteOther(other: OtherCall): void {
    this.#report.otherCalls.add(other);
    this.#lifecycle.waits.noteDropped();
  }

  noteFollowed(call: TracedCall): void {
    this.#report.otherCalls.withdraw(call);
  }
}
