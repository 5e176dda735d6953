import { collect, combine, first, tuple } from 'event-combiner';
import { describe, expect, test } from 'vitest';
import { closed, moved, pawnMoved, type Listener } from '../support/fixtures.js';

describe('a timeline', () => {
  test('keeps the order of calls across methods', () => {
    const game = collect({ moved, closed });
    game.target.closed('a');
    game.target.moved('pawn', 4, 2);
    game.target.closed('b');
    expect(game.events).toStrictEqual([
      { type: 'closed', value: 'a' },
      { type: 'moved', value: ['pawn', 4, 2] },
      { type: 'closed', value: 'b' },
    ]);
  });

  test('gives an event for each combiner that a call matches, in the order they are listed', () => {
    const game = collect({ pawnMoved, moved });
    game.target.moved('rook', 1, 1);
    game.target.moved('pawn', 4, 2);
    expect(game.events.map((event) => event.type)).toEqual(['moved', 'pawnMoved', 'moved']);
  });

  test("keeps a call's events together when onEvent causes the next call", () => {
    const echo = combine<Listener>().captureAll('closed').into(first);
    const game = collect({ closed, echo }, { onEvent: () => void (game.size <= 2 && game.target.closed('reply')) });
    game.target.closed('ask');
    expect(game.events.map((event) => event.value)).toEqual(['ask', 'ask', 'reply', 'reply']);
  });

  test('may be a module of combiners', () => {
    const game = collect(Object.defineProperty({ closed }, Symbol.toStringTag, { value: 'Module' }));
    game.target.closed('a');
    expect(game.last()).toEqual({ type: 'closed', value: 'a' });
  });
});

test('two events of one call are arrays of their own', () => {
  const all = combine<Listener>().captureAll('closed').into(tuple);
  const game = collect({ one: all, other: all });
  game.target.closed('mate');
  const [one, other] = game.events.map(({ value }) => value);
  expect(one).toEqual(other);
  expect(one).not.toBe(other);
});
