// Comparing changes nothing, and always ends.
import { setImmediate as nextTask } from 'node:timers/promises';
import { CalendarDate } from '@internationalized/date';
import { any, collect, containing } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { range } from '../support/fixtures.js';
import { accepts, catches, classFrom, expectToldApart, failureFor, reasonFor } from '../support/matching.js';

/** Has a wait step over the event, and then pass. */
async function stepOver(event: unknown, pattern: unknown = { id: 7 }) {
  const calls = collect.fn();
  calls.target(event);
  calls.target({ id: 7 });
  expect(await calls.waitFor([pattern])).toBe(calls.last());
}

describe('no getter runs while plain data can decide', () => {
  const withGetter = (object: object, get: () => unknown) =>
    Object.defineProperty(object, 'next', { get, enumerable: true });
  const classWith = (get: () => unknown) => Object.create(withGetter(class {}.prototype, () => get()));

  test.each<[string, (get: () => unknown) => unknown]>([
    ['its own, beside another id', (get) => Object.assign(withGetter({}, get), { id: 1 })],
    ['its own, with no id', (get) => withGetter({}, get)],
    ['its own, beside an extra property', (get) => Object.assign(withGetter({ id: 7 }, get), { more: 1 })],
    ["its class's", (get) => Object.assign(classWith(get), { id: 1 })],
  ])('in an event that a wait steps over: %s', async (_, make) => {
    const get = vi.fn();
    await stepOver(make(get));
    await stepOver(Object.assign(make(get) as object, { id: 1 }), containing({ id: 7 }));
    expect(get).not.toHaveBeenCalled();
  });

  test('however much deeper than the getter the data lies', () => {
    const get = vi.fn();
    const make = (n: number) => [withGetter({}, get), classWith(get), new Map([[1, { deep: [new Set([[n]])] }]])];
    expect(accepts(make(1), make(2))).toBe(false);
    expect(get).not.toHaveBeenCalled();
    expect(accepts(make(1), make(1))).toBe(true);
    expect(get).toHaveBeenCalledTimes(4);
  });

  test('nor to write the failure, if it is an own getter that the pattern does not name', () => {
    const get = vi.fn();
    expect(reasonFor({ id: 7 }, withGetter({ id: 1 }, get))).toBe('has id 1, not 7 (and 1 more)');
    expect(get).not.toHaveBeenCalled();
  });
});

describe('a getter that plainly uses something up never runs', () => {
  test.each(['this.#items.shift()', 'this.#items.pop()', 'this.items.shift()', 'this.#count++', '++this.#count'])(
    '%s',
    async (use) => {
      const Queue = classFrom(`(class { id = 7; #items = [1]; #count = 0; get next() { return ${use}; }
      constructor() { Object.defineProperty(this, 'items', { value: this.#items }); }
      state() { return [this.#items.length, this.#count]; } })`);
      const [queue, other] = [new Queue(), new Queue()];
      await stepOver(queue);
      failureFor(other, queue);
      expect(queue.state()).toEqual([1, 0]);
      expect(other.state()).toEqual([1, 0]);
    },
  );

  test('an own one, even where the data is equal', async () => {
    const items = [1];
    await stepOver({
      id: 7,
      get next() {
        return items.shift();
      },
    });
    expect(items).toEqual([1]);
  });

  test.each(["return this.#path.split('.').pop()", "const parts = this.#path.split('.'); return parts.pop()"])(
    'but one that does %s is read',
    (body) => {
      const File = classFrom(
        `(class { #path; constructor(n) { this.#path = 'a.' + n; } get extension() { ${body}; } })`,
      );
      expectToldApart((n) => new File(n));
    },
  );
});

test('a getter that gives a rejected promise causes no unhandled rejection', async () => {
  const rejections = collect.on(process, 'unhandledRejection');
  const Job = classFrom(
    "(class { id = 7; #n = 1; get done() { return Promise.reject(new Error('failed' + this.#n)); } })",
  );
  const own = {
    id: 7,
    get done() {
      return Promise.reject(new Error('failed'));
    },
  };
  for (const value of [new Job(), own]) {
    for (const pattern of [{ id: 7 }, { id: 7, done: 1 }, containing({ done: 1 }), new Job()])
      failureFor(pattern, value);
  }
  await nextTask();
  rejections.dispose();
  expect(rejections.events).toEqual([]);
});

