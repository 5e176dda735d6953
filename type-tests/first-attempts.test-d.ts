// What a new user writes first.
import { expectError, expectType } from 'tsd';
import { collect, combine, containing, EventCombiner, first } from 'event-combiner';
import type { EventCollector, Tuple2, Tuple3, Tuple4 } from 'event-combiner';
import type { Listener } from './fixtures.js';

// `.as<U>()` accepts what the real method accepts, here a command of the kind that the AWS SDK has

interface Command<Input> {
  input: Input;
  resolve: (input: Input) => void;
}
type Put = Command<{ key: string }>;
interface Client {
  send<Input extends object>(command: Command<Input>, options?: object): Promise<void>;
  send<Input extends object>(command: Command<Input>, callback: () => void): void;
  run<Input extends object>(job: { id: number; command: Command<Input> }): void;
  log(): void;
  log(text: string): void;
}
const client = combine<Client>().capture(1);
const put = client.call((l, c) => l.send(c[0].as<Put>())).into(first);
expectType<Put>(put.getValue());
const inLiteral = client.call((l, c) => l.run({ id: 1, command: c[0].as<Put>() })).into(first);
expectType<Put>(inLiteral.getValue());
const inPart = client.call((l, c) => l.run(containing({ command: c[0].as<Put>() }))).into(first);
expectType<Put>(inPart.getValue());
expectError(client.call((l, c) => l.send(c[0].as<string>())));
expectError(client.call((l, c) => l.run(containing({ command: c[0].as<Date>() }))));
expectError(client.call((l, c) => l.log(c[0].as<number>())));

// A method of `base` may return `this`

interface Reply {
  status(code: number): this;
  json(body: unknown): this;
}
const status = combine<Reply>().captureAll('status').into(first);
const json = combine<Reply>().captureAll('json').into(first);
declare const reply: Reply;
collect(status, {
  base: {
    status() {
      return this;
    },
  },
});
collect(
  { status, json },
  {
    base: {
      status() {
        return this;
      },
    },
  },
);
collect.methods<Reply>({
  base: {
    status() {
      return this;
    },
  },
});
collect.spyOn(reply, 'status', {
  base: {
    status() {
      return this;
    },
  },
});
collect.spyOn(reply, 'status', {
  base() {
    return this;
  },
});
expectError(collect(status, { base: { status: () => 200 } }));

// A generic helper can wait for an event

export async function waitsFor<Target, Event extends { id: number }>(
  events: EventCollector<Target, Event>,
  pairs: EventCollector<Target, Tuple2<Event, number>>,
  timeline: EventCollector<Target, { type: 'saved'; value: Event } | { type: 'closed'; value: string }>,
  event: Event,
): Promise<Event[]> {
  const found: Event = await events.waitFor(event);
  await pairs.waitFor([event]);
  await pairs.waitFor([event, 1]);
  await timeline.waitFor({ type: 'saved', value: event });
  return [found];
}
export async function expectOnly<T, E>(events: EventCollector<T, E>, event: E) {
  await events.waitFor(event);
  // @ts-expect-error -- a number may not be an `E`
  await events.waitFor(1);
}

// `create` takes its parameter types from the type that is expected, as in Java

export const one: EventCombiner<Listener, string> = EventCombiner.create((l, reason) => l.closed(reason));
export const two: EventCombiner<Listener, Tuple2<string, number>> = EventCombiner.create((l, id, x) => {
  expectType<string>(id);
  expectType<number>(x);
  l.moved(id, x, 0);
});
export const three: EventCombiner<Listener, Tuple3<string, number, number>> = EventCombiner.create((l, id, x, y) =>
  l.moved(id, x, y),
);
export const four: EventCombiner<Listener, Tuple4<string, boolean, Date, null>> = EventCombiner.create(
  (l, id, on, at, note) => l.toggled(id, on, at, note),
);
export const whole: EventCombiner<(pair: Tuple2<1, 2>) => void, Tuple2<1, 2>> = EventCombiner.create((l, pair) =>
  l(pair),
);
