// The limits that the manual states are real, and so is what it says to do.
import { spawnSync } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import { MessageChannel } from 'node:worker_threads';
import {
  collect,
  combine,
  DeclarationError,
  disposeAll,
  EventCombiner,
  eventsOf,
  first,
  ignored,
  matching,
  mock,
  tuple,
} from 'event-combiner';
import { autorun, observable, runInAction, toJS } from 'mobx';
import sinon from 'sinon';
import * as td from 'testdouble';
import { expect, onTestFinished, test, vi } from 'vitest';
import { mockOf, refusedBy } from '../support/expecting.js';
import { thrownBy, untyped } from '../support/fixtures.js';
import { accepts } from '../support/matching.js';
import { fluent, pathOf, type Anything } from '../support/paths.js';
import { under } from '../support/runners.js';

test('a check for nothing passes on a collector that disposeAll() has disposed', () => {
  const emitter = new EventEmitter();
  const lines = collect.on(emitter, 'line');
  disposeAll();
  emitter.emit('line', 'unseen');
  expect(lines.events).toEqual([]);
  expect(lines.assertDrained()).toBeUndefined();
});

test('quietFor passes while a fake timer is due, and fails once that has been advanced', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const ticks = collect.fn();
  setTimeout(ticks.target, 1);
  await ticks.quietFor(5);
  vi.advanceTimersByTime(1);
  await expect(ticks.quietFor(5)).rejects.toThrow('got 1 unconsumed event');
});

test("two spies on one object see each other's calls", () => {
  const till = { add: (cents: number) => cents };
  using one = collect.spyOn(till, 'add');
  using other = collect.spyOn(till, 'add');
  till.add(1);
  expect(one.events).toEqual([[1]]);
  expect(other.events).toEqual([[1]]);
});

test.each([
  ['adds to its dependencies', false, 2],
  ['adds none if it is given a plain copy', true, 1],
])('a pattern that is matched in a reactive effect %s', (_, isCopied, runs) => {
  const state = observable({ n: 1 });
  const value = isCopied ? toJS(state) : state;
  const effect = vi.fn(() => accepts({ n: 1 }, value));
  onTestFinished(autorun(effect));
  runInAction(() => state.n++);
  expect(effect).toHaveBeenCalledTimes(runs);
});

test('a MessagePort of Node gives the bare value', async () => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  port2.postMessage('hello');
  expect(await collect.once(port1, 'message', { into: first })).toBe('hello');
});

test("the losing wait of a race hides its collector's later failure, which one timeline does not", async () => {
  const emitter = new EventEmitter();
  const [winner, loser] = [collect.on(emitter, 'done'), collect.on(emitter, 'retry', { rejectOn: 'broken' })];
  const both = collect.on(emitter, ['done', 'retry'], { rejectOn: 'broken' });
  emitter.emit('done');
  await Promise.race([winner.next(), loser.next()]);
  await both.next();
  emitter.emit('broken');
  expect(loser.dispose()).toBeUndefined();
  expect(() => both.dispose()).toThrow("the emitter sent 'broken'");
});

test('a wait that a helper has taken counts as awaited', async () => {
  const helper = async () => await collect.fn().next();
  const forgotten = helper();
  expect(disposeAll()).toBeUndefined();
  await expect(forgotten).rejects.toThrow('the collector was disposed');
});

test('a reader that attaches after a collector has made the stream flow misses chunks, unless it is in the same tick', async () => {
  const [stream, early, late] = [new PassThrough({ objectMode: true }), [] as unknown[], [] as unknown[]];
  stream.write('a');
  using chunks = collect.from(stream);
  stream.on('data', (chunk) => early.push(chunk));
  await chunks.next();
  stream.on('data', (chunk) => late.push(chunk)).end('b');
  await chunks.toArray();
  expect([early, late]).toEqual([['a', 'b'], ['b']]);
});

