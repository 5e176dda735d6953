import { collect } from 'event-combiner';
import { describe, expect, test } from 'vitest';
import { thrownBy, untyped, type Listener } from '../support/fixtures.js';

describe('with no names', () => {
  test("every method's calls are on one timeline", () => {
    const calls = collect.methods<Listener>();
    calls.target.closed('a');
    calls.target.moved('pawn', 4, 2);
    expect(calls.events).toStrictEqual([
      { type: 'closed', value: ['a'] },
      { type: 'moved', value: ['pawn', 4, 2] },
    ]);
  });

  test('reading, awaiting and printing the target make no event', async () => {
    const calls = collect.methods<Listener>();
    expect(await calls.target).toBe(calls.target);
    expect([String(calls.target), JSON.stringify(calls.target)]).toEqual(['[object Object]', '{}']);
    expect(calls.target.moved).toBe(calls.target.moved);
    expect(calls.events).toEqual([]);
  });

  test('the methods of base run, and are events too; the options may come first', () => {
    const base = { label: 'x', add: (n: number) => n + 1 };
    for (const calls of [collect.methods<typeof base>({ base }), collect.methods<typeof base>(undefined, { base })]) {
      expect(calls.target.add(1)).toBe(2);
      expect(calls.target.label).toBe('x');
      expect(calls.events).toEqual([{ type: 'add', value: [1] }]);
    }
  });
});

describe('with names', () => {
  test('the target is a plain object with just those methods, and what base has', () => {
    const key = Symbol('key');
    const calls = collect.methods(['then', key], { base: { label: 'x', other: () => 'mine' } });
    calls.target.then(1);
    calls.target[key](2);
    expect(calls.target.other()).toBe('mine');
    expect(untyped(calls.target).missing).toBeUndefined();
    expect(Reflect.ownKeys(calls.target)).toEqual(['label', 'other', 'then', key]);
    expect(calls.events).toEqual([
      { type: 'then', value: [1] },
      { type: key, value: [2] },
    ]);
  });
});

test.each<[unknown[], string]>([
  [['moved'], "must be an array of names, as in ['moved'], but got 'moved'"],
  [[[]], 'must be a name, or an array of one or more names, but got []'],
  [[['moved', null]], "must be a name, or an array of one or more names, but got ['moved', null]"],
  [[['a', 'b', 'a']], "the first argument of collect.methods() lists 'a' twice: give each name once"],
  [[[7, '7']], "lists '7' twice"],
  [[['a'], { plain: true }], "the options of collect.methods() cannot hold 'plain'"],
  [[{ moved() {} }], "the options of collect.methods() cannot hold 'moved'"],
])('%o is refused', (args, message) => {
  const error = thrownBy(() => untyped(collect).methods(...args));
  expect(error.name).toBe('TypeError');
  expect(error.message).toEqual(expect.stringContaining(message));
});
