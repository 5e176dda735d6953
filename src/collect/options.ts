import { badInput, mustBe, requireFunction, requireNumber, requireOptions } from '../errors/bad-input.js';
import { hasMembers, type AnyFunction, type Members } from '../values/kinds.js';
import { checkTimeout } from '../waiting/wait-options.js';

/** The options of `collect`. */
export interface CollectOptions<Target, Event, Filter = EventFilter<Event>> {
  /** Keeps an event if true. `index` counts matching calls from 0, kept or not. A type guard narrows the events. */
  readonly filter?: Filter | undefined;
  /** Runs after an event is kept, during the call that made it. */
  readonly onEvent?: ((event: KeptBy<Filter, Event>) => void) | undefined;
  /**
   * Data and methods behind the stand-in. Its methods run, with it as `this`, and give the return values.
   * Beside `spyOn`, they run in place of the real ones.
   */
  readonly base?: Base<Target> | undefined;
  /** A real object to patch in place until `dispose()`. It becomes the `target`. */
  readonly spyOn?: Target | undefined;
  /** The default for waits, in milliseconds of real time: 1000 unless set. `Infinity` is allowed. */
  readonly timeout?: number | undefined;
  /** The size of history past which the collector fails: 2,000,000 unless set. */
  readonly maxEvents?: number | undefined;
  /** The target has the declared methods and what `base` has, and every other name is `undefined`. */
  readonly plain?: boolean | undefined;
}

/** Says whether a collector keeps an event. */
export type EventFilter<Event> = (event: Event, index: number) => boolean;

/** What a type guard narrows the events to. Any other filter leaves their type as it is. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only `any` lets a guard name every type
export type KeptBy<Filter, Event> = Filter extends (event: any, index: never) => event is infer Kept ? Kept : Event;

/** A part of an object target, or the whole of a function target. */
export type Base<Target> = Target extends (...args: never) => unknown ? Target : Partial<Target>;

/** The options that every form takes. */
export type CommonOptions<Event, Filter> = Pick<
  CollectOptions<unknown, Event, Filter>,
  'filter' | 'onEvent' | 'timeout' | 'maxEvents'
>;

export interface CheckedOptions extends CommonOptions<unknown, EventFilter<unknown>> {
  readonly base?: Members | undefined;
  readonly spyOn?: Members | undefined;
  readonly plain?: boolean | undefined;
  readonly into?: AnyFunction | undefined;
  readonly rejectOn?: unknown;
  readonly endOn?: unknown;
}

const OPTIONS_OF = {
  collect: ['filter', 'onEvent', 'base', 'spyOn', 'timeout', 'maxEvents', 'plain'],
  'collect.fn': ['filter', 'onEvent', 'base', 'timeout', 'maxEvents'],
  'collect.methods': ['filter', 'onEvent', 'base', 'timeout', 'maxEvents'],
  'collect.spyOn': ['filter', 'onEvent', 'base', 'into', 'timeout', 'maxEvents'],
  'collect.on': ['filter', 'onEvent', 'into', 'rejectOn', 'endOn', 'timeout', 'maxEvents'],
  'collect.from': ['filter', 'onEvent', 'timeout', 'maxEvents'],
};

export function checkOptions(form: keyof typeof OPTIONS_OF, options: unknown): asserts options is CheckedOptions {
  requireOptions(options, `the options of ${form}()`, OPTIONS_OF[form]);
  const { filter, onEvent, base, spyOn, timeout, maxEvents, plain, into } = options;
  if (filter !== undefined) requireFunction(filter, 'filter');
  if (onEvent !== undefined) requireFunction(onEvent, 'onEvent');
  if (into !== undefined) requireFunction(into, 'into');
  if (base !== undefined && !hasMembers(base)) throw badInput(mustBe('base', 'an object or a function', base));
  if (spyOn !== undefined && !hasMembers(spyOn)) throw badInput(mustBe('spyOn', 'an object', spyOn));
  if (plain !== undefined && typeof plain !== 'boolean') throw badInput(mustBe('plain', 'true or false', plain));
  if (plain && spyOn !== undefined) {
    throw badInput('plain and spyOn cannot be used together: plain shapes a stand-in, and spyOn makes none; keep one');
  }
  if (timeout !== undefined) checkTimeout(timeout);
  if (maxEvents !== undefined) {
    requireNumber(maxEvents, 'maxEvents', 'a positive integer or Infinity', (n) => n >= 1 && n === Math.floor(n));
  }
}
