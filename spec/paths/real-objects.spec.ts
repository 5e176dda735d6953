// Paths through the shapes that real clients have: getters, children that inherit, and builders that return themselves.
import { collect, matching } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { range, thrownBy, throwing } from '../support/fixtures.js';
import { fluent, pathOf, type Anything } from '../support/paths.js';

describe('a getter that makes a new object each time', () => {
  class Socket {
    get broadcast() {
      return { emit: (text: string) => `sent ${text}`, close: () => 'closed' };
    }
    to() {
      return new Socket();
    }
  }
  const broadcast = pathOf(1, (l, c) => l.broadcast.emit(c[0]));

  test('is followed at the start of a path, by several collectors, and is restored', () => {
    const socket = new Socket();
    const [one, other] = [collect(broadcast, { spyOn: socket }), collect(broadcast, { spyOn: socket })];
    expect(socket.broadcast.emit('a')).toBe('sent a');
    one.dispose();
    socket.broadcast.emit('b');
    other.dispose();
    expect([one.events, other.events, Reflect.ownKeys(socket)]).toEqual([[['a']], [['a'], ['b']], []]);
  });

  test('is followed after a call', () => {
    using calls = collect(
      pathOf(2, (l, c) => l.to(c[0]).broadcast.emit(c[1])),
      { spyOn: new Socket() },
    );
    const room = calls.target.to('room');
    room.broadcast.emit('a');
    room.broadcast.emit('b');
    calls.target.broadcast.emit('c');
    expect(calls.events).toEqual([
      ['room', 'a'],
      ['room', 'b'],
    ]);
  });

  test('has its method replaced by base each time', () => {
    using calls = collect(broadcast, { spyOn: new Socket(), base: { broadcast: { emit: () => 'stub' } } });
    expect([calls.target.broadcast.emit('a'), calls.target.broadcast.close(), calls.size]).toEqual([
      'stub',
      'closed',
      1,
    ]);
  });

  test('is read by the code once for each of its reads, and gives the very function that it holds', () => {
    const log = Object.assign(() => {}, { warn() {} });
    const get = vi.fn(() => log);
    const app = Object.defineProperty({} as Anything, 'log', { get, configurable: true });
    using calls = collect(
      pathOf(0, (l) => l.log.warn()),
      { spyOn: app },
    );
    get.mockClear();
    expect(app.log).toBe(log);
    app.log.warn();
    expect([get.mock.calls.length, calls.size]).toEqual([2, 1]);
  });
});

test('a property of a result is followed, also beside a path that starts with that property', () => {
  const client = { rows: fluent('add'), table: () => ({ rows: fluent('add') }), self: () => client };
  using calls = collect(
    {
      direct: pathOf(1, (l, c) => l.rows.add(c[0])),
      ofTable: pathOf(1, (l, c) => l.table().rows.add(c[0])),
      ofSelf: pathOf(1, (l, c) => l.self().rows.add(c[0])),
    },
    { spyOn: client },
  );
  client.rows.add(1);
  client.table().rows.add(2);
  client.self().rows.add(3);
  expect(calls.events.map(({ type, value }) => `${type} ${value}`)).toEqual([
    'direct 1',
    'ofTable 2',
    'direct 3',
    'ofSelf 3',
  ]);
});

test('a child that inherits from an earlier result has only its own calls', () => {
  const logger: Anything = {
    info() {},
    child() {
      return Object.create(this);
    },
  };
  using calls = collect(
    pathOf(2, (l, c) => l.child(c[0]).info(c[1])),
    { spyOn: logger },
  );
  const request = logger.child('request');
  request.child('query').info('b');
  request.info('a');
  expect(calls.events).toEqual([
    ['query', 'b'],
    ['request', 'a'],
  ]);
});

test('a result that is no object ends the path quietly', () => {
  using calls = collect(
    pathOf(0, (l) => l.find().save()),
    { spyOn: { find: () => null } },
  );
  expect([calls.target.find(), calls.size]).toEqual([null, 0]);
});

test('a result that is called cannot be followed, and the failure says what to do', () => {
  using calls = collect(
    pathOf(0, (l) => l.route()()),
    { spyOn: { route: () => () => 'real' } },
  );
  expect(calls.target.route()()).toBe('real');
  const error = thrownBy(() => calls.size);
  expect(error.message).toBe(
    'route()() cannot be followed on what route() gave: the calls to a bare function cannot be spied on. ' +
      'End the chain with returns(…), or give `base` the first method of the path, so that the later steps are mocks',
  );
  expect(error.cause).toBeInstanceOf(TypeError);
});

test('the failure for a frozen result gives only the advice that works for a path', () => {
  using calls = collect(
    pathOf(0, (l) => l.open().read()),
    { spyOn: { open: () => Object.freeze({ read() {} }) } },
  );
  calls.target.open();
  expect(thrownBy(() => calls.size).message).toContain(
    'because the object is frozen, sealed or read-only. End the chain',
  );
});

