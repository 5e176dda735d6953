// With `spyOn`, a method that the test has replaced never runs, and a collector that cannot see a call says so.
import { collect } from 'event-combiner';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { mockDeep } from 'vitest-mock-extended';
import { thrownBy } from '../support/fixtures.js';
import { fluent, pathOf, type Anything } from '../support/paths.js';

const saved = pathOf(1, (l, c) => l.user.save(c[0]));
const answered = pathOf(
  1,
  (l, c) => l.user.save(c[0]),
  () => 'stub',
);
const send = () => 'stub';

/** Makes a collector for its stubs alone, and disposes it after the test. */
function watch(chains: Anything, options: Anything) {
  const calls = collect(chains, options);
  onTestFinished(() => calls.dispose());
}

describe('a stub in base that is on no path', () => {
  class FakeMail {
    sent: string[] = [];
    send() {
      return 'stub';
    }
  }

  test.each<[string, object]>([
    ['an object', { send }],
    ['an instance', new FakeMail()],
    ['a function', Object.assign(() => {}, { send })],
    ['a deep mock', mockDeep<{ send(): string }>({ send })],
  ])('answers at any depth if it is in %s, until the collector is disposed', (_, mail) => {
    const app = { user: { ...fluent('save'), mail: fluent('send') }, mail: fluent('send'), a: { b: fluent('send') } };
    const reals = [app.mail, app.user.mail, app.a.b];
    const calls = collect(saved, { spyOn: app, base: { mail, user: { mail }, a: { b: mail } } });
    expect(reals.map((real) => real.send())).toEqual(['stub', 'stub', 'stub']);
    calls.dispose();
    expect(reals.map((real) => real.send().ran)).toEqual([['send'], ['send'], ['send']]);
  });

  test('answers from inside an instance, which may have more than the real object', () => {
    class FakeApp {
      mail = { send, helper() {} };
      extra = { send };
    }
    using calls = collect(saved, { spyOn: { user: fluent('save'), mail: fluent('send') }, base: new FakeApp() });
    expect(calls.target.mail.send()).toBe('stub');
  });

  test('answers on a function that is itself replaced, and behind a getter', () => {
    const app = {
      user: fluent('save'),
      log: Object.assign(() => 'real', { send: () => 'real' }),
      get mail() {
        return fluent('send');
      },
    };
    using calls = collect(saved, { spyOn: app, base: { log: Object.assign(() => 'stub', { send }), mail: { send } } });
    expect([calls.target.log(), app.log.send(), app.mail.send()]).toEqual(['stub', 'stub', 'stub']);
  });

  test('leaves data, shared parts and the private state of an instance alone, and ends at a cycle', () => {
    const shared = fluent('send');
    const app: Anything = { user: fluent('save'), list: [], shared, mail: fluent('send'), state: fluent('send') };
    app.mail.self = app.mail;
    const mail: Anything = Object.assign(new FakeMail(), { _state: { send } });
    app.mail._state = app.state;
    const cyclic: Anything = { send };
    cyclic.self = cyclic;
    for (const stub of [mail, cyclic]) {
      using calls = collect(saved, { spyOn: app, base: { list: [send], config: { port: 1 }, shared, mail: stub } });
      expect([calls.target.mail.send(), app.state.send(), shared.send()]).toEqual(['stub', app.state, shared]);
      expect(Reflect.ownKeys(app.list)).toEqual(['length']);
    }
  });

  test.each([
    [{ mial: { send } }, "cannot use the base's mial, because mial is undefined: check the name"],
    [{ mail: { sned: send } }, 'cannot spy on sned, because the object has no such method'],
  ])('is refused if the real object lacks it: %o', (base, message) => {
    const app = { user: fluent('save'), mail: fluent('send') };
    const { save } = app.user;
    expect(() => collect(saved, { spyOn: app, base })).toThrow(message);
    expect(app.user.save).toBe(save);
  });
});

describe('a property that is a new object at each read', () => {
  test.each<[string, (get: () => object) => object]>([
    ['a proxy', (get) => new Proxy({}, { get })],
    ['a getter that cannot be replaced', (get) => Object.defineProperty({}, 'user', { get })],
  ])('of %s is refused at once', (_, make) => {
    const spyOn = make(() => fluent('save'));
    expect(() => collect(answered, { spyOn })).toThrow(
      'cannot follow user.save(c[0]), because user is a new object each time that it is read: pass the object as `base` in place of `spyOn`',
    );
  });

  test('is followed if each object is a wrapper around the same methods', () => {
    const user = fluent('save');
    using calls = collect(answered, { spyOn: new Proxy({}, { get: () => new Proxy(user, {}) }) });
    expect([calls.target.user.save(1), calls.events, user.ran]).toEqual(['stub', [[1]], []]);
  });
});

