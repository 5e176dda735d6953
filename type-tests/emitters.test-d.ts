import type { ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import type { ReadStream } from 'node:fs';
import { collect, combine, first, type Emitter, type ListenerOf } from 'event-combiner';
import { expectAssignable, expectError, expectType } from 'tsd';
import type { RawData, WebSocket as Ws } from 'ws';

type Any = ReturnType<typeof JSON.parse>;
type Exit = readonly [code: number | null, signal: NodeJS.Signals | null];

// An overload for each name

declare const child: ChildProcess;
declare const client: Ws;
declare const file: ReadStream;
expectType<Promise<Exit>>(collect.on(child, 'exit', { rejectOn: 'error', endOn: ['close', 'disconnect'] }).next());
expectType<number | null>(collect.on(child, 'exit', { into: first, filter: (code) => code !== 0 }).last());
expectType<string>(collect.on(client, 'message', { into: (data) => data.toString() }).last());
expectType<readonly Any[]>(collect.on(child, 'custom').last());
expectType<readonly []>(collect.on(file, 'end').last());

const socket = collect.on(client, ['open', 'message']);
expectType<Promise<readonly [data: RawData, isBinary: boolean]>>(socket.next('message'));
expectType<Promise<RawData>>(collect.on(client, ['close', 'message'], { into: first }).next('message'));
expectError(socket.next('close'));
expectError(collect.on(client, 'open').next('open'));

const code = combine<ListenerOf<ChildProcess, 'exit'>>()
  .capture(1)
  .call((l, c) => l(c[0], null))
  .into(first);
expectType<number | null>(collect(code).listenTo(child, 'exit').last());

// collect.once

expectType<Promise<Exit>>(collect.once(child, 'exit', { timeout: 1, signal: AbortSignal.abort(), rejectOn: [] }));
// Needs TypeScript 5.5, which takes a comparison for a type guard.
expectType<Promise<number>>(collect.once(child, 'exit', { into: first, filter: (code) => code !== null }));
expectType<'open' | 'close'>((await collect.once(client, ['open', 'close'])).type);
expectError(collect.once(child, 'exit', { endOn: 'close' }));

// A map, and one generic `on`

const ticker = new EventEmitter<{ tick: [count: number]; error: [Error] }>();
expectType<readonly [count: number]>(collect.on(ticker, 'tick', { rejectOn: 'error' }).last());
expectError(collect.on(ticker, 'tock'));
expectError(collect.on(ticker, ['tick', 'tock']));
expectError(collect.on(ticker, 'tick', { rejectOn: 'eror' }));
expectError(collect.on(ticker, 'tick', { endOn: ['close'] }));

type Handlers = {
  zoom: (factor: number) => void;
  pan: (x: number, y: number) => void;
  select: (key: string | number) => void;
};
declare const view: { on<Name extends keyof Handlers>(name: Name, listener: Handlers[Name]): () => void };
expectType<readonly [factor: number]>(collect.on(view, 'zoom').last());
expectType<readonly [key: string | number]>(collect.on(view, 'select').last());
expectError(collect.on(view, 'zom'));
expectError(collect.once(view, 'zom'));
expectAssignable<Emitter>({ on: () => ({ remove() {} }) });
expectAssignable<Emitter>({ on: () => ({ [Symbol.dispose]() {} }) });
expectError(collect.on({ on: () => ({}) }, 'any'));

// The DOM

expectType<readonly [event: KeyboardEvent]>(collect.on(document.body, 'keydown').last());
expectType<FocusEvent>(collect.on(document.body, 'focusin', { into: first }).last());
expectType<MediaQueryListEvent>(collect.on(matchMedia('print'), 'change', { into: first }).last());
expectType<Event>(collect.on(new EventTarget(), 'custom', { into: first }).last());

// Where the compiler cannot tell

expectType<readonly Any[]>(collect.on(new EventEmitter(), Symbol('any')).last());
expectType<readonly Any[]>(collect.on({} as Any, 'any').last());
expectAssignable<readonly unknown[]>(collect.on({} as Emitter, 'any').last());
expectError(collect.on({}, 'any'));

export class Upload extends EventEmitter {
  async done() {
    const [first] = await collect.on(this, 'done', { rejectOn: 'error', filter: (args) => args.length > 0 }).next();
    return first;
  }
}
export async function nextOf<Source extends EventEmitter>(source: Source): Promise<readonly unknown[]> {
  await collect.on(source, ['a', 'b']).next();
  return collect.on(source, 'any').next();
}

// The handlers of Node's emitters, in a chain

const onExit = combine<ChildProcess>()
  .capture(1)
  .call((l, c) => l.on('exit', c[0]))
  .into(first);
expectType<(...exit: Exit) => void>(collect(onExit).last());
const onMessage = combine<Ws>()
  .capture(1)
  .call((l, c) => l.once('message', c[0]))
  .into(first);
expectType<(data: RawData, isBinary: boolean) => void>(onMessage.getValue());
const ticks = combine<typeof ticker>().capture(1);
const onTick = ticks.call((l, c) => l.on('tick', c[0])).into(first);
expectType<(count: number) => void>(onTick.getValue());
expectError(ticks.call((l, c) => l.on('tock', c[0])));
