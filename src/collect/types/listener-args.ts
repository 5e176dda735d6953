import type { Callable } from '../../builder/types/signatures.js';
import type { DeclaredMap, KnownMap } from './event-maps.js';
import type { Or, Untyped } from './events.js';
import type { ArgsOfListener, OnSignature, OnSignatures, Spelt, SubscribeMethod } from './on-signatures.js';
import type { Sifted } from './sifted.js';

/**
 * The type of a listener for one of an emitter's events, from which a chain can start.
 *
 * @example
 * combine<ListenerOf<typeof child, 'exit'>>().capture(1).call((l, c) => l(c[0], null)).into(first);
 */
export type ListenerOf<Source, Name> = (...args: ListenerArgs<Source, Name>) => void;

/** What a listener written inline would get, or something wider: `ChildProcess`, `'error'` → `[error: Error]` */
export type ListenerArgs<Source, Name> = (
  unknown extends Source ? Untyped[] : Name extends unknown ? ArgsFor<Source, Name> : never
) extends infer Args extends unknown[]
  ? Or<Args, unknown[]>
  : unknown[];

type ArgsFor<Source, Name, Signatures = OnSignatures<Source>, Spelling = SpellingOut<Signatures, Name>> = [
  Spelling,
] extends [never]
  ? Or<InMap<DeclaredMap<Source>, Name>, Or<Connection<Source, Name>, ArgsIn<Accepting<Signatures, Name>>>>
  : Spelling extends OnSignature<infer Names, infer Args>
    ? Source extends unknown
      ? Narrowed<Source, Name, Names, Args>
      : never
    : never;

/** An overload that lists many names may be generic, and then shows the arguments of them all. */
type Narrowed<Source, Name, Names, Args> = [Names] extends [Name]
  ? Args
  : InMap<DeclaredMap<Source> & KnownMap<Names, Args>, Name> extends infer Mapped
    ? [Mapped] extends [never]
      ? Or<HandlerArgs<Source, Name, Args>, Sifted<SubscribeMethod<Source>, Name, Args>>
      : Mapped
    : never;

type SpellingOut<Signature, Name> =
  Signature extends OnSignature<infer Names> ? (Name extends Spelt<Names> ? Signature : never) : never;

type Accepting<Signature, Name> =
  Signature extends OnSignature<infer Names> ? (Name extends Names ? Signature : never) : never;

type ArgsIn<Signature> = Signature extends OnSignature<unknown, infer Args> ? Args : never;

type InMap<Map, Name> = Name extends keyof Map ? Map[Name] : never;

/** An EventTarget's `onclose` takes the same event as its listener for `'close'`. */
type HandlerArgs<Source, Name, Args> = Source extends { on: Callable; off: Callable }
  ? never
  : Source extends { addEventListener: Callable }
    ? Extract<ArgsOfListener<Source[keyof Source & `on${Name & string}`]>, Args & [unknown]>
    : never;

/** A socket.io server's untyped events swallow its own names, but `use` shows the type of its sockets. */
type Connection<Source, Name> = Name extends 'connection' | 'connect'
  ? Source extends { serverSideEmit: Callable; use(middleware: (socket: infer Socket) => void): unknown }
    ? [socket: Socket]
    : never
  : never;
