import { any, collect, EventCombiner, mock, NoEventError, type ArgumentCaptor } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { thrownBy, untyped, type Listener } from '../support/fixtures.js';

interface Wide {
  got(...args: unknown[]): void;
}

function valueAfter<Event>(combiner: EventCombiner<Wide, Event>, ...args: unknown[]) {
  const target = mock<Wide>();
  combiner.accept(target);
  target.got(...args);
  return combiner.getValue();
}

describe('the factories', () => {
  test('forCaptors gives the values as one array, in captor order', () => {
    const combiner = EventCombiner.forCaptors(
      2,
      (l: Wide, [a, b]) => l.got(b.capture(), any(), a.capture()),
      (...args) => args,
    );
    expect(valueAfter(combiner, 1, 2, 3)).toStrictEqual([[3, 1]]);
  });

  test('forValues captures any positions', () => {
    const combiner = EventCombiner.forValues(
      2,
      (l: Wide, [a, b]) => l.got(any(), a, 'x', b),
      (values) => values.join(),
    );
    expect(valueAfter(combiner, 1, 2, 'x', 4)).toBe('2,4');
  });

  test("forCaptor's event is its value", () => {
    expect(
      valueAfter(
        EventCombiner.forCaptor((l: Wide, c) => l.got(any(), c.capture())),
        1,
        2,
      ),
    ).toBe(2);
  });

  test('create counts its captors from the parameters', () => {
    const events = [
      EventCombiner.create((l: Wide, a) => l.got(a)),
      EventCombiner.create((l: Wide, a: number, b: number) => l.got(a, b)),
      EventCombiner.create((l: Wide, a: number, b: number, c: number) => l.got(a, b, c)),
      EventCombiner.create((l: Wide, a: number, b: number, c: number, d: number) => l.got(a, b, c, d)),
    ].map((combiner) => valueAfter(combiner, 1, 2, 3, 4, 5));
    expect(events).toStrictEqual([1, [1, 2], [1, 2, 3], [1, 2, 3, 4]]);
  });

  test('a placeholder matches where it is passed, even after a matcher that was made later', () => {
    expect(
      valueAfter(
        EventCombiner.create((l: Wide, s: string) => l.got(any(), s)),
        7,
        'seven',
      ),
    ).toBe('seven');
  });

  test('there may be 32 captors', () => {
    const args = Array.from({ length: 32 }, (_, index) => index);
    expect(
      valueAfter(
        EventCombiner.forValues(
          32,
          (l: Wide, values) => l.got(...values),
          (values) => values,
        ),
        ...args,
      ),
    ).toEqual(args);
  });

  test('none of them makes the method call', () => {
    const methodCall = vi.fn();
    EventCombiner.forCaptors(1, methodCall, String);
    EventCombiner.forValues(1, methodCall, String);
    EventCombiner.forCaptor(methodCall);
    EventCombiner.create((l, a) => methodCall(l, a));
    expect(methodCall).not.toHaveBeenCalled();
  });
});

describe('bad input', () => {
  test.each([0, -1, 33, 1.5, NaN, Infinity, '2', undefined])('a count of %o is a RangeError', (count) => {
    for (const factory of [EventCombiner.forCaptors, EventCombiner.forValues]) {
      const error = thrownBy(() => untyped(factory)(count, vi.fn(), vi.fn()));
      expect(String(error)).toMatch(/^RangeError: the number of captors must be an integer from 1 to 32, but got /);
    }
  });

  test.each([
    ['the method call', 'forCaptors', [1, 7, String]],
    ['the combiner', 'forCaptors', [1, String, 7]],
    ['the method call', 'forValues', [1, 7, String]],
    ['the combiner', 'forValues', [1, String, 7]],
    ['the method call', 'forCaptor', [7]],
    ['the method call', 'create', [7]],
  ])('%s of %s must be a function', (subject, factory, args) => {
    expect(String(thrownBy(() => untyped(EventCombiner)[factory](...args)))).toBe(
      `TypeError: ${subject} must be a function, but got 7`,
    );
  });

  test.each([
    ['1 parameter', (l: Wide, ...rest: unknown[]) => l.got(...rest)],
    ['1 parameter', (l: Wide, a = 1) => l.got(a)],
    ['0 parameters', (...args: unknown[]) => args],
    ['6 parameters', (l: Wide, a: 1, b: 1, c: 1, d: 1, e: 1) => l.got(a, b, c, d, e)],
  ])('create refuses a function of %s, and points to forValues', (count, methodCall) => {
    const error = thrownBy(() => EventCombiner.create(untyped(methodCall)));
    expect(String(error)).toMatch(
      /^RangeError: create\(\) needs a function of the target and 1 to 4 values.*forValues/,
    );
    expect(error.message).toContain(`declares ${count} (rest and default`);
  });
});

