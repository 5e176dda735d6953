// Inference cannot put a name into a generic `on`, but a check of assignability does. So each event's arguments are
// tried as those of this name. An overloaded `on` is checked with its type parameter erased, and then all of them pass.
import type { Or } from './events.js';

/** `on<K>(name: K, listener: (...args: Map[K]) => void)`, `'tick'`, `[number] | [string]` → `[number]` */
export type Sifted<On, Name, All> = Or<Passing<On, Name, All>, FromPayloads<On, Name, All>>;

type Passing<On, Name, Args> = Args extends unknown[]
  ? Accepts<On, Name, Strict<Args>> | Demands<On, Name, Strict<Args>> extends true
    ? Args
    : never
  : never;

/** A listener of `Map[K]` shows one parameter, the union of all payloads. Its members are sifted instead. */
type FromPayloads<On, Name, All> = [All] extends [[infer Payload]]
  ? Accepts<On, Name, [PayloadsOf<On, Name, Payload>]> extends true
    ? [data: PayloadsOf<On, Name, Payload>]
    : All
  : All;

type PayloadsOf<On, Name, Payload> = Payload extends unknown
  ? Demands<On, Name, [Payload]> extends true
    ? Payload
    : never
  : never;

/** Whether a listener of `Args` can take all that the event brings. */
type Accepts<On, Name, Args extends unknown[]> = On extends (name: Name, listener: (...args: Args) => never) => unknown
  ? true
  : false;

/** Whether the event can bring `Args`. A method's parameter may fit in either direction; `| 0` leaves it only this one. */
type Demands<On, Name, Args extends unknown[]> = On extends {
  on(name: Name, listener: ((...args: Args) => void) | 0): unknown;
}['on']
  ? true
  : false;

/** An event of `any` would pass for every other, and one of `any[]` for those that bring nothing. */
type Strict<Args extends unknown[]> = unknown[] extends Args
  ? [unknown, unknown, unknown, ...unknown[]]
  : WithoutAny<Args>;

type WithoutAny<Args extends unknown[]> = { [Index in keyof Args]: 0 extends 1 & Args[Index] ? unknown : Args[Index] };
