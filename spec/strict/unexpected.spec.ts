// Which calls a strict collector refuses, and what its message says.
import { any, collect, combine, containing, tuple } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { compile } from '../support/compiler.js';
import { thrownBy, untyped } from '../support/fixtures.js';
import { fluent, pathOf, type Anything } from '../support/paths.js';
import { refusalOf, strict, swallowing } from '../support/strict.js';

const created = pathOf(1, (l, c) => l.user.create({ data: c[0] }));
const refused = pathOf(1, (l, c) => l.res.status(404).json(c[0]));
const removed = pathOf(
  1,
  (l, c) => l.remove(c[0]),
  () => 'removed',
);
const lines = (...texts: string[]) => texts.join('\n');

describe('a declared method that no chain matches', () => {
  test('is refused with the whole call, the nearest chain and what differed', () => {
    const other = pathOf(0, (l) => l.user.create({ name: 'ann' }));
    const calls = strict({ refused, other, created });
    expect(refusalOf(calls, (l) => l.user.create({ data: { id: 1 }, select: { id: true } }))).toBe(
      lines(
        'no chain expects user.create({ data: { id: 1 }, select: { id: true } })',
        '  nearest chain:',
        '    created: user.create({ data: c[0] })    argument 1 also has select',
      ),
    );
  });

  test('has a table for several differences, and no name outside a timeline', () => {
    const calls = strict(pathOf(0, (l) => l.send({ to: 'a', text: 'b' })));
    expect(
      refusalOf(calls, (l) => l.send({ to: 'x', text: 'y' }))
        .split('\n')
        .slice(2),
    ).toEqual([
      "    send({ to: 'a', text: 'b' })    argument 1 has to 'x', not 'a' (and 1 more)",
      '  the nearest is a call to send, with 2 differences:',
      "    [0].to     expected 'a'   got 'x'",
      "    [0].text   expected 'b'   got 'y'",
    ]);
  });

  test('has the line of the code under test at the top of its stack', () => {
    const calls = strict(created);
    const service = () => calls.target.user.create(1);
    expect(
      thrownBy(service)
        .stack?.split('\n')
        .find((line) => /^ +at /.test(line)),
    ).toMatch(/at service .*unexpected\.spec/);
    thrownBy(() => calls.dispose());
  });

  test.each<[string, (stub: () => void) => Anything]>([
    ['base', (create) => strict(created, { base: { user: { create } } })],
    ['the base of a plain mock', (create) => strict(created, { plain: true, base: { user: { create } } })],
    [
      'a runner',
      (stub) => ((calls) => (vi.spyOn(calls.target.user, 'create').mockImplementation(stub), calls))(strict(created)),
    ],
    ['the test', (stub) => ((calls) => ((calls.target.user.create = () => stub()), calls))(strict(created))],
  ])('is not excused by a stub from %s, which does not run', (_, make) => {
    const stub = vi.fn();
    const calls = make(stub);
    calls.target.user.create({ data: 1 });
    expect([calls.events, stub.mock.calls.length]).toEqual([[[1]], 1]);
    expect(refusalOf(calls, (l) => l.user.create(2))).toContain('no chain expects user.create(2)');
    expect(stub).toHaveBeenCalledOnce();
  });

  test('is allowed by a last chain with any()', () => {
    const calls = strict({ created, others: pathOf(0, (l) => l.user.create(any())) });
    calls.target.user.create(2);
    expect(calls.all('created')).toEqual([]);
  });

  test('may be the target itself', () => {
    expect(refusalOf(strict(pathOf(0, (l) => l(1))), (l) => l(2))).toContain('no chain expects callback(2)');
  });
});

