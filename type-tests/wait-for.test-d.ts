import { expectError, expectType } from 'tsd';
import { any, collect, containing, matching, type EventCollector } from 'event-combiner';

type Text = { type: 'text'; body: string; id: number };
interface Ping {
  type: 'ping';
  id: number;
}
type Moved = { type: 'moved'; value: readonly [id: string, x: number] };
// eslint-disable-next-line @typescript-eslint/no-explicit-any
declare const runnersMatcher: any;
declare function collectorOf<Event>(): EventCollector<object, Event>;

// A tuple's pattern may be shorter than it, and its literals narrow the unions inside.
const messages = collect.fn<(message: Text | Ping, at: Date) => void>();
const text = messages.waitFor([containing({ type: 'text' })]);
expectType<Promise<readonly [message: Text, at: Date]>>(text);
const greeting = messages.waitFor([{ type: 'text', body: matching((body) => body.startsWith('hi')), id: any() }]);
expectType<Promise<readonly [message: Text, at: Date]>>(greeting);
const late = messages.waitFor([any(), matching((at) => at.getTime() > 1)], { timeout: 1 });
expectType<Promise<readonly [message: Text | Ping, at: Date]>>(late);
const whatever = messages.waitFor(runnersMatcher);
expectType<Promise<readonly [message: Text | Ping, at: Date]>>(whatever);
const line = collect.fn<(...args: ['tick', number] | ['line', string, boolean]) => void>().waitFor(['line']);
expectType<Promise<readonly ['line', string, boolean]>>(line);
expectError(messages.waitFor([1]));
expectError(messages.waitFor([any(), any(), 1]));
expectError(collectorOf<[string, number]>().waitFor(['a']));

// On a timeline.
const game = collect.methods<{ moved(id: string, x: number): void; closed(reason: 'mate' | 'draw'): void }>();
const pawn = game.waitFor({ type: 'moved', value: ['pawn'] });
expectType<Promise<Moved>>(pawn);
const far = game.waitFor({ type: 'moved', value: [any(), matching((x) => x.toFixed() === '9')] });
expectType<Promise<Moved>>(far);
const moved = game.waitFor(containing({ type: 'moved' }));
expectType<Promise<Moved>>(moved);
const mate = game.waitFor({ type: 'closed', value: ['mate'] });
expectType<Promise<{ type: 'closed'; value: readonly [reason: 'mate'] }>>(mate);
expectError(game.waitFor({ type: 'movd', value: [] }));
expectError(game.waitFor({ type: 'moved', value: [1] }));
const anyMove = game.waitFor({ type: 'moved' });
expectType<Promise<Moved>>(anyMove);
expectError(game.waitFor({ type: 'movd' }));

// Bare values.
const ping = collectorOf<Text | Ping>().waitFor({ type: 'ping', id: any() });
expectType<Promise<Ping>>(ping);
const one = collectorOf<number | string | null>().waitFor(1);
expectType<Promise<number>>(one);
const failure = collectorOf<Error | undefined>().waitFor(new TypeError('no'));
expectType<Promise<Error>>(failure);
const counts = collectorOf<Record<string, number>>().waitFor({ a: 1 });
expectType<Promise<Record<string, number>>>(counts);
const data = collectorOf<MessageEvent<string>>().waitFor(containing({ data: 'a' }));
expectType<Promise<MessageEvent<string>>>(data);
expectError(collectorOf<number>().waitFor('1'));
expectError(collectorOf<Ping>().waitFor({ type: 'ping', id: 1, extra: 2 }));
expectError(collectorOf<Ping>().waitFor(containing({ idd: 1 })));

// With no type to go by, any pattern will do, and a function is still a predicate.
void collect.fn().waitFor([1, matching((n) => n > 1)]);
const literal = collectorOf<unknown>().waitFor({ a: 1 });
expectType<Promise<unknown>>(literal);
const guarded = collectorOf<unknown>().waitFor((event): event is string => typeof event === 'string');
expectType<Promise<string>>(guarded);
expectError(collectorOf<unknown>().waitFor(async () => true));

export function firstThat<Event>(events: EventCollector<object, Event>, matches: (event: Event) => boolean) {
  return [events.waitFor(matches), events.waitFor((event) => matches(event))] satisfies Promise<Awaited<Event>>[];
}

// `skipTo` has the same types, and `single` gives an event.
const skipped = game.skipTo({ type: 'moved', value: [any(), matching((x) => x.toFixed() === '9')] }, { timeout: 1 });
expectType<Promise<Moved>>(skipped);
const skippedByGuard = collectorOf<unknown>().skipTo((event): event is string => typeof event === 'string');
expectType<Promise<string>>(skippedByGuard);
expectError(game.skipTo({ type: 'movd' }));
expectType<Text | Ping>(collectorOf<Text | Ping>().single());
