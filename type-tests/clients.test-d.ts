// The shapes that database clients, caches and message buses have. They need no other package.
import { any, collect, combine, containing, first, tuple } from 'event-combiner';
import { expectError, expectType } from 'tsd';

// Parameters that are computed from a type parameter, as Prisma's are

type Only<Given, Allowed> = { [Key in keyof Given]: Key extends keyof Allowed ? Given[Key] : never } & (Given extends {
  select: unknown;
  include: unknown;
}
  ? 'choose one'
  : Given extends { select: unknown; omit: unknown }
    ? 'choose one'
    : unknown);
interface CreateArgs {
  data: { email: string };
  select?: object;
  include?: object;
}
interface Users {
  create<Given extends CreateArgs>(args: Only<Given, CreateArgs>): Promise<Given['data']>;
}
const db = combine<{ user: Users }>().capture(1);
const created = db.call((l, c) => l.user.create(c[0])).into(first);
expectType<string>(created.getValue().data.email);
expectType<string>(
  db
    .call((l, c) => l.user.create({ data: { email: c[0] } }))
    .into(first)
    .getValue(),
);

// Index signatures

interface Filter {
  name?: string;
  [operator: string]: unknown;
  [index: number]: unknown;
}
expectType<string | undefined>(
  combine<{ find(filter: Filter): void }>()
    .capture(1)
    .call((l, c) => l.find({ name: c[0] }))
    .into(first)
    .getValue(),
);
expectType<string>(
  combine<Storage>()
    .capture(1)
    .call((l, c) => l.setItem('token', c[0]))
    .into(first)
    .getValue(),
);

// A parameter that may also be a callback

interface Files {
  stat(path: string, done: () => void): void;
  stat(path: string, options: { bigint?: boolean }, done: () => void): void;
}
expectType<boolean | undefined>(
  combine<Files>()
    .capture(1)
    .call((l, c) => l.stat(any(), containing({ bigint: c[0] })))
    .into(first)
    .getValue(),
);

// A literal name chooses the payload.

interface Topics {
  paid: { cents: number };
  sent: { to: string };
}
interface Bus {
  publish<Topic extends keyof Topics>(topic: Topic, payload: Topics[Topic]): void;
}
expectType<Topics['paid']>(
  combine<Bus>()
    .capture(1)
    .call((l, c) => l.publish('paid', c[0]))
    .into(first)
    .getValue(),
);
expectType<Topics['sent']>(
  combine<{ bus(): Bus }>()
    .capture(1)
    .call((l, c) => l.bus().publish('sent', c[0]))
    .into(first)
    .getValue(),
);
expectType<Topics[keyof Topics]>(
  combine<Bus>()
    .capture(1)
    .call((l, c) => l.publish(any(), c[0]))
    .into(first)
    .getValue(),
);

// Stubs for generic and overloaded methods

interface Cache {
  get<Value>(key: string): Promise<Value>;
  read(key: string): string;
  read(key: number, fallback: number): number;
}
const read = combine<Cache>().captureAll('read').into(tuple);
collect(read, { base: { get: async () => ({ id: 1 }), read: (key: string) => key } });
collect(read, { base: { read: (key: number) => key } });
collect(created, { base: { user: { create: async ({ data }) => data } } });
expectError(collect(read, { base: { read: () => true } }));
expectError(collect(read, { base: { get: () => 1 } }));
expectError(collect(created, { base: { user: { create: async () => ({ email: 1 }) } } }));

// The limits that the manual states

interface OverloadedBus extends Bus {
  publish<Topic extends keyof Topics>(topic: Topic, payload: Topics[Topic]): void;
  publish(topic: 0): void;
}
expectType<Topics[keyof Topics]>(
  combine<OverloadedBus>()
    .capture(1)
    .call((l, c) => l.publish('paid', c[0]))
    .into(first)
    .getValue(),
);

const tables = combine<{ table<Row = object>(name: string): { insert(row: Row): void } }>().capture(1);
expectType<{ id: 1 }>(
  tables
    .call((l, c) => l.table('users').insert(c[0].as<{ id: 1 }>()))
    .into(first)
    .getValue(),
);
expectError(tables.call((l, c) => l.table<{ id: 1 }>('users').insert(c[0])));
