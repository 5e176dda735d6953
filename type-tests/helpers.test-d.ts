import { collect, fields, first, tuple, type EventCollector } from 'event-combiner';
import { expectError, expectType } from 'tsd';
import type { Listener } from './fixtures.js';

type Any = ReturnType<typeof JSON.parse>;
type Move = readonly [id: string, x: number, y: number];

// collect.fn

type Props = { onChange?: (text: string, cursor?: number) => void };
const changes = collect.fn<Props['onChange']>({ filter: ([text]) => text.length > 0 });
expectType<(text: string, cursor?: number) => void>(changes.target);
expectType<readonly [text: string, cursor?: number | undefined]>(changes.last());

export const anyCallback: (a: number, b: Date) => string = collect.fn().target;
expectType<readonly Any[]>(collect.fn().last());

const doubled = collect.fn({ base: (n: number) => n * 2, onEvent: ([n]) => n.toFixed() });
expectType<EventCollector<(n: number) => number, readonly [n: number]>>(doubled);
expectError(collect.fn<(n: number) => number>({ base: (n: string) => n }));
expectError(collect.fn<string>());

// With no type argument, the combinator's parameters are the function's.
const points = collect.fn({ into: (point: { x: number }, why: string) => point.x + why.length, filter: (x) => x > 0 });
expectType<EventCollector<(point: { x: number }, why: string) => Any, number>>(points);
expectType<Any>(collect.fn({ into: first }).last());
export const anyCallbackToo: (a: number, b: Date) => string = collect.fn({ into: fields('a') }).target;
expectError(collect.fn({ into: (n: number) => n, base: (n: string) => n }));
// Beside one, the compiler infers nothing else.
expectType<unknown>(collect.fn<(n: number) => void>({ into: (n) => n.toFixed() }).last());
expectType<unknown>(collect.fn<(n: number) => void>({ into: first }).last());
expectError(collect.fn<(n: number) => void>({ into: (n: string) => n }));

// collect.methods

type Game = Pick<Listener, 'moved' | 'closed'> & { name: string };
type GameEvent = { type: 'moved'; value: Move } | { type: 'closed'; value: readonly [reason: string] };
expectType<EventCollector<Game, GameEvent>>(collect.methods<Game>());
expectType<EventCollector<Game, GameEvent>>(collect.methods<Game>(['moved'], { base: { name: 'a' } }));
expectType<EventCollector<Game, GameEvent>>(
  collect.methods<Game | undefined>({ filter: ({ type }) => type.length > 0 }),
);
expectType<GameEvent>(collect.methods<Partial<Game>>().last());
expectError(collect.methods<Game>(['movd']));
expectError(collect.methods<Game>(['name']));

export const anyListener: Listener = collect.methods().target;
expectType<{ type: string; value: readonly Any[] }>(collect.methods().last());
export const someListener: Game = collect.methods(['moved', 'closed'], { base: { name: 'a' } }).target;
expectType<'moved' | 'closed'>(collect.methods(['moved', 'closed']).last().type);

// The event of a collector's type is that of the helper for its target.
declare const declared: [EventCollector<Game>, EventCollector<Props['onChange']>];
expectType<EventCollector<Game, GameEvent>>(declared[0]);
expectType<readonly [text: string, cursor?: number | undefined]>(declared[1].last());
declared[0] = collect.methods<Game>();
declared[1] = collect.fn<Props['onChange']>();

// collect.spyOn

declare const game: Game;
expectType<EventCollector<Game, Move>>(collect.spyOn(game, 'moved'));
expectType<string>(collect.spyOn(game, 'moved', { into: first }).last());
expectType<{ id: string; x: number; y: number }>(collect.spyOn(game, 'moved', { into: fields('id', 'x', 'y') }).last());
expectType<number>(collect.spyOn(game, 'moved', { into: (_, x, y) => x + y, filter: (sum) => sum > 0 }).last());
expectType<string>(collect.spyOn(game, 'closed', { into: first, filter: (reason) => reason.length > 0 }).last());
expectType<string>(collect.spyOn(game, 'closed', { onEvent: (reason) => reason.trim(), into: first }).last());
expectType<'mate'>(
  collect.spyOn(game, 'closed', { into: first, filter: (reason): reason is 'mate' => reason === 'mate' }).last(),
);
expectType<Any>(collect.spyOn(game, 'closed', { into: (text) => JSON.parse(text) }).last());
expectType<unknown[]>(collect.spyOn(game, 'closed', { into: <Item>(item: Item) => [item] }).last());
expectError(collect.spyOn(game, 'closed', { filter: (event) => !!event, into: (reason) => reason.length }));
expectError(collect.spyOn(game, 'moved', { into: fields('id') }));
collect.spyOn(console, 'warn', { base: { warn() {} } });
collect.spyOn(game, 'closed', { base: (reason) => reason.trim() });
expectError(collect.spyOn(game, 'closed', { base: (reason: number) => reason }));
expectError(collect.spyOn(game, ['closed'], { base: () => {} }));
expectError(collect.spyOn(game, 'name'));
expectError(collect.spyOn(game, 'closed', { into: (reason: number) => reason }));
expectError(collect.spyOn(game, 'closed', { base: { closd() {} } }));

expectType<EventCollector<Game, GameEvent>>(collect.spyOn(game, ['moved', 'closed']));
expectType<GameEvent>(collect.spyOn(game, ['moved', 'closed'], { into: tuple }).last());
declare const till: { add(amount: number): void; close(reason: string): void };
expectType<{ type: 'add'; value: number } | { type: 'close'; value: string }>(
  collect.spyOn(till, ['add', 'close'], { into: first }).last(),
);
expectType<{ type: 'add'; value: { what: number } } | { type: 'close'; value: { what: string } }>(
  collect.spyOn(till, ['add', 'close'], { into: fields('what') }).last(),
);
expectType<{ type: 'add'; value: string } | { type: 'close'; value: string }>(
  collect.spyOn(till, ['add', 'close'], { into: (what) => what.toString() }).last(),
);

declare const sdk: { Client: new (url: string) => object };
expectType<readonly [url: string]>(collect.spyOn(sdk, 'Client').last());

// What the caller hopes for does not change the type.
declare function needsNumbers(collector: { last(): number }): void;
expectError(needsNumbers(collect.spyOn(game, 'closed')));
