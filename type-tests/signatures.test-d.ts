import { any, combine, fields, first, matching, tuple, type Tuple2 } from 'event-combiner';
import { expectType } from 'tsd';
import type { Feed, Listener } from './fixtures.js';

// Optional methods and parameters

interface Store {
  saved?(id: number, label?: string): void;
  dropped: ((id: number) => void) | null;
  tag(owner: number, ...names: string[]): void;
  list(...names: string[]): void;
}
const store = combine<Store>();

const saved = store
  .capture(2)
  .call((l, c) => l.saved(...c))
  .into(tuple);
expectType<Tuple2<number, string | undefined>>(saved.getValue());

const savedId = store
  .capture(1)
  .call((l, c) => l.saved(c[0]))
  .into(first);
expectType<number>(savedId.getValue());

const dropped = store.captureAll('dropped').into(first);
expectType<number>(dropped.getValue());

const savedFields = store.captureAll('saved').into(fields('id', 'label'));
expectType<{ id: number; label: string | undefined }>(savedFields.getValue());

const partial = combine<Partial<Listener>>()
  .capture(2)
  .call((l, c) => l.moved(c[0], c[1], 0))
  .into(tuple);
expectType<Tuple2<string, number>>(partial.getValue());

// Rest parameters: `tag(1)` matches too, and leaves the second captor undefined

const tagged = store
  .capture(2)
  .call((l, c) => l.tag(c[0], c[1], 'b'))
  .into(tuple);
expectType<Tuple2<number, string | undefined>>(tagged.getValue());

const allTags = store.captureAll('tag').into(tuple);
expectType<readonly [owner: number, ...names: string[]]>(allTags.getValue());

const firstName = store.captureAll('list').into(first);
expectType<string | undefined>(firstName.getValue());

// Overloads

const feed = combine<Feed>();

const tick = feed
  .capture(1)
  .call((l, c) => l.on('tick', c[0]))
  .into(first);
expectType<number>(tick.getValue());

const line = feed
  .capture(2)
  .call((l, c) => l.on('line', ...c))
  .into(tuple);
expectType<Tuple2<string, Date>>(line.getValue());

const anyOverload = feed
  .capture(2)
  .call((l, c) => l.on(...c))
  .into(tuple);
expectType<Tuple2<'tick' | 'line' | 'end', number | string | undefined>>(anyOverload.getValue());

const bySecond = feed
  .capture(1)
  .call((l, c) => l.on(c[0], 7))
  .into(first);
expectType<'tick'>(bySecond.getValue());

declare const someCount: number;
const byVariable = feed
  .capture(1)
  .call((l, c) => l.on(c[0], someCount))
  .into(first);
expectType<'tick'>(byVariable.getValue());

const byMatcher = feed
  .capture(1)
  .call((l, c) =>
    l.on(
      matching((name) => name === 'tick'),
      c[0],
    ),
  )
  .into(first);
expectType<number | string | undefined>(byMatcher.getValue());

const isLong = matching((text: string) => text.length > 9);
const byOuterMatcher = feed
  .capture(1)
  .call((l, c) => l.on(c[0], isLong, any()))
  .into(first);
expectType<'tick' | 'line' | 'end'>(byOuterMatcher.getValue());

feed.capture(1).call((l, c) =>
  l.on(
    'line',
    matching((text) => {
      expectType<string>(text);
      return true;
    }),
    c[0],
  ),
);

const everyCall = feed.captureAll('on').into(tuple);
expectType<
  readonly [name: 'tick', count: number] | readonly [name: 'line', text: string, at: Date] | readonly [name: 'end']
>(everyCall.getValue());

const namesOnly = feed.captureAll('on').into((name) => name);
expectType<'tick' | 'line' | 'end'>(namesOnly.getValue());

interface Ten {
  on(name: 1, value: 'a'): void;
  on(name: 2, value: 'b'): void;
  on(name: 3, value: 'c'): void;
  on(name: 4, value: 'd'): void;
  on(name: 5, value: 'e'): void;
  on(name: 6, value: 'f'): void;
  on(name: 7, value: 'g'): void;
  on(name: 8, value: 'h'): void;
  on(name: 9, value: 'i'): void;
  on(name: 10, value: 'j'): void;
}
const firstOfTen = combine<Ten>()
  .capture(1)
  .call((l, c) => l.on(1, c[0]))
  .into(first);
expectType<'a'>(firstOfTen.getValue());

const lastOfTen = combine<Ten>()
  .capture(1)
  .call((l, c) => l.on(10, c[0]))
  .into(first);
expectType<'j'>(lastOfTen.getValue());

type Eleven = ((name: 0, value: Date) => void) & Ten['on'];
const pastTen = combine<Eleven>()
  .capture(1)
  .call((l, c) => l(any(), c[0]))
  .into(first);
expectType<Date | 'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h' | 'i' | 'j'>(pastTen.getValue());

// A union of parameter tuples

type Done = (...args: [error: Error] | [error: null, rows: string[]]) => void;

const rows = combine<Done>()
  .capture(1)
  .call((done, c) => done(null, c[0]))
  .into(first);
expectType<string[]>(rows.getValue());

const either = combine<Done>()
  .capture(2)
  .call((done, c) => done(...c))
  .into(tuple);
expectType<Tuple2<Error | null, string[] | undefined>>(either.getValue());

