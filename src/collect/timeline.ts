import type { EventCombiner } from '../combiner/event-combiner.js';

/** Combiners under the names that their events are to carry. */
export type Timeline<Combiners> = { readonly [Name in keyof Combiners]: EventCombiner<never, unknown> };

/** What all the combiners can follow: `{ moved: EventCombiner<Listener, …> }` → `Listener` */
export type TimelineTarget<Combiners> = Combiners[keyof Combiners] extends {
  getMethodCall(): (target: infer Target, captors: never) => void;
}
  ? Target
  : never;

/** `{ closed: EventCombiner<…, string>, … }` → `{ type: 'closed'; value: string } | …` */
export type TimelineEvent<Combiners, Name = keyof Combiners> = Name extends keyof Combiners
  ? Combiners[Name] extends { getValue(): infer Value }
    ? { type: Name extends number ? `${Name}` : Name; value: Value }
    : never
  : never;
