// What a strict mock says about a wrong call, an unmet expectation and bad input.
import { any, combine, DeclarationError, NoEventError, strictMock, UnexpectedEventError } from 'event-combiner';
import { describe, expect, test } from 'vitest';
import { call, mockOf, refusedBy, verdictOf } from '../support/expecting.js';
import { range, thrownBy, untyped } from '../support/fixtures.js';
import type { Anything } from '../support/paths.js';
import { swallowing } from '../support/strict.js';

const find = (id: unknown) => call((l) => l.db.find({ id }));
const lines = (...texts: string[]) => texts.join('\n');
const thisLine = () => Number(/spec\.ts:(\d+)/.exec(String(new Error().stack).split('\n')[2]!)![1]);

test('an unexpected call shows the nearest expectation with its line, and offers nothing to paste', () => {
  const deps = mockOf();
  deps.allow(call((l) => l.mail.send()));
  const [line] = [thisLine(), deps.expect(call((l) => l.db.user.deleteMany({ where: { tenant: 3 } })))];
  const error = thrownBy(() => deps.target.db.user.deleteMany({ where: {} }));
  expect(String(error)).toBe(
    lines(
      'UnexpectedEventError: this test does not expect db.user.deleteMany({ where: {} })',
      `  nearest expectation, at messages.spec.ts:${line}:`,
      '    db.user.deleteMany({ where: { tenant: 3 } })    argument 1 has no where.tenant',
    ),
  );
  expect(thrownBy(deps.verify)).toBeInstanceOf(UnexpectedEventError);
});

test('an unknown method is shown beside an allowance of the same object, or alone', () => {
  const deps = mockOf();
  deps.allow(find(1));
  expect(refusedBy(deps, ({ db }) => db.drop())).toBe(
    lines(
      'this test does not expect db.drop()',
      '  nearest allowance, at messages.spec.ts:N:',
      '    db.find({ id: 1 })    it has find() where the code has drop()',
    ),
  );
  expect(refusedBy(deps, ({ db }) => db.drop())).toBe('this test does not expect db.drop()');
  deps.allow(call((l) => l.status(1).json()));
  expect(refusedBy(deps, (l) => [l.status(1), l.json()])).toMatch(/let status return `this` in `base`$/);
});

test('one call too many says how many were expected, also if another expectation differs less', () => {
  const deps = mockOf();
  deps.expect(
    call((l) => l.db.find()),
    { times: 0 },
  );
  deps.expect(find(1), { times: 2 });
  expect(refusedBy(deps, (l) => [1, 2, 3].map(() => find(1)(l))).split('\n')[2]).toBe(
    '    db.find({ id: 1 })    this is one call too many: it is expected 2 times',
  );
});

test("an unmet expectation says how often its call was made, and lists the method's other calls", () => {
  const deps = mockOf();
  deps.allow(find(any()));
  deps.allow(call((l) => l.cache.find({ id: 1 })));
  deps.allow(call((l) => l.find()));
  find(0)(deps.target);
  deps.expect(find(1));
  const [line] = [thisLine(), deps.expect(find(1), { times: 3 })];
  for (const id of [1, 1, 2]) find(id)(deps.target);
  deps.target.cache.find({ id: 1 });
  deps.target.find();
  const error = thrownBy(deps.verify);
  expect(error.message.replace(/ts:\d+/g, 'ts:N')).toBe(
    lines(
      'a call of find was expected 3 times, and was made once',
      '  the expectation at messages.spec.ts:N:',
      '    db.find({ id: 1 })',
      '  other calls of find:',
      '    db.find({ id: 0 })    it came before this expectation; the allowance at messages.spec.ts:N took it',
      '    db.find({ id: 1 })    the expectation at messages.spec.ts:N took it',
      '    db.find({ id: 2 })    argument 1 has id 2, not 1; the allowance at messages.spec.ts:N took it',
    ),
  );
  expect(error).toBeInstanceOf(NoEventError);
  expect(error.stack?.split('\n    at ')[1]).toContain(`messages.spec.ts:${line}:`);
});

test('an unexpected call comes before the unmet expectations, and long lists are cut', () => {
  const deps = mockOf();
  for (const id of range(12)) deps.expect(find(id));
  for (const id of range(120)) swallowing(() => find(100 + id)(deps.target));
  const parts = verdictOf(deps).split('\n\n');
  expect([parts.length, parts[0], parts.at(-1)]).toEqual([
    12,
    expect.stringMatching(/^this test does not expect db\.find\({ id: 100 }\)/),
    '… and 2 more unmet expectations',
  ]);
  expect(parts[1]).toMatch(
    /other calls of find:\n {4}… earlier calls\n {4}db\.find\({ id: 210 }\) {4}argument 1 has id 210, not 0\n/,
  );
});

