import { requireFunction } from '../errors/bad-input.js';
import { NoEventError } from '../errors/errors.js';
import type { Origin } from '../messages/origin.js';
import { OtherCalls } from '../messages/other-calls.js';
import { Report } from '../messages/report.js';
import { ITSELF } from '../pattern/call.js';
import { subscribe } from '../sources/emitter.js';
import type { Undo } from '../sources/receiver.js';
import type { Sink } from '../sources/sink.js';
import type { AnyFunction } from '../values/kinds.js';
import { beginWait } from '../waiting/call-site.js';
import { fittingEvent, oneEvent, someEvents, type Goal } from '../waiting/goals.js';
import type { History } from '../waiting/history.js';
import { checkCount, checkQuietTime, checkWaitOptions, type WaitOptions } from '../waiting/wait-options.js';
import { WaitQueue } from '../waiting/wait-queue.js';
import type { EventCollector } from './event-collector.js';
import { EventRecorder, type RecordingOptions } from './event-recorder.js';
import type { RuleSet } from './event-rule.js';
import { checkListenOptions, type ListenOptions } from './listen-options.js';

/** Where the engine has no `Symbol.dispose`, esbuild and Babel compile `using` to the registered symbol. */
const DISPOSE = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for('Symbol.dispose');

const DEFAULT_TIMEOUT = 1000;

export interface CollectorPlan<Target, Event> {
  readonly rules: RuleSet<Event>;
  readonly origin: Origin;
  readonly options: RecordingOptions<Event> & Pick<WaitOptions, 'timeout'>;
  /** Makes the target, and has its calls reach the recorder. */
  readonly connect: (recorder: EventRecorder<Event>, sink: Sink) => NonNullable<Target>;
}

/** An `EventCollector` at run time. That interface documents the members. */
export class Collector<Target, Event> implements EventCollector<Target, Event> {
  readonly target: NonNullable<Target>;
  readonly #otherCalls = new OtherCalls();
  readonly #report: Report;
  readonly #queue: WaitQueue<Event>;
  readonly #recorder: EventRecorder<Event>;
  readonly #timeout: number;
  readonly #followsFunction: boolean;
  readonly #undos: Undo[] = [];
  #failure: { readonly exception: unknown; wasThrown: boolean } | undefined;

  constructor({ rules, origin, options, connect }: CollectorPlan<Target, Event>) {
    const otherCalls = this.#otherCalls;
    const report = (this.#report = new Report(origin, otherCalls));
    const queue = (this.#queue = new WaitQueue<Event>(report));
    this.#recorder = new EventRecorder({ queue, otherCalls, report, onFailure: this.#fail }, options);
    this.#timeout = options.timeout ?? DEFAULT_TIMEOUT;
    this.#followsFunction = rules.declared.some(({ pattern }) => pattern.key === ITSELF);
    this.target = connect(this.#recorder, { hold: (undo) => void this.#undos.push(undo) });
  }

  get events(): readonly Event[] {
    return this.#read().events.slice();
  }

  get size(): number {
    return this.#read().events.length;
  }

  last(): Event {
    const { events } = this.#read();
    if (events.length === 0) throw this.#report.empty();
    return events.at(-1) as Event;
  }

  next(wait?: WaitOptions): Promise<Awaited<Event>> {
    return beginWait(() => this.#wait(oneEvent(), wait));
  }

  take(count: number, wait?: WaitOptions): Promise<Event[]> {
    return beginWait(() => {
      checkCount(count);
      return this.#wait(someEvents(count), wait);
    });
  }

  waitFor(predicate: (event: Event) => boolean, wait?: WaitOptions): Promise<Awaited<Event>> {
    return beginWait(() => {
      requireFunction(predicate, 'the predicate of waitFor()');
      return this.#wait(fittingEvent(predicate), wait);
    });
  }

  async *[Symbol.asyncIterator](): AsyncIterableIterator<Awaited<Event>> {
    while (this.#read().unconsumedCount > 0 || !this.#queue.isClosed) {
      try {
        yield await this.next();
      } catch (error) {
        if (!(this.#queue.isClosed && error instanceof NoEventError)) throw error;
      }
    }
  }

  assertDrained(): void {
    const history = this.#read();
    if (history.unconsumedCount > 0) throw this.#report.unexpected('no more events', history);
  }

  quietFor(ms: number): Promise<void> {
    return beginWait(() => {
      checkQuietTime(ms);
      this.#read();
      return this.#queue.wait<undefined>(undefined, ms);
    });
  }

  listenTo(emitter: unknown, name: PropertyKey, options: ListenOptions = {}): this {
    if (!this.#followsFunction) {
      throw new TypeError(
        'listenTo() needs a function target: declare the listener itself, as in combine<(line: string) => void>()',
      );
    }
    if (this.#queue.isClosed) {
      throw new TypeError('listenTo() was called on a disposed collector: make a new one with collect()');
    }
    checkListenOptions(name, options);

    const target = this.target as AnyFunction;
    // A listener of its own, since an EventTarget would take a second subscription of the target for the first.
    const listener: AnyFunction = function (...args) {
      return Reflect.apply(target, this, args);
    };
    this.#undos.push(subscribe(emitter, name, listener));

    const { rejectOn } = options;
    if (rejectOn !== undefined) {
      const onRejection = (payload: unknown): void => {
        if (this.#recorder.isOpen) this.#fail(this.#report.rejected(rejectOn, payload));
      };
      this.#undos.push(subscribe(emitter, rejectOn, onRejection));
    }
    return this;
  }

  clear(): void {
    this.#queue.clear();
    this.#otherCalls.clear();
  }

  dispose(): void {
    this.#recorder.isOpen = false;
    for (const undo of this.#undos.splice(0).reverse()) {
      try {
        undo();
      } catch (exception) {
        this.#fail(exception);
      }
    }
    this.#queue.close();
    if (this.#failure?.wasThrown === false) this.#read();
  }

  [DISPOSE](): void {
    this.dispose();
  }

  #wait<Result>(goal: Goal<Event, Result>, options: WaitOptions | undefined): Promise<Awaited<Result>> {
    if (options !== undefined) checkWaitOptions(options);
    this.#read();
    if (options?.signal?.aborted) throw options.signal.reason;
    return this.#queue.wait(goal, options?.timeout ?? this.#timeout, options?.signal);
  }

  /** The history, unless the collector has failed. */
  #read(): History<Event> {
    if (!this.#failure) return this.#queue.history;
    this.#failure.wasThrown = true;
    throw this.#failure.exception;
  }

  readonly #fail = (exception: unknown): void => {
    this.#recorder.isOpen = false;
    this.#failure ??= { exception, wasThrown: this.#queue.rejectAll(exception) };
  };
}
