import { any, collect, combine, EventCombiner, eventsOf, fields, first, tuple } from 'event-combiner';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { rejectionOf, thrownBy, untyped, type Listener } from '../support/fixtures.js';

const listener = combine<Listener>();
const idAndY = listener.capture(2).call((l, c) => l.moved(c[0], any(), c[1]));

function eventOf<Event>(combiner: EventCombiner<Listener, Event>) {
  const collector = collect(combiner);
  collector.target.moved('pawn', 4, 2);
  return collector.last();
}

describe('a chain', () => {
  test('takes its captors indexed, through capture(), narrowed, spread or destructured', () => {
    const three = listener.capture(3);
    for (const stage of [
      three.call((l, c) => l.moved(c[0], c[1], c[2])),
      three.call((l, c) => l.moved(c[0].capture(), c[1].as<number>(), c[2].as<number>().capture())),
      three.call((l, c) => l.moved(...c)),
      three.call((l, [id, ...at]) => l.moved(id, ...at)),
    ]) {
      expect(eventOf(stage.into(tuple))).toStrictEqual(['pawn', 4, 2]);
    }
  });

  test('orders the values by captor, and not by position', () => {
    expect(
      eventOf(
        listener
          .capture(3)
          .call((l, c) => l.moved(c[2], c[0], c[1]))
          .into(tuple),
      ),
    ).toEqual([4, 2, 'pawn']);
  });

  test('has stages that cannot be changed, and gives each combiner its own captors', () => {
    for (const stage of [listener, listener.capture(1), idAndY]) expect(Object.isFrozen(stage)).toBe(true);
    const [one, other] = [idAndY.into(tuple), idAndY.into(tuple)];
    eventOf(one);
    expect(one.getValue()).toEqual(['pawn', 2]);
    expect(() => other.getValue()).toThrow('captured nothing');
  });

  test('is built by the public factory', () => {
    const factory = vi.spyOn(EventCombiner, 'forCaptors');
    onTestFinished(() => factory.mockRestore());
    const combiners = [idAndY.into(tuple), listener.captureAll('moved').into(tuple)];
    expect(factory.mock.results.map(({ value }, index) => value === combiners[index])).toEqual([true, true]);
  });

  test('behaves like its hand-written factory twin', async () => {
    async function observe(combiner: EventCombiner<Listener, unknown>) {
      const collector = collect(combiner);
      collector.target.moved('pawn', 4, 2);
      collector.target.moved('rook', 1, 1);
      const { message } = await rejectionOf(collector.take(2, { timeout: 0 }));
      return { events: collector.events, value: combiner.getValue(), name: String(combiner), message };
    }
    const chain = listener
      .capture(2)
      .call((l, c) => l.moved('pawn', c[1], c[0]))
      .into((y, x) => ({ x, y }));
    const twin = EventCombiner.forCaptors(
      2,
      (l: Listener, c) => l.moved('pawn', c[1].capture(), c[0].capture()),
      ([y, x]: [number, number]) => ({ x, y }),
    );

    expect(await observe(chain)).toEqual(await observe(twin));
    expect(chain.getValue()).toEqual({ x: 4, y: 2 });
  });

  test('follows a function target', () => {
    const rows = collect(
      combine<(error: Error | null, rows: number[]) => void>()
        .capture(1)
        .call((done, c) => done(null, c[0]))
        .into(first),
    );
    rows.target(new Error('down'), []);
    rows.target(null, [1]);
    expect(rows.events).toEqual([[1]]);
  });
});

describe('the combinators', () => {
  test('tuple, first and fields shape the values', () => {
    expect(eventOf(idAndY.into(tuple))).toStrictEqual(['pawn', 2]);
    expect(eventOf(idAndY.into(first))).toBe('pawn');
    expect(eventOf(idAndY.into(fields('id', 'y')))).toStrictEqual({ id: 'pawn', y: 2 });
  });

  test('a function of your own gets the values spread', () => {
    expect(eventOf(idAndY.into((id, y) => `${id}@${y}`))).toBe('pawn@2');
  });

  test('a field may be named __proto__', () => {
    expect(Object.entries(eventOf(idAndY.into(fields('__proto__', 'y'))))).toEqual([
      ['__proto__', 'pawn'],
      ['y', 2],
    ]);
  });
});

