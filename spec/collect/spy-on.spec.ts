import { collect, first } from 'event-combiner';
import { expect, test } from 'vitest';
import { thrownBy, untyped } from '../support/fixtures.js';

class Till {
  total = 0;
  add(amount: number, times = 1) {
    return (this.total += amount * times);
  }
  close(reason: string) {
    return reason;
  }
}

test('one name gives the arguments, and the real method runs until and after dispose', () => {
  const till = new Till();
  const adds = collect.spyOn(till, 'add');
  till.add(2, 3);
  adds.dispose();
  expect(till.add(1)).toBe(7);
  expect(adds.events).toEqual([[2, 3]]);
  expect(adds.target === till).toBe(true);
  expect(Object.getOwnPropertyNames(till)).toEqual(['total']);
});

test('an array of names gives a timeline, even of one', () => {
  const till = new Till();
  using both = collect.spyOn(till, ['add', 'close'], { into: first });
  using one = collect.spyOn(till, ['close']);
  till.close('late');
  till.add(2);
  expect(both.events).toEqual([
    { type: 'close', value: 'late' },
    { type: 'add', value: 2 },
  ]);
  expect(one.events).toEqual([{ type: 'close', value: ['late'] }]);
});

test('into shapes the event, and base replaces the method', () => {
  const till = new Till();
  using adds = collect.spyOn(till, 'add', { into: (amount) => -amount, base: { add: () => 99 } });
  expect(till.add(2)).toBe(99);
  expect(till.total).toBe(0);
  expect(adds.events).toEqual([-2]);
});

test.each<[unknown[], string]>([
  [[], 'the second argument of collect.spyOn() must be a name, or an array of one or more names, but got undefined'],
  [[['add', 'add']], "lists 'add' twice"],
  [[['add', 'total']], 'cannot spy on total, because the object has no such method'],
  [['add', { into: 'first' }], "into must be a function, but got 'first'"],
  [['add', { rejectOn: 'error' }], "the options of collect.spyOn() cannot hold 'rejectOn'"],
])('%o is refused, and nothing is patched', (args, message) => {
  const till = new Till();
  expect(thrownBy(() => untyped(collect).spyOn(till, ...args)).message).toContain(message);
  expect(Reflect.ownKeys(till)).toEqual(['total']);
});

test('what is no object is refused', () => {
  expect(() => untyped(collect).spyOn(undefined, 'add')).toThrow(
    'the first argument of collect.spyOn() must be an object, but got undefined',
  );
});

test("a function as base runs in the method's place, with the caller's this", () => {
  const till = new Till();
  using adds = collect.spyOn(till, 'add', {
    base(this: Till, amount: number) {
      return this.total - amount;
    },
  });
  expect(till.add(2)).toBe(-2);
  expect(adds.events).toEqual([[2]]);
});

test("a class as base is made in the real one's place", () => {
  class Fake extends Till {}
  const shop = { Till };
  using made = collect.spyOn(shop, 'Till', { base: Fake });
  expect(new shop.Till()).toBeInstanceOf(Fake);
  expect(made.size).toBe(1);
});

test('a function that has the method is an object of methods, and one beside several names is refused', () => {
  const till = new Till();
  expect(() => collect.spyOn(till, ['add'], untyped({ base: () => 1 }))).toThrow('must be an object of methods');
  using adds = collect.spyOn(till, 'add', { base: Object.assign(() => 1, { add: () => 2 }) });
  expect(adds.target.add(0)).toBe(2);
});

test('changing an event changes nothing that the real method is given', () => {
  using adds = collect.spyOn(new Till(), 'add', { onEvent: (args) => untyped(args).fill(0) });
  expect(adds.target.add(2)).toBe(2);
});
