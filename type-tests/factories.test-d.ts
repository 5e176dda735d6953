import { any, containing, EventCombiner, matching, mock } from 'event-combiner';
import type { ArgumentCaptor, BiConsumer, Consumer5, Tuple2, Tuple3, Tuple4 } from 'event-combiner';
import { expectError, expectType } from 'tsd';
import type { Listener, Shop } from './fixtures.js';

// create

const one = EventCombiner.create((l: Listener, reason: string) => l.closed(reason));
expectType<EventCombiner<Listener, string>>(one);

const two = EventCombiner.create((l: Listener, id: string, x: number) => l.moved(id, x, any()));
expectType<EventCombiner<Listener, Tuple2<string, number>>>(two);

const three = EventCombiner.create<Listener, string, number, number>((l, id, x, y) => l.moved(id, x, y));
expectType<EventCombiner<Listener, Tuple3<string, number, number>>>(three);

const toggle: Consumer5<Listener, string, boolean, Date, null> = (l, id, on, at, note) => l.toggled(id, on, at, note);
const four = EventCombiner.create(toggle);
expectType<EventCombiner<Listener, Tuple4<string, boolean, Date, null>>>(four);

expectError(EventCombiner.create((l: Listener, reason: number) => l.closed(reason)));

// forCaptor

const single = EventCombiner.forCaptor<Listener, number>((l, x) => l.moved(any(), x.capture(), 2));
expectType<EventCombiner<Listener, number>>(single);

const annotated = EventCombiner.forCaptor((l: Listener, id: ArgumentCaptor<string>) => l.closed(id.capture()));
expectType<EventCombiner<Listener, string>>(annotated);

expectError(EventCombiner.forCaptor<Listener, number>((l, reason) => l.closed(reason.capture())));

// forCaptors

const typed = EventCombiner.forCaptors(
  2,
  (l: Listener, [id, x]) => {
    expectType<ArgumentCaptor<string>>(id);
    l.moved(id.capture(), x.capture(), any());
  },
  ([id, x]: [string, number]) => ({ id, x }),
);
expectType<EventCombiner<Listener, { id: string; x: number }>>(typed);

const untyped = EventCombiner.forCaptors(
  2,
  (l: Listener, c) => l.moved(c[0].capture(), c[1].capture(), 1),
  (values) => values,
);
expectType<EventCombiner<Listener, [unknown, unknown]>>(untyped);

const explicit = EventCombiner.forCaptors<Listener, string>(
  1,
  (l, c) => l.closed(c[0]!.capture()),
  (values) => String(values[0]),
);
expectType<EventCombiner<Listener, string>>(explicit);

expectError(
  EventCombiner.forCaptors(
    3,
    (l: Listener, [id]) => l.closed(id.capture()),
    ([id]: [string]) => id,
  ),
);

// forValues

const sum = EventCombiner.forValues(
  2,
  (l: Listener, [x, y]) => l.moved(any(), x, y),
  ([x, y]: [number, number]) => x + y,
);
expectType<EventCombiner<Listener, number>>(sum);

const spread = EventCombiner.forValues(
  3,
  (l: Listener, values) => l.moved(...values),
  (values) => values.length,
);
expectType<EventCombiner<Listener, 3>>(spread);

expectError(
  EventCombiner.forValues(
    1,
    (l: Listener, [x]) => l.closed(x),
    ([x]: [number]) => x,
  ),
);

// Matchers pass for plain parameters

EventCombiner.create((l: Listener, id: string) =>
  l.moved(
    id,
    matching((x) => {
      expectType<number>(x);
      return true;
    }),
    any(),
  ),
);
EventCombiner.create((l: Shop, age: number) =>
  l.paid(containing({ buyer: containing({ age, name: matching((name) => name.length > 0) }) })),
);
expectError(EventCombiner.create((l: Shop, age: string) => l.paid(containing({ buyer: containing({ age }) }))));

// Members

expectType<ArgumentCaptor[]>(two.getCaptors());
expectType<BiConsumer<Listener, ArgumentCaptor[]>>(two.getMethodCall());
expectType<(values: unknown[]) => Tuple2<string, number>>(two.getCombiner());
expectType<Listener>(mock<Listener>());
expectError(two.accept(mock<Shop>()));
