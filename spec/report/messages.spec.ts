import { any, collect, combine, containing, first, matching, tuple } from 'event-combiner';
import { describe, expect, onTestFinished, test } from 'vitest';
import { closed, numbers, pawnMoved, rejectionOf, thrownBy, untyped, type Listener } from '../support/fixtures.js';

const NOW = { timeout: 0 };
const linesOf = (error: Error) => String(error).split('\n');
const failureOf = async (wait: Promise<unknown>) => linesOf(await rejectionOf(wait));

describe('a timeout', () => {
  test('says what was awaited, what came, and which calls nearly matched', async () => {
    const moves = collect(pawnMoved, NOW);
    moves.target.moved('pawn', 4, 2);
    moves.target.moved('rook', 1, 1);
    moves.target.closed('resigned');
    expect(await failureOf(moves.take(2))).toEqual([
      "EventTimeoutError: waited 0 ms for 2 events from moved('pawn', c[0], c[1]), got 1",
      '  received:',
      '    [4, 2]',
      '  other calls:',
      "    moved('rook', 1, 1)    argument 1 is not 'pawn'",
      "    closed('resigned')",
    ]);
  });

  test('says when no call came at all, or none since clear', async () => {
    const game = collect({ moved: pawnMoved, closed: combine<Listener>().captureAll('closed').into(first) }, NOW);
    game.target.moved('rook', 1, 1);
    untyped(game.target).other();
    game.clear();
    expect(await failureOf(game.next())).toEqual([
      "EventTimeoutError: waited 0 ms for 1 event from moved('pawn', c[0], c[1]), closed(...c), got 0",
      '  no call came: does the code under test have the target?',
    ]);
  });

  test('of waitFor shows the predicate, and the latest events that were consumed', async () => {
    const collector = numbers(NOW);
    [1, 2, 3, 4, 5, 6, 7].forEach(collector.target);
    await Promise.all([collector.take(3), collector.waitFor((n) => n === 7), collector.waitFor((n) => n === 5)]);
    expect(await failureOf(collector.waitFor((n) => n > 9))).toEqual([
      'EventTimeoutError: waited 0 ms for an event from callback(c[0]) that matches (n) => n > 9, got 2 that did not',
      '  consumed earlier (3 of 5):',
      '    3',
      '    5',
      '    7',
      '  received:',
      '    4',
      '    6',
    ]);
    expect((await failureOf(numbers(NOW).waitFor(Number.isNaN)))[0]).toMatch(/that matches isNaN, got 0$/);
  });

  test('says when an earlier wait holds the events', async () => {
    const collector = numbers();
    collector.target(1);
    const waits = [
      collector.quietFor(1),
      collector.waitFor(() => false),
      collector.take(2),
      collector.waitFor(() => false),
    ];
    const ended = Promise.all(waits.map(failureOf));
    expect(await failureOf(collector.next(NOW))).toEqual([
      'EventTimeoutError: waited 0 ms for 1 event from callback(c[0]), got 0',
      '  held for an earlier wait:',
      '    1',
    ]);
    collector.dispose();
    expect((await ended).map((lines) => lines[1])).toEqual([
      '  unconsumed:',
      '  received:',
      '  received:',
      '  held for an earlier wait:',
    ]);
  });

  test('shows a call only if no combiner made an event of it, with the reason of each', async () => {
    const atZero = combine<Listener>()
      .capture(1)
      .call((l, c) => l.moved(c[0], any(), 0))
      .into(first);
    const game = collect({ pawnMoved, atZero }, { ...NOW, filter: (_, index) => index === 0 });
    game.target.moved('pawn', 1, 1);
    game.target.moved('rook', 2, 0);
    expect((await failureOf(game.take(2))).slice(1)).toEqual([
      '  received:',
      "    { type: 'pawnMoved', value: [1, 1] }",
      '  other calls:',
      "    moved('rook', 2, 0)    argument 1 is not 'pawn', dropped by the filter",
    ]);
  });

  test('lists the ten oldest events, and counts the rest', async () => {
    const collector = numbers(NOW);
    for (let n = 1; n <= 12; n++) collector.target(n);
    expect((await failureOf(collector.take(13))).slice(-3)).toEqual(['    9', '    10', '    … 2 more']);
  });

  test('keeps near misses through a flood of other calls, in call order', async () => {
    const moves = collect(pawnMoved, NOW);
    moves.target.closed('first');
    for (let x = 0; x < 100; x++) moves.target.moved('rook', x, 0);
    for (let n = 0; n < 4; n++) moves.target.closed('again');
    expect((await failureOf(moves.next())).slice(1, 4)).toEqual([
      '  other calls (10 of 105):',
      "    closed('first')",
      "    moved('rook', 95, 0)    argument 1 is not 'pawn'",
    ]);
    for (let n = 0; n < 100; n++) moves.target.closed('again');
    const lines = await failureOf(moves.next());
    expect(lines.length).toBe(12);
    expect(lines[2]).toEqual("    moved('rook', 95, 0)    argument 1 is not 'pawn'");
  });
});