describe('several collectors that replace one method', () => {
  test.each<[string, (name: string) => Anything, (mailer: Anything, name: string) => unknown]>([
    [
      'one call',
      (name) =>
        pathOf(
          0,
          (l) => l.to(name),
          () => name,
        ),
      (mailer, name) => mailer.to(name),
    ],
    [
      'a path',
      (name) =>
        pathOf(
          0,
          (l) => l.to(name).send(),
          () => name,
        ),
      (mailer, name) => mailer.to(name).send(),
    ],
  ])('each answer the calls that match their own chain of %s', (_, chainFor, act) => {
    const spyOn = fluent('to');
    using a = collect(chainFor('a'), { spyOn });
    using b = collect(chainFor('b'), { spyOn });
    expect([act(spyOn, 'a'), act(spyOn, 'b'), act(spyOn, 'c')]).toEqual(['a', 'b', undefined]);
    expect([a.size, b.size, spyOn.ran]).toEqual([1, 1, []]);
  });

  test("let an older base answer a call that a newer chain does not match, and a watcher follow the stub's result", () => {
    const spyOn = fluent('to');
    using older = collect.spyOn(spyOn, 'to', { base: () => fluent('send') });
    using newer = collect(
      pathOf(
        0,
        (l) => l.to('a'),
        () => 'a',
      ),
      { spyOn },
    );
    using watcher = collect(
      pathOf(0, (l) => l.to('b').send()),
      { spyOn },
    );
    spyOn.to('b').send();
    expect([spyOn.to('a'), older.size, newer.size, watcher.size]).toEqual(['a', 2, 1, 1]);
  });
});

test('a base that returns itself may have the methods of later steps, but no unknown one', () => {
  const chain = pathOf(1, (l, c) => l.from().limit(c[0]));
  const base = {
    from() {
      return this;
    },
    limit: () => 'stub',
  };
  using calls = collect(chain, { spyOn: fluent('from'), base });
  expect([calls.target.from().limit(5), calls.events]).toEqual(['stub', [[5]]]);
  expect(() => collect(chain, { spyOn: fluent('from'), base: { ...base, limt() {} } })).toThrow('cannot spy on limt');
});

test('returns leaves a property and another chain of the timeline real', () => {
  const client = { users: fluent('find', 'save') };
  using calls = collect(
    {
      found: pathOf(
        0,
        (l) => l.users.find(),
        () => 'stub',
      ),
      saved: pathOf(0, (l) => l.users.save()),
    },
    { spyOn: client },
  );
  client.users.save();
  expect([client.users.find(), client.users.ran, calls.size]).toEqual(['stub', ['save'], 2]);
});

describe('a builder that returns itself', () => {
  test('keeps the chains in their order, whichever was begun first', () => {
    using calls = collect(
      { a: pathOf(0, (l) => l.a().run()), b: pathOf(0, (l) => l.b().run()), c: pathOf(0, (l) => l.run()) },
      { spyOn: fluent('a', 'b', 'run') },
    );
    calls.target.b().a().run();
    expect(calls.events.map(({ type }) => type)).toEqual(['a', 'b', 'c']);
  });

  test('matches a later call once an earlier one is put right, and each chain keeps its own calls', () => {
    const isText = vi.fn((type: unknown) => type === 'text');
    const chain = (code: number) => pathOf(1, (l, c) => l.status(code).type(matching(isText), c[0]).send());
    using calls = collect({ ok: chain(200), bad: chain(400) }, { spyOn: fluent('status', 'type', 'send') });
    calls.target.status(500).type('text', 1).status(200).status(200).send();
    expect([calls.events, isText.mock.calls.length]).toEqual([[{ type: 'ok', value: [1] }], 1]);
  });

  test('keeps the last two of where(a).where(b).where(c)', () => {
    using calls = collect(
      pathOf(2, (l, c) => l.where(c[0]).where(c[1]).run()),
      { spyOn: fluent('where', 'run') },
    );
    calls.target.where('a').where('b').where('c').run();
    expect(calls.events).toEqual([['b', 'c']]);
  });
});

test('after a miss or a disposal, no later matcher runs', () => {
  const calls = collect(pathOf(0, (l) => l.to('a').emit(matching(throwing(new Error('ran'))))));
  calls.target.to('b').emit();
  const room = calls.target.to('a');
  calls.dispose();
  room.emit();
  expect(calls.size).toBe(0);
});

test.each([
  [0, true],
  [150, false],
  [299, true],
])('a stub on result %d of 300 is noticed: %s', (index, isNoticed) => {
  using calls = collect(
    pathOf(0, (l) => l.open().send()),
    { spyOn: { open: () => fluent('send') } },
  );
  const result = range(300).map(() => calls.target.open())[index];
  vi.spyOn(result, 'send').mockReturnValue(0);
  result.send();
  if (isNoticed) expect(() => calls.size).toThrow('a stub has replaced send');
  else expect(calls.size).toBe(0);
});

test('one chain may call a member of a result, while another reads through it', () => {
  const log = Object.assign(() => {}, { warn() {} });
  const spyOn: Anything = { open: () => ({ log }) };
  using calls = collect(
    { logged: pathOf(0, (l) => l.open().log()), warned: pathOf(0, (l) => l.open().log.warn()) },
    { spyOn },
  );
  const file = spyOn.open();
  file.log();
  file.log.warn();
  expect(calls.events.map(({ type }) => type)).toEqual(['logged', 'warned']);
});

test('a getter may give a function that one collector reads through, and another one calls', () => {
  const log = Object.assign(() => {}, { warn() {} });
  const spyOn: Anything = {
    get log() {
      return log;
    },
  };
  using warnings = collect(
    pathOf(0, (l) => l.log.warn()),
    { spyOn },
  );
  using logs = collect.spyOn(spyOn, 'log');
  spyOn.log('a');
  spyOn.log.warn();
  expect([logs.size, warnings.size]).toEqual([1, 1]);
});
