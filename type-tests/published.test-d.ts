import type { Dirent, Stats } from 'node:fs';
import type * as fs from 'node:fs';
import type { Readable } from 'node:stream';
import { any, collect, combine, containing, first, tuple, type Tuple2, type Tuple3 } from 'event-combiner';
import type { Handler } from 'htmlparser2';
import type { Observer } from 'rxjs';
import { expectAssignable, expectType } from 'tsd';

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
