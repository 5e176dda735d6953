import { inspect } from 'node:util';
import { collect, ignored } from 'event-combiner';
import { expect, test, vi } from 'vitest';
import { printed, thrownBy } from '../support/fixtures.js';
import { fluent, pathOf } from '../support/paths.js';

const errors = pathOf(1, (l, c) => l.log.error(c[0]));

test('it gives itself for every read, call and new, and keeps nothing', async () => {
  const log = ignored();
  log.level = 'debug';
  const values = [
    log.child({}).info('a'),
    new log.Timer().stop,
    log.level,
    log.name,
    log.calls.inc(),
    log.call(1),
    await log,
  ];
  expect(values.map((value) => value === log)).toEqual(Array(7).fill(true));
  expect([Object.keys(log), ignored() === log]).toEqual([[], false]);
});

test('it can be printed, converted, iterated and disposed', async () => {
  const log = ignored();
  expect([`${log}`, log.size * 2, JSON.stringify({ log }), inspect(log), printed(log)]).toEqual([
    'ignored()',
    0,
    '{}',
    '[Function: ignored]',
    '[Function ignored()]',
  ]);
  const items = [...log.list()];
  for await (const item of log.stream()) items.push(item);
  {
    using span = log.start();
    await using other = log.start();
    items.push(span === other);
  }
  expect(items).toEqual([true]);
});

test("it keeps a runner's spy that the test assigns, until that is restored", () => {
  const [log, spy] = [ignored(), vi.fn()];
  const { target } = collect(
    pathOf(0, (l) => l.save()),
    { strict: true, base: { log } },
  );
  target.log.error = spy;
  target.log.child({}).error('failed');
  expect([spy.mock.calls, log.error === spy]).toEqual([[['failed']], true]);
  delete log.error;
  Object.assign(log, { warn: spy }, { warn: log });
  expect([log.error === log, log.warn === log]).toEqual([true, true]);
});

test('it drops a function that the code assigns, which may call the name that it replaces', () => {
  const client = ignored();
  client.get = (url: string) => client.http.get(url);
  expect(client.get('/') === client).toBe(true);
});

// The compatibility run has the real Jest refuse it.
test("it lacks the one name by which Jest would take it for a spy of Jasmine's", () => {
  const { calls, all } = ignored();
  expect([calls.all, typeof calls.count, typeof all]).toEqual([undefined, 'function', 'function']);
  expect(collect(errors, { strict: true }).target.log.error.calls.all).toBeUndefined();
});

test('Vitest takes it for neither a matcher nor a spy', () => {
  const log = ignored();
  expect(thrownBy(() => expect({ a: 1 }).toEqual({ a: log })).name).toBe('AssertionError');
  expect([vi.isMockFunction(log), log.$$typeof, log.__esModule, log.a__b === log]).toEqual([
    false,
    undefined,
    undefined,
    true,
  ]);
});

test.each([false, true])('a chain can declare one of its methods, with strict: %s', (strict) => {
  const chains = { errors, called: pathOf(0, (l) => l.log()) };
  using calls = collect(chains, { strict, base: { log: ignored(), metrics: ignored() } });
  const { log, metrics } = calls.target;
  log.info('a');
  log.error('b');
  log.child({}).error('c');
  metrics.counter('d').inc();
  expect(calls.events).toEqual(['b', 'c'].map((text) => ({ type: 'errors', value: [text] })));
});

test('it can be the whole base, and the declared methods are still strict', () => {
  using calls = collect(errors, { strict: true, base: ignored() });
  calls.target.db.user.deleteMany();
  expect(calls.size).toBe(0);
  expect(() => calls.target.log.error(1, 2)).toThrow('no chain expects log.error(1, 2)');
  thrownBy(() => calls.size);
});

test('with spyOn, it replaces every method of the real object', () => {
  const app = { log: fluent('info', 'error'), metrics: fluent('inc') };
  using calls = collect(errors, { spyOn: app, base: { log: ignored(), metrics: ignored() } });
  app.log.info().error('a');
  app.metrics.inc();
  expect([calls.events, app.log.ran, app.metrics.ran]).toEqual([[['a']], [], []]);
});

test('it can be disposed with await using, and has the names that only end like a protocol', async () => {
  await using lock = ignored();
  expect([lock.andthen, lock.thenable]).toEqual([lock, lock]);
  expect([typeof lock.andthen, typeof lock.thenable]).toEqual(['function', 'function']);
});