test('a payload whose data is all internal shows in a failure only through into', () => {
  const urls = new WeakMap<object, string>();
  class Request {
    url() {
      return urls.get(this);
    }
  }
  const [whole, kept] = [collect.fn(), collect.fn({ into: (request: Request) => request.url() })];
  const request = new Request();
  urls.set(request, '/orders');
  for (const { target } of [whole, kept]) target(request);
  expect(() => whole.assertDrained()).toThrow(/\[Request \{\}\]$/);
  expect(() => kept.assertDrained()).toThrow("'/orders'");
});

test('state in a WeakMap that only a helper reads is not seen beside ordinary data, but matching() can check it', () => {
  const states = new WeakMap<object, { n: number }>();
  const stateOf = (object: object) => states.get(object) ?? states.set(object, { n: 0 }).get(object)!;
  class Counter {
    id = 7;
    constructor(n: number) {
      Object.assign(stateOf(this), { n });
    }
    get n() {
      return stateOf(this).n;
    }
  }
  expect(accepts(new Counter(1), new Counter(2))).toBe(true);
  expect(
    accepts(
      matching<Counter>(({ n }) => n === 1),
      new Counter(2),
    ),
  ).toBe(false);
});

const createMailer = () => ({ send: (to?: string) => `sent to ${to}` });

test('a path through a promise takes a second collector', async () => {
  const queries = collect(pathOf(1, (l, c) => l.query(c[0])));
  const pool = collect(
    pathOf(
      0,
      (l) => l.connect(),
      async () => queries.target,
    ),
  );
  (await pool.target.connect()).query('select 1');
  expect(queries.events).toEqual([['select 1']]);
});

test('a transaction that passes its own `this` records nothing', () => {
  const base = {
    save() {},
    transaction(work: (tx: unknown) => void) {
      work(this);
    },
  };
  const saves = collect(
    pathOf(0, (l) => l.save()),
    { base },
  );
  saves.target.transaction((tx: typeof base) => tx.save());
  expect(saves.events).toEqual([]);
});

test("collect.methods() records a framework's hooks, unless it is given names", () => {
  const [open, named] = [collect.methods(), collect.methods(['save'])];
  for (const { target } of [open, named]) untyped(target).onModuleInit?.();
  expect([open.size, named.size]).toEqual([1, 0]);
});

test('a captor holds one argument of a rest parameter, and captureAll keeps them all', () => {
  const log = combine<(...parts: string[]) => void>();
  const calls = collect({
    one: log
      .capture(1)
      .call((l, c) => l(c[0]))
      .into(tuple),
    all: log.captureAll().into(tuple),
  });
  calls.target('a', 'b');
  expect([calls.single('one'), calls.single('all')]).toEqual([['a'], ['a', 'b']]);
});

test('a collector can see the call that onEvent makes before the call that caused it', () => {
  const mailer = createMailer();
  using echoing = collect.spyOn(mailer, 'send', { onEvent: ([to]) => to === 'outer' && mailer.send('inner') });
  using other = collect.spyOn(mailer, 'send');
  mailer.send('outer');
  expect([echoing.events.flat(), other.events.flat()]).toEqual([
    ['outer', 'inner'],
    ['inner', 'outer'],
  ]);
});

test('a spy does not have the metadata that is kept for its method', () => {
  const mailer = createMailer();
  const metadata = new WeakMap([[mailer.send, 'guarded']]);
  using calls = collect.spyOn(mailer, 'send');
  expect(metadata.get(calls.target.send)).toBeUndefined();
});

test('a stub that is added, called and removed with no await in between is missed', () => {
  const mailer = createMailer();
  using calls = collect.spyOn(mailer, 'send');
  const stub = vi.spyOn(mailer, 'send').mockReturnValue('');
  mailer.send();
  stub.mockRestore();
  expect(calls.events).toEqual([]);
});

test('vi.clearAllMocks() leaves a collector as it is, and vi.restoreAllMocks() removes a spy over its own', () => {
  const mailer = createMailer();
  vi.spyOn(mailer, 'send');
  using calls = collect.spyOn(mailer, 'send');
  mailer.send('a');
  vi.clearAllMocks();
  vi.restoreAllMocks();
  mailer.send('b');
  expect(calls.events).toEqual([['a']]);
});