test('a list of exactly ten calls is not cut, and a path that differs in one name is not listed', () => {
  const deps = mockOf();
  deps.allow(find(any()));
  deps.allow(call((l) => l.db.other.find()));
  deps.expect(find(-1));
  for (const id of range(10)) find(id)(deps.target);
  deps.target.db.other.find();
  const listed = verdictOf(deps).split('\n').slice(4);
  expect(listed.map((line) => line.split('    ')[1])).toEqual(range(10).map((id) => `db.find({ id: ${id} })`));
});

test('the first step of a path is not listed as another call of its last step', () => {
  const deps = mockOf();
  deps.allow(call((l) => l.where(1)));
  deps.expect(call((l) => l.where(2).where(3)));
  deps.target.where(1);
  expect(verdictOf(deps)).not.toContain('other calls');
});

test('the next test sees no call of this one', () => {
  const deps = mockOf();
  deps.allow(find(1));
  find(1)(deps.target);
  deps.verify();
  deps.expect(find(1));
  expect(verdictOf(deps)).not.toContain('other calls');
});

describe('bad input is refused, and leaves the mock as it was', () => {
  const unfinished = untyped(combine()).capture(0).call(find(1));
  const NO_CALL = 'must be a declaration such as (l) => l.save(1), or a chain that ends with .into(…), but got';
  type Row = [(deps: Anything) => unknown, unknown, string];

  test.each<Row>([
    ...[-1, 1.5, NaN, Infinity].map((times): Row => [
      (deps) => deps.expect(find(1), { times }),
      RangeError,
      `times must be a whole number from 0 up (for any number of calls, use allow), but got ${times}`,
    ]),
    [(deps) => deps.expect(find(1), { times: '2' }), TypeError, 'times must be a number'],
    [(deps) => deps.expect(find(1), { times: null }), TypeError, 'times must be a number'],
    [(deps) => deps.expect(find(1), 2), TypeError, 'the options of expect() must be an object such as { times }'],
    [(deps) => deps.expect(find(1), { count: 2 }), TypeError, "cannot hold 'count': use times"],
    [(deps) => deps.allow(find(1), { times: 2 }), TypeError, 'allow() takes no options: to require some calls, write'],
    [(deps) => deps.expect(unfinished), TypeError, `the first argument of expect() ${NO_CALL}`],
    [(deps) => deps.allow(), TypeError, `the first argument of allow() ${NO_CALL} undefined`],
    [(deps) => deps.expect(deps.target.db.find), TypeError, `${NO_CALL} [Function db.find]`],
    [(deps) => deps.expect(() => {}), DeclarationError, 'the declaration made no call'],
    [(deps) => deps.expect(call((l) => l.db.close)), DeclarationError, 'cannot end in a property such as db.close'],
    [
      (deps) => deps.expect(call((l) => l.from().run)),
      DeclarationError,
      'from().run ends in a property, and only a call can be expected: add its parentheses, or end the path at from()',
    ],
    [(deps) => deps.expect(call((l) => [l.a(), l.b()])), DeclarationError, 'the declaration made 2 calls'],
    [
      (deps) => deps.expect(call((l) => l(1))),
      DeclarationError,
      'to mock a function, make it a property of the target',
    ],
    [(deps) => deps.expect(() => deps.target.save()), DeclarationError, 'make the call on its parameter'],
    [(deps) => deps.allow(find(1)).returns(1), TypeError, 'the argument of returns() must be a function'],
    [() => mockOf({ spyOn: {} }), TypeError, "the options of strictMock() cannot hold 'spyOn': use base, timeout"],
    [() => mockOf({ timeout: -1 }), RangeError, 'timeout must be'],
    [() => mockOf({ base: 1 }), TypeError, 'base must be an object'],
    [() => mockOf({ base: () => {} }), TypeError, 'the base of a strict mock must be an object: to mock a function'],
    [() => untyped(strictMock)({}, { base: {} }), TypeError, 'strictMock() takes one object of options'],
  ])('%#: %s', (misuse, type, text) => {
    const deps = mockOf();
    deps.expect(find(7)).returns(() => 'kept');
    const error = thrownBy(() => misuse(deps));
    expect([error.constructor, error.message]).toEqual([type, expect.stringContaining(text)]);
    expect(error.stack?.split('\n    at ')[1]).toMatch(/spec\/(expecting|support)/);
    expect([find(7)(deps.target), deps.verify()]).toEqual(['kept', undefined]);
  });

  test.each(['returns', 'resolves', 'rejects'])('a second answer with %s', async (method) => {
    using deps = mockOf();
    const expected = deps.expect(find(1));
    expected.resolves('first');
    expect(() => expected[method](() => 'second')).toThrow(
      'db.find({ id: 1 }) has an answer already: to answer two calls in turn, expect the call twice',
    );
    expect(await find(1)(deps.target)).toBe('first');
  });

  test('but a list of declarations can be passed to allow with forEach', () => {
    using deps = mockOf();
    [find(1), find(2)].forEach(deps.allow);
    expect(find(2)(deps.target)).toBeUndefined();
  });
});
