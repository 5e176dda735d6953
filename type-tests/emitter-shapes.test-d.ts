// The ways in which published packages declare their events. The measure is what a listener written inline gets.
import { expectError, expectType } from 'tsd';
import { collect, containing, type EventCollector } from 'event-combiner';

type Any = ReturnType<typeof JSON.parse>;
declare function some<Source>(): Source;
type Off = { off(...args: unknown[]): void };

// A map that is an intersection, with one name in both parts, as openai's is.
type Reply = { text: (text: string) => void; error: (error: Error) => void } & {
  error: (event: { code: number }) => void;
};
const reply = some<Off & { on<Name extends keyof Reply>(name: Name, listener: Reply[Name]): void }>();
expectType<Error | { code: number }>(collect.on(reply, 'error').last()[0]);
expectType<readonly [text: string]>(collect.on(reply, 'text').last());

// A generic `on` beside a catch-all, as mongodb's is.
type Started = { id: number };
type Client = {
  started: (event: Started) => void;
  failed: (event: Started & { why: string }) => void;
  close: () => void;
};
interface Database extends Off {
  on<Name extends keyof Client>(name: Name, listener: Client[Name]): this;
  on(name: string | symbol, listener: (...args: Any[]) => void): this;
  emit<Name extends keyof Client>(name: Name | symbol, ...args: Parameters<Client[Name]>): boolean;
}
expectType<readonly [event: Started]>(collect.on(some<Database>(), 'started').last());
expectType<string>(collect.on(some<Database>(), 'failed').last()[0].why);
expectType<readonly []>(collect.on(some<Database>(), 'close').last());
// With no `emit` to ask, it is wider, and not false.
expectType<0 | 1>(collect.on(some<Omit<Database, 'emit'>>(), 'started').last().length);

// If `emit` is overloaded as well, as discord.js's is, the type is wider too.
type Chat = Omit<Database, 'emit'> & { emit: Database['emit'] & ((name: symbol, ...args: Any[]) => boolean) };
expectType<0 | 1>(collect.on(some<Chat>(), 'started').last().length);

// A map with an index signature, as puppeteer's is.
type Visit = { url(): string };
interface PageEvents extends Record<string | symbol, unknown> {
  request: Visit;
  error: Error;
  dialog: { accept(): void };
}
interface Page extends Off {
  on<Name extends keyof PageEvents>(name: Name, handler: (event: PageEvents[Name]) => void): this;
  waitForRequest(): Promise<Visit>;
  evaluate(): Any;
}
expectType<Visit>(collect.on(some<Page>(), 'request').last()[0]);
expectType<Error>(collect.on(some<Page>(), 'error').last()[0]);
expectType<unknown>(collect.on(some<Page>(), 'dialog').last()[0]);
expectType<unknown>(collect.on(some<Page>(), 'custom').last()[0]);

// Parameters that are a conditional type of the name, or computed from it.
type Payloads = { zoom: number; name: string | undefined; reset: undefined };
const view = some<
  Off & {
    on<Name extends keyof Payloads>(
      name: Name,
      listener: (...args: [Payloads[Name]] extends [undefined] ? [] : [Payloads[Name]]) => void,
    ): void;
  }
>();
expectType<number>(collect.on(view, 'zoom').last()[0]);
expectType<string | undefined>(collect.on(view, 'name').last()[0]);
expectType<readonly []>(collect.on(view, 'reset').last());
const client = some<
  Off & { on<Name extends keyof Client>(name: Name, listener: (...args: Parameters<Client[Name]>) => void): void }
>();
expectType<readonly [event: Started]>(collect.on(client, 'started').last());

// A `subscribe` with an overload for anything, as Angular's has.
interface Output<Value> {
  subscribe(next?: (value: Value) => void, error?: (error: Any) => void): object;
  subscribe(observerOrNext?: Any, error?: Any): object;
}
expectType<number>(collect.from(some<Output<number>>()).last());

// A function that is a source.
declare function onUser(listener: (user: { name: string }) => void): () => void;
expectType<{ name: string }>(collect.from(onUser).last());
expectType<Any>(collect.from((listener) => onUser(listener)).last());
expectError(collect.from(some<() => number>()));
expectError(collect.from(async function* () {}));
expectType<number>(collect.from(some<(() => number) & { subscribe(listener: (n: number) => void): void }>()).last());

// A type that declares its own `valueOf` or `toString`.
type Day = { day: number; valueOf(): number; toString(format: string): number };
void collect.fn<(day: Day) => void>().waitFor([containing({ day: 1 })]);
expectError(collect.fn<(day: Day) => void>().waitFor([containing({ day: '1' })]));

// A callback, or something else.
const either = collect.fn<((value: number) => void) | { next(value: number): void }>();
expectType<EventCollector<(value: number) => void, readonly [value: number]>>(either);
expectError(collect.fn<{ next(value: number): void }>());

// A predicate on a DOM event, which the check of a pattern must not walk.
const key = collect.on(some<HTMLElement>(), 'keydown').waitFor(([event]) => event.key === 'a');
expectType<Promise<readonly [event: KeyboardEvent]>>(key);

// What a helper of the user's own could write still compiles.
export function waitsOf<Event, Kept extends Event, Test extends (event: Event) => boolean>(
  events: EventCollector<object, Event>,
  guard: (event: Event) => event is Kept,
  test: Test,
): [Promise<Awaited<Kept>>, Promise<Awaited<Kept>>, Promise<Awaited<Event>>] {
  return [events.waitFor(guard), events.waitFor<Kept>(guard), events.waitFor(test)];
}
export function callsOf<Fn extends (...args: never) => unknown>(): EventCollector<Fn, unknown> {
  return collect.fn<Fn>();
}
// What the caller hopes for does not narrow the event.
declare function needsNumber(number: Promise<number>): void;
expectError(needsNumber(some<EventCollector<object, number | string>>().waitFor(() => true)));
