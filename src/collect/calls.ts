// The helpers that record calls: `collect.fn`, `collect.methods` and `collect.spyOn`.
import { tuple } from '../chain/combinators.js';
import { isCombiner } from '../chain/event-combiner.js';
import { badInput, mustBe } from '../errors.js';
import { ITSELF } from '../pattern/call.js';
import { Collector } from '../recording/collector.js';
import type { EventCollector } from '../recording/interface.js';
import { argumentsRule } from '../recording/recorder.js';
import { helperOrigin, mockOrigin, spyOrigin } from '../report/origins.js';
import { standingIn } from '../targets/base.js';
import { isBareFunction } from '../targets/real/replacing.js';
import type { AnyCallback, HavingKeys, Mistake, Settled, SkipIf, Untyped, Valid } from '../types/basics.js';
import type {
  ArgsFor,
  FnOptions,
  MethodsOptions,
  Mixed,
  NameList,
  SpiedArgs,
  SpiedEvent,
  SpyBase,
  SpyOptions,
  TargetFor,
} from '../types/calls.js';
import type { Combinator } from '../types/combinators.js';
import type {
  Base,
  Combined,
  CommonOptions,
  EventFilter,
  IntoFor,
  IntoOptions,
  KeptBy,
  NoInto,
  RefusedOptions,
  ThisIs,
} from '../types/options.js';
import type { Callable, MethodNames, ParamsOf } from '../types/signatures.js';
import type { MethodsEvent, UntypedEvent } from '../types/sources.js';
import type { OtherStubs } from '../types/stubs.js';
import { hasMembers, isFunction, isKey, isObject, tagOf } from '../values/reflection.js';
import { checkOptions, requireNames } from './options.js';

/**
 * Makes a collector whose `target` is a plain function. Each call is an event, which holds the call's arguments. If the
 * function must return a value, pass an implementation as `base`.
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
 * If the type is a union of a callback and something else, the target is the callback.
 *
 * @example
 * const values = collect.fn<((value: number) => void) | { next(value: number): void }>();
 */
export function collectFn<Either extends Mixed<Either>>(
  options?: FnOptions<Settled<Extract<Either, Callable>>, EventFilter<Readonly<ParamsOf<Either>>>>,
): EventCollector<Extract<Either, Callable>, Readonly<ParamsOf<Either>>>;
/**
 * With `into`, each event is what `into` returns during the call. The target takes the same parameters as `into`.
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
    readonly base?: NoInfer<TargetFor<Fn, Into>> | OtherStubs<Settled<Fn>> | undefined;
  },
): EventCollector<TargetFor<Fn, Into>, Settled<Kept>>;
/** @deprecated No call fits this overload. It only keeps the error for a wrong option short. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it must accept a type argument
export function collectFn<Fn extends Callable | null | undefined = never>(options: Fn & Valid): never;
/** @deprecated No call fits this overload. It only keeps the error for a wrong option short. */
export function collectFn<Fn extends Callable | null | undefined = AnyCallback>(
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- with four overloads, only the last one's error is shown
  options: RefusedOptions<{ base?: NoInfer<Base<NonNullable<Fn>>>; into?: Combinator<ParamsOf<NoInfer<Fn>>, unknown> }>,
): never;
export function collectFn(options: unknown = {}, ...later: unknown[]): unknown {
  if (isFunction(options)) {
    throw badInput('collect.fn() takes options, not a function: write collect.fn({ base: implementation })');
  }
  checkOptions('collect.fn', options, later);
  const { base } = options;
  if (base && !isFunction(base)) throw badInput(mustBe('the base of a function target', 'a function', base));
  return new Collector({ declared: [argumentsRule(ITSELF, options.into)] }, helperOrigin('collect.fn()'), {
    ...options,
    plain: true,
  });
}

/**
 * Makes a collector whose `target` is a mock that records every method. Each event is `{ type, value }`, where `type`
 * is the method's name and `value` holds its arguments.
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
 * Without a type argument, the target is a plain object with the named methods. Each method accepts any arguments.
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
 * If you pass names, the target is a plain object that has only those methods and the members of `base`.
 *
 * @example
 * const calls = collect.methods<Listener>(['moved'], { timeout: 5000 });
 */
export function collectMethods<
  Target extends object | null | undefined = Untyped,
  Filter extends EventFilter<MethodsEvent<Target>> = EventFilter<MethodsEvent<Target>>,
>(
  namesOrOptions?: NameList<NoInfer<MethodNames<NonNullable<Target>>>> | MethodsOptions<Target, Filter>,
  options?: MethodsOptions<Target, Filter>,
): EventCollector<NonNullable<Target>, KeptBy<Filter, MethodsEvent<Target>>>;
/** @deprecated No call fits this overload. It only keeps the error for a wrong option short. */
export function collectMethods(names: Valid, options?: Valid): never;
/** @deprecated No call fits this overload. It only keeps the error for a wrong option short. */
export function collectMethods(
  namesOrOptions: readonly PropertyKey[] | RefusedOptions<{ base?: object }>,
  options?: RefusedOptions<{ base?: object }>,
): never;
export function collectMethods(...args: unknown[]): unknown {
  const [names, options = {}, ...later] = tagOf(args[0]) === 'Object' ? [undefined, ...args] : args;
  checkOptions('collect.methods', options, later);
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

/**
 * Records the calls to a method of a real object until `dispose()`. The real method still runs. Each event holds a
 * call's arguments. If you pass an array of names, each event is `{ type, value }`.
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
 * Records the calls to one or more methods of a real object until `dispose()`. The real method still runs, unless you
 * pass a replacement as `base`.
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
/** @deprecated To record a chain's calls on a real object, write `collect(chain, { spyOn: object })`. */
export function collectSpyOn<Keys extends PropertyKey = never>(
  object: unknown,
  chain: Mistake<'to spy with a chain, write collect(chain, { spyOn: object })'> & HavingKeys<Keys>,
  options?: unknown,
  ...nothing: SkipIf<'getCombiner' extends Keys ? false : true>
): never;
export function collectSpyOn(object: unknown, names: unknown, options: unknown = {}, ...later: unknown[]): unknown {
  if (isCombiner(names) || (isObject(names) && Object.values(names).some(isCombiner))) {
    throw badInput(
      'collect.spyOn() takes the name of a method, and not a chain: write collect(chain, { spyOn: object })',
    );
  }
  if (!hasMembers(object)) throw badInput(mustBe('the first argument of collect.spyOn()', 'an object', object));
  const methods = requireNames(names, 'the second argument of collect.spyOn()');
  checkOptions('collect.spyOn', options, later);
  const declared = methods.map((name) => argumentsRule(name, options.into, Array.isArray(names) ? name : undefined));
  const { base } = options;
  const isMethod = isKey(names) && base !== object && isBareFunction(base, object);
  return new Collector({ declared }, spyOrigin(object, declared), {
    ...options,
    spyOn: object,
    base: isMethod ? standingIn(names, base) : base,
  });
}