describe('a proxy that makes each key that is read', () => {
  function growing(target: Record<PropertyKey, unknown>) {
    const reads: PropertyKey[] = [];
    const proxy = new Proxy(target, { get: (object, key) => (reads.push(key), (object[key] ??= {})) });
    return { proxy, reads };
  }

  test.each<[string, () => Record<PropertyKey, unknown>, boolean]>([
    ['an object', () => ({ id: 1 }), false],
    ['an object that matches', () => ({ id: 7 }), true],
    [
      'an instance',
      () =>
        new (class {
          id = 1;
        })() as never,
      false,
    ],
    [
      'an instance that matches',
      () =>
        new (class {
          id = 7;
        })() as never,
      true,
    ],
  ])("has only the pattern's own keys read, around %s", (_, make, isMatch) => {
    const { proxy, reads } = growing(make());
    for (const pattern of [{ id: 7 }, containing({ id: 7 })]) expect(accepts(pattern, proxy)).toBe(isMatch);
    expect(reads).toEqual(['id', 'id']);
  });

  test('gains no key from a pattern that names none, from being the pattern, or from a failure', () => {
    const target = {};
    const { proxy } = growing(target);
    expect(accepts({}, proxy)).toBe(true);
    expect(accepts(proxy, {})).toBe(true);
    failureFor({ id: 7 }, proxy);
    expect(Reflect.ownKeys(target)).toEqual([]);
  });
});

describe('objects that all list each other', () => {
  const Friend = classFrom(
    '(class { #all; constructor(all) { this.#all = all; } get all() { return [...this.#all]; } })',
  );
  const LISTS = Object.entries<(others: object[]) => unknown>({
    arrays: (others) => others,
    Sets: (others) => new Set(others),
    "Maps' keys": (others) => new Map(others.map((other) => [other, 1])),
    getters: (others) => new Friend(others),
  });

  test.each(LISTS)('through %s are each looked at a few times, for the message too', (_, list) => {
    let looks = 0;
    function club(lastAge: number) {
      const ownKeys = (target: Record<string, unknown>) => (looks++, Reflect.ownKeys(target));
      const members = range(30).map(
        (id) => new Proxy({ id, age: id === 29 ? lastAge : 1, friends: {} as unknown }, { ownKeys }),
      );
      for (const member of members) member.friends = list(members.filter((other) => other !== member));
      return members[0];
    }
    expect(accepts(club(1), club(1))).toBe(true);
    expect(looks).toBeLessThan(30 * 10);
    expect(failureFor(club(1), club(2))).toMatch(/\.age +expected 1 +got 2\n/);
  });
});

test('a shuffled Set of objects is paired with a few looks at each', () => {
  let looks = 0;
  const row = (id: number) => new Proxy({ id }, { get: (target, key) => (looks++, Reflect.get(target, key)) });
  expect(accepts(new Set(range(500).map((id) => ({ id }))), new Set(range(500).reverse().map(row)))).toBe(true);
  expect(looks).toBeLessThan(500 * 4);
});

test('a captor gets its value from an entry whose object another entry has too', () => {
  const shared = { n: 1 };
  const pattern = (c: unknown[]) =>
    new Map<unknown, unknown>([
      [any(), { n: c[0] }],
      [containing({ id: 1 }), any()],
    ]);
  expect(
    catches(
      1,
      pattern,
      new Map([
        [{ id: 1 }, shared],
        [{ id: 2 }, shared],
      ]),
    ),
  ).toEqual([[1]]);
});

test("two of @internationalized/date's CalendarDates match if they are equal", () => {
  expectToldApart((n) => new CalendarDate(2024, 3, n));
});

test("the errors of two failed parses of zod's match if they are equal, whichever has been read", () => {
  const errorFor = (n: number) => z.object({ age: z.number().min(n * 10) }).safeParse({ age: 1 }).error!;
  expectToldApart(errorFor);
  const read = errorFor(1);
  expect(read.message).toContain('age');
  expect(accepts(read, errorFor(1))).toBe(true);
  expect(accepts(errorFor(1), read)).toBe(true);
});

test("a conversion does not turn a literal's matchers into text", () => {
  const Point = classFrom('(class { constructor(x) { this.x = x; } toString() { return JSON.stringify(this); } })');
  expect(accepts({ x: any() }, new Point(1))).toBe(true);
  expect(accepts(new Point(any()), new Point(1))).toBe(true);
});

test('a conversion that reads hidden state counts, though the literal holds a matcher', () => {
  const Price = classFrom(
    '(class { #n; constructor(n, tag) { this.#n = n; this.tag = tag; } toJSON() { return this.#n; } })',
  );
  expect(accepts(new Price(1, any()), new Price(1, 'a'))).toBe(true);
  expect(accepts(new Price(1, any()), new Price(2, 'a'))).toBe(false);
});

test('a getter that seems to bind a method counts where it gives anything else, or another method', () => {
  const choosing = (choice: string) => (n: number) =>
    new (classFrom(`(class { get run() { return ${n} > 1 ? ${choice} : () => 1; } })`))();
  expectToldApart(choosing('0'));
  expectToldApart(choosing('() => 2'));
});
