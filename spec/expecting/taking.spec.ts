// Which expectation takes a call, and what the call answers.
import { any, combine, containing, EventCombiner, fields, first, matching, tuple } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { call, mockOf, refusedBy, verdictOf, type Declare } from '../support/expecting.js';
import { rejectionOf, thrownBy, throwing } from '../support/fixtures.js';
import { fluent, pathOf, type Anything } from '../support/paths.js';
import { swallowing } from '../support/strict.js';

const findOne = call((l) => l.db.find(1));
const findAny = call((l) => l.db.find(any()));
const answer = (value: unknown) => () => value;

test('a call is expected exactly once, or as often as times says', () => {
  const deps = mockOf();
  for (const times of [undefined, 0, 1, 3]) {
    for (const count of [0, 1, 2, 3, 4]) {
      deps.expect(findOne, { times });
      for (let made = 0; made < count; made++) swallowing(() => deps.target.db.find(1));
      if (count === (times ?? 1)) expect(deps.verify()).toBeUndefined();
      else
        expect(verdictOf(deps)).toMatch(count < (times ?? 1) ? /^a call of find was expected/ : /too many|forbidden/);
    }
  }
});

test('the oldest expectation that is not used up takes a call, and expectations may be met in any order', () => {
  using deps = mockOf();
  deps.expect(call((l) => l.close()));
  deps.expect(findAny, { times: 2 }).returns(answer('a'), answer('b'));
  deps.expect(findOne).returns(answer('c'));
  expect([1, 1, 1].map((id) => deps.target.db.find(id))).toEqual(['a', 'b', 'c']);
  deps.target.close();
});

test('the newest allowance takes a call that no expectation matches, any number of times', () => {
  using deps = mockOf();
  deps.expect(findOne).returns(answer('expected'));
  deps.allow(findAny).returns(answer('old'));
  deps.allow(call((l) => l.db.find(2))).returns(answer('new'));
  deps.allow(call((l) => l.never()));
  expect([2, 2, 3, 1].map((id) => deps.target.db.find(id))).toEqual(['new', 'new', 'old', 'expected']);
});

test.each([0, 1])('no allowance takes a call whose expectation of %d is used up', (times) => {
  const deps = mockOf();
  deps.allow(findAny);
  deps.expect(findOne, { times });
  if (times > 0) deps.target.db.find(1);
  expect(refusedBy(deps, ({ db }) => db.find(1))).toMatch(times ? 'one call too many' : 'this call is forbidden');
});

test('an expectation counts only the calls that come after it', () => {
  const deps = mockOf({ base: { db: { find() {} } } });
  deps.target.db.find(1);
  deps.expect(findOne);
  expect(verdictOf(deps)).toContain('was never made');
});

test('base answers a call without an answer, and excuses no other call of a method that has an expectation', () => {
  const find = vi.fn(() => 'base');
  const deps = mockOf({ base: { db: { find } } });
  deps.expect(findOne);
  deps.expect(call((l) => l.close()));
  expect([deps.target.db.find(1), deps.target.close()]).toEqual(['base', undefined]);
  refusedBy(deps, ({ db }) => db.find(2));
  expect([deps.target.db.find(3), find.mock.calls]).toEqual(['base', [[1], [3]]]);
});

test('a call whose predicate throws is refused, so that it cannot reach base, and verify() has both failures', () => {
  const find = vi.fn();
  const deps = mockOf({ base: { db: { find } } });
  deps.allow(call((l) => l.db.find(matching(throwing(new Error('broken'))))));
  expect(() => deps.target.db.find(1)).toThrow('a matcher has thrown');
  expect([verdictOf(deps), find.mock.calls]).toEqual([expect.stringMatching(/find\(1\)[^]*broken/), []]);
});

test('extra arguments, a skipped step and an early await are refused, as by a strict collector', async () => {
  const deps = mockOf();
  const chained = call((l) => l.from().eq(1));
  deps.allow(findOne);
  expect(refusedBy(deps, ({ db }) => db.find(1, 2))).toContain('has 2 arguments, and the expectation writes 1');
  deps.allow(chained);
  expect(refusedBy(deps, (l) => l.eq(1))).toContain('the code skipped from');
  deps.allow(chained);
  await deps.target.from();
  expect(verdictOf(deps)).toContain('the code awaited from(), and no expectation ends there');
});

