import type * as childProcess from 'node:child_process';
import type { EventEmitter } from 'node:events';
import type { Dirent, Stats } from 'node:fs';
import type * as fs from 'node:fs';
import type { Readable } from 'node:stream';
import { any, collect, combine, containing, first, tuple, type Tuple2, type Tuple3 } from 'event-combiner';
import type { Handler } from 'htmlparser2';
import type { Collection } from 'mongodb';
import type { Observer } from 'rxjs';
import type { Socket } from 'socket.io';
import { expectAssignable, expectNotAssignable, expectType } from 'tsd';

type Any = ReturnType<typeof JSON.parse>;

// htmlparser2

const tag = combine<Handler>()
  .capture(3)
  .call((l, c) => l.onopentag(...c))
  .into(tuple);
expectType<Tuple3<string, { [s: string]: string }, boolean>>(tag.getValue());

const link = combine<Partial<Handler>>()
  .capture(2)
  .call((l, c) => l.onattribute('href', ...c))
  .into(tuple);
expectType<Tuple2<string, string | null | undefined>>(link.getValue());

// RxJS

const observer = combine<Observer<Date>>();
const notifications = collect({
  next: observer.captureAll('next').into(first),
  error: observer
    .capture(1)
    .call((l, c) => l.error(c[0].as<Error>()))
    .into(first),
  complete: observer.captureAll('complete').into(tuple),
});
expectType<{ type: 'next'; value: Date } | { type: 'error'; value: Error } | { type: 'complete'; value: readonly [] }>(
  notifications.last(),
);

// The DOM

const eventType = combine<EventListenerObject>()
  .capture(1)
  .call((l, c) => l.handleEvent(containing({ type: c[0] })))
  .into(first);
expectType<string>(eventType.getValue());

const click = combine<EventListenerObject>()
  .capture(1)
  .call((l, c) => l.handleEvent(c[0].as<MouseEvent>()))
  .into(first);
expectType<MouseEvent>(click.getValue());

const written = combine<UnderlyingSink<string>>()
  .capture(2)
  .call((l, c) => l.write(...c))
  .into(tuple);
expectType<Tuple2<string, WritableStreamDefaultController>>(written.getValue());
expectAssignable<UnderlyingSink<string>>(collect(written).target);

// Node's Readable.on, whose last overload takes any name

const onError = combine<Readable>()
  .capture(1)
  .call((l, c) => l.on('error', c[0]))
  .into(first);
expectType<(err: Error) => void>(onError.getValue());

const onCustom = combine<Readable>()
  .capture(1)
  .call((l, c) => l.on('custom', c[0]))
  .into(first);
expectType<(...args: Any[]) => void>(onCustom.getValue());

// Node's fs callbacks

type ReadFileCallback = Parameters<typeof fs.readFile>[1];
const content = combine<ReadFileCallback>()
  .capture(1)
  .call((callback, c) => callback(null, c[0]))
  .into(first);
expectType<Parameters<ReadFileCallback>[1]>(content.getValue());
expectAssignable<Buffer>(content.getValue());

const code = combine<fs.NoParamCallback>()
  .capture(1)
  .call((callback, c) => callback(containing({ code: c[0] })))
  .into(first);
expectType<string | undefined>(code.getValue());

const changed = combine<fs.StatsListener>().captureAll().into(tuple);
expectType<readonly [curr: Stats, prev: Stats]>(changed.getValue());

const entries = combine<(error: Error | null, entries: Dirent[]) => void>()
  .capture(1)
  .call((callback, c) => callback(any(), [containing({ name: c[0] })]))
  .into(first);
expectType<string>(entries.getValue());

// Node's own modules

expectType<string>(
  combine<typeof childProcess>()
    .capture(1)
    .call((l, c) => l.spawn(c[0]))
    .into(first)
    .getValue(),
);
expectType<boolean | undefined>(
  combine<typeof fs>()
    .capture(1)
    .call((l, c) => l.fstat(any(), containing({ bigint: c[0] }), any()))
    .into(first)
    .getValue(),
);
expectType<Date>(
  combine<EventEmitter<{ closed: [at: Date]; tick: [count: number] }>>()
    .capture(1)
    .call((l, c) => l.emit('closed', c[0]))
    .into(first)
    .getValue(),
);

// MongoDB

const users = combine<Collection<{ name: string }>>().capture(1);
export const filtered = users.call((l, c) => l.findOne({ name: c[0] })).into(first);
expectAssignable<ReturnType<typeof filtered.getValue>>('pawn');
expectNotAssignable<ReturnType<typeof filtered.getValue>>(7);
expectType<string | undefined>(
  users
    .call((l, c) => l.updateOne(any(), { $set: { name: c[0] } }))
    .into(first)
    .getValue(),
);

// socket.io

type Chat = Socket<object, { said(text: string): void; left(id: number): void }>;
expectType<number>(
  combine<Chat>()
    .capture(1)
    .call((l, c) => l.broadcast.emit('left', c[0]))
    .into(first)
    .getValue(),
);
