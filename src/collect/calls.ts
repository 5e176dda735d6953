// The helpers that record calls: `collect.fn`, `collect.methods` and `collect.spyOn`.
import { Collector } from '../collector/collector.js';
import type { EventCollector } from '../collector/event-collector.js';
import { helperOrigin, mockOrigin, spyOrigin } from '../collector/origins.js';
import { argumentsRule } from '../collector/recorder.js';
import type { Combinator } from '../combiner/chain.js';
import { tuple, type NamesOf } from '../combiner/combinators.js';
import { badInput, mustBe } from '../errors.js';
import { ITSELF } from '../pattern/call.js';
import type { AnyCallback, Each, Settled, Untyped, ValuesUnlessMany } from '../types/basics.js';
import type { Callable, MethodNames, ParamsOf } from '../types/signatures.js';
import type { MethodsEvent, UntypedEvent } from '../types/sources.js';
import { hasMembers, isFunction, tagOf } from '../values/kinds.js';
import {
  checkOptions,
  requireNames,
  type Combined,
  type CommonOptions,
  type EventFilter,
  type IntoFor,
  type IntoOptions,
  type KeptBy,
  type NoInto,
  type ThisIs,
} from './options.js';

/** The timeline of some methods: `Listener`, `'closed'` → `{ type: 'closed'; value: readonly [reason: string] }` */
export type MethodEvent<Target, Name, Into = typeof tuple> = Name extends keyof Target
  ? { type: Name; value: Combined<Into, ParamsOf<Target[Name]>> }
  : never;

/** The arguments of `collect.fn`'s type argument. With none, they are whatever `into` says. */
type ArgsFor<Fn> = [Fn] extends [never] ? Untyped[] : ParamsOf<Fn>;

/** The type argument, or else a function with the combinator's parameters. The ready combinators take anything. */
type TargetFor<Fn, Into> = [Fn] extends [never]
  ? Into extends (...args: infer Args) => unknown
    ? unknown[] extends Args
      ? AnyCallback
      : [NamesOf<Into>] extends [never]
        ? (...args: Args) => Untyped
        : AnyCallback
    : never
  : NonNullable<Fn>;

/** The options of `collect.fn`. */
export interface FnOptions<Fn, Filter> extends CommonOptions<Settled<Readonly<ParamsOf<Fn>>>, Filter> {
  /**
   * The implementation, which runs after the call is recorded.
   *
   * @example
   * collect.fn({ base: (n: number) => n * 2 });
   */
  readonly base?: Fn | undefined;
  readonly into?: undefined;
}

/** Admits only a union of a function and something else, such as `Callback | Observer`. */
type Mixed<Either> = [Extract<Either, Callable>] extends [never]
  ? Callable
  : [Exclude<Either, Callable | null | undefined>] extends [never]
    ? never
    : unknown;

/**
 * A plain function whose calls are the events, each as its arguments. `base` is its implementation.
 *
 * @example
 * const changes = collect.fn<(text: string) => void>();
 * changes.target('a');
 * await changes.next(); // ['a']
 */
export function collectFn<
  Fn extends Callable | null | undefined = AnyCallback,
  Filter extends EventFilter<Readonly<ParamsOf<Fn>>> = EventFilter<Readonly<ParamsOf<Fn>>>,
>(options?: FnOptions<Fn, Filter>): EventCollector<NonNullable<Fn>, KeptBy<Filter, Readonly<ParamsOf<Fn>>>>;
/**
 * For a parameter that takes a callback or something else, the callback.
 *
 * @example
 * const values = collect.fn<((value: number) => void) | { next(value: number): void }>();
 */
export function collectFn<Either extends Mixed<Either>>(
  options?: FnOptions<Settled<Extract<Either, Callable>>, EventFilter<Readonly<ParamsOf<Either>>>>,
): EventCollector<Extract<Either, Callable>, Readonly<ParamsOf<Either>>>;
/**
 * With `into`, which makes the event during the call, and whose parameters are the function's.
 *
 * @example
 * const points = collect.fn({ into: (point: { x: number }) => ({ ...point }) });
 */
export function collectFn<
  Fn extends Callable | null | undefined = never,
  Into extends IntoFor<ArgsFor<Fn>> = Combinator<ArgsFor<Fn>, unknown>,
  Kept extends Combined<Into, ArgsFor<Fn>> = Combined<Into, ArgsFor<Fn>>,
>(
  options: IntoOptions<Into, Combined<Into, ArgsFor<Fn>>, Kept> & {
    readonly into: unknown;
    readonly base?: NoInfer<TargetFor<Fn, Into>> | undefined;
  },
): EventCollector<TargetFor<Fn, Into>, Settled<Kept>>;
export function collectFn(options: unknown = {}): unknown {
  if (isFunction(options)) {
    throw badInput('collect.fn() takes options, not a function: write collect.fn({ base: implementation })');
  }
  checkOptions('collect.fn', options);
  return new Collector({ declared: [argumentsRule(ITSELF, options.into)] }, helperOrigin('collect.fn()'), {
    ...options,
    plain: true,
  });
}

type MethodsOptions<Target, Filter> =
  | (CommonOptions<NoInfer<MethodsEvent<Target>>, Filter> & {
      readonly base?: NoInfer<Partial<NonNullable<Target>>> | undefined;
    })
  | ThisIs<NonNullable<Target>>;