describe('a method of a later step', () => {
  const TOO_EARLY = lines(
    'no chain expects res.json(1)',
    '  nearest chain:',
    '    res.status(404).json(c[0])    json was not called on the result of status',
    '  if the code is right to call them in separate statements, let status return `this` in `base`: { res: { status() { return this; } } }',
  );

  test.each([{}, { base: { res: { json() {} } } }])('is refused without the steps before it, with %o', (options) => {
    expect(refusalOf(strict(refused, options), ({ res }) => [res.status(404), res.json(1)])).toBe(TOO_EARLY);
  });

  test("is not excused by a runner's stub", () => {
    const calls = strict(refused);
    calls.target.res.json = vi.fn();
    expect(refusalOf(calls, ({ res }) => [res.status(404), res.json(1)])).toBe(TOO_EARLY);
  });

  test('is right after a step that returns `this`, as the message advises', () => {
    const calls = strict(refused, {
      base: {
        res: {
          status() {
            return this;
          },
        },
      },
    });
    calls.target.res.status(404);
    calls.target.res.json(1);
    expect(calls.events).toEqual([[1]]);
  });

  test.each([{}, { base: { find: () => fluent('sort', 'skip') } }])(
    'names the step that the code skipped, and offers no cure, with %o',
    (options) => {
      const found = pathOf(0, (l) => l.find().sort().skip(0).run());
      const lastLineOf = (act: (l: Anything) => unknown) => refusalOf(strict(found, options), act).split('    ').at(-1);
      expect(lastLineOf((l) => l.find().skip(0))).toBe('the code skipped sort, which comes before skip');
      expect(lastLineOf((l) => l.find().sort().run())).toBe('the code skipped skip, which comes before run');
    },
  );

  test('has a cure that works and compiles when it is pasted', () => {
    const found = pathOf(0, (l) => l['my-db'].find().sort().skip(0).run());
    const inStatements = (l: Anything) => {
      const query = l['my-db'].find();
      return [query.sort().skip(0), query.run()];
    };
    const cure = refusalOf(strict(found), inStatements).split('`base`: ')[1];
    const calls = strict(found, { base: (0, eval)(`(${cure})`) });
    inStatements(calls.target);
    expect(calls.size).toBe(1);

    const [program] = compile([
      `import { collect, combine, tuple } from 'event-combiner';
      interface Query { sort(): Query; skip(count: number): this; run(): Promise<number[]> }
      const found = combine<{ 'my-db': { find(): Query } }>().capture(0).call((l) => l['my-db'].find().sort().skip(0).run());
      collect(found.into(tuple), { strict: true, base: ${cure} });`,
    ]);
    expect(program?.errors).toEqual([]);
  });

  test('is another method if a property lies between', () => {
    const calls = strict(
      { created, deep: pathOf(0, (l) => l.open().rows.add()) },
      { base: { create: () => 1, add: () => 2 } },
    );
    expect([calls.target.create(), calls.target.add(), calls.size]).toEqual([1, 2, 0]);
    expect(refusalOf(strict(refused), (l) => l.res.other.json())).toContain('it has status() where the code has other');
  });
});

describe('a name that nobody has declared', () => {
  test.each<[string, (l: Anything) => unknown, string, string]>([
    [
      'user.deleteMany()',
      (l) => l.user.deleteMany(),
      'created: user.create({ data: c[0] })    it has create() where the code has deleteMany()',
      '{ user: { deleteMany: () => … } }',
    ],
    [
      'order.create(1)',
      (l) => l.order.create(1),
      'created: user.create({ data: c[0] })    it has user where the code has order',
      '{ order: { create: () => … } }',
    ],
    ['a.b.c(1)', (l) => l.a.b.c.bind(l)(1), '', '{ a: { b: { c: () => … } } }'],
    [
      'res.status(404).end()',
      (l) => l.res.status(404).end(),
      'refused: res.status(404).json(c[0])    it has json() where the code has end()',
      '{ res: { status: () => ({ end: () => … }) } }',
    ],
    [
      'user.create.raw()',
      (l) => l.user.create.raw(),
      'created: user.create({ data: c[0] })    it has create() where the code has create',
      '{ user: { create: { raw: () => … } } }',
    ],
  ])('is refused when it is called, as in %s', (printed, act, nearest, base) => {
    expect(refusalOf(strict({ refused, created }), act)).toBe(
      lines(
        `no chain expects ${printed}`,
        ...(nearest ? ['  nearest chain:', `    ${nearest}`] : []),
        `  if the code is right to make this call, add a chain for it, or put it in \`base\`: ${base}`,
        `  if it makes the call only because the mock seems to have that method, write \`${/(\w+): \(\) => …/.exec(base)?.[1]}: undefined\` there`,
      ),
    );
  });

  test('is refused on a method that has a base, and after a call to the target itself', () => {
    const table = pathOf(0, (l) => l.db('users'));
    expect(refusalOf(strict(table, { base: { db: { now() {} } } }), (l) => [l.db.now(), l.db.raw()])).toContain(
      'expects db.raw()',
    );
    expect(refusalOf(strict(pathOf(0, (l) => l().a())), (l) => l().b())).toContain('`base`: () => ({ b: () => … })');
  });

  test.each<(value: Anything) => unknown>([(value) => `${value}`, (value) => value * 2, (value) => value.toString()])(
    'is refused when it is turned into text or a number: %s',
    (convert) => {
      expect(refusalOf(strict(created), (l) => convert(l.config.port))).toBe(
        'the code turned config.port into text or a number, and the mock has no value for it: put it in `base`: { config: { port: … } }',
      );
    },
  );

  test('is undefined with plain, so the collector does not hear of a call', () => {
    const calls = strict(created, { plain: true });
    expect(() => calls.target.user.deleteMany()).toThrow(TypeError);
    expect([calls.target.user.create.raw, calls.events]).toEqual([undefined, []]);
  });
});