test("a spy that is disposed under a runner's spy stays, and only passes calls on", () => {
  const mailer = createMailer();
  const { send } = mailer;
  const calls = collect.spyOn(mailer, 'send');
  const spy = vi.spyOn(mailer, 'send');
  calls.dispose();
  spy.mockRestore();
  expect([mailer.send === send, mailer.send('a'), calls.size]).toEqual([false, 'sent to a', 0]);
});

test("eventsOf refuses Jasmine's spies and sinon.mock", () => {
  const { jasmine } = createRequire(import.meta.url)('jasmine-core').noGlobals();
  const sent = pathOf(0, (l) => l.send());
  for (const spies of [{ send: new jasmine.Spy('send', {}) }, sinon.mock(createMailer())]) {
    expect(() => eventsOf(sent, spies)).toThrow('whose send is a spy');
  }
});

test('forValues passes the captors themselves, where Java passes null', () => {
  const combiner = EventCombiner.forValues(1, (l: (value: unknown) => void, values) => l(values[0]), String);
  const target = vi.fn();
  combiner.accept(target);
  expect(target.mock.calls[0]![0]).toBe(combiner.getCaptors()[0]);
});

test("in node:test, afterEach(disposeAll) disposes a parent test's collector after a subtest", () => {
  const script = `
    import { afterEach, test } from 'node:test';
    import { collect, disposeAll } from './dist/index.js';
    afterEach(disposeAll);
    test('parent', async (t) => {
      const calls = collect.spyOn({ send() {} }, 'send');
      calls.target.send();
      await t.test('child', () => {});
      calls.target.send();
      console.log('recorded', calls.size);
    });`;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
  expect(stdout).toContain('recorded 1');
});

test('vi.spyOn refuses a method that a mock has not declared', () => {
  expect(() => vi.spyOn(collect.methods().target, 'send')).toThrow('not defined');
});

test('disposeAll() leaves a mock that holds nothing alone', () => {
  const calls = collect.fn();
  disposeAll();
  calls.target(1);
  expect(calls.events).toEqual([[1]]);
});

test('an object that returns itself remembers only the latest call of a step, unless the path has every call', () => {
  const calls = collect(
    {
      one: pathOf(1, (l, c) => l.eq('tenant', c[0]).run()),
      both: pathOf(1, (l, c) => l.eq('tenant', c[0]).eq('live', true).run()),
    },
    { base: fluent('eq', 'run') },
  );
  calls.target.eq('tenant', 7).eq('live', true).run();
  expect([calls.all('one'), calls.all('both')]).toEqual([[], [[7]]]);
});

test('a mock and its base are two objects', async () => {
  const base = {
    count: 0,
    rows: [],
    save() {},
    async open() {
      return this;
    },
  };
  const calls = collect({ saved: pathOf(0, (l) => l.save()), added: pathOf(0, (l) => l.rows.push()) }, { base });
  calls.target.count = 1;
  (await calls.target.open()).save();
  expect([base.count, Array.isArray(calls.target.rows), calls.events]).toEqual([0, false, []]);
});

test('a spy sees the calls that an object makes on itself, and a mock does not', () => {
  const query = {
    where() {},
    whereNot(this: Anything, id: number) {
      this.where(id);
    },
  };
  for (const [option, events] of [
    ['spyOn', [[7]]],
    ['base', []],
  ] as const) {
    using calls = collect(
      pathOf(1, (l, c) => l.where(c[0])),
      { [option]: query },
    );
    calls.target.whereNot(7);
    expect(calls.events).toEqual(events);
  }
});

test("a spy on Math.max records the library's own calls for a wait", async () => {
  const calls = collect.spyOn(Math, 'max');
  Math.max(1, 2);
  await calls.waitFor([1, 2]);
  calls.dispose();
  expect(calls.size).toBeGreaterThan(1);
});

test.each<[string, (mailer: Anything) => unknown]>([
  ['a plain function', (mailer) => (mailer.send = () => '')],
  ['sinon.mock', (mailer) => sinon.mock(mailer).expects('send')],
  ['td.replace', (mailer) => td.replace(mailer, 'send')],
])('%s over a spy on a real object goes unnoticed', (_, stub) => {
  const mailer = createMailer();
  using calls = collect.spyOn(mailer, 'send');
  stub(mailer);
  mailer.send();
  expect(calls.events).toEqual([]);
});

