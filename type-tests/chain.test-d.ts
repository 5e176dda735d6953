// A chain is always assigned to a constant first: `expectType<T>(chain)` would steer its inference towards T.
import { any, combine, fields, first, matching, tuple } from 'event-combiner';
import type { EventCombiner, IntoStage, Tuple2, Tuple3, Tuple4 } from 'event-combiner';
import { expectType } from 'tsd';
import type { Listener } from './fixtures.js';

const listener = combine<Listener>();

const two = listener
  .capture(2)
  .call((l, c) => l.moved(c[0], c[1], any()))
  .into(tuple);
expectType<EventCombiner<Listener, Tuple2<string, number>>>(two);

const three = listener
  .capture(3)
  .call((l, c) => l.moved(c[0], c[1], c[2]))
  .into(tuple);
expectType<EventCombiner<Listener, Tuple3<string, number, number>>>(three);

const four = listener
  .capture(4)
  .call((l, c) => l.toggled(...c))
  .into(tuple);
expectType<EventCombiner<Listener, Tuple4<string, boolean, Date, string | null>>>(four);

const reordered = listener
  .capture(3)
  .call((l, c) => l.toggled(c[2], c[0], c[1], null))
  .into(tuple);
expectType<Tuple3<boolean, Date, string>>(reordered.getValue());

const skipped = listener
  .capture(1)
  .call((l, c) => l.toggled('lamp', any(), c[0], any()))
  .into(tuple);
expectType<readonly [Date]>(skipped.getValue());

const destructured = listener
  .capture(2)
  .call((l, [x, id]) => l.moved(id.capture(), x, 1))
  .into(tuple);
expectType<Tuple2<number, string>>(destructured.getValue());

const spreadLate = listener
  .capture(2)
  .call((l, c) => l.moved('pawn', ...c))
  .into(tuple);
expectType<Tuple2<number, number>>(spreadLate.getValue());

const spreadEarly = listener
  .capture(2)
  .call((l, c) => l.moved(...c, 1))
  .into(tuple);
expectType<Tuple2<string, number>>(spreadEarly.getValue());

const withBlock = listener
  .capture(1)
  .call((l, c) => {
    return l.closed(c[0]);
  })
  .into(first);
expectType<string>(withBlock.getValue());

// Matchers

declare const runnerMatcher: ReturnType<typeof JSON.parse>; // `any`, as `expect.any(…)` is
const besideAny = listener
  .capture(1)
  .call((l, c) => l.moved(runnerMatcher, c[0], runnerMatcher))
  .into(first);
expectType<number>(besideAny.getValue());

listener.capture(1).call((l, c) =>
  l.toggled(
    c[0],
    any(),
    any(),
    matching((note) => {
      expectType<string | null>(note);
      return true;
    }),
  ),
);

const isPositive = matching((n: number) => n > 0);
const isAnything = matching((value: unknown) => value !== undefined);
const reused = listener
  .capture(1)
  .call((l, c) => l.moved(isAnything, isPositive, c[0]))
  .into(first);
expectType<number>(reused.getValue());
listener.capture(1).call((l, c) =>
  l.moved(
    c[0],
    matching(Number.isInteger),
    matching<number>((y) => y > 0),
  ),
);

// Combinators

const stage = listener.capture(2).call((l, c) => l.moved(c[0], c[1], any()));
expectType<IntoStage<Listener, [string, number]>>(stage);

const bare = stage.into(first);
expectType<EventCombiner<Listener, string>>(bare);

const named = stage.into(fields('id', 'x'));
expectType<EventCombiner<Listener, { id: string; x: number }>>(named);

const idAndX = fields('id', 'x');
const namedLater = stage.into(idAndX);
expectType<{ id: string; x: number }>(namedLater.getValue());

const custom = stage.into((id, x) => ({ label: id.toUpperCase(), far: x > 3 }));
expectType<{ label: string; far: boolean }>(custom.getValue());

const fewer = stage.into((id) => id.length);
expectType<number>(fewer.getValue());

const optional = stage.into((id, x) => (x > 0 ? id : undefined));
expectType<string | undefined>(optional.getValue());

const nothing = stage.into(() => {
  /* for its effect */
});
expectType<EventCombiner<Listener, void>>(nothing);

// captureAll

const all = listener.captureAll('moved').into(tuple);
expectType<EventCombiner<Listener, readonly [id: string, x: number, y: number]>>(all);

const none = listener.captureAll('ping').into(tuple);
expectType<readonly []>(none.getValue());

const allNamed = listener.captureAll('moved').into(fields('id', 'x', 'y'));
expectType<{ id: string; x: number; y: number }>(allNamed.getValue());

// Function targets

type Callback = (error: Error | null, rows: string[]) => void;

const rows = combine<Callback>()
  .capture(1)
  .call((callback, c) => callback(null, c[0]))
  .into(first);
expectType<EventCombiner<Callback, string[]>>(rows);

const outcome = combine<Callback>().captureAll().into(tuple);
expectType<readonly [error: Error | null, rows: string[]]>(outcome.getValue());

// A user's own helpers can stay generic

interface Sink<Item> {
  put(item: Item, index: number): void;
}

export function itemsOf<Item>(): EventCombiner<Sink<Item>, Item> {
  const item = combine<Sink<Item>>()
    .capture(1)
    .call((l, c) => l.put(c[0], any()))
    .into((value) => value);
  return item;
}

export function callsOf<Item>(): EventCombiner<Sink<Item>, Tuple2<Item, number>> {
  return combine<Sink<Item>>().captureAll('put').into(tuple);
}

export function firstsOf<Item>(): EventCombiner<(item: Item) => void, Item> {
  return combine<(item: Item) => void>().captureAll().into(first);
}

// So can a generic helper among the arguments

declare function anyValue<Value>(): Value;
const besideHelper = listener
  .capture(1)
  .call((l, c) => l.moved(anyValue(), c[0], anyValue()))
  .into(first);
expectType<number>(besideHelper.getValue());

// Either kind of chain can be passed to a helper that takes a stage

export function tuplesOf<Values extends readonly unknown[]>(
  stage: IntoStage<Listener, Values>,
): EventCombiner<Listener, Readonly<Values>> {
  const combiner = stage.into(tuple);
  return combiner;
}
expectType<Tuple2<string, number>>(tuplesOf(stage).getValue());
expectType<readonly [reason: string]>(tuplesOf(listener.captureAll('closed')).getValue());

export function pairsOf<Item>(): EventCombiner<Sink<Item>, Tuple2<Item, number>> {
  const pairs = combine<Sink<Item>>()
    .capture(2)
    .call((l, c) => l.put(...c))
    .into(tuple);
  return pairs;
}

export const packed = <Values extends unknown[]>(...values: Values): Readonly<Values> => tuple(...values);