describe('a call in the middle of a path that differs', () => {
  test("is refused at the path's last call", () => {
    const calls = strict(refused);
    const response = calls.target.res.status(500);
    expect(calls.size).toBe(0);
    expect(refusalOf(calls, () => response.json(1))).toBe(
      lines(
        'no chain expects res.status(500).json(1)',
        '  nearest chain:',
        '    res.status(404).json(c[0])    argument 1 of status is not 404',
      ),
    );
  });

  test('fails the reads if another chain ends there, and the code does not go on', () => {
    const chains = { one: pathOf(0, (l) => l.remove(1)), later: pathOf(0, (l) => l.remove(2).run()) };
    const calls = strict(chains);
    calls.target.remove(2);
    expect(calls.size).toBe(0);
    const query = calls.target.remove(3);
    expect(() => calls.size).toThrow(/^no chain expects remove\(3\)\n/);
    expect(refusalOf(calls, () => query.run())).toMatch(/^no chain expects remove\(3\)\.run\(\)\n[^]*later: .*not 2$/);
  });
});

describe('extra arguments', () => {
  test('keep a chain from matching', () => {
    expect(refusalOf(strict(removed), (l) => l.remove(1, { force: true }))).toBe(
      lines(
        'no chain expects remove(1, { force: true })',
        '  nearest chain:',
        '    remove(c[0])    the call has 2 arguments, and the chain writes 1',
      ),
    );
    expect(refusalOf(strict(created), (l) => l.user.create({ data: 1 }, undefined, null))).toContain('has 3 arguments');
  });

  test('count in the middle of a path, also on an object that returns itself', () => {
    expect(refusalOf(strict(refused), (l) => l.res.status(404, 1).json(1))).toContain(
      'status has 2 arguments, and the chain writes 1',
    );
    const calls = strict(
      pathOf(0, (l) => l.a().b().c()),
      { base: fluent('a', 'b') },
    );
    expect(refusalOf(calls, (l) => l.a().b(1).a().c())).toContain('b has 1 argument, and the chain writes 0');
  });

  test('do not count if they are undefined, or after captureAll, or without strict', () => {
    const calls = strict({ removed, all: untyped(combine()).captureAll('log').into(tuple) });
    calls.target.remove(1, undefined);
    calls.target.log(1, 2, 3);
    expect([calls.size, collect(removed).target.remove(1, 2)]).toEqual([2, 'removed']);
  });

  test('leave the answer to the chain that writes them, and make their chain the nearest', () => {
    const forced = pathOf(
      1,
      (l, c) => l.remove(c[0], containing({ force: true })),
      () => 'forced',
    );
    const calls = strict({ removed, forced });
    expect([calls.target.remove(1, { force: true }), calls.all('removed')]).toEqual(['forced', []]);
    expect(refusalOf(strict({ other: pathOf(0, (l) => l.remove(2, 2)), removed }), (l) => l.remove(1, 2))).toContain(
      'removed: remove(c[0])',
    );
  });
});

