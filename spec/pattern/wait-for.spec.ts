import { any, collect, combine, containing, EventCombiner, first, matching, tuple } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { closed, moved, numbers, range, rejectionOf, throwing, untyped, type Listener } from '../support/fixtures.js';

const NOW = { timeout: 0 };
const linesOf = async (wait: Promise<unknown>) => (await rejectionOf(wait)).message.split('\n');

test('a pattern takes the first event that matches, from before or after, and leaves the others', async () => {
  const moves = collect(moved);
  moves.target.moved('rook', 1, 1);
  moves.target.moved('pawn', 1, 2);
  const far = moves.waitFor([expect.any(String), matching((x) => x > 3), any()]);
  moves.target.moved('king', 4, 2);
  expect(await moves.waitFor(['pawn', 1, 2])).toEqual(['pawn', 1, 2]);
  expect(await far).toEqual(['king', 4, 2]);
  expect(await moves.next()).toEqual(['rook', 1, 1]);
});

test.each([0, '', null, undefined, false, NaN])('%o is a literal like any other', async (literal) => {
  const values = numbers();
  [1, literal].forEach(values.target);
  expect(await values.waitFor(untyped(literal))).toBe(literal);
});

describe("items past the pattern's end", () => {
  const all = combine<Listener>().captureAll('moved');

  test.each([
    ['a chain', moved],
    ['captureAll', all.into(tuple)],
    ['create', EventCombiner.create((l: Listener, id: string, x: number, y: number) => l.moved(id, x, y))],
    ["a combinator of one's own", all.into((id, x, y) => tuple(id, x, y))],
  ])('are ignored in a tuple from %s, alone or on a timeline', async (_, combiner) => {
    const [moves, game] = [collect(combiner, NOW), collect({ combiner, closed }, NOW)];
    for (const { target } of [moves, game, game]) target.moved('pawn', 4, 2);
    expect(await moves.waitFor(['pawn'])).toEqual(['pawn', 4, 2]);
    expect((await game.waitFor({ type: 'combiner', value: ['pawn', 4] })).value).toEqual(['pawn', 4, 2]);
    expect(await game.waitFor(untyped(containing({ value: [] })))).toBe(game.events[1]);
  });

  test('are ignored for any method of collect.methods()', async () => {
    const calls = collect.methods<Listener>(NOW);
    calls.target.moved('pawn', 4, 2);
    expect(await calls.waitFor({ type: 'moved', value: ['pawn'] })).toBe(calls.last());
  });

  test('count in any other array', async () => {
    const list = combine<(list: number[]) => void>().captureAll();
    const [bare, nested] = [collect(list.into(first), NOW), collect(list.into(tuple), NOW)];
    const timeline = collect({ bare: list.into(first), nested: list.into(tuple) }, NOW);
    for (const { target } of [bare, nested, timeline]) target([1, 2]);
    await expect(bare.waitFor([1])).rejects.toThrow('[1, 2]    is not [1]');
    await expect(nested.waitFor([[1]])).rejects.toThrow('has [1, 2] at [0], not [1]');
    await expect(timeline.waitFor({ type: 'bare', value: [1] })).rejects.toThrow('has value [1, 2], not [1]');
  });

  test('and an item past the end of the tuple is undefined, as an argument is', async () => {
    const calls = collect.fn<(a: number, b?: number) => void>(NOW);
    calls.target(1);
    await expect(calls.waitFor([1, 2])).rejects.toThrow('has undefined at [1], not 2');
    expect(await calls.waitFor([1, undefined])).toStrictEqual([1]);
  });
});

test('a captor is refused', async () => {
  const [captor] = closed.getCaptors();
  expect(String(await rejectionOf(collect(moved).waitFor([untyped(captor).capture()])))).toBe(
    'DeclarationError: waitFor() gives the whole event, so it has no use for captor c[0]: write any() in its place',
  );
});

test("a matcher's exception rejects that wait alone", async () => {
  const values = numbers();
  values.target(1);
  await expect(values.waitFor(matching(throwing(new Error('no'))))).rejects.toThrow('no');
  expect(await values.next()).toBe(1);
});

