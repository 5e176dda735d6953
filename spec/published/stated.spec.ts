// Runs each right chain on a strict mock, and on the real client. Each real client fails the test if it tries to connect.
import { DeleteMessageCommand, SendMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { createClient } from '@supabase/supabase-js';
import { eq } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/pg-proxy';
import { collect, type EventCombiner } from 'event-combiner';
import { DummyDriver, Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import { model, Schema } from 'mongoose';
import postgres from 'postgres';
import { describe, expect, test } from 'vitest';
import { PrismaClient } from './generated/client.js';
import { offline } from './offline.js';
import * as right from './stated.js';

interface Client<Target> {
  chains: Record<string, EventCombiner<Target, unknown>>;
  real: Target & object;
  /** Makes one call for each chain, and returns the results. */
  act(target: NonNullable<Target>): Promise<unknown[]>;
  results: unknown[];
  values: unknown[];
  wrong: [(target: NonNullable<Target>) => unknown, string];
}

function check<Target>(name: string, { chains, real, act, results, values, wrong }: Client<Target>) {
  const make = (options: object) =>
    collect(chains as Record<string, EventCombiner<object, unknown>>, { strict: true, ...options });
  describe(name, () => {
    test.each([
      ['a mock', {}],
      ['the real client', { spyOn: real }],
    ])('the right calls are answered and recorded on %s', async (_, options) => {
      using calls = make(options);
      expect(await act(calls.target as NonNullable<Target>)).toEqual(results);
      expect(calls.events.map(({ value }) => value)).toEqual(values);
    });

    test('a wrong call is refused, with what differed', () => {
      const calls = make({});
      expect(() => wrong[0](calls.target as NonNullable<Target>)).toThrow(wrong[1]);
      expect(() => calls.dispose()).toThrow('no chain expects');
    });
  });
}

check<Kysely<right.Tables>>('Kysely', {
  chains: right.kyselyChains,
  real: new Kysely({
    dialect: {
      createAdapter: () => new PostgresAdapter(),
      createDriver: () => Object.assign(new DummyDriver(), { acquireConnection: offline }),
      createIntrospector: (db) => new PostgresIntrospector(db),
      createQueryCompiler: () => new PostgresQueryCompiler(),
    },
  }),
  act: async (db) => [
    await db.selectFrom('person').selectAll().where('id', '=', 7).executeTakeFirst(),
    await db.insertInto('person').values({ name: 'Bo', age: 3 }).execute(),
  ],
  results: [{ name: 'Ann' }, []],
  values: [7, ['Bo', 3]],
  wrong: [
    (db) => db.selectFrom('person').selectAll().where('age', '=', 7).executeTakeFirst(),
    "argument 1 of where is not 'id'",
  ],
});

const { tags } = right;
check('Drizzle', {
  chains: right.drizzleChains,
  real: drizzle(offline),
  act: async (db) => [
    await db.select().from(tags).where(eq(tags.id, 7)),
    await db.insert(tags).values({ label: 'jam' }),
  ],
  results: [[{ label: 'tea' }], []],
  values: [7, 'jam'],
  wrong: [(db) => db.select().from(tags).where(eq(tags.label, '7')), 'argument 1 of where has'],
});

check('Supabase', {
  chains: right.supabaseChains,
  real: createClient<right.Schema>('http://127.0.0.1', 'key', {
    global: { fetch: offline },
    realtime: { transport: offline as never },
  }),
  act: async (db) => [await db.from('posts').select('title').eq('id', 7).single()],
  results: [{ data: { title: 'Tea' } }],
  values: [7],
  wrong: [(db) => db.from('posts').select('title').single(), 'the code skipped eq, which comes before single'],
});

check('Mongoose', {
  chains: right.mongooseChains,
  real: {
    Cat: model<right.Cat>(
      'Cat',
      new Schema({ name: String, lives: Number }, { autoCreate: false, autoIndex: false, bufferCommands: false }),
    ),
  },
  act: async ({ Cat }) => [await new Cat({ name: 'Tom', lives: 9 }).save(), await Cat.findOne({ name: 'Kit' }).lean()],
  results: [{ lives: 9 }, { lives: 7 }],
  values: ['Tom', 'Kit'],
  wrong: [
    ({ Cat }) => new Cat({ name: 'Tom', lives: 1 }).save(),
    "no chain expects new Cat({ name: 'Tom', lives: 1 }).save()",
  ],
});

check('postgres.js', {
  chains: right.postgresChains,
  real: { sql: postgres({ socket: offline } as object) },
  act: async ({ sql }) => [await sql`select title from posts where id = ${7}`],
  results: [[{ title: 'Tea' }]],
  values: [7],
  wrong: [({ sql }) => sql`delete from posts where id = ${7}`, "argument 1 has 'delete from posts where id = ' at [0]"],
});

const message = (QueueUrl: string) => ({ QueueUrl, MessageBody: 'hello' });
check('the AWS SDK', {
  chains: right.sqsChains,
  real: new SQSClient({
    region: 'none',
    credentials: { accessKeyId: 'a', secretAccessKey: 'b' },
    requestHandler: { handle: offline },
  }),
  act: async (client) => [
    await client.send(new SendMessageCommand(message('q'))),
    await client.send(new SendMessageCommand(message('urgent'))),
  ],
  results: [{ MessageId: 'm1' }, { MessageId: 'm1' }],
  values: [message('q'), message('urgent'), 'hello'],
  wrong: [
    (client) => client.send(new DeleteMessageCommand({ QueueUrl: 'q', ReceiptHandle: 'r' })),
    "send(DeleteMessageCommand({ QueueUrl: 'q', ReceiptHandle: 'r' }))\n  nearest chain:\n    sent: send(SendMessageCommand(c[0]))    argument 1 is an instance of DeleteMessageCommand, not of SendMessageCommand",
  ],
});

test('a spy on a Prisma client does not see the calls through a client that $extends made', () => {
  const db = new PrismaClient({ adapter: { provider: 'postgres', adapterName: 'offline', connect: offline } });
  using calls = collect.spyOn(db.user, 'findMany');
  void db.$extends({}).user.findMany();
  expect(calls.size).toBe(0);
  void db.user.findMany();
  expect(calls.size).toBe(1);
});

check<PrismaClient>('Prisma', {
  chains: right.prismaChains,
  real: new PrismaClient({ adapter: { provider: 'postgres', adapterName: 'offline', connect: offline } }),
  act: async (db) => [
    await db.user.findUnique({ where: { email: 'a' }, include: { posts: true } }),
    await db.post.create({ data: { title: 'c', authorId: 1 } }),
    await db.user.create({ data: { email: 'b', name: 'Bo' } }),
  ],
  results: [{ posts: [{ title: 'Tea' }] }, { id: 2 }, { id: 1 }],
  values: ['a', 'c', 'b'],
  wrong: [(db) => db.user.deleteMany(), 'no chain expects user.deleteMany()'],
});