describe('captureAll', () => {
  test('takes as many arguments as each call has', () => {
    const tags = collect(combine<{ tag(...names: string[]): void }>().captureAll('tag').into(tuple));
    tags.target.tag('a');
    tags.target.tag('b', 'c');
    tags.target.tag();
    expect(tags.events).toStrictEqual([['a'], ['b', 'c'], []]);
  });

  test('takes no name for a function target', () => {
    const calls = collect(combine<(a: number, b: string) => void>().captureAll().into(fields('a', 'b')));
    calls.target(1, 'x');
    expect(calls.events).toEqual([{ a: 1, b: 'x' }]);
  });

  test.each([Symbol('key'), 0, ''])('takes the key %o', (key) => {
    const calls = collect(
      untyped(combine()).captureAll(key).into(first) as EventCombiner<Record<PropertyKey, (n: 1) => void>, 1>,
    );
    calls.target[key]?.(1);
    expect(calls.events).toEqual([1]);
  });
});

describe('bad input', () => {
  const start = untyped(listener);

  test.each([
    [() => start.capture(33), 'RangeError: the number of captors must be an integer from 0 to 32, but got 33'],
    [() => start.capture(1).call('moved'), "TypeError: the argument of call() must be a function, but got 'moved'"],
    [() => untyped(idAndY).into(), 'TypeError: the argument of into() must be a function, but got undefined'],
    [
      () => start.captureAll(null),
      "TypeError: the argument of captureAll() must be a method's name, or nothing for a function target, but got null",
    ],
    [() => start.call(String), 'TypeError: capture(n) must come before call()'],
    [() => start.into(tuple), 'TypeError: capture(n).call(…) or captureAll(…) must come before into()'],
    [() => start.capture(1).into(tuple), 'TypeError: call(…) must come before into()'],
    [() => start.captureAll('moved').call(String), 'TypeError: the call is declared already: into() comes next'],
    [
      () => untyped(idAndY).into(fields('id')),
      "TypeError: fields('id') has 1 name for 2 values: give one name for each",
    ],
    [
      () => untyped(idAndY).into(fields('a', 'b', 'c')),
      "TypeError: fields('a', 'b', 'c') has 3 names for 2 values: give one name for each",
    ],
    [() => untyped(fields)(), 'TypeError: the names of fields() must be one or more different strings, but got []'],
    [
      () => fields('a', 'a'),
      "TypeError: the names of fields() must be one or more different strings, but got ['a', 'a']",
    ],
    [
      () => untyped(fields)('a', 1),
      "TypeError: the names of fields() must be one or more different strings, but got ['a', 1]",
    ],
  ])('is refused at once: $1', (action, message) => {
    expect(String(thrownBy(action))).toBe(message);
  });
});

test('each event is an array of its own, even if the captors take the arguments as they come', () => {
  const moved = listener
    .capture(3)
    .call((l, c) => l.moved(...c))
    .into(tuple);
  const game = collect({ one: moved, other: moved });
  game.target.moved('pawn', 4, 2);
  expect(game.events[0]?.value).not.toBe(game.events[1]?.value);
  const spy = vi.fn();
  spy('pawn', 4, 2);
  expect(eventsOf(moved, { moved: spy })[0]).not.toBe(spy.mock.calls[0]);
  const moves = collect(moved);
  untyped(moves.target).moved('pawn', 4, 2, 'extra');
  untyped(moves.target).moved('rook');
  moves.target.moved('king', 1, 1);
  expect(moves.events).toStrictEqual([
    ['pawn', 4, 2],
    ['rook', undefined, undefined],
    ['king', 1, 1],
  ]);
  expect(moved.getValue()).toEqual(['king', 1, 1]);
});