test('a call through a reference from before a stub can be taken for the stub passing a call on', () => {
  const calls = collect.methods(['send']);
  const { send } = calls.target;
  calls.target.send = () => {};
  calls.target.send('a');
  send('b');
  expect(calls.all('send')).toEqual([['a']]);
});

test('Sinon refuses a mock that is a function, and takes the target of collect.fn', () => {
  expect(() => sinon.spy({ send: collect(pathOf(0, (l) => l())).target }, 'send')).toThrow('Attempted to wrap send');
  expect(sinon.spy({ send: collect.fn().target }, 'send').called).toBe(false);
});

test('toMatchObject takes two mocks for equal, and toBe does not', () => {
  const [one, other] = [mock(), mock()];
  expect({ one }).toMatchObject({ one: other });
  expect(one).not.toBe(other);
});

test('the hint that timers are faked also appears under a spy on setTimeout', async () => {
  using spy = vi.spyOn(globalThis, 'setTimeout');
  await expect(collect.fn().next({ timeout: 0 })).rejects.toThrow('timers are faked');
  expect([vi.isFakeTimers(), setTimeout === untyped(spy)]).toEqual([false, true]);
});

test('collect.methods() without names takes any name for a type', () => {
  expect(collect.methods().all('misspelt')).toEqual([]);
});

test('a strict collector cannot see truthy data, the calls on a result, or what a real object does in a callback', async () => {
  const chains = {
    found: pathOf(
      0,
      (l) => l.find(1),
      () => ({ remove: () => 'removed' }),
    ),
  };
  using onMock = collect(chains, { strict: true });
  expect([Boolean(onMock.target.dryRun), onMock.target.find(1).remove(), onMock.size]).toEqual([true, 'removed', 1]);

  const db: Anything = { save() {}, run: (work: () => unknown) => work() };
  using onReal = collect(
    { saved: pathOf(0, (l) => l.save(1)), ran: pathOf(1, (l, c) => l.run(c[0])) },
    { strict: true, spyOn: db },
  );
  db.run(() => db.save(2));
  expect(onReal.size).toBe(1);
  await db.run(async () => (await null, db.save(3)));
  expect(() => onReal.size).toThrow('no chain expects save(3)');
});

test('an unknown name has the name, length and bind of a function, also on a strict mock', () => {
  const deps = mockOf();
  const { config } = deps.target;
  expect([typeof config.name, config.length, typeof config.bind(null), deps.verify()]).toEqual([
    'string',
    0,
    'function',
    undefined,
  ]);
});

test('the other methods of a real client in base really run', () => {
  class Client {
    sent: string[] = [];
    send = (command: string) => this.sent.push(command);
    deleteObject() {
      this.send('delete');
    }
  }
  const base = new Client();
  const deps = mockOf({ base });
  deps.allow((l: Anything) => l.send('put'));
  deps.target.deleteObject();
  expect([base.sent, deps.verify()]).toEqual([['delete'], undefined]);
});

test('a misspelt property of a result compiles, unless the result has satisfies', () => {
  type User = { id: number; name: string };
  const found = combine<{ find(): User }>().captureAll('find');
  // @ts-expect-error the property is misspelt
  found.returns(() => ({ id: 1, nmae: 'Ann' }) satisfies Partial<User>);
  expect(collect(found.returns(() => ({ id: 1, nmae: 'Ann' })).into(tuple)).target.find().name).toBeUndefined();
});

test('ignored() runs no callback, and has no then', () => {
  const [tracer, work] = [ignored<Anything>(), vi.fn()];
  tracer.startActiveSpan('name', work);
  expect([work.mock.calls, tracer.then]).toEqual([[], undefined]);
});

test('a captor cannot stand in a callback, or go to a function that looks into it', () => {
  expect(() => collect(pathOf(1, (l, c) => l.where(() => c[0])))).toThrow(DeclarationError);
  expect(() => collect(pathOf(1, (l, c) => l.where(c[0].map(String))))).toThrow(DeclarationError);
});

