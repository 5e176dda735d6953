// A mock has the shape of its base, and asks the base each time that a name is read.
import { EventEmitter } from 'node:events';
import { promisify, types } from 'node:util';
import { collect } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { mockDeep } from 'vitest-mock-extended';
import { throwing, untyped } from '../support/fixtures.js';
import { pathOf, type Anything } from '../support/paths.js';

const queried = pathOf(1, (l, c) => l.db.query(c[0]));
const tabled = pathOf(1, (l, c) => l.db(c[0]));

describe('instanceof', () => {
  class Client extends EventEmitter {
    db = new Map();
    open() {
      return new Set();
    }
  }

  test.each([false, true])('follows the base at every step, with plain: %s', (plain) => {
    const { target } = collect({ queried, added: pathOf(0, (l) => l.open().add()) }, { base: new Client(), plain });
    expect([target instanceof Client, target instanceof EventEmitter]).toEqual([true, true]);
    expect([target.db instanceof Map, target.open() instanceof Set, target instanceof Map]).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('follows a prototype that the code sets on the mock', () => {
    const { target } = collect(queried, { base: new Client() });
    Object.setPrototypeOf(target, Date.prototype);
    expect([target instanceof Date, target instanceof Client]).toEqual([true, false]);
  });

  test('takes the mock of an async function for an ordinary function', () => {
    const { target } = collect.fn({ base: async () => {} });
    expect([Object.getPrototypeOf(target), untyped(target)[Symbol.toStringTag]]).toEqual([
      Function.prototype,
      undefined,
    ]);
  });
});

describe('a class as the base', () => {
  class Parent {
    static inherited = () => 'inherited';
  }
  class Money extends Parent {
    static #made = 7;
    static made() {
      return this.#made;
    }
    constructor(readonly cents: number) {
      super();
    }
    doubled() {
      return this.cents * 2;
    }
  }

  test.each<[string, () => [Anything, Anything]]>([
    ['collect.fn', () => ((calls) => [calls, calls.target])(collect.fn({ base: untyped(Money) }))],
    ['a step', () => ((calls) => [calls, calls.target.db])(collect(tabled, { base: { db: Money } }))],
  ])('of %s keeps its static members, its instances and its subclasses', (_, make) => {
    const [calls, Class] = make();
    class Euro extends Class {}
    expect([Class.made(), Class.inherited(), untyped(Euro).made()]).toEqual([7, 'inherited', 7]);
    const [direct, euro] = [new Class(1), new (untyped(Euro))(2)];
    expect([direct instanceof Class, direct.constructor, euro instanceof Euro]).toEqual([true, Money, true]);
    expect([euro.doubled(), calls.events]).toEqual([4, [[1], [2]]]);
  });
});

describe('a step that is called', () => {
  test.each<[string, object, unknown]>([
    ['an object', { now: () => 'now' }, undefined],
    ['a function', Object.assign(() => 'table', { now: () => 'now' }), 'table'],
    ["a runner's spy", Object.assign(vi.fn(), { now: () => 'now' }), undefined],
  ])('keeps the members of its base, which is %s', (_, db, result) => {
    const calls = collect(tabled, { base: { db } });
    expect([calls.target.db('users'), calls.target.db.now(), calls.target.db.other]).toEqual([
      result,
      'now',
      undefined,
    ]);
    expect([calls.events, calls.target.db === calls.target.db]).toEqual([[['users']], true]);
  });

  test('is recorded through promisify, also if its base has a promise form', async () => {
    const db = Object.assign((n: number, done: Anything) => done(null, n), { [promisify.custom]: () => 'unheard' });
    const calls = collect(tabled, { base: { db } });
    expect([await promisify(calls.target.db)(1), calls.events]).toEqual([1, [[1]]]);
  });

  test('can be the target, with an object as its base', () => {
    const calls = collect(
      pathOf(1, (l, c) => l(c[0])),
      { base: { get: () => 'got', name: 'http', length: 7 } },
    );
    expect([calls.target('/a'), calls.target.get(), calls.target.name, calls.target.length]).toEqual([
      undefined,
      'got',
      'http',
      7,
    ]);
    expect(calls.events).toEqual([['/a']]);
  });
});

describe('a base that is a proxy', () => {
  /** Every path is there, and `then` is not, as on a client of tRPC. */
  const client = (path: string[] = []): Anything =>
    new Proxy(() => {}, {
      get: (_, key) => (typeof key === 'string' && key !== 'then' ? client([...path, key]) : undefined),
      apply: () => path.join('.'),
    });

  test('answers the declared path and the others, and keeps a stub although each read gives a new object', async () => {
    const calls = collect(queried, { base: client() });
    const { target } = calls;
    expect([target.db.query(1), target.db.close(), target.user.list.query()]).toEqual([
      'db.query',
      'db.close',
      'user.list.query',
    ]);
    target.db.query = () => 'stub';
    expect([target.db.query(2), calls.events, 'user' in target]).toEqual(['stub', [[1], [2]], false]);
    expect((await target) === target).toBe(true);
    expect([target.asymmetricMatch, target.length]).toEqual([undefined, 0]);
  });

  test('may be a deep mock', () => {
    const base = mockDeep<{ db: { query(n: number): string }; mail: { send(): string } }>();
    const calls = collect(queried, { base });
    base.db.query.mockReturnValue('rows');
    base.mail.send.mockReturnValue('sent');
    expect([calls.target.db.query(1), calls.target.mail.send(), calls.size]).toEqual(['rows', 'sent', 1]);
  });

  test('may be a builder that can be awaited', async () => {
    const builder: Anything = new Proxy(
      {},
      { get: (_, key) => (key === 'then' ? (done: Anything) => done(['row']) : () => builder) },
    );
    const calls = collect(
      pathOf(1, (l, c) => l.from().eq(c[0])),
      { base: { from: () => builder } },
    );
    expect([await calls.target.from().order().eq(1).limit(), calls.events]).toEqual([['row'], [[1]]]);
  });
});

describe('a property on a path', () => {
  test('follows the base from null to one object, to another, and back', () => {
    const base: Anything = { db: null, connect: (db: unknown) => void (base.db = db) };
    const calls = collect(queried, { base });
    const { target } = calls;
    expect(target.db).toBeNull();
    target.connect({ query: () => 'first' });
    const first = target.db;
    target.connect({ query: () => 'second' });
    expect([first.query(1), target.db.query(2), calls.size]).toEqual(['first', 'second', 2]);
    target.connect(null);
    expect(Object.getOwnPropertyDescriptor(target, 'db')?.value).toBeNull();
  });

  test('runs a getter of the base only when it is read', () => {
    const get = vi.fn(throwing(new Error('not connected')));
    const base = Object.defineProperties({}, { db: { get, enumerable: true }, port: { get, enumerable: true } });
    const { target } = collect(queried, { base });
    expect([Object.keys(target), get.mock.calls.length]).toEqual([['db', 'port'], 0]);
    expect(() => target.db).toThrow('not connected');
    expect(() => Object.getOwnPropertyDescriptor(target, 'port')?.get?.()).toThrow('not connected');
    target.port = 80;
    expect(target.port).toBe(80);
  });
});

test('a mock lists what its base gains, and loses what the code deletes until it is set again', () => {
  const base: Anything = { user: 'ann' };
  const { target } = collect(queried, { base });
  base.late = 1;
  delete target.user;
  expect([Object.keys(target), 'late' in target, 'user' in target, target.user]).toEqual([
    ['late', 'db'],
    true,
    false,
    undefined,
  ]);
  target.user = 'bo';
  expect([target.user, base.user]).toEqual(['bo', 'ann']);
});

test('deleting a function that was put over a method of the base brings that method back', () => {
  const { target } = collect(queried, { base: { close: () => 'base' } });
  target.close = () => 'stub';
  delete target.close;
  expect(target.close()).toBe('base');
});

test.each([Object.freeze, Object.seal, Object.preventExtensions])(
  'a mock keeps its base and its steps after %o',
  (lock) => {
    class Pool {
      size = 3;
      db = { query: () => 'rows' };
      close() {
        return 'closed';
      }
    }
    const calls = collect(queried, { base: new Pool() });
    const target = lock(calls.target) as Anything;
    expect([target.size, target.close(), target.db.query(1), target instanceof Pool]).toEqual([
      3,
      'closed',
      'rows',
      true,
    ]);
    expect([Object.keys(target), calls.size]).toEqual([['size', 'db'], 1]);
  },
);

test('a base in the middle of a path is never listed, however large it is', () => {
  const bytes = new Proxy(Buffer.from('text'), { ownKeys: throwing(new Error('listed')), get: () => () => 'text' });
  const calls = collect(
    pathOf(1, (l, c) => l.read().toString(c[0])),
    { base: { read: () => bytes } },
  );
  expect([calls.target.read().toString('utf8'), calls.events]).toEqual(['text', [['utf8']]]);
});

describe('a step whose chain returns a promise, and from which another chain goes on', () => {
  const chains = (all: () => Promise<unknown>) => ({
    all: pathOf(0, (l) => l.from('users').select(), all),
    one: pathOf(
      1,
      (l, c) => l.from('users').select().eq('id', c[0]),
      async () => 'one',
    ),
  });

  test.each([{}, { spyOn: { from() {} } }])('can be awaited, and can go on, with the options %o', async (options) => {
    using calls = collect(
      chains(async () => 'all'),
      options,
    );
    const select = () => calls.target.from('users').select();
    expect([await select(), await select().then(String), await select().eq('id', 7)]).toEqual(['all', 'all', 'one']);
    expect(calls.all('one')).toEqual([[7]]);
  });

  test('rejects only if it is awaited', async () => {
    const { target } = collect(chains(() => Promise.reject(new Error('no filter'))));
    expect(await target.from('users').select().eq('id', 7)).toBe('one');
    await expect(target.from('users').select()).rejects.toThrow('no filter');
  });
});

describe('the shape of a mock', () => {
  const called = pathOf(1, (l, c) => l(c[0]));

  test('over a function, it lists the members that the function was given or inherits, and no others', () => {
    class Model {
      static find() {}
    }
    class User extends Model {
      static table = 'users';
    }
    const { target } = collect(called, { base: User as Anything });
    expect(Reflect.ownKeys(target)).toEqual(['table', 'find', 'length', 'name', 'prototype']);
    expect(Object.keys(target)).toEqual(['table']);
    expect(target.name).toBe('');
  });

  test('a function that is both called and followed has the names of an object base', () => {
    const { target } = collect(called, { base: { length: 7 } as Anything });
    expect([target.length, target.name]).toEqual([7, '']);
  });

  test('a plain mock of a function is an ordinary function, unless a chain goes through its members', () => {
    expect(types.isProxy(collect.fn().target)).toBe(false);
    const calls = collect({ called, queried: pathOf(1, (l, c) => l.query(c[0])) }, { plain: true });
    vi.spyOn(calls.target, 'query').mockReturnValue(1);
    calls.target.query('a');
    expect(calls.size).toBe(1);
  });

  test('a function can be called with new if it has a base, or if any chain says so', () => {
    class Client {}
    expect(new (collect(called, { base: Client as Anything }).target)()).toBeInstanceOf(Client);
    const calls = collect({ called, made: pathOf(1, (l, c) => new l(c[0])) });
    new calls.target('a');
    expect(calls.last('made')).toEqual(['a']);
  });

  test('a new object in the base gets a new mock, and the mock that the code holds keeps the old object', () => {
    const base: Anything = { db: { name: 'old' } };
    const { target } = collect(queried, { base });
    const old = target.db;
    base.db = { name: 'new' };
    expect([target.db.name, old.name]).toEqual(['new', 'old']);
  });

  test("assigning through the descriptor of a base's getter changes the mock alone", () => {
    const base = {
      get size() {
        return 1;
      },
    };
    const { target } = collect(queried, { base });
    Object.getOwnPropertyDescriptor(target, 'size')!.set!(2);
    expect([target.size, base.size]).toEqual([2, 1]);
  });

  test('a setter that the test defines on a mock is used', () => {
    const { target } = collect(queried, { base: { size: 1 } });
    const set = vi.fn();
    Object.defineProperty(target, 'size', { get: () => 5, set });
    target.size = 2;
    expect([target.size, set.mock.calls]).toEqual([5, [[2]]]);
  });

  test('a getter that the test defines in the place of a step is followed', () => {
    const calls = collect(queried);
    const db = { query: () => 'rows' };
    Object.defineProperty(calls.target, 'db', { get: () => db });
    expect([calls.target.db.query('a'), calls.events]).toEqual(['rows', [['a']]]);
  });

  test('a sealed mock does not list what its base gains later', () => {
    const base: Anything = { size: 1 };
    const target = Object.seal(collect(queried, { base }).target);
    base.later = 2;
    expect(Object.keys(target)).toEqual(['size', 'db']);
  });

  test('a frozen mock refuses a new member and a deletion, and goes on recording', () => {
    const calls = collect(queried);
    const target = Object.freeze(calls.target);
    expect([Reflect.defineProperty(target, 'db', { value: 1 }), Reflect.deleteProperty(target, 'db')]).toEqual([
      false,
      false,
    ]);
    target.db.query('a');
    expect(calls.events).toEqual([['a']]);
  });

  test.each([{ writable: false }, { configurable: false }])('a stub that is %o is still heard', (attributes) => {
    const calls = collect(tabled);
    Object.defineProperty(calls.target, 'db', { value: () => 'stub', ...attributes });
    expect([calls.target.db('a'), calls.events]).toEqual(['stub', [['a']]]);
  });

  test('a chain may call a method named __proto__', () => {
    const calls = collect(pathOf(1, (l, c) => l.__proto__(c[0])));
    calls.target.__proto__('a');
    expect([calls.events, Object.getPrototypeOf(calls.target)]).toEqual([[['a']], Object.prototype]);
  });
});

describe('a base that answers every name', () => {
  const everything = (answer: (key: PropertyKey, ...args: Anything[]) => unknown): Anything =>
    new Proxy({}, { get: (_, key) => answer.bind(undefined, key) });

  test.each([false, true])(
    'does not keep an async function from returning the target, with strict: %s',
    async (strict) => {
      const base = everything(() => null);
      const saved = pathOf(0, (l) => l.user.save());
      const [whole, nested] = [base, { user: base }].map((given) => collect(saved, { strict, base: given }).target);
      const handedOver = await Promise.all([whole, nested.user]);
      expect([handedOver[0] === whole, handedOver[1] === nested.user]).toEqual([true, true]);
    },
  );

  test('can still be awaited if a call has returned it', async () => {
    const builder = everything((key, done) => (key === 'then' ? done('rows') : builder));
    const filtered = pathOf(0, (l) => l.from().where());
    for (const base of [builder, { from: () => builder }]) {
      expect(await collect(filtered, { base }).target.from().where()).toBe('rows');
    }
  });
});

test('a proxy that answers `then` and no made-up name can be awaited as the base', async () => {
  const base = new Proxy({}, { get: (_, key) => (key === 'then' ? (done: Anything) => done('rows') : undefined) });
  const filtered = pathOf(0, (l) => l.where());
  expect(await collect(filtered, { base }).target).toBe('rows');
});
