import { runInNewContext } from 'node:vm';
import { collect } from 'event-combiner';
import { describe, expect, test } from 'vitest';
import { thrownBy } from '../support/fixtures.js';
import { fluent, pathOf, type Anything } from '../support/paths.js';

const inserted = pathOf(1, (l, c) => l.collection('users').insertOne(c[0]));
const created = pathOf(1, (l, c) => l.user.create(c[0]));

describe('a mock', () => {
  test('gives a new mock for a call that a chain goes on from, whether or not it matches', async () => {
    const { target } = collect(inserted);
    const [users, other] = [target.collection('users'), target.collection('other')];
    expect(users).not.toBe(target.collection('users'));
    expect([users.insertOne(1), other.insertOne(1), other.drop(), target.close()]).toEqual(Array(4).fill(undefined));
    expect(await users).toBe(users);
  });

  test('has the same mock for a property each time', () => {
    const { target } = collect(created);
    expect(target.user).toBe(target.user);
    expect(target.user.findMany()).toBeUndefined();
  });

  test('with plain has only the declared names and the members of its base, at each step', () => {
    const { target } = collect(inserted, { plain: true, base: { collection: () => ({ name: 'users' }) } });
    expect(target.close).toBeUndefined();
    expect(Object.keys(target.collection('users')).sort()).toEqual(['insertOne', 'name']);
    expect(target.collection('users').drop).toBeUndefined();
  });

  test('still lets the code run after it is disposed', () => {
    const calls = collect(inserted);
    calls.dispose();
    calls.target.collection('users').insertOne(1);
    expect(calls.events).toEqual([]);
  });
});

describe('a base', () => {
  test('answers at any depth, and may leave out any part', () => {
    const calls = collect({ inserted, created }, { base: { user: { create: (n: number) => n + 1, count: () => 7 } } });
    expect([calls.target.user.create(1), calls.target.user.count()]).toEqual([2, 7]);
    expect(calls.target.collection('users').insertOne(1)).toBeUndefined();
    expect(calls.size).toBe(2);
  });

  test('that returns one stub twice gives two mocks, each with its own calls', () => {
    const stub = { emit: () => 'sent' };
    const calls = collect(
      pathOf(1, (l, c) => l.to(c[0]).emit()),
      { base: { to: () => stub } },
    );
    const [a, b] = [calls.target.to('a'), calls.target.to('b')];
    expect([a.emit(), b.emit()]).toEqual(['sent', 'sent']);
    expect(calls.events).toEqual([['a'], ['b']]);
  });

  test.each([null, 7, 'text', Promise.resolve({})])('that returns %s gives the caller that', (result) => {
    expect(collect(inserted, { base: { collection: () => result } }).target.collection('users')).toBe(result);
  });

  test('that returns a builder which can be awaited keeps it awaitable, and the path goes through it', async () => {
    const builder = { then: (resolve: (rows: number[]) => void) => resolve([1]), limit: () => builder };
    const calls = collect(
      pathOf(1, (l, c) => l.find().limit(c[0])),
      { base: { find: () => builder } },
    );
    expect(await calls.target.find().limit(5)).toEqual([1]);
    expect(calls.events).toEqual([[5]]);
  });

  test('that has null or a primitive for a property on the path gives the caller that', () => {
    expect([null, 7].map((user) => collect(created, { base: { user } }).target.user)).toEqual([null, 7]);
  });

  test('that has a function for a property keeps it callable, and a plain function target has its later steps', () => {
    const user = Object.assign(() => 'called', { create: () => 'created' });
    const calls = collect(created, { base: { user } });
    expect([calls.target.user(), calls.target.user.create(1), calls.size]).toEqual(['called', 'created', 1]);
    expect(typeof collect(created).target.user).toBe('object');

    const both = collect({ called: pathOf(0, (l) => l()), created }, { plain: true });
    both.target.user.create(1);
    both.target();
    expect(both.size).toBe(2);
  });

  test('that returns a promise of another realm gives the caller that promise', () => {
    const promise = runInNewContext('Promise.resolve()');
    expect(collect(inserted, { base: { collection: () => promise } }).target.collection('users')).toBe(promise);
  });

  test('that returns itself keeps its methods, however often the path goes through it', () => {
    const { target } = collect(inserted, { base: fluent('collection', 'insertOne') });
    expect(target.collection('users').insertOne).toBe(target.collection('users').insertOne);
  });

  test('hands over a member that is on no path untouched', () => {
    const post = { create() {} };
    expect(collect(created, { base: { post } }).target.post).toBe(post);
  });
});

describe('spyOn', () => {
  class Collection {
    #count = 0;
    insertOne() {
      return ++this.#count;
    }
  }

  test('gives the code the very objects, and restores each of them', () => {
    const users = new Collection();
    const db = { collection: () => users };
    const { collection } = db;
    const calls = collect(inserted, { spyOn: db });
    expect(calls.target.collection('users')).toBe(users);
    expect(calls.target.collection('users').insertOne('a')).toBe(1);
    calls.dispose();
    expect(calls.events).toEqual([['a']]);
    expect(db.collection).toBe(collection);
    expect(Reflect.ownKeys(users)).toEqual([]);
  });

  test('is refused at once for a missing property, and leaves nothing spied on', () => {
    const db = fluent('collection');
    const { collection } = db;
    expect(() => collect({ inserted, created }, { spyOn: db })).toThrow(
      'cannot follow user.create(c[0]), because user is undefined: check the name',
    );
    expect(db.collection).toBe(collection);
  });

  test('leaves nothing spied on if a later chain is a bad declaration', () => {
    const db = fluent('collection');
    const { collection } = db;
    expect(() => collect({ inserted, bad: pathOf(1, (l) => l.close()) }, { spyOn: db })).toThrow('never used');
    expect(db.collection).toBe(collection);
  });

  test('fails the collector if a matching call returns a frozen object, and the code goes on', () => {
    const db = { collection: () => Object.freeze({ insertOne: () => 'done' }) };
    using calls = collect(inserted, { spyOn: db });
    expect(calls.target.collection('other').insertOne()).toBe('done');
    expect(calls.events).toEqual([]);
    expect(calls.target.collection('users').insertOne()).toBe('done');
    expect(thrownBy(() => calls.events).message).toContain("cannot be followed on what collection('users') gave");
  });

  test.each<[string, Anything, Anything]>([
    ['base', inserted, { collection: () => ({ insertOne: () => 'stub' }) }],
    [
      'returns',
      pathOf(
        1,
        (l, c) => l.collection('users').insertOne(c[0]),
        () => 'stub',
      ),
      undefined,
    ],
  ])('with %s never runs the first real method', (_, combiner, base) => {
    const db = fluent('collection');
    using calls = collect(combiner, { spyOn: db, base });
    expect(db.collection('users').insertOne(1)).toBe('stub');
    db.collection('other').insertOne(2);
    expect([calls.events, db.ran]).toEqual([[[1]], []]);
  });

  test('lets two collectors follow the same path, and be disposed in any order', () => {
    const db: Anything = { collection: () => new Collection() };
    const [one, other] = [collect(inserted, { spyOn: db }), collect(inserted, { spyOn: db })];
    const users = db.collection('users');
    users.insertOne(1);
    one.dispose();
    users.insertOne(2);
    other.dispose();
    expect([one.size, other.size, Reflect.ownKeys(users)]).toEqual([1, 2, []]);
  });
});