describe('with spyOn', () => {
  test('the code gets what it would get without strict, and only the collector fails', () => {
    const db = { user: { create: () => 'real' }, remove: () => 'real' };
    const calls = strict({ created, removed }, { spyOn: db });
    expect([untyped(db).remove(1, 2), db.user.create()]).toEqual(['removed', 'real']);
    expect(() => calls.dispose()).toThrow(/^no chain expects remove\(1, 2\)/);
  });

  test('an undeclared method is not watched, on the real object or on a mock that a later step gives', () => {
    const db = fluent('from', 'close');
    using calls = strict(
      pathOf(
        0,
        (l) => l.from().select(),
        () => 'rows',
      ),
      { spyOn: db },
    );
    expect([db.close() === db, db.from().other(), calls.size]).toEqual([true, undefined, 0]);
  });

  test('a path is judged at its last call', () => {
    const res = fluent('status', 'json');
    using calls = strict(refused, { spyOn: { res } });
    res.status(500);
    expect(calls.size).toBe(0);
    res.json(1);
    expect(() => calls.size).toThrow('no chain expects res.status(500).json(1)');
  });

  test('the calls that an object makes on itself inside a watched method are not judged, and its other calls are', () => {
    const chains = { not: pathOf(0, (l) => l.query.not(any())), where: pathOf(0, (l) => l.query.where(1)), created };
    const app: Anything = { user: { create() {} }, query: { where() {}, not: (act: () => void) => act() } };
    using calls = strict(chains, { spyOn: app });
    app.query.not(() => app.query.where(2));
    swallowing(() => app.query.not(undefined));
    expect(calls.size).toBe(2);
    app.query.where(3);
    expect(() => calls.size).toThrow('no chain expects query.where(3)');

    using others = strict(chains, { spyOn: app });
    app.query.not(() => app.user.create(2));
    expect(() => others.size).toThrow('no chain expects user.create(2)');
  });
});

test.each([1, 'yes', null])('strict: %o is refused', (value) => {
  expect(() => strict(created, { strict: value })).toThrow('strict must be true or false');
});

test('strict: false changes nothing', () => {
  const calls = strict(created, { strict: false });
  expect([calls.target.user.create(1), calls.target.other(), calls.size]).toEqual([undefined, undefined, 0]);
});

describe('the nearest chain of an undeclared name', () => {
  const nearestFor = (chains: unknown, act: (target: Anything) => unknown) =>
    refusalOf(strict(chains), act).split('\n').slice(1, -2).join(' ').replace(/\s+/g, ' ').trim();

  test('is the one that shares the earliest names', () => {
    const chains = { late: pathOf(0, (l) => l.post.tags.drop()), early: pathOf(0, (l) => l.user.roles.add()) };
    expect(nearestFor(chains, (db) => db.user.tags.drop())).toContain('early: ');
  });

  test('may have a number or a symbol for its name', () => {
    expect(nearestFor({ 404: created }, (db) => db.user.drop())).toContain('404');
    expect(nearestFor({ [Symbol('made')]: created }, (db) => db.user.drop())).toContain('Symbol(made)');
  });

  test('is not shown if it shares no name with the call, unless it calls the same object', () => {
    const searched = pathOf(0, (l) => l.github.search());
    expect([nearestFor(searched, (l) => l.database.latest(3)), nearestFor(searched, (l) => l.latest())]).toEqual([
      '',
      '',
    ]);
    expect(nearestFor({ searched, removed }, (l) => l.drop())).toContain('removed: ');
    expect(nearestFor(removed, (l) => l.database.latest(3))).toBe('');
  });

  test('may end before the call', () => {
    const chains = { opened: pathOf(0, (l) => l.open()), read: pathOf(0, (l) => l.open().read()) };
    expect(nearestFor(chains, (db) => db.open().drop())).toContain('it has nothing where the code has drop()');
  });

  test('may call the mock itself', () => {
    const chain = pathOf(1, (l, c) => l(c[0]));
    expect(nearestFor(chain, (sql) => sql.unsafe())).toContain('it has a call where the code has unsafe()');
  });
});

