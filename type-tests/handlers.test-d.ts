// The handler that a chain captures has the parameters that a listener written inline would get.
import { expectError, expectType } from 'tsd';
import { any, combine, first, tuple, type EventCombiner, type Tuple2 } from 'event-combiner';

type Any = ReturnType<typeof JSON.parse>;
const one = <Target>() => combine<Target>().capture(1);

// An overload for each name, more than the chain reads for any other method. Electron declares some of them twice.

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;
type Overload<Id> = Id extends string ? (on: (name: Id, listener: (id: Id) => void) => void) => void : never;
type Many<Id> = Overload<Id> extends (on: infer All) => void ? All : never;
type Window81 = { on: Many<`e${Digit}${Digit}`> };
const earliest = one<Window81>()
  .call((l, c) => l.on('e00', c[0]))
  .into(first);
expectType<(id: 'e00') => void>(earliest.getValue());
const latest = one<Window81>()
  .call((l, c) => l.on('e88', c[0]))
  .into(first);
expectType<(id: 'e88') => void>(latest.getValue());
expectError(one<Window81>().call((l, c) => l.on('e99', c[0])));

interface Repeating {
  on(name: 'first', listener: (n: 1) => void): this;
  on(name: 'twice', listener: () => void): this;
  on(name: 'twice', listener: () => void): this;
  on(name: 'e0', listener: (n: 0) => void): this;
  on(name: 'e1', listener: (n: 1) => void): this;
  on(name: 'e2', listener: (n: 2) => void): this;
  on(name: 'e3', listener: (n: 3) => void): this;
  on(name: 'e4', listener: (n: 4) => void): this;
  on(name: 'e5', listener: (n: 5) => void): this;
  on(name: 'e6', listener: (n: 6) => void): this;
  on(name: 'e7', listener: (n: 7) => void): this;
  on(name: 'e8', listener: (n: 8) => void): this;
}
const beforeRepeat = one<Repeating>()
  .call((l, c) => l.on('first', c[0]))
  .into(first);
expectType<(n: 1) => void>(beforeRepeat.getValue());

// One generic method over a map

type Handlers = { message: (topic: string, size: number) => void; close: () => void };
type Subscribe = <Name extends keyof Handlers>(name: Name, listener: Handlers[Name]) => void;
type Client = Record<
  'once' | 'addListener' | 'prependListener' | 'prependOnceListener' | 'removeListener',
  Subscribe
> & {
  off<Name extends keyof Handlers>(name: Name, listener?: Handlers[Name]): void;
};
const client = one<Client>();
const handlers = [
  client.call((l, c) => l.once('message', c[0])).into(first),
  client.call((l, c) => l.addListener('message', c[0])).into(first),
  client.call((l, c) => l.prependListener('message', c[0])).into(first),
  client.call((l, c) => l.prependOnceListener('message', c[0].capture())).into(first),
  client.call((l, c) => l.removeListener('message', c[0])).into(first),
  client.call((l, c) => l.off('message', c[0])).into(first),
];
expectType<EventCombiner<Client, Handlers['message']>[]>(handlers);
expectError(client.call((l, c) => l.once('mesage', c[0])));

// The DOM, where the test supplies no `this`

const key = combine<HTMLElement>()
  .capture(2)
  .call((l, c) => l.addEventListener('keydown', ...c))
  .into(tuple);
expectType<Tuple2<(event: KeyboardEvent) => void, boolean | AddEventListenerOptions | undefined>>(key.getValue());
const removed = one<WebSocket>()
  .call((l, c) => l.removeEventListener('close', c[0]))
  .into(first);
expectType<(event: CloseEvent) => void>(removed.getValue());
const custom = one<EventTarget>()
  .call((l, c) => l.addEventListener('custom', c[0], { once: true }))
  .into(first);
expectType<(event: Event) => void>(custom.getValue());

// What a handler returns is kept

type Jobs = { on(name: 'job', listener: (this: Jobs, id: number) => Promise<string>): void };
const job = one<Jobs>()
  .call((l, c) => l.on('job', c[0]))
  .into(first);
expectType<(id: number) => Promise<string>>(job.getValue());

// Chains that capture the name, or that narrow the captor

const narrowed = one<Window81>()
  .call((l, c) => l.on('e00', c[0].as<(text: string) => void>()))
  .into(first);
expectType<(text: string) => void>(narrowed.getValue());
const named = combine<Client>()
  .capture(2)
  .call((l, c) => l.once(...c))
  .into(tuple);
expectType<Tuple2<keyof Handlers, Handlers[keyof Handlers]>>(named.getValue());
const anyName = client.call((l, c) => l.once(any(), c[0])).into(first);
expectType<Handlers[keyof Handlers]>(anyName.getValue());

// Methods of these names that take something else

const payload = one<{ on(topic: string, payload: unknown): void }>()
  .call((l, c) => l.on('a', c[0]))
  .into(first);
expectType<unknown>(payload.getValue());
type Delegating = {
  on(name: string, handler: () => void): void;
  on(name: string, selector: string, handler: () => void): void;
};
const selector = one<Delegating>()
  .call((l, c) => l.on('click', c[0], any()))
  .into(first);
expectType<string | (() => void)>(selector.getValue());
type Loose = { on(name: 'a', n: number): void; on(key: unknown, text: string): void };
const loose = one<Loose>()
  .call((l, c) => l.on('b', c[0]))
  .into(first);
expectType<string>(loose.getValue());
const untyped = one<{ on(name: string, listener: Any): void }>()
  .call((l, c) => l.on('a', c[0]))
  .into(first);
expectType<Any>(untyped.getValue());

// A user's own helpers can stay generic

interface Source<Item> {
  on(name: 'item', listener: (item: Item) => void): void;
  once(name: 'item', listener: (item: Item) => void): void;
  once(name: 'end', listener: () => void): void;
}
export function handlersOf<Item>(): EventCombiner<Source<Item>, (item: Item) => void>[] {
  const source = combine<Source<Item>>().capture(1);
  const on = source.call((l, c) => l.on('item', c[0])).into(first);
  const once = source.call((l, c) => l.once('item', c[0])).into(first);
  return [on, once];
}
