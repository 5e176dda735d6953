// Finds the arguments of one event of an emitter, by reading the declarations of the emitter's own `on` method.
//
// Take `collect.on(child, 'exit')` on a `ChildProcess`, which asks for `ListenerArgs<ChildProcess, 'exit'>`:
//
// 1. `SubscribeMethod` picks the method that the run-time code will call. Here that is `on`.
// 2. `ParamsOfEach` lists the parameters of its overloads: `['close', listener] | ['exit', listener] | [string, listener]`.
// 3. `SpellingOut` keeps the overloads that spell the name out, which leaves `['exit', listener]`.
// 4. `AsSignature` reads that listener's parameters, `[code: number | null, signal: Signals | null]`. They are the result.
//
// Two cases take more steps. If the overload is generic, as `on<K extends keyof Events>` is, it shows the arguments of all
// the events. `Narrowed` then picks one event's arguments, from an event map if it can find one, and otherwise by trying
// each candidate against the method. If no overload spells the name out, the emitter's event map is asked first, and then
// the overloads that accept any name.
import type { Given, IfGeneric, Or, Same, Taken, Top, Untyped, Valid } from './basics.js';
import type { Widest } from './choices.js';
import type { DomMaps, MittEmitter, NodeEmitter, NodeMaps, NodeOwnMap } from './optional.js';
import type { Overloads } from './overloads.js';
import type { Primitive } from './patterns.js';
import type { Callable, ParamsOf } from './signatures.js';

/**
 * The type of a listener for one event of an emitter. Use it as the target of a chain that records that event's
 * arguments.
 *
 * @example
 * combine<ListenerOf<typeof child, 'exit'>>().capture(1).call((l, c) => l(c[0], null)).into(first);
 */
export type ListenerOf<Source, Name> = (...args: ListenerArgs<Source, Name>) => void;

/**
 * The arguments that a listener written inline would get, or a wider type: `ChildProcess`, `'error'` → `[error: Error]`
 */
export type ListenerArgs<Source, Name> = (
  Top extends Source ? Untyped[] : Name extends unknown ? ArgsThrough<Source, Name, SubscribeMethod<Source>> : never
) extends infer Args extends unknown[]
  ? Or<Args, unknown[]>
  : unknown[];

/** The arguments of a listener that is passed to `On`, a method of the emitter. `never` if `On` shows no listener. */
export type ArgsThrough<
  Source,
  Name,
  On,
  Params = ParamsOfEach<On>,
  Spelling = AsSignature<SpellingOut<Params, Name>>,
> = [Spelling] extends [never]
  ? Or<
      InMap<DeclaredMap<Source>, Name>,
      Or<Connection<Source, Name>, Unlisted<Source, Name, ArgsIn<AsSignature<Accepting<Params, Name>>>, On>>
    >
  : Spelling extends OnSignature<infer Names, infer Args>
    ? Source extends unknown
      ? Narrowed<Source, Name, Names, Args, On>
      : never
    : never;

/**
 * An overload that accepts many names may be generic, and then shows the arguments of all those events. This picks out
 * the arguments of one event.
 */
type Narrowed<Source, Name, Names, Args, On> = [Names] extends [Name]
  ? Args
  : InMap<DeclaredMap<Source> & KnownMap<Names, Args>, Name> extends infer Mapped
    ? [Mapped] extends [never]
      ? Or<PropertyHandlerArgs<Source, Name, Args, On>, SiftedBy<Source, Name, Args, On>>
      : Mapped
    : never;

// The overloads are chosen by their names before any listener is read, because reading a listener is expensive.

type SpellingOut<Params, Name> = Params extends unknown ? (Name extends Spelt<NameIn<Params>> ? Params : never) : never;

type Accepting<Params, Name> = Params extends unknown ? (Name extends NameIn<Params> ? Params : never) : never;

type ArgsIn<Signature> = Signature extends OnSignature<unknown, infer Args> ? Args : never;

type InMap<Map, Name> = Name extends keyof Map ? Map[Name] : never;

