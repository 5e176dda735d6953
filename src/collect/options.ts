import type { CollectorOptions } from '../collector/event-collector.js';
import { checkTimeout, type AbortSignalLike } from '../collector/wait-options.js';
import type { Combinator } from '../combiner/chain.js';
import type { first, FirstOf, Named, NamesOf, tuple } from '../combiner/combinators.js';
import { badInput, mustBe, requireFunction, requireNumber, requireOptions } from '../errors.js';
import type { Mistake, Same, Valid } from '../types/basics.js';
import { hasMembers, isKey, toKey, type AnyFunction } from '../values/kinds.js';
import { printValue } from '../values/printing.js';

/** The options of `collect`. */
export interface CollectOptions<Target, Event, Filter = EventFilter<Event>> {
  /**
   * Keeps an event if true. `index` counts matching calls from 0, kept or not. A type guard narrows the events.
   *
   * @example
   * collect(moved, { filter: ([id]) => id === 'pawn' });
   */
  readonly filter?: Filter | undefined;
  /**
   * Runs after an event is kept, during the call that made it.
   *
   * @example
   * collect(moved, { onEvent: (move) => console.log(move) });
   */
  readonly onEvent?: ((event: KeptBy<Filter, Event>) => void) | undefined;
  /**
   * Data and methods behind the mock. Its methods run, with it as `this`, and give the return values.
   * Beside `spyOn`, they run in place of the real ones.
   *
   * @example
   * collect(moved, { base: { closed() {} } });
   */
  readonly base?: Base<Target> | undefined;
  /**
   * A real object to patch in place until `dispose()`. It becomes the `target`.
   *
   * @example
   * using moves = collect(moved, { spyOn: mock<Listener>() });
   */
  readonly spyOn?: Target | undefined;
  /**
   * The default for waits, in milliseconds of real time: 1000 unless set. `Infinity` is allowed.
   *
   * @example
   * collect(moved, { timeout: 5000 });
   */
  readonly timeout?: number | undefined;
  /**
   * The size of history past which the collector fails: 2,000,000 unless set.
   *
   * @example
   * collect(moved, { maxEvents: 100 });
   */
  readonly maxEvents?: number | undefined;
  /**
   * The target has the declared methods and what `base` has, and every other name is `undefined`.
   *
   * @example
   * collect(moved, { plain: true });
   */
  readonly plain?: boolean | undefined;
}

/** Says whether a collector keeps an event. */
export type EventFilter<Event> = (event: Event, index: number) => boolean;

/** What a type guard narrows the events to. Any other filter leaves their type as it is. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only `any` lets a guard name every type
export type KeptBy<Filter, Event> = Filter extends (event: any, index: never) => event is infer Kept ? Kept : Event;

/** A part of an object target, or the whole of a function target. */
export type Base<Target> = Target extends (...args: never) => unknown ? Target : Partial<Target>;

/**
 * Gives `this` the target's type inside the options, so that a method of `base` can return `this`.
 * No value has this type. It stands in a union, because an intersection would let a misplaced argument pass.
 */
export type ThisIs<Target> = ThisType<Target> & Valid;

/** The options that every form takes. */
export type CommonOptions<Event, Filter> = Pick<
  CollectOptions<unknown, Event, Filter>,
  'filter' | 'onEvent' | 'timeout' | 'maxEvents'
>;

export interface CheckedOptions extends CollectorOptions {
  readonly into?: AnyFunction | undefined;
  readonly rejectOn?: unknown;
  readonly endOn?: unknown;
  readonly signal?: AbortSignalLike | undefined;
}

const OPTIONS_OF = {
  collect: ['filter', 'onEvent', 'base', 'spyOn', 'timeout', 'maxEvents', 'plain'],
  'collect.fn': ['filter', 'onEvent', 'base', 'into', 'timeout', 'maxEvents'],
  'collect.methods': ['filter', 'onEvent', 'base', 'timeout', 'maxEvents'],
  'collect.spyOn': ['filter', 'onEvent', 'base', 'into', 'timeout', 'maxEvents'],
  'collect.on': ['filter', 'onEvent', 'into', 'rejectOn', 'endOn', 'timeout', 'maxEvents'],
  'collect.once': ['filter', 'into', 'rejectOn', 'timeout', 'signal'],
  'collect.from': ['filter', 'onEvent', 'into', 'timeout', 'maxEvents'],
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
    throw badInput('plain and spyOn cannot be used together: plain shapes a mock, and spyOn makes none; keep one');
  }
  if (timeout !== undefined) checkTimeout(timeout);
  if (maxEvents !== undefined) {
    requireNumber(maxEvents, 'maxEvents', 'a positive integer or Infinity', (n) => n >= 1 && n === Math.floor(n));
  }
}

/**
 * What `into` may be. The member that no value has keeps the compiler from putting a generic combinator off until
 * after it has typed the `filter` beside it.
 */
export type IntoFor<Args extends readonly unknown[]> = Combinator<Args, unknown> | Valid;

/** No `into` was seen. The compiler also settles on this if `filter` needs the event's type first. */
export type NoInto<Args extends readonly unknown[]> = Combinator<Args, TooLate>;

type TooLate = Mistake<'write into before filter and onEvent'>;

/**
 * What a combinator makes of one name's arguments: `typeof first`, `[string, number]` → `string`.
 * A type cannot call a generic function, so the ready ones are recognised, and any other gives its declared result.
 */
export type Combined<Into, Args extends readonly unknown[]> = true extends
  Same<Into, typeof tuple> | Same<ResultOf<Into>, TooLate>
  ? Readonly<Args>
  : Same<Into, typeof first> extends true
    ? FirstOf<Args>
    : [NamesOf<Into>] extends [never]
      ? ResultOf<Into>
      : Named<NamesOf<Into>, Args>;

/** The options of a form that takes `into`. */
export interface IntoOptions<Into, Event, Kept extends Event> extends Pick<
  CollectOptions<unknown, Event>,
  'timeout' | 'maxEvents'
> {
  /**
   * Makes the event of the arguments: `tuple` unless set.
   *
   * @example
   * collect.on(child, 'exit', { into: first });
   */
  readonly into?: Into | undefined;
  /**
   * Keeps an event if true. `index` counts calls from 0, kept or not. A type guard narrows the events.
   *
   * @example
   * collect.on(child, 'exit', { filter: ([code]) => code !== 0 });
   */
  readonly filter?: ((event: Event, index: number) => event is Kept) | EventFilter<Event> | undefined;
  /**
   * Runs after an event is kept, during the call that made it.
   *
   * @example
   * collect.on(child, 'exit', { onEvent: ([code]) => console.log(code) });
   */
  readonly onEvent?: ((event: NoInfer<Kept>) => void) | undefined;
}

type ResultOf<Into> = Into extends (...args: never) => infer Value ? Value : never;

/** One name or an array of different ones, as an array. */
export function requireNames(names: unknown, subject: string): readonly PropertyKey[] {
  if (isKey(names)) return [names];
  const list: unknown[] = Array.isArray(names) ? Array.from(names) : [];
  if (list.length === 0 || !list.every(isKey)) {
    throw badInput(mustBe(subject, 'a name, or an array of one or more names', names));
  }
  const repeated = list.find((name, index) => includesName(list.slice(0, index), name));
  if (repeated !== undefined) {
    throw badInput(`${subject} lists ${printValue(repeated)} twice: give each name once`);
  }
  return list;
}

export function includesName(names: readonly PropertyKey[], name: PropertyKey): boolean {
  return names.some((other) => toKey(other) === toKey(name));
}