describe('the answers', () => {
  test('returns gets the arguments and `this`, and may throw', () => {
    using deps = mockOf();
    deps.expect(findOne).returns(function (this: unknown, id: number) {
      return [id, this === deps.target.db];
    });
    deps.expect(findOne).returns(throwing(new Error('down')));
    expect(deps.target.db.find(1)).toEqual([1, true]);
    expect(() => deps.target.db.find(1)).toThrow('down');
  });

  test('resolves gives a new promise of the very value each time', async () => {
    using deps = mockOf();
    const row = {};
    deps.allow(findAny).resolves(row);
    const [one, other] = [1, 2].map((id) => deps.target.db.find(id));
    expect([one instanceof Promise, one === other, (await one) === row]).toEqual([true, false, true]);
  });

  test('rejects makes its promise at the time of the call, so an unused one is no unhandled rejection', async () => {
    using deps = mockOf();
    deps.allow(call((l) => l.never())).rejects(new Error('unused'));
    deps.expect(findOne).rejects('down');
    await new Promise((resolve) => setTimeout(resolve));
    await expect(deps.target.db.find(1)).rejects.toBe('down');
  });

  test('a class can be expected, and what it makes is an instance of it', () => {
    using deps = mockOf();
    const { User } = deps.target;
    deps.expect(call((l) => new l.User('ann').save())).returns(answer('saved'));
    const user = new User('ann');
    expect([user instanceof User, user.save()]).toEqual([true, 'saved']);
  });
});

