// A false alarm is as bad as a missed call. Nothing here may fail a strict collector.
import assert from 'node:assert';
import { createRequire } from 'node:module';
import { format, inspect } from 'node:util';
import { equals, iterableEquality, subsetEquality } from '@jest/expect-utils';
import { collect } from 'event-combiner';
import { config, from, of } from 'rxjs';
import sinon from 'sinon';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { printed } from '../support/fixtures.js';
import { pathOf, type Anything } from '../support/paths.js';
import { refusalOf, strict, swallowing } from '../support/strict.js';

const created = pathOf(1, (l, c) => l.user.create(c[0]));
const found = pathOf(0, (l) => l.collection('users').find());
const { jasmine } = createRequire(import.meta.url)('jasmine-core').noGlobals();

test('a call may match one chain of several, be dropped by the filter, or never come', () => {
  const chains = { one: pathOf(0, (l) => l.send(1)), two: pathOf(0, (l) => l.send(2)), created, found };
  using calls = strict(chains, { filter: ({ type }: Anything) => type === 'one' });
  for (const n of [1, 2]) calls.target.send(n);
  calls.target.user.create(1);
  expect(calls.size).toBe(1);
});

test('base may supply anything at any depth, also undefined', () => {
  const base = {
    user: { count: () => 1 },
    a: { b: { c: () => 2 } },
    onDone: undefined,
    collection: () => ({ size: () => 3 }),
  };
  using calls = strict({ created, found }, { base });
  const { user, a, onDone } = calls.target;
  expect([user.count(), a.b.c(), onDone?.(), calls.target.collection('users').size(), calls.size]).toEqual([
    1,
    2,
    undefined,
    3,
    0,
  ]);
});

test('the code may keep a step, read and bind other names, and store data', async () => {
  using calls = strict({ created, found });
  const { target } = calls;
  const { mailer, user } = await target;
  target.collection('users');
  await mailer.send.bind(mailer);
  Object.assign(target, { cache: new Map(), onDone: () => 'done' });
  Object.assign(target.locals, { id: 7, name: 'ann', length: 2 });
  expect([target.cache.size, target.onDone(), target.locals.id, target.locals.name, target.locals.length]).toEqual([
    0,
    'done',
    7,
    'ann',
    2,
  ]);
  expect([mailer.send === target.mailer.send, 'other' in user, user.create instanceof Function, calls.size]).toEqual([
    true,
    false,
    true,
    0,
  ]);
  expect(printed(mailer.send)).toBe('[Function mailer.send]');
});

test('the hooks of Nest and Angular are undefined, unless a chain or base has them', () => {
  const hooks = [
    'onModuleInit',
    'onApplicationBootstrap',
    'onModuleDestroy',
    'beforeApplicationShutdown',
    'onApplicationShutdown',
    'ngOnDestroy',
  ];
  const { target } = strict(created);
  for (const value of [target, target.user, target.other]) expect(hooks.filter((name) => value[name])).toEqual([]);
  using calls = strict(
    pathOf(0, (l) => l.onModuleInit()),
    { base: { ngOnDestroy: () => 'base' } },
  );
  expect([calls.target.onModuleInit(), calls.target.ngOnDestroy(), calls.size]).toEqual([undefined, 'base', 1]);
});

describe.each<[string, (target: Anything) => unknown]>([
  ['the target', (target) => target],
  ['a property on a path', (target) => target.user],
  ['a result on a path', (target) => target.collection('users')],
  ['a declared method', (target) => target.user.create],
  ['an undeclared name', (target) => target.mailer],
])('%s', (_, pick) => {
  test.each<[string, (value: Anything) => unknown]>([
    [
      "Vitest's matchers",
      (value) =>
        [
          () => expect(value).toEqual({ a: 1 }),
          () => expect([value]).toStrictEqual([1]),
          () => expect({ value }).toMatchObject({ value: { a: 1 } }),
          () => expect(value).toBeNull(),
          () => expect([value]).toContainEqual(1),
        ].forEach(swallowing),
    ],
    [
      "Vitest's spies",
      (value) => swallowing(() => ((spy) => (spy(value), expect(spy).toHaveBeenCalledWith(1)))(vi.fn())),
    ],
    [
      "Jest's equality",
      (value) => [equals(value, {}, [iterableEquality, subsetEquality]), equals({ a: 1 }, value, [iterableEquality])],
    ],
    [
      "Node's printing and assert",
      (value) => [inspect(value), format('%o %j', value, value), swallowing(() => assert.deepStrictEqual(value, {}))],
    ],
    ["Jasmine's printing", (value) => jasmine.basicPrettyPrinter_([value])],
    [
      "Sinon's assertions",
      (value) => swallowing(() => ((spy) => (spy(value), sinon.assert.calledWith(spy, 1)))(sinon.spy())),
    ],
    ['our own printing', printed],
  ])('can be given to %s', (_, use) => {
    using calls = strict({ created, found });
    use(pick(calls.target));
    expect(calls.size).toBe(0);
  });
});

test('a snapshot shows the declared names', () => {
  using calls = strict(created);
  expect(calls.target).toMatchInlineSnapshot(`
    {
      "user": {
        "create": [Function],
      },
    }
  `);
});

test('where RxJS really calls a name, the message says what to put in base', () => {
  const next = pathOf(1, (l, c) => l.next(c[0]));
  using calls = strict(next, { base: { complete() {}, schedule: undefined } });
  of(calls.target).subscribe(calls.target);
  expect(calls.events).toEqual([[calls.target]]);

  const without = strict(next, { base: { error() {} } });
  const reported = collect.fn();
  config.onUnhandledError = reported.target;
  onTestFinished(() => void (config.onUnhandledError = null));
  from([1]).subscribe(without.target);
  expect(() => without.events).toThrow('put it in `base`: { complete: () => … }');
  return reported.next();
});

test('a real method named inspect is still refused', () => {
  expect(refusalOf(strict(created), (l) => l.container.inspect('id', {}))).toContain(
    'no chain expects container.inspect',
  );
});

test('React finds no displayName on a strict function', () => {
  expect(strict(pathOf(1, (l, c) => l(c[0]))).target.displayName).toBeUndefined();
});

test('a call may miss the chain that ends there, if one of several longer chains goes on from it', () => {
  const calls = strict({
    logs: pathOf(0, (l) => l.from('logs')),
    users: pathOf(0, (l) => l.from('users').find()),
    posts: pathOf(0, (l) => l.from('posts').find()),
  });
  calls.target.from('users');
  expect(calls.events).toEqual([]);
});

test('a property on a path is an object, so code may ask whether its logger is a function', () => {
  using calls = strict(pathOf(1, (l, c) => l.logger.info(c[0])));
  const { logger } = calls.target;
  (typeof logger === 'function' ? logger : logger.info)('started');
  expect(calls.events).toEqual([['started']]);
});
