import { badInput } from '../errors/bad-input.js';
import { atCaller } from '../errors/stack.js';
import { emitterOrigin, listenedOrigin, type Origin } from '../messages/origin.js';
import { OtherCalls } from '../messages/other-calls.js';
import { Report } from '../messages/report.js';
import { showInCaseSuppressed } from '../messages/suppressed.js';
import { ITSELF } from '../pattern/call.js';
import type { Sink } from '../sources/sink.js';
import { rejection, subscribeAll } from '../sources/subscriptions/emitter.js';
import { isFunction, type AnyFunction } from '../values/kinds.js';
import { INSPECT } from '../values/printing/print-object.js';
import { beginWait } from '../waiting/begin-wait.js';
import {
  allEvents,
  eventOfType,
  fittingEvent,
  oneEvent,
  oneEventOrEnd,
  someEvents,
  type Goal,
} from '../waiting/goals.js';
import { checkCount, checkQuietTime, checkWaitOptions, type WaitOptions } from '../waiting/wait-options.js';
import type { Disposal, EventCollector } from './event-collector.js';
import { iteratorOf } from './event-iterator.js';
import { matchingEvent } from './event-pattern.js';
import { EventRecorder, type RecordingOptions } from './event-recorder.js';
import type { RuleSet } from './event-rule.js';
import { isMeantAsType, requireType } from './event-type.js';
import { Lifetime } from './lifetime.js';
import { checkListenOptions, type ListenOptions } from './listen-options.js';

/** Where the engine has no `Symbol.dispose`, esbuild and Babel compile `using` to the registered symbol. */
const DISPOSE = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for('Symbol.dispose');

const DEFAULT_TIMEOUT = 1000;
const DEFAULT_MAX_EVENTS = 2_000_000;

export interface CollectorPlan<Target, Event> {
  readonly rules: RuleSet<Event>;
  readonly origin: Origin;
  readonly options: RecordingOptions<Event> & {
    readonly timeout?: number | undefined;
    readonly maxEvents?: number | undefined;
  };
  /** Makes the target, and has its calls reach the recorder. */
  readonly connect: (recorder: EventRecorder<Event>, sink: Sink) => NonNullable<Target>;
}

/* eslint-disable-next-line -- the compiler cannot see that DISPOSE is the key of `Disposal` */
export interface Collector<Target, Event> extends Disposal {}

/** An `EventCollector` at run time. That interface documents the members. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class Collector<Target, Event> implements EventCollector<Target, Event> {
  readonly target: NonNullable<Target>;
  readonly #rules: RuleSet<Event>;
  readonly #otherCalls = new OtherCalls();
  readonly #report: Report;
  readonly #lifetime: Lifetime<Event>;
  readonly #timeout: number;
  readonly #emitters: Origin[] = [];

  constructor({ rules, origin, options, connect }: CollectorPlan<Target, Event>) {
    const { timeout = DEFAULT_TIMEOUT, maxEvents = DEFAULT_MAX_EVENTS } = options;
    const otherCalls = this.#otherCalls;
    const report = (this.#report = new Report(origin, otherCalls));
    const lifetime = (this.#lifetime = new Lifetime<Event>(report, maxEvents));
    this.#rules = rules;
    this.#timeout = timeout;
    try {
      this.target = connect(new EventRecorder({ lifetime, otherCalls, report, maxEvents }, options), lifetime);
    } catch (exception) {
      lifetime.abandon();
      throw exception;
    }
  }

  get events(): readonly Event[] {
    return this.#lifetime.read().events.slice();
  }

  get size(): number {
    return this.#lifetime.read().events.length;
  }

  last(): Event {
    const { events } = this.#lifetime.read();
    if (events.length > 0) return events.at(-1) as Event;
    this.#lifetime.throwSourceError();
    throw atCaller(this.#report.empty());
  }

  next(wait?: WaitOptions): Promise<Awaited<Event>>;
  next(type: unknown, wait?: WaitOptions): Promise<never>;
  next(first?: unknown, wait?: WaitOptions): Promise<unknown> {
    return beginWait(() => {
      if (!isMeantAsType(first, this.#rules)) return this.#wait(oneEvent(), first as WaitOptions | undefined);
      requireType(first, this.#rules);
      return this.#wait(eventOfType(first, this.#report), wait);
    });
  }

  take(count: number, wait?: WaitOptions): Promise<Event[]> {
    return beginWait(() => {
      checkCount(count);
      return this.#wait(someEvents(count), wait);
    });
  }

  waitFor(...args: [wanted?: unknown, wait?: WaitOptions | undefined]): Promise<never> {
    return beginWait(() => {
      if (args.length === 0) {
        throw badInput('waitFor() needs a pattern or a predicate: for any event, call next()');
      }
      const [wanted, wait] = args;
      const goal = isFunction(wanted) ? fittingEvent<Event>(wanted) : matchingEvent<Event>(wanted, this.#rules);
      return this.#wait(goal, wait) as Promise<never>;
    });
  }

  toArray(wait?: WaitOptions): Promise<Event[]> {
    return beginWait(() => this.#wait(allEvents(), wait));
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<Awaited<Event>> {
    return iteratorOf(() => beginWait(() => this.#wait(oneEventOrEnd(), undefined)));
  }

  assertDrained(): void {
    const history = this.#lifetime.read();
    if (history.unconsumedCount > 0) throw atCaller(this.#report.unexpected('no more events', history));
    this.#lifetime.throwSourceError();
  }

  quietFor(ms: number): Promise<void> {
    return beginWait(() => {
      checkQuietTime(ms);
      return this.#wait<undefined>(undefined, { timeout: ms });
    });
  }

  listenTo(emitter: unknown, name: PropertyKey, options: ListenOptions = {}): this {
    const lifetime = this.#lifetime;
    const declared = this.#rules.declared.map(({ pattern }) => pattern);
    if (!declared.some(({ key }) => key === ITSELF)) {
      throw badInput(
        'listenTo() needs a function target: declare the listener itself, as in combine<(line: string) => void>()',
      );
    }
    if (lifetime.queue.ending) {
      const which =
        lifetime.queue.ending === 'disposed' ? 'a disposed collector' : 'a collector whose source has ended';
      throw badInput(`listenTo() was called on ${which}: make a new one with collect()`);
    }
    checkListenOptions(name, options);

    const { rejectOn } = options;
    const rejections = rejectOn === undefined ? [] : [rejection(rejectOn, lifetime)];
    lifetime.hold(subscribeAll(emitter, [...rejections, [name, this.target as unknown as AnyFunction]]));
    this.#emitters.push(emitterOrigin(emitter, [name]));
    this.#report.origin = listenedOrigin(this.#emitters, declared);
    return this;
  }

  clear(): void {
    this.#lifetime.queue.clear();
    this.#otherCalls.clear();
    this.#lifetime.wakeSource();
  }

  dispose(): void {
    this.#lifetime.dispose();
  }

  [DISPOSE](): void {
    try {
      this.dispose();
    } catch (failure) {
      showInCaseSuppressed(failure);
      throw failure;
    }
  }

  [INSPECT](): string {
    return this.#report.summary(this.#lifetime.queue.history);
  }

  #wait<Result>(goal: Goal<Event, Result> | undefined, options: WaitOptions | undefined): Promise<Awaited<Result>> {
    if (options !== undefined) checkWaitOptions(options);
    const lifetime = this.#lifetime;
    lifetime.read();
    if (options?.signal?.aborted) throw options.signal.reason;
    lifetime.wakeSource();
    return lifetime.queue.wait(goal, options?.timeout ?? this.#timeout, options?.signal);
  }
}
