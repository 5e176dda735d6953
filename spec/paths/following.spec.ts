import { any, collect, containing, DeclarationError, eventsOf, matching, mock, NoEventError } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { thrownBy, throwing } from '../support/fixtures.js';
import { fluent, pathOf, type Anything } from '../support/paths.js';

const said = pathOf(2, (l, c) => l.to(c[0]).emit('said', c[1]));
const replied = pathOf(2, (l, c) => l.status(c[0]).json(c[1]));

describe('a path', () => {
  test('goes through properties', () => {
    const calls = collect(pathOf(1, (l, c) => l.chat.completions.create(c[0])));
    calls.target.chat.completions.create('a');
    calls.target.chat.create('b');
    calls.target.create('c');
    expect(calls.events).toEqual([['a']]);
  });

  test('goes through a property of a result, and through a result that is called', () => {
    const calls = collect(pathOf(3, (l, c) => l.of(c[0]).volatile.bind2(c[1])(c[2])));
    calls.target.of(1).volatile.bind2(2)(3);
    expect(calls.events).toEqual([[1, 2, 3]]);
  });

  test('can start with a call to the target itself', () => {
    const calls = collect(pathOf(2, (l, c) => l(c[0]).insert(c[1])));
    calls.target('users').insert({ id: 1 });
    expect(calls.events).toEqual([['users', { id: 1 }]]);
  });

  test('gives its values in the order of the captors, whichever call holds them', () => {
    const calls = collect(
      pathOf(3, (l, c) =>
        l
          .a(c[2], containing({ x: c[0] }))
          .b()
          .c(any(), c[1]),
      ),
    );
    calls.target.a('third', { x: 'first', y: 0 }).b('ignored').c(0, 'second');
    expect(calls.events).toEqual([['first', 'second', 'third']]);
  });

  test('makes an event only if every call matches', () => {
    const calls = collect(pathOf(1, (l, c) => l.to('a').emit('said', c[0])));
    calls.target.to('b').emit('said', 1);
    calls.target.to('a').emit('left', 2);
    calls.target.to('a');
    calls.target.emit('said', 3);
    calls.target.to('a').emit('said', 4);
    expect(calls.events).toEqual([[4]]);
  });

  test('matches each call once, when it is made', () => {
    const isOpen = vi.fn((room: Anything) => room.open);
    const calls = collect(pathOf(1, (l, c) => l.to(matching(isOpen)).emit(c[0])));
    const room = { open: true };
    const channel = calls.target.to(room);
    room.open = false;
    channel.emit(1);
    channel.emit(2);
    expect(calls.events).toEqual([[1], [2]]);
    expect(isOpen).toHaveBeenCalledTimes(1);
  });

  test('lets each value remember its own calls, also after an event and after clear()', () => {
    const calls = collect(said);
    const [a, b] = [calls.target.to('a'), calls.target.to('b')];
    b.emit('said', 1);
    a.emit('said', 2);
    a.emit('said', 3);
    expect(calls.events.map(([room]) => room)).toEqual(['b', 'a', 'a']);
    calls.clear();
    b.emit('said', 4);
    expect(calls.events).toEqual([['b', 4]]);
  });

  test('may have no captor', () => {
    const committed = pathOf(0, (l) => l.tx.commit());
    const calls = collect(committed);
    expect(() => committed.getValue()).toThrow(NoEventError);
    calls.target.tx.commit();
    expect(calls.events).toEqual([[]]);
    expect(committed.getValue()).toEqual([]);
  });

  test("keeps a matcher's exception from the code under test, and fails the collector", () => {
    const error = new Error('mine');
    const calls = collect(pathOf(1, (l, c) => l.to(matching(throwing(error))).emit(c[0])));
    calls.target.to('a').emit(1);
    expect(thrownBy(() => calls.events)).toBe(error);
  });
});

