// The types behind `collect.fn`, `collect.methods` and `collect.spyOn`.
import type { AnyCallback, Each, Settled, Untyped, ValuesUnlessMany } from './basics.js';
import type { NamesOf, TupleCombinator } from './combinators.js';
import type { Combined, CommonOptions, IntoOptions, ThisIs } from './options.js';
import type { Callable, ParamsOf } from './signatures.js';
import type { MethodsEvent } from './sources.js';
import type { OtherStubs, Parts, Stub } from './stubs.js';

/** The timeline of some methods: `Listener`, `'closed'` → `{ type: 'closed'; value: readonly [reason: string] }` */
export type MethodEvent<Target, Name, Into = TupleCombinator> = Name extends keyof Target
  ? { type: Name; value: Combined<Into, ParamsOf<Target[Name]>> }
  : never;

/** The parameters of `collect.fn`'s type argument. If there is no type argument, any parameters are accepted. */
export type ArgsFor<Fn> = [Fn] extends [never] ? Untyped[] : ParamsOf<Fn>;

/**
 * The type of the target: the type argument, or else a function with the parameters of `into`. With `tuple`, `first` or
 * `fields`, the target accepts any arguments.
 */
export type TargetFor<Fn, Into> = [Fn] extends [never]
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
   * The function's implementation. It runs after the call is recorded, and its result is returned to the caller.
   *
   * @example
   * collect.fn({ base: (n: number) => n * 2 });
   */
  readonly base?: Fn | OtherStubs<Settled<Fn>> | undefined;
  readonly into?: undefined;
}

/** Admits only a union of a function and something else, such as `Callback | Observer`. */
export type Mixed<Either> = [Extract<Either, Callable>] extends [never]
  ? Callable
  : [Exclude<Either, Callable | null | undefined>] extends [never]
    ? never
    : unknown;

export type MethodsOptions<Target, Filter> =
  | (CommonOptions<NoInfer<MethodsEvent<Target>>, Filter> & {
      readonly base?: NoInfer<Parts<NonNullable<Target>>> | undefined;
    })
  | ThisIs<NonNullable<Target>>;

export type SpiedArgs<Target, Names> = ParamsOf<Target[Each<Names> & keyof Target]>;

/**
 * An object of methods that replace the real ones. If only one method is spied on, it may also be the replacement
 * itself.
 */
export type SpyBase<Target, Names> = Parts<Target> | (Names extends keyof Target ? Replacement<Target, Names> : never);

type Replacement<Target, Name extends keyof Target> = Extract<
  Stub<Target, Name>,
  Callable | (new (...args: never) => unknown)
>;

/** The options of `collect.spyOn`. */
export interface SpyOptions<Fake, Into, Event, Kept extends Event> extends IntoOptions<Into, Event, Kept> {
  /**
   * What runs in place of the real method. Pass a function, or an object of methods if you spy on several.
   *
   * @example
   * collect.spyOn(console, 'warn', { base: () => {} });
   */
  readonly base?: Fake | undefined;
}

export type SpiedEvent<Target, Names, Into> = ValuesUnlessMany<Names, MethodEvent<Target, Each<Names>, Into>>;

/**
 * An array of names. If options stand in a union with a real array type, the compiler reports a wrong option at the whole
 * object, and at twice the length.
 */
export interface NameList<Name> {
  readonly [index: number]: Name;
  readonly length: number;
  join(separator?: string): string;
}