test('a captor matches a missing property in a collector, and not in an expectation', () => {
  const chain = pathOf(1, (l, c) => l.find({ id: c[0] }));
  const [calls, deps] = [collect(chain), mockOf()];
  deps.allow(chain);
  calls.target.find({});
  expect(calls.events).toEqual([[undefined]]);
  expect(refusedBy(deps, (target) => target.find({}))).toContain('does not expect find({})');
});

test('a query that is never awaited counts as made, and a path that is dropped is refused only by times: 0', () => {
  const deps = mockOf();
  deps.expect((l: Anything) => l.from().eq()).resolves([]);
  void deps.target.from().eq();
  deps.target.from();
  expect(deps.verify()).toBeUndefined();

  deps.allow((l: Anything) => l.from().eq());
  deps.expect((l: Anything) => l.from(), { times: 0 });
  deps.target.from();
  expect(deps.verify).toThrow('from()');
});

test('the answer of a shorter call also runs if the code goes on from it', () => {
  const [deps, answer] = [mockOf(), vi.fn(() => Promise.resolve([]))];
  deps.allow((l: Anything) => l.select()).returns(answer);
  deps.expect((l: Anything) => l.select().eq());
  deps.target.select().eq();
  expect([answer.mock.calls.length, deps.verify()]).toEqual([1, undefined]);
});

test.each<[string, (target: Anything) => unknown]>([
  ['a name that an object in base lacks', (target) => target.cache.drop()],
  ['a property on a path', (target) => target.http('/')],
])('a call of %s is a TypeError on a strict collector, and unexpected on a strict mock', (_, act) => {
  const [chain, base] = [pathOf(0, (l) => l.http.get()), { cache: { get() {} } }];
  using calls = collect(chain, { strict: true, base });
  expect(() => act(calls.target)).toThrow(TypeError);
  expect(calls.events).toEqual([]);

  const deps = mockOf({ base });
  deps.allow(chain);
  expect(refusedBy(deps, act)).toContain('does not expect');
});

test.each<[string, (calls: Anything) => unknown]>([
  ['a wait that lost a race', (calls) => Promise.race([Promise.resolve(), calls.next()])],
  ['a read inside an async answer', (calls) => calls.target.save().catch(() => {})],
])('%s counts as having reported the failure of a strict collector, but not of a strict mock', async (_, read) => {
  let calls: Anything;
  const chain = pathOf(
    0,
    (l) => l.save(),
    async () => (await null, calls.size),
  );
  const deps = mockOf();
  for (calls of [collect(chain, { strict: true }), deps.allow(chain)]) {
    thrownBy(() => calls.target.drop());
    await read(calls);
    expect(calls.dispose()).toBeUndefined();
  }
  expect(deps.verify).toThrow('does not expect drop()');
});

test('with spyOn, the data of base stays its own, and is the `this` of its methods', () => {
  const real = { port: 80, portOf: () => 0 };
  const base = {
    port: 1,
    portOf() {
      return this.port;
    },
  };
  using calls = collect(
    pathOf(0, (l) => l.portOf()),
    { spyOn: real, base },
  );
  expect([real.port, real.portOf(), calls.size]).toEqual([80, 1, 1]);
});

test('a wide chain that stands first answers before a narrow one, also after returns()', () => {
  const calls = collect({
    wide: pathOf(
      1,
      (l, c) => l.find(c[0]),
      () => 'wide',
    ),
    narrow: pathOf(
      0,
      (l) => l.find(7),
      () => 'narrow',
    ),
  });
  untyped(calls).returns('narrow', () => 'replaced');
  expect(calls.target.find(7)).toBe('wide');
});

test('verify() at the end of beforeAll checks what that hook has expected', () => {
  const deps = mockOf();
  under({ __vitest_worker__: { current: { type: 'suite' } } }, () => {
    deps.expect((l: Anything) => l.connect());
    expect(deps.verify).toThrow('connect was expected once');
  });
});