describe('a call that turns out to be a step of a longer path', () => {
  const [short, long] = [call((l) => l.select()), call((l) => l.select().eq())];
  const orders: [string, (l: Anything) => unknown[]][] = [
    ['short first', (l) => [l.select(), l.select().eq()]],
    ['long first', (l) => [l.select().eq(), l.select()].reverse()],
    ['the long one begun first', (l) => ((query) => [l.select(), query.eq()])(l.select())],
  ];

  test.each(orders)('counts only for that path: %s', async (_, act) => {
    using deps = mockOf();
    deps.expect(short).resolves('all');
    deps.expect(long).resolves('some');
    expect(await Promise.all(act(deps.target))).toEqual(['all', 'some']);
  });

  test.each(['expect', 'allow'])('does not meet the shorter expectation, if the path is from %s', (method) => {
    const deps = mockOf();
    deps.expect(short);
    deps[method](long);
    deps.target.select().eq();
    expect(verdictOf(deps)).toBe(
      'a call of select was expected once, and was never made\n  the expectation at taking.spec.ts:N:\n    select()',
    );
  });

  test('may be forbidden by itself, and is one too many if the code does not go on', () => {
    const deps = mockOf();
    const expectBoth = () => [deps.expect(short, { times: 0 }), deps.expect(long)];
    expectBoth();
    deps.target.select().eq();
    expect(deps.verify()).toBeUndefined();
    expectBoth();
    deps.target.select().eq();
    deps.target.select();
    expect(verdictOf(deps)).toMatch(/^a call of select was expected 0 times, and was made once/);
  });

  test('is a failure at once if the longer path does not match it', () => {
    const deps = mockOf();
    const shorts = deps.expect(pathOf(0, (l) => l.select(1)));
    deps.allow(call((l) => l.select(2).eq()));
    deps.target.select(1);
    deps.target.select(1);
    expect(() => shorts.size).toThrow('one call too many');
    expect(verdictOf(deps)).toContain('one call too many');
  });

  test('makes room for a call that was one too many', () => {
    using deps = mockOf();
    const [one, other] = [1, 2].map(() => deps.expect(pathOf(1, (l, c) => l.select(c[0]))));
    deps.allow(call((l) => l.select(any()).eq()));
    const queries = ['a', 'b', 'c'].map((name) => deps.target.select(name));
    queries[1].eq();
    expect([one.events, other.events]).toEqual([[['a']], [['c']]]);
  });

  test('moves only the latest of the calls that were too many, and only to an expectation with room', () => {
    const deps = mockOf();
    const [every, onlyB] = [
      deps.expect(pathOf(1, (l, c) => l.select(c[0]))),
      deps.expect(pathOf(0, (l) => l.select(matching((name) => name !== 'c')))),
    ];
    deps.allow(call((l) => l.select(any()).eq()));
    const queries = ['a', 'b', 'd', 'e', 'c'].map((name) => deps.target.select(name));
    queries[1].eq();
    expect([every.events.flat(), onlyB.size]).toEqual([['a', 'd', 'c'], 1]);
    for (const query of [queries[2], queries[4]]) query.eq();
    expect([every.events.flat(), onlyB.size, deps.verify()]).toEqual([['a'], 1, undefined]);
  });

  test('leaves a call that was not too many where it is, and takes a moved call back from its new place', () => {
    const deps = mockOf();
    const [one, other] = [1, 2].map(() => deps.expect(pathOf(1, (l, c) => l.select(c[0]))));
    deps.allow(call((l) => l.select(any()).eq()));
    deps.expect(
      call((l) => l.from()),
      { times: 0 },
    );
    deps.allow(call((l) => l.from().eq()));
    const [unfinished, ...queries] = [deps.target.from(), ...['a', 'b'].map((name) => deps.target.select(name))];
    queries[0].eq();
    expect([one.events, other.events]).toEqual([[], [['b']]]);
    unfinished.eq();
    const later = ['c', 'd'].map((name) => deps.target.select(name));
    for (const query of [queries[1], later[1]]) query.eq();
    expect([one.events, other.events]).toEqual([[['c']], []]);
    expect(verdictOf(deps)).toMatch(/^a call of select was expected once, and was never made(?![^]*was expected)/);
  });

  test('is given back only once, however often the code goes on from it', () => {
    using deps = mockOf();
    deps.expect(short);
    deps.allow(long);
    const query = deps.target.select();
    expect([query.eq(), query.eq(), typeof deps.target.select().eq]).toEqual([undefined, undefined, 'function']);
  });

  test('may be one too many while any one of several longer paths still matches', () => {
    const deps = mockOf();
    deps.expect(
      call((l) => l.select(1)),
      { times: 0 },
    );
    for (const id of [1, 2]) deps.allow(call((l) => l.select(id).eq()));
    deps.target.select(1).eq();
    expect(deps.verify()).toBeUndefined();
  });

  test('leaves the other calls of its method in the message', () => {
    const deps = mockOf();
    deps.expect(call((l) => l.select(1)));
    deps.allow(call((l) => l.select(any())));
    deps.allow(call((l) => l.select(any()).eq()));
    deps.target.select(2);
    deps.target.select(3).eq();
    expect(verdictOf(deps).split('\n').slice(3)).toEqual([
      '  other calls of select:',
      '    select(2)    argument 1 is not 1; the allowance at taking.spec.ts:N took it',
    ]);
  });

  test('is no event of the shorter chain, also for a wait that is pending', async () => {
    using deps = mockOf();
    const shorts = deps.allow(pathOf(1, (l, c) => l.select(c[0])));
    deps.allow(call((l) => l.select(any()).eq()));
    const [searching, next] = [shorts.waitFor(['last']), shorts.next()];
    deps.target.select('long').eq();
    deps.target.select('short');
    expect(await next).toEqual(['short']);
    deps.target.select('later').eq();
    deps.target.select('last');
    expect([await searching, shorts.events.flat()]).toEqual([['last'], ['short', 'last']]);
  });

  test('stays an event if a wait has seen it before the code goes on', async () => {
    using deps = mockOf();
    const shorts = deps.allow(pathOf(1, (l, c) => l.select(c[0])));
    deps.allow(call((l) => l.select(any()).eq()));
    const queries = ['a', 'b', 'c'].map((name) => deps.target.select(name));
    await shorts.next();
    queries[0].eq();
    queries[1].eq();
    expect(shorts.events.flat()).toEqual(['a', 'b', 'c']);
  });

  test('is followed in separate statements if base returns `this`', () => {
    const deps = mockOf({ base: { res: fluent('status') } });
    const { res } = deps.target;
    deps.expect(call((l) => l.res.status(404).json('no')));
    res.status(404);
    res.json('no');
    expect(deps.verify()).toBeUndefined();
    expect(refusedBy(deps, () => res.json('no'))).toBe("this test does not expect res.json('no')");
  });
});