/** An EventTarget's `onclose` takes the same event as its listener for `'close'`. */
type PropertyHandlerArgs<Source, Name, Args, On> = [On] extends [
  Source[keyof Source & ('addEventListener' | 'removeEventListener')],
]
  ? Extract<ArgsOfListener<Source[keyof Source & `on${Name & string}`]>, Args & [unknown]>
  : never;

/**
 * The untyped events of a socket.io server hide its own event names, but its `use` method shows the type of its
 * sockets.
 */
type Connection<Source, Name> = Name extends 'connection' | 'connect'
  ? Source extends { serverSideEmit: Callable; use(middleware: (socket: infer Socket) => void): unknown }
    ? [socket: Socket]
    : never
  : never;

/**
 * The names that an emitter's own method accepts. Because of `infer`, an error lists the names and not this type's
 * name.
 */
export type EventName<Source> =
  | (NamesOfMethod<Source, SubscribeMethod<Source>> extends infer Names extends PropertyKey ? Names : never)
  | (Top extends Source ? PropertyKey : never)
  | IfGeneric<Source, PropertyKey>;

/** The names that `On`, a method of the emitter, accepts. */
export type NamesOfMethod<Source, On, Params = ParamsOfEach<On>> = Completing<
  AcceptedNames<Source, NameIn<Params>>,
  SpeltNames<Source, Params>
>;

/** A union with `string` would lose the literal names that an editor should offer. The intersection prevents that. */
type Completing<Accepted, Listed> =
  Listed | (Accepted extends Spelt<Accepted> ? Accepted : Accepted & Record<never, never>);

type SpeltNames<Source, Params> =
  (Params extends unknown ? Spelt<NameIn<Params>> : never) | Spelt<keyof DeclaredMap<Source>>;

/** In @types/node 20, the `on` of an `EventEmitter<Map>` shows no names, but its `eventNames` does. */
type AcceptedNames<Source, Shown> = [Shown] extends [never]
  ? Source extends { eventNames(): (infer Name)[] }
    ? Name
    : PropertyKey
  : Shown;

type NameIn<Params> = Params extends unknown ? Extract<Params[0 & keyof Params], PropertyKey> : never;

/**
 * The method whose declarations describe an emitter's events. The run-time code prefers the methods in the same order.
 */
export type SubscribeMethod<Source> = Source extends { on: infer On; off: Callable }
  ? On
  : Source extends { addEventListener: infer Add; removeEventListener: Callable }
    ? Add
    : Source extends { on: infer On }
      ? On
      : Source extends { addListener: infer Add; removeListener: Callable }
        ? Add
        : Or<Source[keyof Source & 'addEventListener'], Source[keyof Source & 'addListener']>;

/**
 * One overload of that method. A generic overload shows its constraint, which covers every name and every event's
 * arguments.
 */
export interface OnSignature<Name = unknown, Args = unknown> {
  name: Name;
  args: Args;
}

/**
 * The parameters of each overload. If the listener takes `Parameters<Map[Name]>`, `Overloads` finds nothing, because
 * the compiler erases `Name` there. The one signature is then read directly.
 */
export type ParamsOfEach<Method, All = Overloads<Method>> = [All] extends [never]
  ? Method extends (...params: infer Params) => unknown
    ? Params
    : never
  : All;

export type AsSignature<Params> = Params extends readonly [(infer Name)?, (infer Listener)?, ...unknown[]]
  ? OnSignature<Extract<Name, PropertyKey>, ArgsOfListener<Listener>>
  : never;

export type ArgsOfListener<Listener> = 0 extends 1 & Listener
  ? Untyped[]
  : Listener extends (...args: infer Args) => unknown
    ? ((...args: Args) => never) extends Listener
      ? Args
      : ParamsOf<Listener> // It has overloads, as where two parts of a map both have the name.
    : never;

/** The literal names in a type: `'tick' | symbol` → `'tick'` */
export type Spelt<Name> = Name extends PropertyKey
  ? Record<never, never> extends Record<Name, 0>
    ? never
    : Name
  : never;