describe('a property on the path that gets another object', () => {
  const REPLACED =
    'user has been replaced since the collector spied on it, so calls on the new object were not recorded';

  test('lets the events from before be read, and fails only a read that finds none', async () => {
    const app = { user: fluent('save', 'drop'), log() {} };
    const chains = { saved, dropped: pathOf(0, (l) => l.user.drop()), logged: pathOf(0, (l) => l.log()) };
    const calls = collect(chains, { spyOn: app, timeout: 0 });
    app.user.save(1);
    app.user = fluent('save', 'drop');
    expect([calls.size, calls.single('saved'), calls.all('logged'), await calls.next('saved')]).toEqual([
      1,
      [1],
      [],
      [1],
    ]);
    calls.assertDrained();
    await calls.quietFor(0);
    await expect(calls.next()).rejects.toThrow(REPLACED);
    calls.dispose();
    expect(() => calls.all('dropped')).toThrow(REPLACED);
    expect(await calls.toArray()).toEqual([]);
  });

  test('fails a toArray() that would be empty', async () => {
    const app = { user: fluent('save') };
    const calls = collect(saved, { spyOn: app });
    app.user = fluent('save');
    calls.dispose();
    await expect(calls.toArray()).rejects.toThrow(REPLACED);
  });

  test('fails every read and wait while there is no event, also after the collector is disposed', async () => {
    const app = { user: fluent('save') };
    const calls = collect(saved, { spyOn: app, timeout: 0 });
    app.user = fluent('save');
    app.user.save(1);
    expect(() => calls.events).toThrow(REPLACED);
    await expect(calls.next()).rejects.toThrow(REPLACED);
    await expect(calls.quietFor(0)).rejects.toThrow(REPLACED);
    calls.dispose();
    expect(() => calls.assertDrained()).toThrow(REPLACED);
  });

  test('is named by its whole path, and is noticed for a stub in base too', () => {
    const app = { db: { user: fluent('save') }, mail: fluent('send') };
    using deep = collect(
      pathOf(0, (l) => l.db.user.save()),
      { spyOn: app },
    );
    using stubbed = collect(
      pathOf(0, (l) => l.db.user.save()),
      { spyOn: app, base: { mail: { send } } },
    );
    app.mail = fluent('send');
    expect(thrownBy(() => stubbed.size).message).toMatch(/^mail has been replaced/);
    app.db.user = fluent('save');
    expect(thrownBy(() => deep.size).message).toMatch(/^db\.user has been replaced/);
  });

  test('fails nothing if it is null, a copy with the same spies, or replaced after the disposal', () => {
    const app: Anything = { user: fluent('save') };
    const calls = collect(saved, { spyOn: app });
    app.user = { ...app.user };
    app.user.save(1);
    expect(calls.size).toBe(1);
    app.user = null;
    calls.dispose();
    app.user = fluent('save');
    expect(calls.size).toBe(1);
  });
});

describe('two collectors that replace the same first method', () => {
  const chain = (method: string, result: string) =>
    pathOf(
      0,
      (l) => l.from('u').where()[method](),
      () => result,
    );

  test('both answer and record, and the real method does not run', () => {
    const db = fluent('from');
    using selects = collect(chain('select', 'rows'), { spyOn: db });
    using inserts = collect(chain('insert', 'id'), { spyOn: db });
    const table = db.from('u').where();
    expect([table.select(), table.insert(), table.select()]).toEqual(['rows', 'id', 'rows']);
    expect([selects.size, inserts.size, db.ran]).toEqual([2, 1, []]);
  });

  test('both record the same path, and only the newest answers while it is there', () => {
    const [db, old] = [fluent('from'), vi.fn(() => 'older')];
    using older = collect(
      pathOf(0, (l) => l.from('u').where().select(), old),
      { spyOn: db },
    );
    const newer = collect(chain('select', 'newer'), { spyOn: db });
    expect([db.from('u').where().select(), old.mock.calls]).toEqual(['newer', []]);
    newer.dispose();
    expect([db.from('u').where().select(), older.size, newer.size]).toEqual(['older', 2, 1]);
  });

  test("let the older one's result be the base of the newer one's next step", () => {
    const db = fluent('from');
    using older = collect(
      pathOf(
        0,
        (l) => l.from('u'),
        () => ({ name: 'u' }),
      ),
      { spyOn: db },
    );
    using newer = collect(chain('select', 'rows'), { spyOn: db });
    expect([db.from('u').name, db.from('u').where().select(), older.size, newer.size]).toEqual(['u', 'rows', 2, 1]);
  });
});

