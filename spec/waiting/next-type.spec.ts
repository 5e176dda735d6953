import { collect, UnexpectedEventError } from 'event-combiner';
import { expect, test } from 'vitest';
import { closed, moved, numbers, rejectionOf, untyped, type Listener } from '../support/fixtures.js';

test('it gives the value of the next event, from before or after', async () => {
  const game = collect({ moved, closed });
  game.target.moved('pawn', 4, 2);
  const waits = Promise.all([game.next('moved'), game.next('closed')]);
  game.target.closed('mate');
  expect(await waits).toEqual([['pawn', 4, 2], 'mate']);
});

test('another event rejects it at once, and is left for the next wait', async () => {
  const game = collect.methods<Listener>({ timeout: Infinity });
  const waits = Promise.all([rejectionOf(game.next('moved')), game.next('closed')]);
  game.target.closed('mate');
  const [error, value] = await waits;
  expect(error).toEqual(expect.any(UnexpectedEventError));
  expect(value).toEqual(['mate']);
  expect(error.message.split('\n')).toEqual([
    "expected 'moved' next from any method of collect.methods(), got 'closed'",
    '  unconsumed:',
    "    { type: 'closed', value: ['mate'] }",
  ]);
});

test('it takes the options of a wait', async () => {
  await expect(collect({ closed }).next('closed', { timeout: 0 })).rejects.toThrow(
    "waited 0 ms for 'closed' from closed(c[0]), got 0",
  );
});

test('a type may be a symbol or a number', async () => {
  const key = Symbol('key');
  const game = collect({ [key]: closed, 7: closed });
  game.target.closed('mate');
  expect(await untyped(game).next(7)).toBe('mate');
  expect(await game.next(key)).toBe('mate');
});

test('it is refused off a timeline, and for a type that cannot come, and consumes nothing', async () => {
  const [plain, game] = [numbers(), collect({ moved, closed })];
  plain.target({ type: 'a', value: 1 });
  expect(String(await rejectionOf(untyped(plain).next('a')))).toBe(
    "TypeError: next('a') needs a timeline, and these events have no type: call next(), or collect an array of names",
  );
  expect(String(await rejectionOf(untyped(game).next('close')))).toBe(
    "TypeError: the type in next() must be one of this timeline's ('moved', 'closed'), but got 'close'",
  );
  expect(await plain.take(1)).toHaveLength(1);
});
