// The code may keep any part of a strict mock's target, before any expectation and across tests.
import { EventEmitter } from 'node:events';
import { format, inspect, promisify } from 'node:util';
import { any, ignored } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { call, mockOf, refusedBy, verdictOf, type Declare } from '../support/expecting.js';
import { printed } from '../support/fixtures.js';
import type { Anything } from '../support/paths.js';
import { swallowing } from '../support/strict.js';

const sent = call((l) => l.mail.queue.send(1));
const queue = () => ({ send: () => 'base' });

describe.each<[string, () => object | undefined]>([
  ['no base', () => undefined],
  ['a literal of stubs', () => ({ base: { mail: { queue: queue() } } })],
  ['a literal with another stub', () => ({ base: { mail: { close() {} } } })],
  ['ignored()', () => ({ base: { mail: ignored() } })],
  ['ignored() as the whole base', () => ({ base: ignored() })],
])('with %s', (_, options) => {
  test.each<[string, (target: Anything) => () => unknown]>([
    ['the target', (target) => () => target.mail.queue.send(1)],
    [
      'a dependency',
      ({ mail }) =>
        () =>
          mail.queue.send(1),
    ],
    [
      'a method',
      ({
          mail: {
            queue: { send },
          },
        }) =>
        () =>
          send(1),
    ],
    ['a bound method', ({ mail }) => mail.queue.send.bind(mail.queue, 1)],
    [
      'a method that it calls with call',
      ({ mail: { queue } }) =>
        () =>
          queue.send.call(undefined, 1),
    ],
    [
      'a method that it calls with apply',
      ({ mail: { queue } }) =>
        () =>
          queue.send.apply(undefined, [1]),
    ],
  ])('code that has kept %s meets the expectations of each later test', (_, keep) => {
    const deps = mockOf(options());
    const [send, { mail }] = [keep(deps.target), deps.target];
    for (const answer of ['first', 'second']) {
      deps.expect(sent).returns(() => answer);
      expect([send(), deps.target.mail === mail, deps.verify()]).toEqual([answer, true, undefined]);
    }
  });
});

test.each<[string, Declare]>([
  ['db.user.deleteMany()', (l) => l.db.user.deleteMany()],
  ['new User(1)', (l) => new l.User(1)],
  ['http(1)', (l) => l.http(1)],
  ['twilio.calls.create()', (l) => l.twilio.calls.create()],
  ["discounts.apply({}, 'TEN')", (l) => l.discounts.apply({}, 'TEN')],
  ["rpc.call('ping')", (l) => l.rpc.call('ping')],
  ['errors.handle()', (l) => l.errors.handle()],
  ['backup.restore()', (l) => l.backup.restore()],
  ['http.get.raw()', (l) => l.http.get.raw()],
  ['clock.later()', (l) => l.clock.later()],
  ['log()', (l) => l.log.call(l.other)],
])('%s is refused, and named', (name, act) => {
  const deps = mockOf({ base: { clock: { now: () => 1 } } });
  deps.allow(call((l) => l.User.findOne()));
  deps.allow(call((l) => l.http.get()));
  expect(refusedBy(deps, act).split('\n')[0]).toBe(`this test does not expect ${name}`);
});

test.each(['apply', 'call', 'bind', 'handle', 'name', 'toString', 'calls'])('a method may be named %s', (name) => {
  const deps = mockOf();
  const { rules } = deps.target;
  deps.expect(call((l) => l.rules[name]('a', 'b'))).returns(() => 'done');
  expect([rules[name]('a', 'b'), deps.verify()]).toEqual(['done', undefined]);
});

test('a name that is used as data is refused, unless an expectation goes through it', () => {
  const deps = mockOf();
  const ending = 'and the mock has no value for it: put it in `base`';
  expect(refusedBy(deps, ({ config }) => `${config.port}`)).toBe(
    `the code turned config.port into text or a number, ${ending}`,
  );
  expect(refusedBy(deps, ({ admins }) => [...admins])).toBe(`the code looped over admins, ${ending}`);
  deps.allow(sent);
  expect([typeof `${deps.target.mail}`, deps.verify()]).toEqual(['string', undefined]);
});