describe.each([
  ['a real object', (...names: string[]) => ({ spyOn: fluent(...names) })],
  ['a base', (...names: string[]) => ({ base: fluent(...names) })],
])('%s that returns itself', (_, optionsWith) => {
  test('remembers a call across statements and unmentioned calls', () => {
    using calls = collect(replied, optionsWith('status', 'set', 'json'));
    calls.target.json('too early');
    calls.target.status(400);
    calls.target.set('a', 'b');
    calls.target.json('body');
    expect(calls.events).toEqual([[400, 'body']]);
  });

  test('remembers only the latest call for a step', () => {
    using calls = collect(
      pathOf(1, (l, c) => l.status(400).json(c[0])),
      optionsWith('status', 'json'),
    );
    calls.target.status(400).status(500).json('a');
    calls.target.status(500).status(400).json('b');
    expect(calls.events).toEqual([['b']]);
  });

  test('forgets an earlier status, also if a later step came between', () => {
    using calls = collect(
      pathOf(1, (l, c) => l.status(c[0]).type().send()),
      optionsWith('status', 'type', 'send'),
    );
    calls.target.status(400).type('text').status(500).send();
    expect(calls.events).toEqual([[500]]);
  });

  test('keeps both arguments of where(a).where(b)', () => {
    using calls = collect(
      pathOf(2, (l, c) => l.where(c[0]).where(c[1]).run()),
      optionsWith('where', 'run'),
    );
    calls.target.where('a').where('b').run();
    expect(calls.events).toEqual([['a', 'b']]);
  });
});

describe('a timeline', () => {
  const saved = pathOf(1, (l, c) => l.users.save(c[0]));
  const mailed = pathOf(1, (l, c) => l.mailer.send(c[0]));
  const signUp = ({ users, mailer }: Anything) => [users.save(1), mailer.send(2), users.save(3)];

  test.each([
    ['mocks', {}],
    ['real objects', { spyOn: { users: fluent('save'), mailer: fluent('send') } }],
  ])('records several dependencies in order, on %s', (_, options) => {
    using steps = collect({ saved, mailed }, options);
    signUp(steps.target);
    expect(steps.events.map(({ type, value }) => `${type} ${value}`)).toEqual(['saved 1', 'mailed 2', 'saved 3']);
  });

  test('lets one chain end where another goes on', () => {
    const steps = collect({ status: pathOf(1, (l, c) => l.status(c[0])), replied });
    steps.target.status(200).json('a');
    expect(steps.events).toEqual([
      { type: 'status', value: [200] },
      { type: 'replied', value: [200, 'a'] },
    ]);
  });

  test('lets one chain call a member that another reads from', () => {
    const steps = collect({ called: pathOf(1, (l, c) => l.log(c[0])), read: pathOf(1, (l, c) => l.log.warn(c[0])) });
    steps.target.log(1);
    steps.target.log.warn(2);
    expect(steps.events.map(({ type }) => type)).toEqual(['called', 'read']);
  });
});

describe('accept(mock())', () => {
  test('changes the captors only at the last call', () => {
    const combiner = pathOf(2, (l, c) => l.to(c[0]).emit(c[1]));
    const io = mock<Anything>();
    combiner.accept(io);
    io.to('a').emit(1);
    const b = io.to('b');
    expect(combiner.getValue()).toEqual(['a', 1]);
    b.emit(2);
    expect(combiner.getValue()).toEqual(['b', 2]);
  });

  test('follows two paths through one property, also one that the code already holds', () => {
    const [saved, found] = [pathOf(1, (l, c) => l.users.save(c[0])), pathOf(1, (l, c) => l.users.find(c[0]))];
    const db = mock<Anything>();
    saved.accept(db);
    const { users } = db;
    found.accept(db);
    users.save(1);
    users.find(2);
    expect([saved.getValue(), found.getValue()]).toEqual([[1], [2]]);
  });
});

describe('eventsOf', () => {
  test('follows properties through an object of spies', () => {
    const db = { user: { create: vi.fn() } };
    db.user.create('a');
    expect(
      eventsOf(
        pathOf(1, (l, c) => l.user.create(c[0])),
        db,
      ),
    ).toEqual([['a']]);
  });

  test('names the spy that is missing', () => {
    expect(() =>
      eventsOf(
        pathOf(1, (l, c) => l.user.create(c[0])),
        {},
      ),
    ).toThrow('an object whose user.create is a spy');
  });

  test('refuses a call in the middle, and says to use collect', () => {
    expect(() => eventsOf(said, { to: vi.fn() })).toThrow(/cannot follow to\(c\[0\]\)\.emit.*use collect\(\)/);
  });
});