describe('the reason for a near miss', () => {
  function reasonFor(pattern: unknown, actual: unknown, afterCall = () => {}) {
    const calls = collect(
      combine<(...args: unknown[]) => void>()
        .capture(1)
        .call((l, c) => l(any(), c[0], 'ok', pattern))
        .into(tuple),
    );
    calls.target(0, 0, 'ok', actual);
    afterCall();
    return linesOf(thrownBy(() => calls.last()))[2]?.replace(/^.*\) {4}/, '');
  }
  const key = Symbol('key');
  const nest = (depth: number, leaf: unknown): unknown => (depth === 0 ? leaf : { n: nest(depth - 1, leaf) });

  test.each([
    [matching((n: number) => n > 3), 1, 'does not match matching((n) => n > 3)'],
    [expect.any(Number), 'a', 'does not match Any<Number>'],
    [expect.objectContaining({ a: 1 }), { b: 1 }, 'does not match ObjectContaining { a: 1 }'],
    [containing({ a: 1 }), null, 'does not match containing({ a: 1 })'],
    [containing({ id: 1, buyer: containing({ age: 18 }) }), { id: 1, buyer: { age: 17 } }, 'has buyer.age 17, not 18'],
    [containing({ a: any() }), { b: 1 }, 'has no a'],
    [{ a: undefined, b: { c: 1 } }, { b: {} }, 'has no b.c'],
    [{ a: 1 }, { a: 1, b: undefined, c: 2 }, 'also has c'],
    [{ a: expect.any(String) }, { a: {} }, 'has a {}, not Any<String>'],
    [{ [key]: [1, 2] }, { [key]: [1, 3] }, 'has [Symbol(key)].1 3, not 2'],
    [[1, 2], [1], 'is not [1, 2]'],
    [[1], { 0: 2, length: 1 }, 'is not [1]'],
    [{ 0: 1 }, [2], "is not { '0': 1 }"],
    [new Date(0), { a: 1 }, 'is not 1970-01-01T00:00:00.000Z'],
    [nest(9, 1), nest(9, 2), 'has n.n.n.n.n.n.n.n.n 2, not 1'],
  ])('names the argument and the property: $2', (pattern, actual, reason) => {
    expect(reasonFor(pattern, actual)).toBe(`argument 4 ${reason}`);
  });

  test('says if the argument has changed since the call, and still holds if it has become unreadable', () => {
    const changed = { a: 2, b: 1 };
    expect(reasonFor(containing({ a: 1 }), changed, () => void (changed.a = 1))).toBe(
      'argument 4 did not match containing({ a: 1 }), and has changed since the call',
    );
    const { proxy, revoke } = Proxy.revocable({ a: 2 }, {});
    expect(reasonFor({ a: 1 }, proxy, revoke)).toBe('argument 4 is not { a: 1 }');
  });

  test('does not blame a change where a predicate refused', () => {
    const refusing = matching(() => false);
    for (const [pattern, value] of [
      [new Set([refusing]), new Set([1])],
      [new Map([[1, { a: refusing }]]), new Map([[1, { a: 1 }]])],
      [expect.arrayContaining([refusing]), [1]],
    ]) {
      expect(reasonFor(pattern, value)).toMatch(/^argument 4 (?!.*has changed)/);
    }
  });

  test('shows a nested captor, and does not fill it', () => {
    const combiner = combine<(a: unknown) => void>()
      .capture(1)
      .call((l, c) => l({ a: c[0] }))
      .into(first);
    const calls = collect(combiner);
    calls.target(5);
    calls.target({ a: 1, b: 2 });
    expect(linesOf(thrownBy(() => calls.last())).slice(2)).toEqual([
      '    callback(5)    argument 1 is not { a: c[0] }',
      '    callback({ a: 1, b: 2 })    argument 1 also has b',
    ]);
    expect(() => combiner.getValue()).toThrow('captured nothing');
  });
});

