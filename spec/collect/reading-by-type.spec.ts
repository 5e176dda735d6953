import { collect, NoEventError, UnexpectedEventError } from 'event-combiner';
import { expect, test } from 'vitest';
import { closed, moved, numbers, range, thrownBy, untyped } from '../support/fixtures.js';

function played(...reasons: string[]) {
  const game = collect({ moved, closed });
  game.target.moved('pawn', 4, 2);
  for (const reason of reasons) game.target.closed(reason);
  return game;
}

test('single, last and all read the values of one type, and consume nothing', async () => {
  const game = played('draw', 'mate');
  await game.next();
  expect([game.single('moved'), game.last('closed'), game.all('closed')]).toEqual([
    ['pawn', 4, 2],
    'mate',
    ['draw', 'mate'],
  ]);
  expect(await game.next('closed')).toBe('draw');
  expect(played().all('closed')).toEqual([]);
});

test.each(['single', 'last'] as const)('%s throws if the type has no event, and shows the other events', (method) => {
  const error = thrownBy(() => played()[method]('closed'));
  expect(error).toBeInstanceOf(NoEventError);
  expect(error.message).toBe(
    "there is no event of type 'closed' from moved(c[0], c[1], c[2]), closed(c[0])\n  other events:\n    { type: 'moved', value: ['pawn', 4, 2] }",
  );
});

test('single throws if the type has several events, and shows them also in a long timeline', () => {
  const game = played();
  for (const x of range(30)) game.target.moved('pawn', x, 0);
  for (const reason of ['draw', 'mate']) game.target.closed(reason);
  const error = thrownBy(() => game.single('closed'));
  expect(error).toBeInstanceOf(UnexpectedEventError);
  expect(error.message).toMatch(
    /^expected exactly 1 event of type 'closed' from .*, got 2\n[^]*'draw'[^]*'mate'[^]*'pawn'/,
  );
});

test.each(['single', 'last', 'all'])('%s refuses a type that the collector cannot have', (method) => {
  expect(() => untyped(played())[method]('closd')).toThrow(
    `the type in ${method}() must be one of this timeline's ('moved', 'closed')`,
  );
  expect(() => untyped(collect.methods())[method]({ type: 'a' })).toThrow("must be a method's name");
  expect(() => untyped(numbers())[method]('closed')).toThrow('needs a timeline');
});

test('all needs a type, and takes any name from collect.methods()', () => {
  expect(() => untyped(played()).all()).toThrow('for every event, read `events`');
  expect(collect.methods().all('anything')).toEqual([]);
});

test('reading by type keeps up with new events and with clear(), and all() gives a copy', () => {
  const calls = collect.methods(['a', 'b']);
  calls.target.a(1);
  calls.all('a').pop();
  calls.target.b(2);
  expect([calls.single('a'), calls.last('b')]).toEqual([[1], [2]]);
  calls.target.a(3);
  expect(calls.all('a')).toEqual([[1], [3]]);
  calls.clear();
  expect(calls.all('a')).toEqual([]);
});
