import { collect, combine, eventsOf, mock, tuple } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { thrownBy, throwing, untyped } from '../support/fixtures.js';
import { fluent, pathOf, type Anything } from '../support/paths.js';

const found = (answer: (...args: Anything[]) => unknown) => pathOf(1, (l, c) => l.from('users').find(c[0]), answer);

test("returns receives the last call's arguments, after the event is recorded", () => {
  const calls: Anything = collect(found((...args) => [args, calls.size]));
  expect(calls.target.from('users').find(1, 2)).toEqual([[1, 2], 1]);
});

test('what it throws goes to the code under test, and the call is recorded', () => {
  const error = new Error('down');
  const calls = collect(found(throwing(error)));
  expect(thrownBy(() => calls.target.from('users').find(1))).toBe(error);
  expect(calls.events).toEqual([[1]]);
});

test("a runner's stub gives a sequence of results", () => {
  const { target } = collect(found(vi.fn().mockReturnValueOnce('a').mockReturnValueOnce('b')));
  expect([target.from('users').find(), target.from('users').find()]).toEqual(['a', 'b']);
});

test('it answers only if the whole path matches, and otherwise the base does', () => {
  const combiner = found(() => 'answer');
  expect(collect(combiner).target.from('posts').find(1)).toBeUndefined();
  const { target } = collect(combiner, { base: { from: () => ({ find: () => 'base' }) } });
  expect([target.from('users').find(1), target.from('posts').find(1)]).toEqual(['answer', 'base']);
});

test('it works after captureAll, and a filter does not change its answer', () => {
  const doubled = combine<(n: number) => number>()
    .captureAll()
    .returns((n) => n * 2)
    .into(tuple);
  const calls = collect(doubled, { filter: () => false });
  expect([calls.target(2), calls.size]).toEqual([4, 0]);
});

test('if several chains match, all record, and the first with returns answers', () => {
  const [second, third] = [vi.fn(() => 2), vi.fn(() => 3)];
  const calls = collect({ a: pathOf(1, (l, c) => l.from().find(c[0])), b: found(second), c: found(third) });
  expect(calls.target.from('users').find(1)).toBe(2);
  expect(calls.events.map(({ type }) => type)).toEqual(['a', 'b', 'c']);
  expect(third).not.toHaveBeenCalled();
});

test('if another chain goes on, the answer is the base of the next step', () => {
  const opened = pathOf(
    0,
    (l) => l.open(),
    () => ({ read: () => 'text' }),
  );
  const calls = collect({ opened, read: pathOf(0, (l) => l.open().read()) });
  expect(calls.target.open().read()).toBe('text');
  expect(calls.events.map(({ type }) => type)).toEqual(['opened', 'read']);
});

test('with spyOn, the real method does not run even for a call that does not match', () => {
  const mailer = fluent('send');
  using calls = collect(
    pathOf(
      0,
      (l) => l.send('a'),
      () => 'ok',
    ),
    { spyOn: mailer },
  );
  expect([mailer.send('a'), mailer.send('b'), mailer.ran, calls.size]).toEqual(['ok', undefined, [], 1]);
});

test('accept(mock()) uses it, and eventsOf ignores it', () => {
  const answer = vi.fn(() => 'answer');
  const combiner = pathOf(1, (l, c) => l.users.find(c[0]), answer);
  const spies = { users: { find: vi.fn() } };
  spies.users.find(1);
  expect(eventsOf(combiner, spies)).toEqual([[1]]);
  expect(answer).not.toHaveBeenCalled();

  const db = mock<Anything>();
  combiner.accept(db);
  expect(db.users.find(2)).toBe('answer');
});

test('a stored step keeps no answer from its use', () => {
  const stage = combine<() => number>().captureAll();
  stage.returns(() => 1);
  expect(collect(stage.into(tuple)).target()).toBeUndefined();
});

test.each<[(start: Anything) => unknown, string]>([
  [(start) => start.captureAll().returns(7), 'must be a function, as in returns(async () => user), but got 7'],
  [(start) => start.capture(1).returns(String), 'call(…) must come before returns()'],
  [(start) => start.captureAll().returns(String).returns(String), 'the result is declared already'],
])('a wrong use is refused: %#', (use, words) => {
  expect(() => use(untyped(combine()))).toThrow(words);
});

describe('several functions', () => {
  const busy = new Error('busy');
  const retried = untyped(combine())
    .capture(0)
    .call((l: Anything) => l.find(1))
    .returns(
      throwing(busy),
      () => 'second',
      () => 'last',
    )
    .into(tuple);

  test('answer the matching calls in turn, and the last one repeats, also after clear()', () => {
    const calls: Anything = collect(retried);
    expect(thrownBy(() => calls.target.find(1))).toBe(busy);
    calls.clear();
    expect([2, 1, 1, 1].map((id) => calls.target.find(id))).toEqual([undefined, 'second', 'last', 'last']);
  });

  test('start at the first in each collector, and are not used up while another collector answers', () => {
    const db = fluent('find');
    using older = collect(retried, { spyOn: db });
    const newer = collect(retried, { spyOn: db });
    expect([thrownBy(() => db.find(1)), db.find(1)]).toEqual([busy, 'second']);
    newer.dispose();
    expect([thrownBy(() => db.find(1)), older.size]).toEqual([busy, 3]);
  });
});

describe("a collector's returns", () => {
  const chains = { found: found(() => 'chain'), again: found(() => 'again'), plain: pathOf(0, (l) => l.close()) };

  test.each([{}, { strict: true }, { spyOn: fluent('from', 'close') }])(
    'replaces the result from the next call on, also on a part that the code holds, with %o',
    (options) => {
      using calls: Anything = collect(chains, options);
      const { find } = calls.target.from('users');
      expect(find(1)).toBe('chain');
      calls.returns(
        'found',
        (id: number) => id,
        () => 'later',
      );
      expect([find(7), find(7), find(7)]).toEqual([7, 'later', 'later']);
      calls.returns(
        'found',
        () => 'anew',
        () => 'later',
      );
      calls.returns('again', () => 'never first');
      expect(find(1)).toBe('anew');
    },
  );

  test('changes no other collector of the chain, and takes no name for a single chain', () => {
    const [one, other] = [untyped(collect(chains.found)), collect(chains.found)];
    one.returns(() => 'own');
    expect([one, other].map(({ target }) => target.from('users').find())).toEqual(['own', 'chain']);
  });

  test.each<[() => Anything, unknown[], string]>([
    [
      () => collect(chains),
      ['plain', String],
      "returns() replaces the result of a chain, and 'plain' has none: add returns(…) to the chain before into(…), or give the result in `base`",
    ],
    [() => collect(chains.plain), [String], 'and this collector has none: add returns(…)'],
    [() => collect.methods(), ['save', String], 'and this collector has none'],
    [
      () => collect(chains),
      ['fuond', String],
      "the type in returns() must be one of this timeline's ('found', 'again', 'plain'), but got 'fuond'",
    ],
    [() => collect(chains), [String], "the type in returns() must be one of this timeline's"],
    [() => collect(chains), ['found'], 'must be a function, as in returns(async () => user), but got undefined'],
    [() => collect(chains), ['found', String, null], 'but got null'],
    [() => collect(chains.found), ['found', String], "but got 'found'"],
  ])('refuses a wrong use: %#', (make, args, words) => {
    const error = thrownBy(() => make().returns(...args));
    expect([error.name, error.message]).toEqual(['TypeError', expect.stringContaining(words)]);
  });
});