test('the cure for a skipped step names the whole way to it', () => {
  const calls = strict(pathOf(1, (l, c) => l.http.res.status(404).json(c[0])));
  expect(refusalOf(calls, ({ http }) => [http.res.status(404), http.res.json({})])).toMatch(
    /: { http: { res: { status\(\) { return this; } } } }$/,
  );
});

test.each<[string, (db: Anything) => unknown]>([
  ['inspect', (db) => db.inspect(1, {})],
  ['render', (db) => db.render(1, { stylize() {} })],
])("only a printer's call to inspect is let through, and not this call to %s", (name, act) => {
  expect(refusalOf(strict(created), act)).toContain(`no chain expects ${name}(`);
});

test('an unknown name is refused as a number too, and may have the names that mark a function', () => {
  expect(refusalOf(strict(created), (db) => db.limit + 1)).toContain('the code turned limit into text or a number');
  expect(refusalOf(strict(created), (db) => db.errors.handle())).toContain('no chain expects errors.handle()');
});

test('a call on a later mock is judged after a real method has called its own object', () => {
  const spyOn: Anything = { open: () => spyOn.from('logs'), from() {} };
  const chains = {
    opened: pathOf(0, (l) => l.open()),
    found: pathOf(
      1,
      (l, c) => l.from(c[0]).find(1),
      () => 'row',
    ),
  };
  const calls = strict(chains, { spyOn });
  swallowing(() => spyOn.open().find(2));
  expect(() => calls.events).toThrow("no chain expects from('logs').find(2)");
  calls.dispose();
});

test.each<[string, (l: Anything) => unknown]>([
  ['twilio.calls.create(1)', (l) => l.twilio.calls.create(1)],
  ['calls.create(1)', (l) => l.calls.create(1)],
  ['user.calls.count()', (l) => l.user.calls.count()],
  ['user.getCalls()', (l) => l.user.getCalls()],
  ["discounts.apply({ id: 1 }, 'TEN')", (l) => l.discounts.apply({ id: 1 }, 'TEN')],
  ["rpc.call('ping', 1)", (l) => l.rpc.call('ping', 1)],
  ['mailer.send(1)', (l) => l.mailer.send.call(l.mailer, 1)],
  ['mailer.send(1, 2)', (l) => l.mailer.send.apply(undefined, [1, 2])],
  ['mailer.send()', (l) => l.mailer.send.apply(null)],
])('a name that functions or spies have too is heard, as in %s', (printed, act) => {
  expect(refusalOf(strict(created), act).split('\n')[0]).toBe(`no chain expects ${printed}`);
});

test.each<(list: Anything) => unknown>([
  (list) => [...list],
  (list) => new Set(list),
  async (list) => {
    for await (const item of list) return item;
  },
])('a loop over an unknown name is refused: %s', async (loop) => {
  const calls = strict(created);
  await expect(async () => loop(calls.target.team.admins)).rejects.toThrow('the code looped');
  expect(thrownBy(() => calls.dispose()).message).toBe(
    'the code looped over team.admins, and the mock has no value for it: put it in `base`: { team: { admins: […] } }',
  );
  expect([...calls.target.team.admins]).toEqual([]);
});

test('a large instance is shown by its class, and what differed comes first', () => {
  class Column {
    notes = Array(3).fill('x'.repeat(80));
    constructor(readonly name: string) {}
  }
  class Filter {
    constructor(readonly column: Column) {}
  }
  const calls = strict(pathOf(0, (l) => l.where(new Filter(new Column('id')), { limit: 1 })));
  expect(refusalOf(calls, (l) => l.where(new Filter(new Column('tenant')), { limit: 1 })).split('\n', 4)).toEqual([
    "argument 1 has column.name 'tenant', not 'id'",
    '  so no chain expects where(Filter {…}, { limit: 1 })',
    '  nearest chain:',
    '    where(Filter {…}, { limit: 1 })',
  ]);
});