describe('the members', () => {
  test('accept makes the call once, with that target and a copy of the captors', () => {
    const methodCall = vi.fn((_: unknown, captors: ArgumentCaptor[]) => captors.pop());
    const combiner = EventCombiner.forCaptors(2, methodCall, String);

    for (const target of [{}, mock<object>, undefined]) {
      methodCall.mockClear();
      combiner.accept(target);
      expect(methodCall).toHaveBeenCalledOnce();
      expect(methodCall.mock.calls[0]?.[0]).toBe(target);
      expect(methodCall.mock.results[0]?.value).toBe(combiner.getCaptors()[1]);
    }
  });

  test("accept does not take another library's catch-all mock for its own", () => {
    const closed = vi.fn();
    EventCombiner.create((l: Listener, reason: string) => l.closed(reason)).accept(
      new Proxy({} as Listener, { get: () => closed }),
    );
    expect(closed.mock.calls.map((args) => args.map(String))).toEqual([['c[0]']]);
  });

  test('getCaptors gives a new array of the same captors', () => {
    const combiner = EventCombiner.forCaptors(2, vi.fn(), String);
    const [once, again] = [combiner.getCaptors(), combiner.getCaptors()];
    expect(once).not.toBe(again);
    expect(once.map((captor, index) => captor === again[index])).toEqual([true, true]);
  });

  test('getMethodCall and getCombiner give the very functions', () => {
    const [methodCall, combine] = [vi.fn(), vi.fn()];
    const combiner = EventCombiner.forCaptors(1, methodCall, combine);
    expect(combiner.getMethodCall()).toBe(methodCall);
    expect(combiner.getCombiner()).toBe(combine);
  });

  test('getValue combines the last values afresh each time', () => {
    const combiner = EventCombiner.create((l: Wide, a: number, b: number) => l.got(a, b));
    valueAfter(combiner, 1, 2);
    const value = valueAfter(combiner, 3, 4);
    expect(value).toEqual([3, 4]);
    expect(combiner.getValue()).not.toBe(value);
  });

  test('getValue throws NoEventError before any capture', () => {
    const error = thrownBy(() => EventCombiner.create((l: Wide, a) => l.got(a)).getValue());
    expect(error).toBeInstanceOf(NoEventError);
    expect(error.message).toMatch(/^captor c\[0\] has captured nothing: attach its combiner/);
  });

  test.each([undefined, null])('%o is a value', (value) => {
    expect(
      valueAfter(
        EventCombiner.create((l: Wide, a) => l.got(a)),
        value,
      ),
    ).toBe(value);
  });

  test("a combiner that changes its array does not change the captors' values", () => {
    const combiner = EventCombiner.forValues(
      2,
      (l: Wide, values) => l.got(...values),
      (values) => values.reverse(),
    );
    collect(combiner).target.got(1, 2);
    expect(combiner.getCaptors().map((captor) => captor.getValue())).toEqual([1, 2]);
  });

  test('toString names the class and the number of captors', () => {
    expect(String(EventCombiner.forCaptor(vi.fn()))).toBe('EventCombiner(1 captor)');
    expect(String(EventCombiner.forCaptors(3, vi.fn(), String))).toBe('EventCombiner(3 captors)');
  });
});

describe('a captor', () => {
  test("is filled by the runner's own matching", () => {
    const [captor] = EventCombiner.forCaptor(vi.fn()).getCaptors();
    const spy = vi.fn();
    spy({ id: 7 }, 'north');

    expect(spy).toHaveBeenCalledWith({ id: captor?.capture() }, 'north');

    expect(captor?.getValue()).toBe(7);
  });

  test("is named in the runner's failure", () => {
    const [captor] = EventCombiner.forCaptor(vi.fn()).getCaptors();
    expect(thrownBy(() => expect(vi.fn()).toHaveBeenCalledWith(captor?.capture())).message).toContain('c[0]');
    expect([captor?.capture()]).toMatchInlineSnapshot(`
      [
        c[0],
      ]
    `);
  });
});
