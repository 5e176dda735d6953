import { mustBe, requireFunction, requireOptions } from '../errors/bad-input.js';
import { hasMembers, isFunction, isKey } from '../errors/value-kinds.js';
import { MAX_DELAY } from './clock.js';

export const DEFAULT_TIMEOUT = 1000;
export const DEFAULT_MAX_EVENTS = 2_000_000;

/** The options of `collect`. */
export interface CollectOptions<Target, Event, Filter = EventFilter<Event>> {
  /** Keeps an event if true. `index` counts matching calls from 0, kept or not. A type guard narrows the events. */
  readonly filter?: Filter | undefined;
  /** Runs after an event is kept, during the call that made it. */
  readonly onEvent?: ((event: KeptBy<Filter, Event>) => void) | undefined;
  /** Data and methods behind the stand-in. Its methods run, with it as `this`, and give the return values. */
  readonly base?: Base<Target> | undefined;
  /** A real object to patch in place until `dispose()`. It becomes the `target`. */
  readonly spyOn?: Target | undefined;
  /** The default for waits, in milliseconds of real time: 1000 unless set. `Infinity` is allowed. */
  readonly timeout?: number | undefined;
  /** The size of history past which the collector fails: 2,000,000 unless set. */
  readonly maxEvents?: number | undefined;
}

/** Says whether a collector keeps an event. */
export type EventFilter<Event> = (event: Event, index: number) => boolean;

/** What a type guard narrows the events to. Any other filter leaves their type as it is. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only `any` lets a guard name every type
export type KeptBy<Filter, Event> = Filter extends (event: any, index: never) => event is infer Kept ? Kept : Event;

/** A part of an object target, or the whole of a function target. */
export type Base<Target> = Target extends (...args: never) => unknown ? Target : Partial<Target>;

/** The options of `next`, `take` and `waitFor`. */
export interface WaitOptions {
  /** Milliseconds of real time for the whole wait, after which it rejects with `EventTimeoutError`. */
  readonly timeout?: number | undefined;
  /** Rejects the wait with the signal's reason. */
  readonly signal?: AbortSignalLike | undefined;
}

/** The part of `AbortSignal` that a wait uses, so that neither Node's types nor the DOM's are required. */
export interface AbortSignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

/** The options of `listenTo`. */
export interface ListenOptions {
  /** An event, such as `'error'`, that fails the collector. Its payload becomes the failure's `cause`. */
  readonly rejectOn?: PropertyKey | undefined;
}

const COLLECT_OPTIONS = ['filter', 'onEvent', 'base', 'spyOn', 'timeout', 'maxEvents'];

export function checkCollectOptions(options: unknown): asserts options is CollectOptions<unknown, unknown> {
  requireOptions(options, 'the options of collect()', COLLECT_OPTIONS);
  const { filter, onEvent, base, spyOn, timeout, maxEvents } = options;
  if (filter !== undefined) requireFunction(filter, 'filter');
  if (onEvent !== undefined) requireFunction(onEvent, 'onEvent');
  if (base !== undefined && !hasMembers(base)) throw new TypeError(mustBe('base', 'an object or a function', base));
  if (spyOn !== undefined && !hasMembers(spyOn)) throw new TypeError(mustBe('spyOn', 'an object', spyOn));
  if (base !== undefined && spyOn !== undefined) {
    throw new TypeError(
      'base and spyOn cannot be used together: base goes behind a stand-in, spyOn patches a real object; keep one',
    );
  }
  if (timeout !== undefined) checkTimeout(timeout);
  if (maxEvents !== undefined) {
    requireNumber(maxEvents, 'maxEvents', 'a positive integer or Infinity', (n) => n >= 1 && n === Math.floor(n));
  }
}

export function checkWaitOptions(options: WaitOptions): void {
  requireOptions(options, 'the options of a wait', ['timeout', 'signal']);
  const { timeout, signal } = options;
  if (timeout !== undefined) checkTimeout(timeout);
  if (signal !== undefined && !isSignal(signal)) {
    throw new TypeError(mustBe('signal', 'an AbortSignal, such as controller.signal', signal));
  }
}

export function checkListenOptions(name: PropertyKey, options: ListenOptions): void {
  requireEventName(name, 'the second argument of listenTo()');
  requireOptions(options, 'the options of listenTo()', ['rejectOn']);
  if (options.rejectOn !== undefined) requireEventName(options.rejectOn, 'rejectOn');
  if (options.rejectOn === name) throw new TypeError(mustBe('rejectOn', 'another event than the one collected', name));
}

export function checkCount(count: number): void {
  requireNumber(count, 'the count of take()', 'an integer, 0 or more', (n) => Number.isInteger(n) && n >= 0);
}

export function checkQuietTime(ms: number): void {
  requireNumber(ms, 'the time of quietFor()', `from 0 to ${MAX_DELAY} ms`, isDelay);
}

function checkTimeout(ms: unknown): void {
  requireNumber(ms, 'timeout', `from 0 to ${MAX_DELAY} ms, or Infinity`, (n) => isDelay(n) || n === Infinity);
}

function requireEventName(name: unknown, subject: string): void {
  if (!isKey(name)) throw new TypeError(mustBe(subject, 'the name of an event', name));
}

function isDelay(ms: number): boolean {
  return ms >= 0 && ms <= MAX_DELAY;
}

function isSignal(value: unknown): boolean {
  return hasMembers(value) && typeof value.aborted === 'boolean' && isFunction(value.addEventListener);
}

function requireNumber(value: unknown, subject: string, range: string, isInRange: (value: number) => boolean): void {
  if (typeof value !== 'number') throw new TypeError(mustBe(subject, `a number (${range})`, value));
  if (!isInRange(value)) throw new RangeError(mustBe(subject, range, value));
}
