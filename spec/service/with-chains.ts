// The service's tests, written with strict chains.
import { any, collect, combine, disposeAll, first, ignored, tuple, type CollectorOf } from 'event-combiner';
import { expect } from 'vitest';
import type { Deps, Orders, Transaction } from './orders.js';
import { ann, open, tea, type Suite } from './suite.js';

export const withChains: Suite = (Service, { test, beforeEach, afterEach }) => {
  const [deps, inside] = [combine<Deps>(), combine<Transaction>()];
  const inTransaction = {
    item: inside
      .capture(1)
      .call((l, c) => l.item.findUnique({ where: { sku: c[0] } }))
      .returns(async () => tea)
      .into(first),
    stock: inside
      .capture(2)
      .call((l, c) => l.item.update({ where: { sku: c[0] }, data: { stock: { increment: c[1] } } }))
      .into(tuple),
    created: inside
      .capture(1)
      .call((l, c) => l.order.create({ data: c[0] }))
      .returns(async () => open)
      .into(first),
    cancelled: inside
      .capture(1)
      .call((l, c) => l.order.update({ where: { id: c[0] }, data: { status: 'cancelled' } }))
      .into(first),
  };
  const chains = {
    customer: deps
      .capture(1)
      .call((l, c) => l.db.customer.findUnique({ where: { id: c[0] } }))
      .returns(async () => ann)
      .into(first),
    order: deps
      .capture(1)
      .call((l, c) => l.db.order.findUnique({ where: { id: c[0] } }))
      .returns(async () => open)
      .into(first),
    begun: deps
      .capture(0)
      .call((l) => l.db.$transaction(any()))
      .returns((work) => work(tx.target))
      .into(tuple),
    emptied: deps
      .capture(1)
      .call((l, c) => l.db.from('carts').delete().eq('customerId', c[0]))
      .into(first),
    mailed: deps
      .capture(1)
      .call((l, c) => l.mailer.send(c[0]))
      .returns(async () => {})
      .into(first),
    logged: deps
      .capture(1)
      .call((l, c) => l.log.error(any(), c[0]))
      .into(first),
  };
  const down = new Error('down');
  const fail = () => Promise.reject(down);
  const types = ({ events }: { events: readonly { type: string }[] }) => events.map(({ type }) => type);

  let tx: CollectorOf<typeof inTransaction>;
  let calls: CollectorOf<typeof chains>;
  let orders: Orders;

  beforeEach(() => {
    tx = collect(inTransaction, { strict: true });
    calls = collect(chains, { strict: true, base: { log: ignored() } });
    orders = new Service(calls.target);
  });
  afterEach(disposeAll);

  test('an order is placed', async () => {
    expect(await orders.place(7, 'tea', 2)).toBe(open);

    expect(tx.events).toEqual([
      { type: 'item', value: 'tea' },
      { type: 'stock', value: ['tea', -2] },
      { type: 'created', value: { customerId: 7, sku: 'tea', count: 2, cents: 900, status: 'open' } },
    ]);
    expect(calls.events).toEqual([
      { type: 'customer', value: 7 },
      { type: 'begun', value: [] },
      { type: 'emptied', value: 7 },
      { type: 'mailed', value: { to: ann.email, subject: 'Order 31 is confirmed' } },
    ]);
  });

  test('an unknown or blocked customer is refused', async () => {
    calls.returns(
      'customer',
      async () => null,
      async () => ({ blocked: true }),
    );

    await expect(orders.place(7, 'tea', 2)).rejects.toThrow('no such customer');
    await expect(orders.place(7, 'tea', 2)).rejects.toThrow('blocked');

    expect(types(calls)).toEqual(['customer', 'customer']);
  });

  test('an item that is out of stock is refused', async () => {
    await expect(orders.place(7, 'tea', 6)).rejects.toThrow('out of stock');

    expect([types(tx), calls.all('mailed')]).toEqual([['item'], []]);
  });

  test('a failed write is passed on', async () => {
    tx.returns('created', fail);

    await expect(orders.place(7, 'tea', 2)).rejects.toBe(down);

    expect(types(calls)).toEqual(['customer', 'begun']);
  });

  test('a failed mail is logged and tried once more', async () => {
    calls.returns('mailed', fail);

    expect(await orders.place(7, 'tea', 2)).toBe(open);

    expect(calls.all('mailed')).toHaveLength(2);
    expect(calls.all('logged')).toEqual([down, down]);
  });

  test('an open order is cancelled', async () => {
    expect(await orders.cancel(31)).toBe(true);

    expect(calls.single('order')).toBe(31);
    expect(tx.events).toEqual([
      { type: 'cancelled', value: 31 },
      { type: 'stock', value: ['tea', 2] },
    ]);
  });

  test('a cancelled order is left alone', async () => {
    calls.returns('order', async () => ({ status: 'cancelled' }));

    expect(await orders.cancel(31)).toBe(false);

    expect(types(calls)).toEqual(['order']);
  });
};