const afterError = combine<Done>()
  .capture(1)
  .call((done, c) => done(c[0]))
  .into(first);
expectType<Error | null>(afterError.getValue());

// `this` parameters, symbol keys, private members, generic interfaces

const bound = combine<{ clicked(this: Date, times: number): void }>()
  .capture(1)
  .call((l, c) => l.clicked(c[0]))
  .into(first);
expectType<number>(bound.getValue());

const boundFunction = combine<(this: Date, times: number) => void>()
  .capture(1)
  .call((l, c) => l(c[0]))
  .into(first);
expectType<number>(boundFunction.getValue());

declare const changed: unique symbol;
const bySymbol = combine<{ [changed](to: boolean): void }>();
const symbolCall = bySymbol
  .capture(1)
  .call((l, c) => l[changed](c[0]))
  .into(first);
expectType<boolean>(symbolCall.getValue());
const symbolAll = bySymbol.captureAll(changed).into(first);
expectType<boolean>(symbolAll.getValue());

declare class Account {
  private balance: number;
  protected audit(): void;
  transfer(to: Account, amount: bigint): boolean;
}
declare const savings: Account;
const transfer = combine<Account>()
  .capture(2)
  .call((l, c) => l.transfer(...c))
  .into(tuple);
expectType<Tuple2<Account, bigint>>(transfer.getValue());
const toSavings = combine<Account>()
  .capture(1)
  .call((l, c) => l.transfer(savings, c[0]))
  .into(first);
expectType<bigint>(toSavings.getValue());

interface Sink<Item> {
  put(item: Item, batch: Item[]): void;
}
const put = combine<Sink<Date>>()
  .capture(2)
  .call((l, c) => l.put(...c))
  .into(tuple);
expectType<Tuple2<Date, Date[]>>(put.getValue());

// A callable object with methods

interface Logger {
  (message: string): void;
  warn(code: number): void;
}
const logged = combine<Logger>()
  .capture(1)
  .call((log, c) => log(c[0]))
  .into(first);
expectType<string>(logged.getValue());
const warned = combine<Logger>()
  .capture(1)
  .call((log, c) => log.warn(c[0]))
  .into(first);
expectType<number>(warned.getValue());
const allLogged = combine<Logger>().captureAll().into(first);
expectType<string>(allLogged.getValue());
const allWarned = combine<Logger>().captureAll('warn').into(first);
expectType<number>(allWarned.getValue());

// Parameters typed `any`, `unknown`, a union or a function

type Any = ReturnType<typeof JSON.parse>;
interface Wide {
  got(a: Any, b: unknown, c: string | number | undefined, d: (n: number) => string): void;
}
const wide = combine<Wide>()
  .capture(4)
  .call((l, c) => l.got(...c))
  .into(tuple);
expectType<readonly [Any, unknown, string | number | undefined, (n: number) => string]>(wide.getValue());

declare const mystery: unknown;
const besideWide = combine<Wide>()
  .capture(1)
  .call((l, c) => l.got(1, mystery, c[0], String))
  .into(first);
expectType<string | number | undefined>(besideWide.getValue());

combine<Wide>()
  .capture(1)
  .call((l, c) =>
    l.got(
      c[0],
      matching((b) => {
        expectType<unknown>(b);
        return true;
      }),
      1,
      any(),
    ),
  );

// Generic methods

interface Bus {
  publish<Payload extends { id: number }>(topic: string, payload: Payload): void;
  send<Value>(value: Value): void;
}
const published = combine<Bus>()
  .capture(1)
  .call((l, c) => l.publish('users', c[0]))
  .into(first);
expectType<{ id: number }>(published.getValue());

const narrowed = combine<Bus>()
  .capture(1)
  .call((l, c) => l.publish('users', c[0].as<{ id: number; name: string }>()))
  .into(first);
expectType<{ id: number; name: string }>(narrowed.getValue());

const sent = combine<Bus>()
  .capture(1)
  .call((l, c) => l.send(c[0].as<Date>().capture()))
  .into(first);
expectType<Date>(sent.getValue());

const narrowedOverload = feed
  .capture(1)
  .call((l, c) => l.on(any(), c[0].as<number>()))
  .into(first);
expectType<number>(narrowedOverload.getValue());

// 32 captors

type Eight = [1, 2, 3, 4, 5, 6, 7, 8];
type ThirtyTwo = [...Eight, ...Eight, ...Eight, 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
const longest = combine<(...args: ThirtyTwo) => void>()
  .capture(32)
  .call((l, c) => l(...c))
  .into(tuple);
expectType<Readonly<ThirtyTwo>>(longest.getValue());

// Targets that are loose, or unions

const byAnyName = combine<Record<string, (n: number) => void>>().captureAll('whatever').into(first);
expectType<number>(byAnyName.getValue());

const maybeFunction = combine<((n: number) => void) | undefined>()
  .capture(1)
  .call((l, c) => l(c[0]))
  .into(first);
expectType<number>(maybeFunction.getValue());

const eitherForm = combine<EventListenerOrEventListenerObject>()
  .capture(1)
  .call((l, c) => l(c[0]))
  .into(first);
expectType<Event>(eitherForm.getValue());

const untypedMember = combine<{ got: Any }>()
  .capture(1)
  .call((l, c) => l.got(c[0]))
  .into(first);
expectType<unknown>(untypedMember.getValue());
