import * as path from 'node:path';
import { collect, combine, first } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { sent, thrownBy, untyped } from '../support/fixtures.js';

class Account {
  #balance = 0;
  deposit(amount: number) {
    if (amount < 0) throw new RangeError('negative');
    return (this.#balance += amount);
  }
  close() {}
}
const deposit = combine<Account>().captureAll('deposit').into(first);
const close = combine<Account>().captureAll('close').into(first);
const plain = () => untyped({ deposit: (amount: number) => amount, close() {} }) as Account;

test('the real method runs with its this, result and exceptions', () => {
  const account = new Account();
  using deposits = collect(deposit, { spyOn: account });

  expect(deposits.target).toBe(account);
  expect(account.deposit(2)).toBe(2);
  expect(account.deposit(3)).toBe(5);
  expect(() => account.deposit(-1)).toThrow('negative');
  expect(deposits.events).toEqual([2, 3, -1]);
  expect(account.deposit.name).toBe('deposit');
  expect(account.deposit.length).toBe(1);
  expect(Object.keys(account)).toEqual([]);
});

test('the event is recorded before the real method runs', () => {
  const account: Account = untyped({ deposit: () => deposits.size });
  using deposits = collect(deposit, { spyOn: account });
  expect(account.deposit(1)).toBe(1);
});

const method = () => 1;
test.each<[string, () => object]>([
  ['inherited', () => new Account()],
  ['own', plain],
  ['hidden and read-only', () => Object.defineProperty({}, 'deposit', { value: method, configurable: true })],
  [
    'behind a getter',
    () => Object.defineProperty({}, 'deposit', { get: () => method, configurable: true, enumerable: true }),
  ],
  ['on a sealed object', () => Object.seal(plain())],
  ['on a function', () => Object.assign(() => {}, { deposit: method })],
])('a method that is %s is followed, and then left exactly as it was', (_, create) => {
  const account = create() as Account;
  const before = Object.getOwnPropertyDescriptors(account);
  const deposits = collect(deposit, { spyOn: account });
  account.deposit(1);
  deposits.dispose();
  account.deposit(2);
  expect(deposits.events).toEqual([1]);
  expect(Object.getOwnPropertyDescriptors(account)).toStrictEqual(before);
});

test.each(['012', '021', '102', '120', '201', '210'])('three spies can leave in the order %s', (order) => {
  const account = new Account();
  const spies = [0, 1, 2].map(() => collect(deposit, { spyOn: account }));
  const leaving = [...order].map((index) => spies[Number(index)]);
  for (const spy of leaving) {
    account.deposit(1);
    spy?.dispose();
  }
  expect(leaving.map((spy) => spy?.size)).toEqual([1, 2, 3]);
  expect(Reflect.ownKeys(account)).toEqual([]);
});

test('a spy on an instance and one on its prototype both see the call, whichever came first', () => {
  const account = new Account();
  const original = Account.prototype.deposit;
  using own = collect(deposit, { spyOn: account });
  const shared = collect(deposit, { spyOn: Account.prototype });
  account.deposit(1);
  new Account().deposit(2);
  shared.dispose();
  account.deposit(3);
  expect(own.events).toEqual([1, 3]);
  expect(shared.events).toEqual([1, 2]);
  expect(Account.prototype.deposit).toBe(original);
});

test('a spy that was copied to another object or key is patched as any method is', () => {
  const account = plain();
  using deposits = collect(deposit, { spyOn: account });
  account.close = untyped(account.deposit);
  const copy = { ...account } as Account;
  using copied = collect(deposit, { spyOn: copy });
  using closes = collect(close, { spyOn: account });
  account.deposit(1);
  expect(deposits.size).toBe(1);
  expect(copied.size).toBe(0);
  expect(closes.size).toBe(0);
});

test('a method that was put over the spy stays', () => {
  for (const account of [plain(), new Account()]) {
    const deposits = collect(deposit, { spyOn: account });
    account.deposit = method;
    deposits.dispose();
    expect(account.deposit).toBe(method);
  }
});

test("it nests with the runner's own spy", () => {
  const account = plain();
  const theirs = vi.spyOn(account, 'deposit');
  const deposits = collect(deposit, { spyOn: account });
  account.deposit(1);
  expect(account.deposit).toHaveBeenCalledWith(1);
  deposits.dispose();
  expect(account.deposit).toBe(theirs);
});

test.each<[string, object, string]>([
  ['deposit', Object.freeze(plain()), 'the object is frozen, sealed or read-only'],
  ['deposit', Object.preventExtensions(new Account()), 'the object is frozen, sealed or read-only'],
  ['deposit', {}, 'the object has no such method'],
  ['deposit', { deposit: 5 }, 'the object has no such method'],
  ['join', path, 'the object is a module namespace'],
])('%s cannot be patched: $2', (name, spyOn, reason) => {
  const error = thrownBy(() => collect(untyped(combine()).captureAll(name).into(first), { spyOn }));
  expect(String(error)).toContain(`TypeError: cannot spy on ${name}, because ${reason}`);
  expect(error.message).toContain('pass the object as `base` instead');
});

test('nothing is left half patched', () => {
  const account = untyped({ deposit: method });
  expect(() => collect({ deposit, close }, { spyOn: account })).toThrow('cannot spy on close');
  expect(account.deposit).toBe(method);
});

test('a function target cannot be spied on', () => {
  expect(() => collect(sent(), { spyOn: () => {} })).toThrow(
    'spyOn needs an object target, and this one is a function: pass the real function as `base`',
  );
});

test('a proxy that was put over the spy is not taken for it', () => {
  const account = plain();
  const deposits = collect(deposit, { spyOn: account });
  const wrapper = (account.deposit = new Proxy(account.deposit, {}));
  deposits.dispose();
  expect(account.deposit).toBe(wrapper);
});

describe('base beside spyOn', () => {
  test('runs in place of the real method, until dispose', () => {
    const account = new Account();
    const deposits = collect(deposit, { spyOn: account, base: { deposit: (amount) => -amount } });
    expect(account.deposit(5)).toBe(-5);
    expect(deposits.events).toEqual([5]);
    deposits.dispose();
    expect(account.deposit(1)).toBe(1);
  });

  test('replaces the methods that it has, declared or not, and leaves the others real', () => {
    const [account, close] = [new Account(), vi.fn()];
    const deposits = collect(deposit, { spyOn: account, base: { close } });
    account.close();
    expect(account.deposit(5)).toBe(5);
    expect(close.mock.calls).toEqual([[]]);
    expect(deposits.events).toEqual([5]);
    deposits.dispose();
    expect(Reflect.ownKeys(account)).toEqual([]);
  });

  test('may be an instance, with state and helpers of its own', () => {
    class Fake extends Account {
      helper() {}
    }
    const [account, base] = [new Account(), new Fake()];
    base.deposit(100);
    using deposits = collect(deposit, { spyOn: account, base });
    expect(deposits.target.deposit(1)).toBe(101);
    expect('helper' in account).toBe(false);
  });

  test('of the newest spy wins, and every spy sees the call', () => {
    const account = new Account();
    using older = collect(deposit, { spyOn: account, base: { deposit: () => -1 } });
    const newer = collect(deposit, { spyOn: account, base: { deposit: () => -2 } });
    using newest = collect(deposit, { spyOn: account });
    expect(account.deposit(1)).toBe(-2);
    newer.dispose();
    expect(account.deposit(1)).toBe(-1);
    expect(older.size).toBe(2);
    expect(newest.size).toBe(2);
  });

  test.each<[(account: Account) => unknown, string]>([
    [() => ({ depost() {} }), 'cannot spy on depost, because the object has no such method'],
    [() => () => 1, 'the base of a spy must be an object of methods, as in { warn() {} }'],
    [(account) => account, 'base is the object that is spied on'],
  ])('is refused where the real method would run unnoticed: $1', (baseFor, message) => {
    const account = new Account();
    expect(() => collect(deposit, { spyOn: account, base: untyped(baseFor(account)) })).toThrow(message);
    expect(Reflect.ownKeys(account)).toEqual([]);
  });
});

test.each([
  [Array, 'isArray'],
  [Array.prototype, 'push'],
  [Object, 'keys'],
  [Reflect, 'apply'],
  [Map.prototype, 'get'],
  [Set.prototype, 'add'],
  [globalThis, 'Map'],
  [Object.getPrototypeOf([].values()), 'next'],
])('a built-in function that the library itself calls is refused with the cure: %#', (holder, key) => {
  expect(() => collect.spyOn(untyped(holder), key).dispose()).toThrow(
    `cannot spy on ${key}, because the library itself calls that built-in function: use your runner's spy, and read it with eventsOf()`,
  );
});

test('an own method stays the real one, although the object also inherits a method of that name', () => {
  const account = Object.assign(new Account(), { deposit: () => -1 });
  using deposits = collect(deposit, { spyOn: account });
  expect([untyped(account).deposit(5), deposits.events]).toEqual([-1, [5]]);
});
