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
  strictMock,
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
export const untypedCalls = collect.fn();
export const changes = collect.fn<(text: string) => void>();
export const untypedMethods = collect.methods();
export const namedMethods = collect.methods(['open', 'close']);
export const methods = collect.methods<Listener>();
export const warnings = collect.spyOn(console, ['warn', 'error']);
export const clicks = collect.on(document, 'click', { into: first });
export const socket = collect.on(new WebSocket(''), ['open', 'message']);
export const values = collect.from((listener: (value: number) => void) => listener(1));
export const pawn = methods.waitFor({ type: 'moved', value: ['pawn'] });
export const { next, waitFor } = game;

type Closed = { type: 'closed'; value: string };
const isClosed = (event: { type: string }): event is Closed => event.type === 'closed';

expectType<Promise<Tuple2<string, number>>>()(moves.next());
expectType<{ type: 'moved'; value: Tuple2<string, number> } | Closed>()(game.last());
expectType<Promise<Closed>>()(game.waitFor(isClosed));
export const ends = collect({ moved, closed: start.captureAll('closed').into(first) }, { filter: isClosed });
expectType<Closed>()(ends.last());
const paths = combine<{ open(id: number): Listener }>().capture(1);
export const path = paths.call((l, c) => l.open(1).closed(c[0]));
export const answered = path.returns(() => {});
export const strict = strictMock<Listener>();
export const expected = strict.expect((l) => l.closed('bye'));
export const { expect, allow, verify } = strict;
export const allowedOn = <Target extends Listener>() => strictMock<Target>().allow;
