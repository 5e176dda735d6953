// The same tests, written carefully with `vi.fn`. The stubs are those that the right service needs.
import { expect, vi } from 'vitest';
import type { Deps, Orders } from './orders.js';
import { ann, open, tea, type Suite } from './suite.js';

function createStubs() {
  const tx = {
    item: { findUnique: vi.fn().mockResolvedValue(tea), update: vi.fn() },
    order: { create: vi.fn().mockResolvedValue(open), update: vi.fn() },
  };
  const eq = vi.fn();
  const db = {
    customer: { findUnique: vi.fn().mockResolvedValue(ann) },
    order: { findUnique: vi.fn().mockResolvedValue(open) },
    $transaction: vi.fn((work) => work(tx)),
    from: vi.fn(() => ({ delete: () => ({ eq }) })),
  };
  const log = { child: vi.fn().mockReturnThis(), info: vi.fn(), error: vi.fn() };
  return { tx, eq, db, log, mailer: { send: vi.fn() } };
}

export const withSpies: Suite = (Service, { test, beforeEach }) => {
  const down = new Error('down');
  let { tx, eq, db, log, mailer } = createStubs();
  let orders: Orders;

  beforeEach(() => {
    ({ tx, eq, db, log, mailer } = createStubs());
    orders = new Service({ db, mailer, log } as unknown as Deps);
  });

  test('an order is placed', async () => {
    expect(await orders.place(7, 'tea', 2)).toBe(open);

    expect(db.customer.findUnique).toHaveBeenCalledExactlyOnceWith({ where: { id: 7 } });
    expect(tx.item.findUnique).toHaveBeenCalledExactlyOnceWith({ where: { sku: 'tea' } });
    expect(tx.item.update).toHaveBeenCalledExactlyOnceWith({
      where: { sku: 'tea' },
      data: { stock: { increment: -2 } },
    });
    expect(tx.order.create).toHaveBeenCalledExactlyOnceWith({
      data: { customerId: 7, sku: 'tea', count: 2, cents: 900, status: 'open' },
    });
    expect(db.from).toHaveBeenCalledExactlyOnceWith('carts');
    expect(eq).toHaveBeenCalledExactlyOnceWith('customerId', 7);
    expect(mailer.send).toHaveBeenCalledExactlyOnceWith({ to: ann.email, subject: 'Order 31 is confirmed' });
  });

  test('an unknown or blocked customer is refused', async () => {
    db.customer.findUnique.mockResolvedValueOnce(null).mockResolvedValueOnce({ blocked: true });

    await expect(orders.place(7, 'tea', 2)).rejects.toThrow('no such customer');
    await expect(orders.place(7, 'tea', 2)).rejects.toThrow('blocked');

    expect(db.$transaction).not.toHaveBeenCalled();
    expect(mailer.send).not.toHaveBeenCalled();
  });

  test('an item that is out of stock is refused', async () => {
    await expect(orders.place(7, 'tea', 6)).rejects.toThrow('out of stock');

    for (const spy of [tx.item.update, tx.order.create, mailer.send]) expect(spy).not.toHaveBeenCalled();
  });

  test('a failed write is passed on', async () => {
    tx.order.create.mockRejectedValue(down);

    await expect(orders.place(7, 'tea', 2)).rejects.toBe(down);

    for (const spy of [db.from, mailer.send]) expect(spy).not.toHaveBeenCalled();
  });

  test('a failed mail is logged and tried once more', async () => {
    mailer.send.mockRejectedValue(down);

    expect(await orders.place(7, 'tea', 2)).toBe(open);

    expect(mailer.send).toHaveBeenCalledTimes(2);
    expect(log.error.mock.calls.map(([, cause]) => cause)).toEqual([down, down]);
  });

  test('an open order is cancelled', async () => {
    expect(await orders.cancel(31)).toBe(true);

    expect(db.order.findUnique).toHaveBeenCalledExactlyOnceWith({ where: { id: 31 } });
    expect(tx.order.update).toHaveBeenCalledExactlyOnceWith({ where: { id: 31 }, data: { status: 'cancelled' } });
    expect(tx.item.update).toHaveBeenCalledExactlyOnceWith({
      where: { sku: 'tea' },
      data: { stock: { increment: 2 } },
    });
  });

  test('a cancelled order is left alone', async () => {
    db.order.findUnique.mockResolvedValue({ status: 'cancelled' });

    expect(await orders.cancel(31)).toBe(false);

    expect(db.$transaction).not.toHaveBeenCalled();
  });
};