describe('which members a base replaces', () => {
  const logged = pathOf(1, (l, c) => l.log(c[0]));
  const real = (): Anything => ({ log: () => 'real', mail: { send: () => 'real', smtp: { send: () => 'real' } } });

  test('a function whose properties name no method of the object is no base', () => {
    const base = Object.assign(() => 'stub', { label: 'a' });
    expect(() => collect(logged, { spyOn: real(), base })).toThrow('the base of a spy must be an object of methods');
  });

  test('the stubs beside some data are found at any depth', () => {
    const spyOn = real();
    watch(logged, { spyOn, base: { mail: { port: 25, smtp: { send } } } });
    expect([spyOn.mail.smtp.send(), spyOn.mail.send()]).toEqual(['stub', 'real']);
  });

  test('a nested object that holds only data replaces nothing, and need not exist', () => {
    using calls = collect(logged, {
      spyOn: real(),
      base: { settings: { retries: 1, tls: { on: true }, proxy: null } },
    });
    expect(calls.size).toBe(0);
  });

  test('a mock as a nested base replaces every method of that object', () => {
    const spyOn = real();
    watch(logged, { spyOn, base: { mail: collect(saved).target } });
    expect(spyOn.mail.send()).toBeUndefined();
  });

  test('a mock as the base replaces every method of the target', () => {
    const spyOn = real();
    watch(logged, { spyOn, base: collect(saved).target });
    expect(spyOn.log()).toBeUndefined();
  });

  test("a runner's spy that replaces another leaves that spy's own methods alone", () => {
    const log = vi.fn(() => 'real');
    const { mockClear } = log;
    const spyOn = { log };
    watch(logged, { spyOn, base: { log: vi.fn(send) } });
    expect([spyOn.log(), log.mockClear]).toEqual(['stub', mockClear]);
  });

  test("a runner's spy can carry the stubs for a function's methods", () => {
    const spyOn = { log: Object.assign(() => 'real', { warn: () => 'real' }) };
    watch(logged, { spyOn, base: { log: Object.assign(vi.fn(), { warn: send }) } });
    expect(spyOn.log.warn()).toBe('stub');
  });

  test('a misspelt name is refused also if it is an earlier step of a path', () => {
    const chain = pathOf(0, (l) => l.mail.smtp.send());
    expect(() => collect(chain, { spyOn: real(), base: { mail: { mail: send } } })).toThrow('cannot spy on mail');
  });

  test('the object itself is refused as its own base also if it is a function', () => {
    const spyOn = () => 'real';
    expect(() => collect(logged, { spyOn, base: spyOn })).toThrow('base is the object that is spied on');
  });
});

test("a newer collector's path answers only if it matches, and otherwise an older collector's base does", () => {
  const spyOn: Anything = { from: () => ({ source: 'real' }) };
  watch(
    pathOf(1, (l, c) => l.from(c[0])),
    { spyOn, base: { from: () => ({ source: 'base' }) } },
  );
  const found = (table: string) =>
    pathOf(
      0,
      (l) => l.from(table).find(),
      () => table,
    );
  watch({ users: found('users'), posts: found('posts') }, { spyOn });
  expect(spyOn.from('users').source).not.toBe('base');
  expect(spyOn.from('users').find()).toBe('users');
  expect(spyOn.from('tags').source).toBe('base');
});

describe('a replaced property', () => {
  test('fails the reads until the old object is back, and clear() does not hide it', () => {
    const user = { save() {} };
    const spyOn = { user };
    using calls = collect(saved, { spyOn });
    spyOn.user = { save() {} };
    calls.clear();
    expect(() => calls.size).toThrow(
      /^user has been replaced .*: make the collector after that property has been set$/,
    );
    spyOn.user = user;
    expect(calls.size).toBe(0);
  });

  test('is noticed if only some of the spied methods were copied', () => {
    const spyOn = { user: { save() {}, drop() {} } };
    const calls = collect({ saved, dropped: pathOf(0, (l) => l.user.drop()) }, { spyOn });
    spyOn.user = { ...spyOn.user, drop() {} };
    expect(() => calls.size).toThrow('user has been replaced');
    calls.dispose();
  });

  test('is noticed if the new object lacks the rest of the path', () => {
    const spyOn: Anything = { db: { user: { save() {} } } };
    const calls = collect(
      pathOf(0, (l) => l.db.user.save()),
      { spyOn },
    );
    spyOn.db = {};
    expect(() => calls.size).toThrow('db has been replaced');
    calls.dispose();
  });

  test('does not keep a timeout from describing the calls', async () => {
    using calls = collect(saved, { spyOn: { user: { save() {} } }, timeout: 1 });
    await expect(calls.next()).rejects.toThrow('user.save');
  });
});
