import { EventEmitter } from 'node:events';
import { any, collect, combine, eventsOf, first, tuple } from 'event-combiner';
import type { CollectOptions, EventCollector, EventCombiner, Tuple2 } from 'event-combiner';
import { expectAssignable, expectError, expectType } from 'tsd';
import type { Listener, Shape, Shop } from './fixtures.js';

type Move = Tuple2<string, number>;
const moved = combine<Listener>()
  .capture(2)
  .call((l, c) => l.moved(c[0], c[1], any()))
  .into(tuple);
const closed = combine<Listener>().captureAll('closed').into(first);
const drew = combine<Shop>().captureAll('drew').into(first);

const moves = collect(moved);
expectType<EventCollector<Listener, Move>>(moves);
expectType<Listener>(moves.target);
expectType<readonly Move[]>(moves.events);
expectType<Move>(moves.last());
expectType<Promise<Move>>(moves.next({ timeout: 5, signal: new AbortController().signal }));
expectType<Promise<Move[]>>(moves.take(2));
for await (const move of moves) expectType<Move>(move);
expectAssignable<Disposable>(moves);

const inline = collect(
  combine<Listener>()
    .capture(2)
    .call((l, c) => l.moved(c[0], c[1], any()))
    .into(tuple),
);
expectType<EventCollector<Listener, Move>>(inline);

const inlineWithOptions = collect(
  combine<Listener>()
    .captureAll('closed')
    .into((reason) => reason.length),
  {
    filter: (length, index) => length > index,
    onEvent: (length) => {
      expectType<number>(length);
    },
  },
);
expectType<EventCollector<Listener, number>>(inlineWithOptions);

// A promise cannot resolve to a promise

const promised = collect(combine<(result: Promise<number>) => void>().captureAll().into(first));
expectType<Promise<number>>(promised.next());
expectType<Promise<number>>(promised.last());

// Timelines

type Moved = { type: 'moved'; value: Move };
type Closed = { type: 'closed'; value: string };

const game = collect({ moved, closed });
expectType<EventCollector<Listener, Moved | Closed>>(game);

const inlineGame = collect({
  moved: combine<Listener>()
    .capture(2)
    .call((l, c) => l.moved(c[0], c[1], any()))
    .into(tuple),
  closed: combine<Listener>().captureAll('closed').into(first),
});
expectType<EventCollector<Listener, Moved | Closed>>(inlineGame);

const twoTargets = collect({ closed, drew });
expectType<Listener & Shop>(twoTargets.target);

expectError(collect({ moved, closed: 'closed' }));

// Guards

const end = game.waitFor((event): event is Closed => event.type === 'closed');
expectType<Promise<Closed>>(end);

const inferredEnd = game.waitFor((event) => event.type === 'closed');
// Needs TypeScript 5.5, which takes a comparison for a type guard.
expectType<Promise<Closed>>(inferredEnd);

const far = moves.waitFor(([, x]) => x > 3);
expectType<Promise<Move>>(far);

// Needs TypeScript 5.5, which takes a comparison for a type guard.
const ends = collect(
  { moved, closed },
  {
    filter: (event) => event.type === 'closed',
    onEvent: (event) => {
      expectType<Closed>(event);
    },
  },
);
// Needs TypeScript 5.5, which takes a comparison for a type guard.
expectType<EventCollector<Listener, Closed>>(ends);

type Circle = Extract<Shape, { kind: 'circle' }>;
const circles = collect(drew, { filter: (shape): shape is Circle => shape.kind === 'circle' });
expectType<EventCollector<Shop, Circle>>(circles);

const notFirst = collect(drew, { filter: (_, index) => index > 0 });
expectType<EventCollector<Shop, Shape>>(notFirst);

// Only a guard narrows: what the caller hopes for does not.
declare function needsCircles(collector: { last(): Circle }): void;
expectError(needsCircles(collect(drew)));

// Sources

declare const real: Listener;
collect(moved, { spyOn: real });
collect(moved, { base: { name: 'board' } });
expectError(collect(moved, { base: { name: 7 } }));
expectError(collect(moved, { spyOn: {} }));

const line = combine<(line: string) => void>().captureAll().into(first);
const lines = collect(line)
  .listenTo(new EventEmitter(), 'line', { rejectOn: 'error' })
  .listenTo(new EventTarget(), 'line');
expectType<EventCollector<(line: string) => void, string>>(lines);
expectError(moves.listenTo(new EventEmitter(), 'moved'));
expectError(lines.listenTo({}, 'line'));

declare const spy: { mock: { calls: unknown[][] } };
expectType<Move[]>(eventsOf(moved, { moved: spy }));
expectType<Move[]>(eventsOf(moved, real));
expectType<string[]>(eventsOf(line, spy));
expectError(eventsOf(moved, { moved: 7 }));

// A user's own helper can stay generic

export function firstEvent<Target, Event>(combiner: EventCombiner<Target, Event>): Promise<Event> {
  return collect(combiner).next();
}

export function laterEvent<Target, Event>(combiner: EventCombiner<Target, Event>): Promise<Event> {
  return collect(combiner, { filter: (_, index) => index > 0 }).next();
}

declare const sharedOptions: CollectOptions<Listener, Move>;
const withShared = collect(moved, sharedOptions);
expectType<EventCollector<Listener, Move>>(withShared);

// A collector of something narrower passes for one of something wider

expectAssignable<EventCollector<Listener, unknown>>(game);
expectAssignable<EventCollector<Shop, Shape>>(circles);