/**
 * A listener whose every method is recorded, in one timeline of `{ type: name, value: arguments }`.
 *
 * @example
 * const calls = collect.methods<Listener>();
 * board.addListener(calls.target);
 * await calls.next('moved'); // ['pawn', 4, 2]
 */
export function collectMethods<Target extends object | null | undefined = Untyped>(): EventCollector<
  NonNullable<Target>,
  MethodsEvent<Target>
>;
/**
 * With no type to go by: a plain object that has the named methods, each of which passes for any callback.
 *
 * @example
 * const calls = collect.methods(['open', 'close']);
 */
export function collectMethods<
  const Name extends PropertyKey,
  Extra extends object = object,
  Filter extends EventFilter<UntypedEvent<Name>> = EventFilter<UntypedEvent<Name>>,
>(
  names: readonly Name[],
  options?: CommonOptions<NoInfer<UntypedEvent<Name>>, Filter> & { readonly base?: Extra | undefined },
): EventCollector<Settled<Record<Name, AnyCallback> & Extra>, KeptBy<Filter, UntypedEvent<Name>>>;
/**
 * With names, the listener is a plain object that has just those methods, and what `base` has.
 *
 * @example
 * const calls = collect.methods<Listener>(['moved'], { timeout: 5000 });
 */
export function collectMethods<
  Target extends object | null | undefined = Untyped,
  Filter extends EventFilter<MethodsEvent<Target>> = EventFilter<MethodsEvent<Target>>,
>(
  namesOrOptions?: readonly NoInfer<MethodNames<NonNullable<Target>>>[] | MethodsOptions<Target, Filter>,
  options?: MethodsOptions<Target, Filter>,
): EventCollector<NonNullable<Target>, KeptBy<Filter, MethodsEvent<Target>>>;
export function collectMethods(...args: unknown[]): unknown {
  const [names, options = {}] = args.length === 1 && tagOf(args[0]) === 'Object' ? [undefined, ...args] : args;
  checkOptions('collect.methods', options);
  if (names === undefined) {
    return new Collector(
      { declared: [], takesAnyMethod: true },
      helperOrigin('any method of collect.methods()'),
      options,
    );
  }
  const subject = 'the first argument of collect.methods()';
  if (!Array.isArray(names)) throw badInput(mustBe(subject, "an array of names, as in ['moved']", names));
  const declared = requireNames(names, subject).map((name) => argumentsRule(name, tuple, name));
  return new Collector({ declared }, mockOrigin(declared), { ...options, plain: true });
}

type SpiedArgs<Target, Names> = ParamsOf<Target[Each<Names> & keyof Target]>;

/** Methods to run in place of the real ones, or for one name the method itself. */
type SpyBase<Target, Names> =
  | Partial<Target>
  | (Names extends keyof Target ? Extract<Target[Names], Callable | (new (...args: never) => unknown)> : never);

/** The options of `collect.spyOn`. */
export interface SpyOptions<Fake, Into, Event, Kept extends Event> extends IntoOptions<Into, Event, Kept> {
  /**
   * What runs in place of the real method: a function, or an object of methods.
   *
   * @example
   * collect.spyOn(console, 'warn', { base: () => {} });
   */
  readonly base?: Fake | undefined;
}

type SpiedEvent<Target, Names, Into> = ValuesUnlessMany<Names, MethodEvent<Target, Each<Names>, Into>>;

/**
 * Records a method of a real object until `dispose()`. Each event is a call's arguments; an array of names gives
 * a timeline. The real method still runs.
 *
 * @example
 * using warnings = collect.spyOn(console, 'warn');
 */
export function collectSpyOn<
  Target extends object,
  const Names extends MethodNames<Target> | readonly MethodNames<Target>[],
>(
  object: Target,
  names: Names | readonly MethodNames<Target>[],
): EventCollector<Target, Settled<SpiedEvent<Target, Names, typeof tuple>>>;
/**
 * Records a method of a real object, or several as a timeline, until `dispose()`. The real method still runs, unless
 * `base` is a function, or has a method, to run in its place.
 *
 * @example
 * using warnings = collect.spyOn(console, 'warn', { base: () => {} });
 */
export function collectSpyOn<
  Target extends object,
  const Names extends MethodNames<Target> | readonly MethodNames<Target>[],
  Into extends IntoFor<SpiedArgs<Target, Names>> = NoInto<SpiedArgs<Target, Names>>,
  Kept extends SpiedEvent<Target, Names, Into> = SpiedEvent<Target, Names, Into>,
>(
  object: Target,
  names: Names | readonly MethodNames<Target>[],
  options:
    | SpyOptions<NoInfer<SpyBase<Target, Names>>, Into, SpiedEvent<NoInfer<Target>, Names, Into>, Kept>
    | ThisIs<Target>
    | undefined,
): EventCollector<Target, Settled<Kept>>;
export function collectSpyOn(object: unknown, names: unknown, options: unknown = {}): unknown {
  if (!hasMembers(object)) throw badInput(mustBe('the first argument of collect.spyOn()', 'an object', object));
  const methods = requireNames(names, 'the second argument of collect.spyOn()');
  checkOptions('collect.spyOn', options);
  const declared = methods.map((name) => argumentsRule(name, options.into, Array.isArray(names) ? name : undefined));
  return new Collector({ declared }, spyOrigin(object, declared), {
    ...options,
    spyOn: object,
    mayBaseBeMethod: !Array.isArray(names),
  });
}
