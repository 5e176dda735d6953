import assert from 'node:assert';
import { EventEmitter } from 'node:events';
import { inspect, isDeepStrictEqual } from 'node:util';
import { runInNewContext } from 'node:vm';
import { any, collect, combine, first, matching, mock, tuple } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import {
  closed,
  moved,
  numbers,
  pawnMoved,
  sent,
  thrownBy,
  throwing,
  untyped,
  type Listener,
} from '../support/fixtures.js';

const fresh = () => combine<Listener>().captureAll('moved').into(tuple);

describe.each([
  ["a collector's target", (combiner: typeof moved) => collect(combiner).target],
  [
    'a mock',
    (combiner: typeof moved) => {
      const target = mock<Listener>();
      combiner.accept(target);
      return target;
    },
  ],
])('%s', (_, targetFor) => {
  test('is an object whose undeclared methods do nothing, keep their identity, and are not in it', () => {
    const target = targetFor(moved);
    expect(typeof target).toBe('object');
    expect(target.closed('x')).toBeUndefined();
    expect(target.closed).toBe(target.closed);
    expect('closed' in target).toBe(false);
    expect('moved' in target).toBe(true);
    expect('toString' in target).toBe(true);
    for (const name of ['listener', 'handle', 'a__b']) expect(untyped(target)[name]()).toBeUndefined();
  });

  test('has its declared methods as ordinary own properties', () => {
    const target = targetFor(moved);
    expect(Object.keys(target)).toEqual(['moved']);
    expect(Object.getOwnPropertyDescriptor(target, 'moved')).toEqual({
      value: target.moved,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  });

  test('works when it is copied, or its method is detached', () => {
    const combiner = fresh();
    const target = targetFor(combiner);
    ({ ...{ closed() {} }, ...target }).moved('pawn', 1, 2);
    expect(combiner.getValue()).toEqual(['pawn', 1, 2]);
    const { moved: detached } = target;
    expect(detached('rook', 3, 4)).toBeUndefined();
    expect(combiner.getValue()).toEqual(['rook', 3, 4]);
  });

  test('can be awaited, printed and compared, and records nothing for it', async () => {
    const combiner = fresh();
    const target = targetFor(combiner);
    expect(await (async () => target)()).toBe(target);
    expect(String(target)).toBe('[object Object]');
    expect(JSON.stringify(target)).toBe('{}');
    expect(inspect(target)).toEqual(expect.stringContaining('moved'));
    expect({ target }).toEqual({ target });
    expect(target).not.toEqual(targetFor(combiner));
    expect(thrownBy(() => expect(target).toEqual({ other: 1 })).message).toContain('moved');
    expect(thrownBy(() => assert.deepStrictEqual(target, {}))).toBeInstanceOf(assert.AssertionError);
    expect(() => combiner.getValue()).toThrow('captured nothing');
  });

  test.each([
    'then',
    'toJSON',
    'asymmetricMatch',
    'toAsymmetricMatcher',
    '$$typeof',
    'nodeType',
    'nodeName',
    'tagName',
    'hasAttribute',
    'isEqualNode',
    'mock',
    'calls',
    'getMockName',
    'getCalls',
    'isSinonProxy',
    '_isMockFunction',
    '_isMockObject',
    '__esModule',
    '@@__IMMUTABLE_ITERABLE__@@',
    Symbol.iterator,
    Symbol.asyncIterator,
    Symbol.toPrimitive,
    inspect.custom,
  ])('claims no protocol through %o', (key) => {
    expect(untyped(targetFor(moved))[key]).toBeUndefined();
  });

  test.each(['then', 'toString', '__proto__', Symbol.iterator])('follows %o when it is declared', (key) => {
    const combiner = untyped(combine()).captureAll(key).into(first);
    untyped(targetFor(combiner))[key](7);
    expect(combiner.getValue()).toBe(7);
  });
});

describe('the mock for a function', () => {
  test('is a function that can be called in every way', () => {
    const { target } = numbers();
    const calls = numbers();
    calls.target(1);
    calls.target.call(null, 2);
    calls.target.bind(null)(3);
    expect(calls.events).toEqual([1, 2, 3]);
    expect(typeof target).toBe('function');
    expect(target instanceof Function).toBe(true);
    expect(vi.isMockFunction(target)).toBe(false);
  });

  test('has the length of its pattern', () => {
    const combiner = combine<(a: 1, b: 2, c: 3) => void>()
      .capture(1)
      .call((l, c) => l(c[0], any(), any()))
      .into(first);
    expect(collect(combiner).target.length).toBe(3);
  });

  test('is taken for neither a wrapper, an app nor a class', () => {
    const { target } = numbers();
    expect(new EventEmitter().on('n', target).listeners('n')[0]).toBe(target);
    expect(untyped(target).handle).toBeUndefined();
    expect(target.prototype).toBeUndefined();
    expect(untyped(target).withError).toBe(undefined);
  });

  test('has methods too, declared or not', () => {
    const logger = combine<{ (text: string): void; warn(code: number): void; flush(): void }>();
    const log = collect({ warned: logger.captureAll('warn').into(first), logged: logger.captureAll().into(first) });
    log.target('a');
    log.target.flush();
    log.target.warn(1);
    expect(log.events.map((event) => event.value)).toEqual(['a', 1]);
    expect(Reflect.ownKeys({ ...log.target })).toEqual(['warn']);
  });
});

describe('a mock', () => {
  test('fills the captors of each combiner that matches', () => {
    const target = mock<Listener>();
    for (const combiner of [moved, pawnMoved, closed]) combiner.accept(target);
    target.moved('pawn', 1, 2);
    target.moved('rook', 3, 4);
    target.closed('done');
    expect(moved.getValue()).toEqual(['rook', 3, 4]);
    expect(pawnMoved.getValue()).toEqual([1, 2]);
    expect(closed.getValue()).toBe('done');
  });

  test('does not take a later declaration for a call', () => {
    const [target, combiner] = [mock<Listener>(), fresh()];
    combiner.accept(target);
    fresh().accept(target);
    expect(() => combiner.getValue()).toThrow('captured nothing');
  });

  test('still works after a declaration has thrown', () => {
    const target = mock<Listener>();
    closed.accept(target);
    expect(() =>
      combine<Listener>()
        .capture(1)
        .call(throwing(new Error('no')))
        .into(first)
        .accept(target),
    ).toThrow('no');
    target.closed('after');
    expect(closed.getValue()).toBe('after');
  });

  test("keeps a predicate's exception from the caller, for getValue to throw until the next match", () => {
    const error = new Error('broken predicate');
    const predicate = vi.fn(() => true).mockImplementationOnce(throwing(error));
    const combiner = combine<Listener>()
      .capture(1)
      .call((l, c) => l.moved(c[0], matching(predicate), any()))
      .into(first);
    const target = mock<Listener>();
    combiner.accept(target);

    target.moved('pawn', 1, 1);
    expect(thrownBy(() => combiner.getValue())).toBe(error);
    target.moved('rook', 1, 1);
    expect(combiner.getValue()).toBe('rook');
  });
});

describe('base', () => {
  class Counter {
    #count = 0;
    label = 'clicks';
    get count() {
      return this.#count;
    }
    add(amount: number) {
      return (this.#count += amount);
    }
    reset() {
      this.#count = 0;
      return 'reset';
    }
    toString() {
      return `${this.#count} ${this.label}`;
    }
  }
  const added = combine<Counter>().captureAll('add').into(first);

  test('gives its data, and runs its methods with itself as this, declared or not', () => {
    const base = new Counter();
    const adds = collect(added, { base });
    const { add, reset } = adds.target;
    expect(add(2)).toBe(2);
    expect(add(3)).toBe(5);
    expect(adds.target.count).toBe(5);
    expect(String(adds.target)).toBe('5 clicks');
    expect(reset()).toBe('reset');
    expect(adds.target.reset).toBe(reset);
    expect(adds.events).toEqual([2, 3]);
    expect('reset' in adds.target).toBe(true);
    expect('other' in adds.target).toBe(false);
  });

  test('is read live, and never patched', () => {
    const base = new Counter();
    const { target } = collect(added, { base });
    base.label = 'taps';
    expect(target.label).toBe('taps');
    target.label = 'mine';
    expect(target.label).toBe('mine');
    expect(Object.entries(base)).toEqual([['label', 'taps']]);
    expect(delete untyped(collect(added, { base }).target).label).toBe(true);
  });

  test('gives data that it gains later', () => {
    const base = untyped({});
    const { target } = collect(added, { base });
    base.limit = 3;
    expect(untyped(target).limit).toBe(3);
  });

  test('may be partial or frozen, and is copied with the mock', () => {
    const adds = collect(added, { base: Object.freeze({ label: 'x', reset: () => 'mine' }) });
    const copy = { ...adds.target } as Counter;
    expect(copy.label).toBe('x');
    expect(copy.reset()).toBe('mine');
    expect(copy.add(1)).toBeUndefined();
    expect(untyped(adds.target).other()).toBeUndefined();
    expect(adds.events).toEqual([1]);
  });

  test("keeps a spy's own properties", () => {
    const { target } = collect(added, { base: { reset: vi.fn() } });
    target.reset();
    expect(target.reset).toHaveBeenCalledOnce();
  });

  test('leaves what every object has to the mock, whatever its realm', () => {
    for (const base of [new Counter(), runInNewContext('({})')]) {
      const { target } = collect(added, { base });
      expect(target.constructor).toEqual(Object);
      expect(target.valueOf() === target).toBe(true);
      expect(untyped(target).__proto__ === Object.getPrototypeOf(target)).toBe(true);
    }
  });

  test('throws to the caller, after the event is recorded', () => {
    const adds = collect(added, { base: { add: throwing(new Error('full')) } });
    expect(() => adds.target.add(1)).toThrow('full');
    expect(adds.events).toEqual([1]);
  });

  test("as a function gets the caller's this, and lends its length", () => {
    const calls = collect(sent(), {
      base: untyped(function (this: unknown, a: unknown, b: unknown) {
        return [this, a, b];
      }),
    });
    expect(calls.target.call('self', 1)).toEqual(['self', 1, undefined]);
    expect(calls.events).toEqual([1]);
    expect(calls.target.length).toBe(2);
  });

  test('as a function makes the mock of a callable object callable', () => {
    type Logger = { (text: string): string; warn(code: number): void };
    const base = Object.assign((text: string) => text.trim(), { warn() {} });
    expect(collect(combine<Logger>().captureAll('warn').into(first), { base }).target(' a ')).toBe('a');
  });

  test('goes on working after dispose', () => {
    const adds = collect(added, { base: new Counter() });
    adds.dispose();
    expect(adds.target.add(2)).toBe(2);
    expect(adds.size).toBe(0);
  });
});

describe('plain', () => {
  test('gives an ordinary object with the declared methods and what base has', () => {
    const base = untyped({ label: 'x', closed: () => 'mine' });
    const moves = collect(moved, { plain: true, base });
    moves.target.moved('pawn', 4, 2);
    expect(moves.events).toEqual([['pawn', 4, 2]]);
    expect(moves.target.closed('a')).toBe('mine');
    expect(untyped(moves.target).other).toBeUndefined();
    expect(Reflect.ownKeys(moves.target)).toEqual(['label', 'closed', 'moved']);
    expect(Object.getPrototypeOf(moves.target)).toBe(Object.prototype);
  });

  test('gives an ordinary function', () => {
    const calls = numbers({ plain: true });
    calls.target(1);
    expect(calls.events).toEqual([1]);
    expect(untyped(calls.target).other).toBeUndefined();
  });
});

test.each<[string, () => object]>([
  ['mock()', () => mock()],
  ['collect.methods()', () => collect.methods().target],
  ['a mock with data', () => collect.methods({ base: { name: 'a' } }).target],
  [
    "a mock with a class's instance as its base",
    () =>
      collect.methods({
        base: new (class {
          run() {}
        })(),
      }).target,
  ],
  ['a mock with methods', () => collect.methods({ base: { run: String } }).target],
  ["a chain's target", () => collect(closed).target],
])("two of %s are never equal in the runner's toEqual", (_, make) => {
  const [one, other] = [make(), make()];
  expect([one]).toEqual([one]);
  expect([one]).not.toEqual([other]);
  expect(isDeepStrictEqual(one, other)).toBe(false);
});

test('what tells mocks apart is not among their keys, and a mock that has methods does without it', () => {
  expect(Object.keys(collect.methods().target)).toEqual([]);
  expect({ ...collect(closed).target }).toEqual({ closed: expect.any(Function) });
  expect({ ...collect.methods({ base: { run: String, n: 1 } }).target }).toEqual({ run: expect.any(Function), n: 1 });
});
