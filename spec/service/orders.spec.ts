// Tests a service in three ways, and then plants bugs in its calls. Strict chains and `strictMock` must catch every one.
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { serviceOf, source } from './mutants.js';
import { Orders } from './orders.js';
import { failuresOf } from './suite.js';
import { withChains } from './with-chains.js';
import { withExpectations } from './with-expectations.js';
import { withSpies } from './with-spies.js';

describe('with strict chains', () => withChains(Orders, { test, beforeEach, afterEach }));
describe('with strictMock', () => withExpectations(Orders, { test, beforeEach, afterEach }));
describe('with vi.fn', () => withSpies(Orders, { test, beforeEach, afterEach }));

function serviceWith(right: string, wrong: string): typeof Orders {
  expect(source).toContain(right);
  return serviceOf(source.replace(right, wrong));
}

const PLACED = "this.#log.info('placed');";
const CANCELLED = "this.#log.info('cancelled');";
const caught = (call: string) => `try { await ${call}; } catch {}`;

/** Each bug replaces a piece of the source, in which `$&` is that piece. The last item says whether `vi.fn` catches it. */
const BUGS: [string, string, string, boolean][] = [
  ['an extra property in a query', '{ id: customerId } }', '{ id: customerId }, select: { id: true } }', true],
  ['an extra property in a write', "status: 'open' } }", "status: 'open', id: 1 } }", true],
  ['an extra property in a mail', '{ to, subject }', "{ to, subject, cc: 'all@example.com' }", true],
  ['an extra argument', "status: 'open' } }", '$&, { skipChecks: true }', true],
  ['a delete without its filter', ".eq('customerId', customerId)", '', true],
  ['an update without its filter', 'update({ where: { id }, ', 'update({ where: {}, ', true],
  ['a filter on the wrong column', "eq('customerId'", "eq('id'", true],
  ['the wrong table', "from('carts')", "from('wishes')", true],
  ['the wrong method', 'tx.order.update(', 'tx.order.updateMany(', true],
  ['the wrong model', 'this.#db.order.findUnique', 'this.#db.customer.findUnique', true],
  ['the wrong sign', 'increment: -count', 'increment: count', true],
  ['the wrong total', 'item.cents * count', 'item.cents', true],
  ['the wrong status', "data: { status: 'cancelled' }", "data: { status: 'open' }", true],
  ['a second write', 'return await tx.order.create(', 'await tx.order.create({ data: {} }); $&', true],
  ['a second mail', PLACED, "await this.#notify(customer.email, 'again');", true],
  [
    'a write outside the transaction',
    'await tx.item.update({ where: { sku }',
    'await this.#db.item.update({ where: { sku }',
    true,
  ],
  ['a read outside the transaction', 'await tx.item.findUnique', 'await this.#db.item.findUnique', true],
  [
    'a write before the check',
    'if (!item ||',
    'if (item?.stock < count) await tx.item.update({ where: { sku } }); $&',
    true,
  ],
  ['a swallowed error of a write', "status: 'open' } })", '$&.catch(() => ({ id: 0 }))', true],
  ['a swallowed error of a mail', "this.#log.error('the mail was not sent', error);", '', true],
  ['a mail that is not tried again', 'attempt <= 2', 'attempt <= 1', true],
  ['a missing check', 'if (customer.blocked)', 'if (false)', true],
  ['an extra deleteMany', PLACED, 'await this.#db.order.deleteMany();', true],
  ['an extra deleteMany whose error is caught', PLACED, caught('this.#db.order.deleteMany()'), false],
  [
    'an extra write outside the transaction whose error is caught',
    CANCELLED,
    caught('this.#db.item.update({})'),
    false,
  ],
  [
    'a write to the wrong stub',
    'return await tx.order.create(',
    'await tx.order.update({ where: {}, data: {} }); $&',
    false,
  ],
  ['a second delete without a filter', CANCELLED, "await this.#db.from('carts').delete();", false],
  ['an extra argument in the middle of a path', '.delete().eq', '.delete({ cascade: true }).eq', false],
];

test('the copy of the service passes both suites as long as it has no bug', async () => {
  const Service = serviceWith(PLACED, PLACED);
  expect([await failuresOf(withChains, Service), await failuresOf(withSpies, Service)]).toEqual([[], []]);
});

test.each(BUGS)('strict chains and strictMock catch %s', async (_, right, wrong, isCaughtBySpies) => {
  const Service = serviceWith(right, wrong);
  for (const suite of [withChains, withExpectations]) {
    const failures = await failuresOf(suite, Service);
    expect(failures).not.toEqual([]);
    expect(failures.filter((error) => error instanceof TypeError)).toEqual([]);
  }
  expect((await failuresOf(withSpies, Service)).length > 0).toBe(isCaughtBySpies);
});