describe('base', () => {
  test('gives other data as it is, and a mock of its own judges its own calls', () => {
    const inner = mockOf();
    const base = {
      config: { retry: { times: 3 } },
      list: [() => 1],
      bus: new EventEmitter(),
      ready: Promise.resolve(),
      tx: inner.target,
      send: inner.target.send,
      off: undefined,
    };
    const { target } = mockOf({ base });
    const names = ['config', 'list', 'bus', 'ready', 'tx', 'off'] as const;
    expect(names.filter((name) => target[name] !== base[name])).toEqual([]);
    expect(refusedBy(inner, () => target.send())).toBe('this test does not expect send()');
  });

  test("keeps a literal's data, a function's length, and `this`", () => {
    const clock = {
      zone: 'UTC',
      format(time: number, style: string) {
        return [time, style, this.zone];
      },
      self() {
        return this;
      },
    };
    const { target } = mockOf({ base: { clock } });
    const { zone, format, self } = target.clock;
    expect([zone, format.length, format(1, 'a'), self() === target.clock]).toEqual(['UTC', 2, [1, 'a', 'UTC'], true]);
    expect([typeof target.clock, Object.keys(target.clock)]).toEqual(['object', Object.keys(clock)]);
  });

  test('may be a class with static methods', () => {
    class Clock {
      time = 0;
      static now() {
        return 7;
      }
    }
    expect(mockOf({ base: Clock }).target.now()).toBe(7);
  });

  test('does not excuse an unknown name on one of its functions', () => {
    const deps = mockOf({ base: { http() {} } });
    expect(refusedBy(deps, ({ http }) => http.get())).toBe('this test does not expect http.get()');
  });

  test('gives the target for a member that is the base itself', () => {
    const base: Anything = { ping() {} };
    base.self = base;
    const { target } = mockOf({ base });
    expect(target.self === target).toBe(true);
  });

  test('is asked at each read, also if a member changes its kind', () => {
    const base: Anything = { clock: { now: () => 1 } };
    const { target } = mockOf({ base });
    const { clock } = target;
    base.clock = { now: () => 2 };
    expect([target.clock === clock, clock.now()]).toEqual([true, 2]);
    base.clock = () => 3;
    expect(target.clock()).toBe(3);
  });

  test('does not watch an instance that the code took before the expectation', () => {
    const deps = mockOf({ base: { bus: new EventEmitter() } });
    const { bus } = deps.target;
    deps.expect(call((l) => l.bus.emit('a')));
    bus.emit('a');
    expect(verdictOf(deps)).toContain('was never made');
    deps.expect(call((l) => l.bus.emit('a')));
    expect([deps.target.bus.emit('a'), deps.verify(), deps.target.bus === bus]).toEqual([false, undefined, true]);
  });

  test('lets ignored() do all that it does by itself', async () => {
    using deps = mockOf({ base: { log: ignored() } });
    const log = deps.target.log.child({});
    using span = log.start();
    log.calls.inc();
    expect([`${log.level}`, [...log.list()], (await span) === span, log.calls.all]).toEqual([
      'ignored()',
      [],
      true,
      undefined,
    ]);
    deps.expect(call((l) => l.log.error(any())));
    log.error('heard');
  });
});

test('what an earlier call returned is not watched, but it can be the target of a second mock', () => {
  const deps = mockOf();
  const found = call((l) => l.collection('users').find());
  deps.allow(found);
  const kept = deps.target.collection('users');
  deps.verify();
  deps.allow(found);
  expect(
    refusedBy(deps, () => kept.find())
      .split('\n')
      .slice(1),
  ).toEqual([
    '  nearest expectation, of an earlier test:',
    "    collection('users').find()    the code has kept a result from that test",
  ]);

  using users = mockOf();
  const watched = mockOf({ base: { collection: () => users.target } }).target.collection('users');
  users.expect(call((l) => l.find())).returns(() => 'rows');
  expect(watched.find()).toBe('rows');
});

test('the code may store data, and the target has no keys of an earlier test', () => {
  const deps = mockOf();
  const { target } = deps;
  Object.assign(target.locals, { id: 7, name: 'ann', length: 2 });
  deps.allow(sent);
  expect([Object.keys(target), target.locals.id, target.locals.name, target.locals.length]).toEqual([
    ['mail'],
    7,
    'ann',
    2,
  ]);
  deps.verify();
  expect([Object.keys(target), Object.keys(target.mail)]).toEqual([[], []]);
});

test("a runner's stub answers an expected call, which still counts, in this test and the next", () => {
  const deps = mockOf();
  deps.expect(sent);
  const stub = vi.spyOn(deps.target.mail.queue, 'send').mockReturnValue('stub');
  expect([deps.target.mail.queue.send(1), deps.verify()]).toEqual(['stub', undefined]);
  deps.expect(sent);
  expect([deps.target.mail.queue.send(1), deps.verify()]).toEqual(['stub', undefined]);
  stub.mockRestore();
  expect(refusedBy(deps, sent)).toContain('does not expect');
});

test('an object that the code puts on a path is watched for each test afresh', () => {
  const deps = mockOf();
  deps.target.mail = { queue: queue() };
  for (let round = 0; round < 2; round++) {
    deps.expect(sent);
    expect([deps.target.mail.queue.send(1), deps.verify()]).toEqual(['base', undefined]);
  }
});

test('a part can be awaited, printed, compared, promisified and subscribed', async () => {
  using deps = mockOf();
  deps.expect(call((l) => l.onData(1, any()))).returns((_: number, done: Anything) => done(null, 'read'));
  for (const part of [deps.target, deps.target.mail, deps.target.onData]) {
    expect([(await part) === part, part.onModuleInit, vi.isMockFunction(part), part.calls.all]).toEqual([
      true,
      undefined,
      false,
      undefined,
    ]);
    for (const use of [inspect, printed, (value: unknown) => format('%o %j', value, value)]) use(part);
    swallowing(() => expect({ part }).toEqual({ part: 1 }));
  }
  expect(printed(deps.target.mail.send)).toBe('[Function mail.send]');
  const emitter = new EventEmitter().on('data', deps.target.onData);
  expect(emitter.listeners('data')[0] === deps.target.onData).toBe(true);
  expect(await promisify(deps.target.onData)(1)).toBe('read');
});