describe('a timeout', () => {
  test('says why each event did not match, and runs no predicate again', async () => {
    const game = collect({ moved, closed }, NOW);
    game.target.closed('mate');
    game.target.moved('rook', 4, 2);
    game.target.moved('pawn', 1, 2);
    const isFar = vi.fn((x: number) => x > 3);
    const far = matching((x: number) => isFar(x));
    expect(await linesOf(game.waitFor({ type: 'moved', value: ['pawn', far] }))).toEqual([
      "waited 0 ms for an event from moved(c[0], c[1], c[2]), closed(c[0]) that matches { type: 'moved', value: ['pawn', matching((x) => isFar(x))] }, got 3 that did not",
      '  received:',
      "    { type: 'closed', value: 'mate' }    has type 'closed', not 'moved' (and 1 more)",
      "    { type: 'moved', value: ['rook', 4, 2] }    has 'rook' at value[0], not 'pawn'",
      "    { type: 'moved', value: ['pawn', 1, 2] }    has 1 at value[1], not matching((x) => isFar(x))",
    ]);
    expect(isFar).toHaveBeenCalledOnce();
  });

  test('lists the nearest of many, in their order', async () => {
    const moves = collect(moved, NOW);
    for (const n of range(100)) moves.target.moved(n === 50 ? 'pawn' : 'rook', n, 0);
    const lines = await linesOf(moves.waitFor(['pawn', 51]));
    expect([lines[1], lines[2], ...lines.slice(10)]).toEqual([
      '  nearest (10 of 100):',
      "    ['rook', 0, 0]    has 'rook' at [0], not 'pawn' (and 1 more)",
      "    ['pawn', 50, 0]    has 50 at [1], not 51",
      "    ['rook', 51, 0]    has 'rook' at [0], not 'pawn'",
    ]);
  });

  test('does not blame an event that an earlier wait holds', async () => {
    const values = numbers();
    values.target(1);
    const earlier = values.take(2);
    expect((await linesOf(values.waitFor(1, NOW))).slice(1)).toEqual(['  held for an earlier wait:', '    1']);
    values.target(2);
    await earlier;
  });
});

test('an array that is one value is not cut to the length of a pattern, on a timeline beside tuples', async () => {
  const calls = collect({
    pair: combine<{ pair(a: number, b: number): void }>()
      .capture(2)
      .call((l, c) => l.pair(c[0], c[1]))
      .into(tuple),
    list: combine<{ list(items: number[]): void }>()
      .capture(1)
      .call((l, c) => l.list(c[0]))
      .into(first),
  });
  calls.target.list([1, 2]);
  calls.target.list([1]);
  expect(await calls.waitFor({ type: 'list', value: [1] })).toEqual({ type: 'list', value: [1] });
});

test('on a timeline a pattern may leave out the value, and nowhere else', async () => {
  const [game, objects] = [collect({ moved, closed }, NOW), collect.fn({ into: first, ...NOW })];
  game.target.closed('mate');
  game.target.moved('pawn', 4, 2);
  objects.target({ type: 'moved', value: 1 });
  await expect(game.waitFor(untyped({ type: 'moved', value: undefined }))).rejects.toThrow('got 2 that did not');
  expect(await game.waitFor({ type: 'moved' })).toEqual({ type: 'moved', value: ['pawn', 4, 2] });
  await expect(objects.waitFor({ type: 'moved' })).rejects.toThrow('also has value');
});

test('a captor is refused where an event would match, too', async () => {
  const [calls, captor] = [collect.fn(), closed.getCaptors()[0]];
  calls.target({ a: 1 });
  await expect(calls.waitFor([{ a: captor }])).rejects.toThrow('no use for captor');
  await expect(calls.waitFor([expect.objectContaining({ a: captor })])).rejects.toThrow('decides for itself');
});

test('an array pattern matches no event or value that is no array, nor a string its letters', async () => {
  const [calls, game] = [collect.fn(NOW), collect({ moved, closed }, NOW)];
  calls.target('a');
  game.target.closed('a');
  await expect(calls.waitFor(untyped('a'))).rejects.toThrow('got 1 that did not');
  await expect(game.waitFor(untyped({ type: 'closed', value: ['a'] }))).rejects.toThrow('got 1 that did not');
  await expect(game.waitFor(untyped([]))).rejects.toThrow('got 1 that did not');
});

test('a captor that waitFor refuses is not filled', async () => {
  const [combiner, calls, values] = [combine<Listener>().captureAll('closed').into(first), collect.fn(), numbers()];
  for (const { target } of [calls, values]) target(1);
  const [captor] = combiner.getCaptors();
  await expect(calls.waitFor([captor])).rejects.toThrow('no use for captor');
  await expect(values.waitFor(untyped(captor))).rejects.toThrow('no use for captor');
  expect(() => combiner.getValue()).toThrow('captured nothing');
});
