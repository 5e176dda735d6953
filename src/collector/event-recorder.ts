import { syncAnswer } from '../errors/bad-input.js';
import type { Mismatch, OtherCalls } from '../messages/other-calls.js';
import type { Report } from '../messages/report.js';
import type { MethodKey } from '../pattern/call.js';
import type { Receiver } from '../sources/receiver.js';
import type { WaitQueue } from '../waiting/wait-queue.js';
import type { EventRule } from './event-rule.js';

const DEFAULT_MAX_EVENTS = 2_000_000;

export interface RecordingOptions<Event> {
  readonly filter?: ((event: Event, index: number) => boolean) | undefined;
  readonly onEvent?: ((event: Event) => void) | undefined;
  readonly maxEvents?: number | undefined;
}

interface RecorderParts<Event> {
  readonly queue: WaitQueue<Event>;
  readonly otherCalls: OtherCalls;
  readonly report: Report;
  /** Takes each exception, so that none reaches the code under test. */
  readonly onFailure: (exception: unknown) => void;
}

/** Turns the calls on a target into events in a queue. This is the path that every call takes. */
export class EventRecorder<Event> {
  isOpen = true;
  readonly #parts: RecorderParts<Event>;
  readonly #filter: ((event: Event, index: number) => boolean) | undefined;
  readonly #onEvent: ((event: Event) => void) | undefined;
  readonly #maxEvents: number;
  #matchCount = 0;

  constructor(parts: RecorderParts<Event>, { filter, onEvent, maxEvents }: RecordingOptions<Event>) {
    this.#parts = parts;
    this.#filter = filter;
    this.#onEvent = onEvent;
    this.#maxEvents = maxEvents ?? DEFAULT_MAX_EVENTS;
  }

  receiverFor(key: MethodKey, rules: readonly EventRule<Event>[]): Receiver {
    return (args) => {
      if (!this.isOpen) return;
      try {
        this.#receive(key, rules, args);
      } catch (exception) {
        this.#parts.onFailure(exception);
      }
    };
  }

  #receive(key: MethodKey, rules: readonly EventRule<Event>[], args: readonly unknown[]): void {
    const onEvent = this.#onEvent;
    let mismatches: Mismatch[] | undefined;
    let toAnnounce: Event[] | undefined;

    for (const { pattern, toEvent } of rules) {
      const values = pattern.match(args);
      if (typeof values === 'number') {
        (mismatches ??= []).push({ pattern, position: values });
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
    this.#parts.queue.serve();
  }

  #keep(event: Event): boolean {
    const filter = this.#filter;
    if (filter && !syncAnswer(filter(event, this.#matchCount++), 'filter')) return false;
    const { events } = this.#parts.queue.history;
    if (events.length >= this.#maxEvents) throw this.#parts.report.overflow(this.#maxEvents);
    events.push(event);
    return true;
  }
}
