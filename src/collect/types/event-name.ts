import type { DeclaredMap } from './event-maps.js';
import type { OnSignature, OnSignatures, Spelt } from './on-signatures.js';

/** The names that an emitter's own method accepts. `infer` makes an error list them, where it would name this type. */
export type EventName<Source> =
  | (Completing<AcceptedNames<Source>, SpeltNames<Source>> extends infer Names extends PropertyKey ? Names : never)
  | (unknown extends Source ? PropertyKey : never)
  | AnyNameIfGeneric<Source>;

/** The intersection keeps `string` from swallowing the names that an editor is to offer. */
type Completing<Accepted, Listed> =
  Listed | (Accepted extends Spelt<Accepted> ? Accepted : Accepted & Record<never, never>);

type SpeltNames<Source, Signature = OnSignatures<Source>> =
  (Signature extends OnSignature<infer Name> ? Spelt<Name> : never) | Spelt<keyof DeclaredMap<Source>>;

/** In @types/node 20, the `on` of an `EventEmitter<Map>` shows no names, but its `eventNames` does. */
type AcceptedNames<Source, Shown = NameIn<OnSignatures<Source>>> = [Shown] extends [never]
  ? Source extends { eventNames(): (infer Name)[] }
    ? Name
    : PropertyKey
  : Shown;

type NameIn<Signature> = Signature extends OnSignature<infer Name> ? Name : never;

/**
 * `never` for a known type. For `this` or a type parameter the condition stays open, and the compiler then judges a name
 * by all that the index could be.
 */
type AnyNameIfGeneric<Source> = { open: PropertyKey }[[Source] extends [Source | undefined] ? never : 'open'];