describe('a declaration', () => {
  test.each<[string, number, (l: Anything, c: Anything) => unknown, string]>([
    ['two calls on l', 1, (l, c) => [l.a(c[0]), l.b()], 'made 2 calls (a(c[0]), b())'],
    ['two calls on one result', 0, (l) => ((r) => [r.b(), r.c()])(l.a()), 'made 2 calls (a().b(), a().c())'],
    ['no call', 0, (l) => l.a.b, 'made no call'],
    ['a captor in two steps', 1, (l, c) => l.a(c[0]).b(c[0]), 'captor c[0] is used twice in a(c[0]).b(c[0])'],
    ['an unused captor', 2, (l, c) => l.a(c[0]).b(), 'captor c[1] is never used in a(c[0]).b()'],
  ])('with %s is refused', (_, count, declare, words) => {
    const error = thrownBy(() => collect(pathOf(count, declare)));
    expect(error).toBeInstanceOf(DeclarationError);
    expect(error.message).toContain(words);
  });

  test.each<[string, (l: Anything, c: Anything) => unknown]>([
    ['call', (l, c) => l.save.call(l, c[0])],
    ['apply', (l, c) => l.save.apply(l, [c[0]])],
    ['bind', (l, c) => l.save.bind(l)(c[0])],
    ['await', async (l, c) => await l.save(c[0])],
    ['a property after the call', (l, c) => l.save(c[0])?.id],
    ['catch', (l, c) => l.save(c[0])?.catch(String)],
    ['then and finally', (l, c) => l.save(c[0]).then(String).finally(String)],
  ])('with %s is still one call', async (_, declare) => {
    const calls = collect(pathOf(1, declare));
    await Promise.resolve();
    expect(calls.target.save(1)).toBeUndefined();
    expect(calls.events).toEqual([[1]]);
  });

  test("may call the target's own then, and a method that is named call", () => {
    const calls = collect({ a: pathOf(1, (l, c) => l.then(c[0])), b: pathOf(1, (l, c) => l.rpc.call('ping', c[0])) });
    calls.target.then(1);
    calls.target.rpc.call('ping', 2);
    expect(calls.events.map(({ value }) => value)).toEqual([[1], [2]]);
  });
});

describe('a builder that returns itself', () => {
  test('takes a second call to a method as the later step of that name', () => {
    const chain = pathOf(3, (l, c) => l.where(c[0]).where(c[1]).limit(c[2]));
    const calls = collect(chain, { base: fluent('where', 'limit') });
    calls.target.where('a').where('b').limit(5);
    expect(calls.events).toEqual([['a', 'b', 5]]);
  });

  test('keeps the later steps through a property when an earlier step is called again', () => {
    const res = fluent('status', 'type');
    res.body = fluent('send');
    using calls = collect(
      pathOf(3, (l, c) => l.status(c[0]).type(c[1]).body.send(c[2])),
      { spyOn: res },
    );
    res.status(400).type('text');
    res.status(500);
    res.body.send('a');
    expect(calls.events).toEqual([[500, 'text', 'a']]);
  });
});

test('a call with extra arguments matches on a collector that is not strict, also with returns', () => {
  const calls = collect(
    pathOf(
      1,
      (l, c) => l.find(c[0]).first(),
      () => 'row',
    ),
  );
  expect([calls.target.find(1, 2).first(3), calls.events]).toEqual(['row', [[1]]]);
});

test('after dispose(), a matcher runs only to choose an answer, and its exception is not kept', () => {
  const predicate = vi.fn(throwing(new Error('late')));
  const declare = (l: Anything) => l.find(matching(predicate));
  const [silent, answering] = [collect(pathOf(0, declare)), collect(pathOf(0, declare, () => 'row'))];
  for (const calls of [silent, answering]) {
    calls.dispose();
    calls.target.find(1);
  }
  expect([predicate.mock.calls.length, answering.events]).toEqual([1, []]);
});

test('a path whose earlier matcher threw is not answered', () => {
  const chain = pathOf(
    0,
    (l) => l.from(matching(throwing(new Error('broken')))).find(),
    () => 'row',
  );
  const calls = collect(chain);
  expect(calls.target.from('users').find()).toBeUndefined();
  expect(() => calls.events).toThrow('broken');
});