// If `on` is both generic and overloaded, or its listener is a conditional type, only the emitter's event map gives
// exact types.

/** A key for the compiler only. `event-combiner/emitters` gives it to Node's EventEmitter, to show a subclass's map. */
export declare const eventMap: unique symbol;

/** The map that was given as a type argument: `EventEmitter<{ tick: [number] }>` → `{ tick: [number] }`, or `unknown` */
export type DeclaredMap<Source> = typeof eventMap extends keyof Source
  ? Source extends { [eventMap]?: (map: infer Map) => void }
    ? UnlessDefault<Map>
    : unknown
  : 'getMaxListeners' extends keyof Source
    ? NodeMap<Source>
    : 'all' extends keyof Source
      ? MittMap<Source>
      : unknown;

type NodeMap<Source> =
  Source extends NodeEmitter<infer Map>
    ? Same<Source, NodeEmitter<Map>> extends true
      ? UnlessDefault<Map>
      : unknown
    : unknown;

type MittMap<Source> = Source extends MittEmitter<infer Map> ? (Top extends Map ? unknown : Payloads<Map>) : unknown;

/**
 * Node's types use `any` or `[never]` to mean that there is no map. Recent versions add `newListener` and
 * `removeListener` to every real map.
 */
type UnlessDefault<Map> = Top extends Map
  ? unknown
  : Map extends [never]
    ? unknown
    : Map & Omit<Or<Known<[NodeOwnMap]>, unknown>, keyof Map>;

/**
 * Finds the event map of Node or the DOM that has exactly these names and arguments. If there is none, the result is
 * `unknown`.
 */
export type KnownMap<Names, Args> = Or<
  Showing<Known<NodeMaps>, Names, Args> | ShowingPayloads<Known<DomMaps>, Names, Args>,
  unknown
>;

type Known<Maps extends unknown[]> = {
  [Index in keyof Maps]: Top extends Maps[Index] ? never : Maps[Index];
}[number];

type Showing<Map, Names, Args> = Map extends unknown
  ? Mutual<keyof Map, Names> extends true
    ? Mutual<Map[keyof Map], Args> extends true
      ? Map
      : never
    : never
  : never;

type ShowingPayloads<Map, Names, Args> = Map extends unknown
  ? Mutual<keyof Map, Names> extends true
    ? Mutual<[Map[keyof Map]], Args> extends true
      ? Payloads<Map>
      : never
    : never
  : never;

type Payloads<Map> = { [Name in keyof Map]-?: [event: Map[Name]] };

type Mutual<A, B> = [A, B] extends [B, A] ? true : false;

// Inference cannot pass a name to a generic `on`, but an assignability check can. So the arguments of every event are
// tried with this name, and those that `on` accepts are kept. This is called sifting. It fails for an overloaded `on`,
// because the compiler then erases the type parameter and accepts all the arguments.

/** If `on` accepts the arguments of every event, an `emit` method without overloads may still tell the events apart. */
type SiftedBy<Source, Name, All, On, ByOn = Sifted<On, Name, All>> = [All] extends [ByOn]
  ? Source extends { emit: infer Emit }
    ? Emit extends (name: Valid, ...args: Untyped[]) => unknown
      ? ByOn // This `emit` accepts any name, so it has overloads too, and cannot tell the events apart.
      : Or<Widest<Emitted<Emit, Name, All>>, ByOn>
    : ByOn
  : ByOn;

/** `on<K>(name: K, listener: (...args: Map[K]) => void)`, `'tick'`, `[number] | [string]` → `[number]` */
export type Sifted<On, Name, All> =
  Passing<On, Name, All> extends infer Exact
    ? [Exact] extends [never]
      ? Or<FromPayloads<On, Name, All>, Or<IfAccepted<On, Name, Demanded<On, Name, All>>, All>>
      : [] extends Exact
        ? Or<Extract<FromPayloads<On, Name, All>, []>, Exact>
        : Exact
    : never;

