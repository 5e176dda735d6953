import type { Mistake, Or, Top, Untyped } from './basics.js';
import type { WebStream } from './optional.js';
import type { Callable, MethodNames, ParamsOf } from './signatures.js';

/** What `collect.from` takes. */
export type ValueSource =
  | { subscribe: Callable }
  | AsyncIterable<unknown>
  | { getReader: Callable }
  | {
      addListener(listener: never, ...settings: undefined[]): unknown;
      removeListener: Callable;
      on?: never;
      emit?: never;
    }
  | ((listener: (...args: Untyped[]) => Untyped) => unknown);

/** Refuses a function that has no parameter for a listener, unless the function is also another kind of source. */
export type TakingListener<Source> = 0 extends 1 & Source
  ? unknown
  : [Extract<keyof Source, 'subscribe' | 'getReader' | typeof Symbol.asyncIterator | InteropKey>, Source] extends [
        never,
        (...args: infer Args) => unknown,
      ]
    ? [Args] extends [[]]
      ? Mistake<'this function takes no listener: pass a source, or a function such as (listener) => store.watch(listener)'>
      : unknown
    : unknown;

/**
 * The values that a source delivers: `Observable<number>` → `number`. The kinds of source are tried in the same order
 * as at run time.
 */
export type ValueOf<Source> = Top extends Source
  ? Source
  : [InteropOf<Source>] extends [never]
    ? Source extends { subscribe: infer Subscribe }
      ? Heard<Subscribe>
      : Source extends AsyncIterable<infer Value>
        ? Value
        : Source extends { getReader: Callable }
          ? Source extends WebStream<infer Chunk>
            ? Chunk
            : unknown
          : Source extends Callable
            ? Heard<Source>
            : Heard<Source[keyof Source & 'addListener']>
    : Heard<InteropOf<Source>>;

/** The `subscribe` of the observable that a source gives out, as a Redux store does. */
type InteropOf<Source, Key = keyof Source & InteropKey> = Key extends keyof Source
  ? Source[Key] extends () => { subscribe: infer Subscribe }
    ? Subscribe
    : never
  : never;

type InteropKey = '@@observable' | (SymbolConstructor extends { readonly observable: infer Key } ? Key : never);

/**
 * The value that a function passes to its listener or observer. An overload that takes `any` counts only if there is no
 * other.
 */
type Heard<Subscribe, Params extends readonly unknown[] = ParamsOf<Subscribe>> = Or<
  ToldByTyped<Params>,
  Or<ToldTo<Params[0]>, unknown>
>;

type ToldByTyped<Params> = Params extends readonly unknown[]
  ? Top extends Params[0]
    ? never
    : ToldTo<Params[0]>
  : never;

/** A listener that declares no parameter may be given anything. */
type ToldTo<Listener> = Top extends Listener
  ? Listener
  : Listener extends (...args: infer Args) => unknown
    ? Args extends []
      ? unknown
      : Args[0]
    : Listener extends { next?: infer Next }
      ? Next extends (value: infer Value) => unknown
        ? Value
        : never
      : never;

/** The event of `collect.fn<Target>()` for a function, and that of `collect.methods<Target>()` for an object. */
export type DefaultEvent<Target> = 0 extends 1 & Target
  ? Untyped
  : [Extract<Target, Callable>] extends [never]
    ? MethodsEvent<Target>
    : Readonly<ParamsOf<Target>>;

/** `Listener` → `{ type: 'closed'; value: readonly [reason: string] } | …` */
export type MethodsEvent<Target> = Top extends Target
  ? UntypedEvent<string>
  : CallEvent<NonNullable<Target>, MethodNames<NonNullable<Target>>>;

type CallEvent<Target, Name> = Name extends keyof Target
  ? { type: Name; value: Readonly<ParamsOf<Target[Name]>> }
  : never;

export type UntypedEvent<Name> = Name extends unknown ? { type: Name; value: readonly Untyped[] } : never;
