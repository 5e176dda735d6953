// With `declaration: true`, each of these must have a type that the compiler can name.
import {
  any,
  collect,
  combine,
  containing,
  EventCombiner,
  fields,
  first,
  matching,
  tuple,
  type Tuple2,
} from 'event-combiner';
import type { Feed, Listener } from './fixtures.js';
import { expectType } from './exact.js';

export const start = combine<Listener>();
export const counted = start.capture(2);
export const declared = counted.call((l, c) => l.moved(c[0], c[1], any()));
export const moved = declared.into(tuple);
export const named = declared.into(fields('id', 'x'));
export const closed = start.captureAll('closed').into(first);
export const overloaded = combine<Feed>().captureAll('on');
export const byHand = EventCombiner.forValues(
  2,
  (l: Listener, values) => l.moved(...values, 1),
  (values) => values,
);
export const names = fields('id', 'x');
export const positive = matching((n: number) => n > 0);
export const byAda = containing({ name: 'Ada' });
export const moves = collect(moved);
export const game = collect({ moved, closed });

type Closed = { type: 'closed'; value: string };
const isClosed = (event: { type: string }): event is Closed => event.type === 'closed';

expectType<Promise<Tuple2<string, number>>>()(moves.next());
expectType<{ type: 'moved'; value: Tuple2<string, number> } | Closed>()(game.last());
expectType<Promise<Closed>>()(game.waitFor(isClosed));
export const ends = collect({ moved, closed: start.captureAll('closed').into(first) }, { filter: isClosed });
expectType<Closed>()(ends.last());