test('last() names the declared call and the others, but none from after dispose', () => {
  const closes = collect(closed);
  closes.target.moved('pawn', 1, 1);
  closes.dispose();
  closes.target.moved('rook', 1, 1);
  expect(linesOf(thrownBy(() => closes.last()))).toEqual([
    'NoEventError: there is no event from closed(c[0])',
    '  other calls:',
    "    moved('pawn', 1, 1)",
  ]);
});

test('assertDrained and quietFor list the unconsumed events', async () => {
  const closes = collect(closed);
  closes.target.closed('mate');
  const list = ['  unconsumed:', "    'mate'"];
  expect(linesOf(thrownBy(() => closes.assertDrained()))).toEqual([
    'UnexpectedEventError: expected no more events from closed(c[0]), got 1 unconsumed event',
    ...list,
  ]);
  expect(await failureOf(closes.quietFor(50))).toEqual([
    'UnexpectedEventError: expected 50 ms of quiet from closed(c[0]), got 1 unconsumed event',
    ...list,
  ]);
});

test('dispose says which wait it ended', async () => {
  const closes = collect(closed);
  const waits = [closes.next(), closes.quietFor(50)].map(failureOf);
  closes.dispose();
  expect((await Promise.all(waits)).map(([line]) => line)).toEqual([
    'NoEventError: the collector was disposed, which ended the wait for 1 event from closed(c[0]), got 0',
    'NoEventError: the collector was disposed, so it cannot tell whether closed(c[0]) stays quiet',
  ]);
});

test('the stack begins with the message, and leads to the line that waited', async () => {
  const [timed, disposed, disturbed] = [numbers(NOW), numbers(), numbers()];
  function theTestsOwnLine() {
    return [timed.next(), timed[Symbol.asyncIterator]().next(), disposed.take(2), disturbed.quietFor(60_000)];
  }
  const failures = Promise.all(theTestsOwnLine().map(rejectionOf));
  disposed.dispose();
  disturbed.target(1);
  for (const error of await failures) {
    expect(error.stack?.startsWith(`${String(error)}\n    at `)).toBe(true);
    expect(error.stack).toContain('theTestsOwnLine');
  }
});

test('the stack leads to the line that waited on an engine without captureStackTrace', async () => {
  const { captureStackTrace, stackTraceLimit } = Error;
  onTestFinished(() => void Object.assign(Error, { captureStackTrace, stackTraceLimit }));
  Object.assign(Error, { captureStackTrace: undefined, stackTraceLimit: 20 });
  const theTestsOwnLine = () => numbers(NOW).next();
  const waiting = theTestsOwnLine();
  Object.assign(Error, { captureStackTrace });
  expect((await rejectionOf(waiting)).stack).toMatch(/^EventTimeoutError: waited 0 ms[^]*theTestsOwnLine/);
});

test('a near miss names a nested extra property, and says so once the argument has been changed to match', () => {
  const saves = collect(
    combine<(user: object, id: number) => void>()
      .capture(1)
      .call((save, c) => save({ home: { floor: 2 } }, c[0]))
      .into(first),
  );
  const home: { floor: number; flat?: number } = { floor: 2, flat: 7 };
  saves.target({ home }, 1);
  expect(thrownBy(() => saves.last()).message).toMatch(/argument 1 also has home\.flat$/);
  delete home.flat;
  expect(thrownBy(() => saves.last()).message).toMatch(
    /argument 1 did not match \{ home: \{ floor: 2 \} \}, and has changed since the call$/,
  );
});