describe('a chain', () => {
  const found = pathOf(1, (l, c) => l.db.find(c[0]), answer('row'));

  test('gives a collector of the calls that it took, which can be read after verify()', async () => {
    const deps = mockOf();
    const [one, others] = [deps.expect(found), deps.allow(found)];
    setTimeout(() => deps.target.db.find(1));
    expect([await one.next(), others.size, one.target === deps.target]).toEqual([[1], 0, true]);
    deps.verify();
    swallowing(() => deps.target.db.find(2));
    expect(one.single()).toEqual([1]);
    thrownBy(deps.verify);
  });

  const every = combine<{ send(to: string, count: number): void }>().captureAll('send');
  test.each<[string, unknown, unknown]>([
    ['captureAll and tuple', every.into(tuple), ['ann', 2]],
    ['captureAll and first', every.returns(() => {}).into(first), 'ann'],
    ['captureAll and fields', every.into(fields('to', 'count')), { to: 'ann', count: 2 }],
    ['captors out of order', pathOf(2, (l, c) => l.send(c[1], c[0])), [2, 'ann']],
    ['no captor', pathOf(0, (l) => l.send('ann', 2)), []],
    ['a factory', EventCombiner.create((l: Anything, count: number) => l.send('ann', count)), 2],
  ])('may be made with %s', (_, chain, event) => {
    const deps = mockOf();
    const sent = deps.expect(chain);
    deps.target.send('ann', 2);
    expect([sent.single(), deps.verify()]).toEqual([event, undefined]);
  });

  test('answers with its own returns, which its collector can replace', () => {
    using deps = mockOf();
    const ids = deps.allow(found);
    const before = deps.target.db.find(1);
    ids.returns(answer('other'));
    expect([before, deps.target.db.find(2), ids.events]).toEqual(['row', 'other', [[1], [2]]]);
  });

  test('is still expected after its collector is disposed', () => {
    using deps = mockOf();
    const ids = deps.expect(found);
    ids.dispose();
    expect([deps.target.db.find(1), ids.size]).toEqual(['row', 0]);
  });

  test('wakes a wait at once, so that verify() cannot reject it', async () => {
    const deps = mockOf();
    const pending = deps.expect(found).next();
    deps.target.db.find(1);
    deps.verify();
    expect(await pending).toEqual([1]);
  });

  test('does not list a call that it took as one that did not match', async () => {
    using deps = mockOf({ timeout: 1 });
    const ids = deps.allow(found);
    deps.target.db.find(1);
    await ids.next();
    expect((await rejectionOf(ids.next())).message).not.toContain('db.find(1)');
  });

  test("has the mock's timeout, and lists the calls that did not match", async () => {
    using deps = mockOf({ timeout: 1 });
    const ones = deps.allow(pathOf(0, findOne));
    deps.allow(call((l) => l.db.find(2)));
    deps.target.db.find(2);
    await expect(ones.next()).rejects.toThrow(/^waited 1 ms[^]*db\.find\(2\) {4}argument 1 is not 1/);
  });
});

describe('what is stricter than in a collector', () => {
  class Suspend {
    constructor(readonly id: number) {}
  }
  class Erase {
    constructor(readonly id: number) {}
  }

  test.each<[string, (hole: unknown) => unknown, unknown, string]>([
    ['a missing property', (hole) => ({ where: { tenant: hole } }), { where: {} }, 'has no where.tenant'],
    ['an undefined property', (hole) => ({ tenant: hole }), { tenant: undefined }, 'has no tenant'],
    ['the same in containing', (hole) => containing({ id: hole }), { id: undefined }, 'has no id'],
    ['the same in an array', (hole) => [{ id: hole }], [{}], 'has no [0].id'],
  ])('any() and a captor refuse %s', (_, patternOf, value, reason) => {
    for (const expected of [call((l) => l.put(patternOf(any()))), pathOf(1, (l, c) => l.put(patternOf(c[0])))]) {
      const deps = mockOf();
      deps.allow(expected);
      expect(refusedBy(deps, (l) => l.put(value))).toContain(`argument 1 ${reason}`);
    }
  });

  test.each<[string, Declare, Declare]>([
    ['null in a property', (l) => l.put({ id: any() }), (l) => l.put({ id: null })],
    ['a missing argument', (l) => l.put({}, any()), (l) => l.put({})],
    ['an undefined item', (l) => l.put([any()]), (l) => l.put([undefined])],
    ['an undefined value of a Map', (l) => l.put(new Map([[1, any()]])), (l) => l.put(new Map([[1, undefined]]))],
    ['a missing property, for a predicate', (l) => l.put({ id: matching((id) => !id) }), (l) => l.put({})],
    ['a subclass', (l) => l.put(new Suspend(7)), (l) => l.put(new (class extends Suspend {})(7))],
    ['a literal in place of an instance', (l) => l.put(new Suspend(7)), (l) => l.put({ id: 7 })],
    ['an instance in place of a literal', (l) => l.put({ id: 7 }), (l) => l.put(new Erase(7))],
  ])('but %s is accepted', (_, declare, act) => {
    const deps = mockOf();
    deps.expect(declare);
    act(deps.target);
    expect(deps.verify()).toBeUndefined();
  });

  test('an instance refuses an instance of an unrelated class', () => {
    const deps = mockOf();
    deps.allow(call((l) => l.run([new Suspend(7)])));
    expect(refusedBy(deps, (l) => l.run([new Erase(7)]))).toContain('has an instance of Erase, not of Suspend, at [0]');
  });
});
