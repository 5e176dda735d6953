import { syncAnswer } from '../errors/bad-input.js';
import { forLater } from '../errors/stack.js';
import type { Mismatch, OtherCalls } from '../messages/other-calls.js';
import type { Report } from '../messages/report.js';
import { ITSELF, type MethodKey } from '../pattern/call.js';
import type { Receiver } from '../sources/receiver.js';
import type { WaitQueue } from '../waiting/wait-queue.js';
import type { EventRule } from './event-rule.js';
import type { Lifetime } from './lifetime.js';

export interface RecordingOptions<Event> {
  readonly filter?: ((event: Event, index: number) => boolean) | undefined;
  readonly onEvent?: ((event: Event) => void) | undefined;
}

interface RecorderParts<Event> {
  readonly lifetime: Lifetime<Event>;
  readonly otherCalls: OtherCalls;
  readonly report: Report;
  readonly maxEvents: number;
}

/** Turns the calls on a target into events in a queue. This is the path that every call takes. */
export class EventRecorder<Event> {
  readonly #parts: RecorderParts<Event>;
  readonly #queue: WaitQueue<Event>;
  readonly #filter: RecordingOptions<Event>['filter'];
  readonly #onEvent: RecordingOptions<Event>['onEvent'];
  #matchCount = 0;

  constructor(parts: RecorderParts<Event>, { filter, onEvent }: RecordingOptions<Event>) {
    this.#parts = parts;
    this.#queue = parts.lifetime.queue;
    this.#filter = filter;
    this.#onEvent = onEvent;
  }

  /** With no rules, it only notes the calls for a failure's message. No exception reaches the code under test. */
  receiverFor(key: MethodKey, rules: readonly EventRule<Event>[]): Receiver {
    const { lifetime } = this.#parts;
    const isAlone = rules.length === 1;
    return (args, isSpare = false) => {
      if (!lifetime.isOpen) return;
      try {
        this.#receive(key, rules, args, isSpare && isAlone);
      } catch (exception) {
        lifetime.failCollector(exception);
      }
    };
  }

  /** For a method that a stand-in makes up, at the moment when its name is first read. */
  receiverForUndeclared(key: MethodKey, rules: readonly EventRule<Event>[]): Receiver {
    const { uncalled } = this.#parts.otherCalls;
    const receive = this.receiverFor(key, rules);
    let isCalled = key === ITSELF;
    if (!isCalled) uncalled.add(key);
    return (args, isSpare) => {
      isCalled ||= uncalled.delete(key);
      receive(args, isSpare);
    };
  }

  #receive(key: MethodKey, rules: readonly EventRule<Event>[], args: readonly unknown[], isSpare: boolean): void {
    const onEvent = this.#onEvent;
    let mismatches: Mismatch[] | undefined;
    let toAnnounce: Event[] | undefined;

    for (const { pattern, toEvent } of rules) {
      const values = pattern.match(args, isSpare);
      if (!Array.isArray(values)) {
        (mismatches ??= []).push(values);
        continue;
      }
      const event = toEvent(values);
      if (!this.#keep(event)) (mismatches ??= []).push('filtered');
      else if (onEvent) (toAnnounce ??= []).push(event);
    }

    if ((mismatches?.length ?? 0) === rules.length) {
      this.#parts.otherCalls.add({ key, args }, mismatches ?? []);
      return;
    }
    // After all of this call's events are kept, since `onEvent` may cause the next call.
    // Before the waits are served, so that its exception reaches them.
    if (toAnnounce) for (const event of toAnnounce) onEvent?.(event);
    this.#queue.serve();
  }

  #keep(event: Event): boolean {
    const filter = this.#filter;
    if (filter && !syncAnswer(filter(event, this.#matchCount++), 'filter')) return false;
    const { events } = this.#queue.history;
    const { maxEvents, report } = this.#parts;
    if (events.length >= maxEvents) throw forLater(report.overflow(maxEvents));
    events.push(event);
    return true;
  }
}