type Passing<On, Name, Args> = Args extends unknown[]
  ? Accepts<On, Name, Strict<Args>> extends true
    ? Demanded<On, Name, Args>
    : never
  : never;

/** An event may have several sets of arguments. This keeps each set that the event can deliver. */
type Demanded<On, Name, Args> = Args extends unknown[]
  ? Demands<On, Name, Strict<Args>> extends true
    ? Args
    : never
  : never;

type IfAccepted<On, Name, Args extends unknown[]> = Accepts<On, Name, Args> extends true ? Args : never;

/**
 * A listener of `Map[K]` shows one parameter, whose type is the union of all the payloads. The members of that union
 * are sifted instead.
 */
type FromPayloads<On, Name, All> = [All] extends [[unknown?]]
  ? Top extends All[0]
    ? never
    : Demands<On, Name, []> extends false
      ? IfAccepted<On, Name, [data: PayloadsOf<On, Name, All[0]>]>
      : Demands<On, Name, [Valid]> extends true
        ? Accepts<On, Name, [Valid]> extends true
          ? never
          : []
        : IfAccepted<On, Name, [data?: PayloadsOf<On, Name, All[0]>]>
  : never;

/**
 * The arguments that `emit` takes for this name. A function also accepts extra arguments, so two tests are needed:
 * `emit` must require nothing after these arguments, and it must care about the type of the last one.
 */
type Emitted<Emit, Name, Args> = Args extends unknown[]
  ? Emit extends (name: Name, ...args: Given<WithOneMore<Args>>) => unknown
    ? Args extends [...infer Before, infer Last]
      ? Top extends Last
        ? Args
        : Emit extends (name: Name, ...args: [...Before, Valid, Valid]) => unknown
          ? never
          : Args
      : Args
    : never
  : never;

type WithOneMore<Args extends unknown[]> = number extends Args['length'] ? Args : [...WithoutAny<Args>, Valid];

/**
 * An index signature hides a map's names and payloads from inference, but not from an assignability check. So the types
 * that the emitter's methods return are tried as the payload. A type counts only if it passes the check in both
 * directions.
 */
type Unlisted<Source, Name, Args, On> = Args extends [infer Payload]
  ? Top extends Payload
    ? Demands<On, Name, [unknown]> extends true
      ? Args
      : Or<FromPayloads<On, Name, [Returned<Source[keyof Source]> | Error | Exclude<Primitive, symbol | bigint>]>, Args>
    : Args
  : Args;

type Returned<Member> = Member extends (...args: never) => infer Result ? ItemOf<Awaited<Result>> : never;

type ItemOf<Result> = Top extends Result
  ? never
  : Result extends readonly (infer Item)[]
    ? Top extends Item
      ? never
      : Item
    : Result extends object
      ? Result
      : never;

type PayloadsOf<On, Name, Payload> = Payload extends unknown
  ? Demands<On, Name, [Payload]> extends true
    ? Payload
    : never
  : never;

/** Whether a listener that takes `Args` accepts everything that the event delivers. */
type Accepts<On, Name, Args extends unknown[]> = On extends (
  name: Name,
  listener: (...args: Taken<Args>) => never,
) => unknown
  ? true
  : false;

/**
 * Whether the event can deliver `Args`. A method's parameters are compared in both directions. Adding `0` makes one
 * direction fail, so only the other is tested.
 */
type Demands<On, Name, Args extends unknown[]> = On extends {
  on(name: Name, listener: ((...args: Given<Args>) => void) | 0 | null | undefined): unknown;
}['on']
  ? true
  : false;

/**
 * Makes `any` safe to sift. An event of `any` would otherwise pass for every other event, and an event of `any[]` for
 * those with no arguments.
 */
type Strict<Args extends unknown[]> = Top extends Args[number]
  ? unknown[] extends Args
    ? [unknown, unknown, unknown, ...unknown[]]
    : WithoutAny<Args>
  : Args;

type WithoutAny<Args extends unknown[]> = { [Index in keyof Args]: 0 extends 1 & Args[Index] ? unknown : Args[Index] };
