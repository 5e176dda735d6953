import { inspect } from 'node:util';
import { collect, combine, first, tuple } from 'event-combiner';
import { expect, test } from 'vitest';
import { numbers, pawnMoved, throwing, untyped, type Listener } from '../support/fixtures.js';

test('console.log shows a collector as its call and its events', async () => {
  const moves = collect(pawnMoved);
  expect(inspect(moves)).toBe("EventCollector of moved('pawn', c[0], c[1]): 0 events");
  moves.target.moved('pawn', 4, 2);
  moves.target.moved('pawn', 4, 3);
  moves.target.moved('rook', 1, 1);
  await moves.next();
  expect(inspect(moves).split('\n')).toEqual([
    "EventCollector of moved('pawn', c[0], c[1]): 2 events",
    '  consumed earlier:',
    '    [4, 2]',
    '  unconsumed:',
    '    [4, 3]',
    '  other calls:',
    "    moved('rook', 1, 1)    argument 1 is not 'pawn'",
  ]);
});

test('and does not count as throwing its failure', () => {
  const values = numbers({ onEvent: throwing(new Error('no')) });
  values.target(1);
  expect(inspect(values)).toContain('1 event');
  expect(() => values.dispose()).toThrow('no');
});

test('it shows a combiner as its call and what it has captured', () => {
  const moved = combine<Listener>()
    .capture(2)
    .call((l, c) => l.moved('pawn', c[0], c[1]))
    .into(tuple);
  expect(inspect(moved)).toBe("EventCombiner of moved('pawn', c[0], c[1])");
  collect(moved).target.moved('pawn', 4, 2);
  expect(inspect(moved)).toBe("EventCombiner of moved('pawn', c[0], c[1]), last captured 4, 2");
  expect(inspect(untyped(combine()).capture(1).call(String).into(first))).toBe('EventCombiner(1 captor)');
});
