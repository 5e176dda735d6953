// Where `on` is generic and overloaded, or its listener is conditional, only the emitter's map of events is exact.
import type { Or, Same } from './events.js';
import type { DomMaps, MittEmitter, NodeEmitter, NodeMaps, NodeOwnMap } from './optional-types.js';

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

type MittMap<Source> =
  Source extends MittEmitter<infer Map> ? (unknown extends Map ? unknown : Payloads<Map>) : unknown;

/** Node's types say "no map" with `any`, or with `[never]`. Recent ones add `newListener` and its kin to any other. */
type UnlessDefault<Map> = unknown extends Map
  ? unknown
  : Map extends [never]
    ? unknown
    : Map & Omit<Or<Known<[NodeOwnMap]>, unknown>, keyof Map>;

/** The map of Node's or the DOM's that a generic overload shows, known by its names and arguments. Or `unknown`. */
export type KnownMap<Names, Args> = Or<
  Showing<Known<NodeMaps>, Names, Args> | ShowingPayloads<Known<DomMaps>, Names, Args>,
  unknown
>;

type Known<Maps extends unknown[]> = {
  [Index in keyof Maps]: unknown extends Maps[Index] ? never : Maps[Index];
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
