// The service under test. It imports nothing, so that the specs can plant bugs in a copy of its text.
export interface Customer {
  id: number;
  email: string;
  blocked: boolean;
}
export interface Item {
  sku: string;
  stock: number;
  cents: number;
}
export interface Order {
  id: number;
  customerId: number;
  sku: string;
  count: number;
  cents: number;
  status: 'open' | 'cancelled';
}

interface Table<Row, Change = Partial<Row>> {
  findUnique(query: { where: Partial<Row>; select?: { [Key in keyof Row]?: true } }): Promise<Row | null>;
  create(query: { data: Omit<Row, 'id'> }, options?: { skipChecks: boolean }): Promise<Row>;
  update(query: { where: Partial<Row>; data: Change }): Promise<Row>;
  updateMany(query: { where?: Partial<Row>; data: Change }): Promise<{ count: number }>;
  deleteMany(query?: { where: Partial<Row> }): Promise<{ count: number }>;
}

export interface Transaction {
  customer: Table<Customer>;
  item: Table<Item, { stock: { increment: number } }>;
  order: Table<Order>;
}

interface Query extends PromiseLike<void> {
  eq(column: string, value: unknown): Query;
}

export interface Database extends Transaction {
  $transaction<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result>;
  from(table: 'carts' | 'wishes'): { delete(): Query };
}

export interface Logger {
  child(fields: object): Logger;
  info(text: string): void;
  error(text: string, cause?: unknown): void;
}

export interface Deps {
  db: Database;
  mailer: { send(mail: { to: string; subject: string; cc?: string }): Promise<void> };
  log: Logger;
}

export class Orders {
  readonly #db: Database;
  readonly #mailer: Deps['mailer'];
  readonly #log: Logger;

  constructor({ db, mailer, log }: Deps) {
    this.#db = db;
    this.#mailer = mailer;
    this.#log = log.child({ service: 'orders' });
  }

  async place(customerId: number, sku: string, count: number): Promise<Order> {
    const customer = await this.#db.customer.findUnique({ where: { id: customerId } });
    if (!customer) throw new Error('no such customer');
    if (customer.blocked) throw new Error('the customer is blocked');

    const order = await this.#db.$transaction(async (tx) => {
      const item = await tx.item.findUnique({ where: { sku } });
      if (!item || item.stock < count) throw new Error('out of stock');
      await tx.item.update({ where: { sku }, data: { stock: { increment: -count } } });
      return await tx.order.create({ data: { customerId, sku, count, cents: item.cents * count, status: 'open' } });
    });

    await this.#db.from('carts').delete().eq('customerId', customerId);
    await this.#notify(customer.email, `Order ${order.id} is confirmed`);
    this.#log.info('placed');
    return order;
  }

  async cancel(id: number): Promise<boolean> {
    const order = await this.#db.order.findUnique({ where: { id } });
    if (order?.status !== 'open') return false;

    await this.#db.$transaction(async (tx) => {
      await tx.order.update({ where: { id }, data: { status: 'cancelled' } });
      await tx.item.update({ where: { sku: order.sku }, data: { stock: { increment: order.count } } });
    });
    this.#log.info('cancelled');
    return true;
  }

  /** A mail is tried twice. If it cannot be sent, the order still stands. */
  async #notify(to: string, subject: string): Promise<void> {
    for (let attempt = 1; attempt <= 2; attempt++) {
      try {
        return await this.#mailer.send({ to, subject });
      } catch (error) {
        this.#log.error('the mail was not sent', error);
      }
    }
  }
}
