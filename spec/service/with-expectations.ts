// The same tests, written with `strictMock`.
import { any, disposeAll, strictMock } from 'event-combiner';
import { expect } from 'vitest';
import type { Customer, Deps, Transaction } from './orders.js';
import { ann, open, tea, type Suite } from './suite.js';

export const withExpectations: Suite = (Service, { test, afterEach }) => {
  const down = new Error('down');
  const deps = strictMock<Deps>({
    base: {
      log: {
        child() {
          return this;
        },
        info() {},
      },
    },
  });
  const tx = strictMock<Transaction>();
  const orders = new Service(deps.target);
  afterEach(disposeAll);

  const expectCustomer = (found: Partial<Customer> | null) =>
    deps.expect((l) => l.db.customer.findUnique({ where: { id: 7 } })).resolves(found);
  const expectTransaction = () =>
    deps
      .expect((l) => l.db.$transaction(any()))
      .returns((work: (tx: Transaction) => Promise<never>) => work(tx.target));

  test('an order is placed', async () => {
    expectCustomer(ann);
    expectTransaction();
    tx.expect((l) => l.item.findUnique({ where: { sku: 'tea' } })).resolves(tea);
    tx.expect((l) => l.item.update({ where: { sku: 'tea' }, data: { stock: { increment: -2 } } }));
    tx.expect((l) =>
      l.order.create({ data: { customerId: 7, sku: 'tea', count: 2, cents: 900, status: 'open' } }),
    ).resolves(open);
    deps.expect((l) => l.db.from('carts').delete().eq('customerId', 7));
    // A query that is begun and dropped is no unexpected call, so these two forbid it.
    deps.expect((l) => l.db.from(any()), { times: 0 });
    deps.expect((l) => l.db.from(any()).delete(), { times: 0 });
    deps.expect((l) => l.mailer.send({ to: ann.email, subject: 'Order 31 is confirmed' }));

    expect(await orders.place(7, 'tea', 2)).toBe(open);
  });

  test('an unknown or blocked customer is refused', async () => {
    expectCustomer(null);
    expectCustomer({ blocked: true });

    await expect(orders.place(7, 'tea', 2)).rejects.toThrow('no such customer');
    await expect(orders.place(7, 'tea', 2)).rejects.toThrow('blocked');
  });

  test('an item that is out of stock is refused', async () => {
    expectCustomer(ann);
    expectTransaction();
    tx.expect((l) => l.item.findUnique(any())).resolves(tea);

    await expect(orders.place(7, 'tea', 6)).rejects.toThrow('out of stock');
  });

  test('a failed write is passed on', async () => {
    expectCustomer(ann);
    expectTransaction();
    tx.expect((l) => l.item.findUnique(any())).resolves(tea);
    tx.expect((l) => l.item.update(any()));
    tx.expect((l) => l.order.create(any())).rejects(down);

    await expect(orders.place(7, 'tea', 2)).rejects.toBe(down);
  });

  test('a failed mail is logged and tried once more', async () => {
    expectCustomer(ann);
    deps.expect((l) => l.db.$transaction(any())).resolves(open);
    deps.expect((l) => l.db.from('carts').delete().eq('customerId', 7));
    deps.expect((l) => l.mailer.send(any()), { times: 2 }).rejects(down);
    deps.expect((l) => l.log.error(any(), down), { times: 2 });

    expect(await orders.place(7, 'tea', 2)).toBe(open);
  });

  test('an open order is cancelled', async () => {
    deps.expect((l) => l.db.order.findUnique({ where: { id: 31 } })).resolves(open);
    expectTransaction();
    tx.expect((l) => l.order.update({ where: { id: 31 }, data: { status: 'cancelled' } }));
    tx.expect((l) => l.item.update({ where: { sku: 'tea' }, data: { stock: { increment: 2 } } }));

    expect(await orders.cancel(31)).toBe(true);
  });

  test('a cancelled order is left alone', async () => {
    deps.expect((l) => l.db.order.findUnique({ where: { id: 31 } })).resolves({ status: 'cancelled' });

    expect(await orders.cancel(31)).toBe(false);
  });
};
