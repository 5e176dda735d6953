// An expectation is checked as ordinary code is, and so is its answer.
import { PurgeQueueCommand, SendMessageCommand, type SQSClient } from '@aws-sdk/client-sqs';
import { eq } from 'drizzle-orm';
import type { PgRemoteDatabase } from 'drizzle-orm/pg-proxy';
import { any, combine, first, strictMock } from 'event-combiner';
import type { Kysely } from 'kysely';
import type { Pool } from 'pg';
import { expectError, expectType } from 'tsd';
import type { Prisma, PrismaClient } from './generated/client.js';
import { tags, type Tables } from './stated.js';

const prisma = strictMock<PrismaClient>();
prisma
  .expect((l) => l.user.findUnique({ where: { id: 7 }, include: { posts: true } }))
  .resolves({ posts: [{ title: 'Tea' }] });
prisma.allow((l) => l.user.findUnique({ where: { id: any() } })).resolves(null);
prisma.expect((l) => l.user.count()).resolves(3);
expectError(prisma.expect((l) => l.user.findUnique({ where: { emial: 'a' } })));
expectError(prisma.expect((l) => l.user.findUnique({ where: { id: 7 } })).resolves({ emial: 'a' }));
expectError(prisma.expect((l) => l.user.findUnique({ where: { id: 7 } })).resolves({ posts: [] }));
expectError(prisma.expect((l) => l.user.findMany()).resolves(null));

// `any<Type>()` chooses the overload of an interactive transaction.
const transaction = prisma.expect((l) => l.$transaction(any<(tx: Prisma.TransactionClient) => Promise<number>>()));
transaction.resolves(1);
expectError(transaction.resolves([1]));

const kysely = strictMock<Kysely<Tables>>();
kysely.expect((l) => l.selectFrom('person').select('name').where('id', '=', 7).execute()).resolves([{ name: 'Ann' }]);
expectError(kysely.expect((l) => l.selectFrom('persn')));
expectError(kysely.expect((l) => l.selectFrom('person').where('id', '=', 'seven')));
expectError(kysely.expect((l) => l.selectFrom('person').select('name').execute()).resolves([{ age: 3 }]));
expectError(kysely.expect((l) => l.selectFrom('person').select('name')).resolves([]));

const drizzle = strictMock<PgRemoteDatabase>();
drizzle.expect((l) => l.select().from(tags).where(eq(tags.id, 7))).resolves([{ label: 'tea' }]);
drizzle.expect((l) => l.select(any<{ label: typeof tags.label }>()).from(tags)).resolves([{ label: 'tea' }]);
expectError(drizzle.expect((l) => l.select(any<{ label: typeof tags.label }>()).from(tags)).resolves([{ id: 7 }]));
expectError(drizzle.expect((l) => l.select().from(tags)).resolves([{ label: 7 }]));
expectError(drizzle.expect((l) => l.insert(tags).values({ lable: 'tea' })));

const sqs = strictMock<SQSClient>();
sqs.expect((l) => l.send(new PurgeQueueCommand({ QueueUrl: 'q' }))).rejects(new Error('busy'));
sqs.expect((l) => l.send(new SendMessageCommand({ QueueUrl: 'q', MessageBody: any() }))).resolves({ MessageId: 'm1' });
expectError(sqs.expect((l) => l.send(new PurgeQueueCommand({ QueueUrl: 'q' }))).resolves({ MessageId: 'm1' }));
expectError(sqs.expect((l) => l.send(new SendMessageCommand({ QueueUrl: 'q', Body: 'a' }))));

// A chain gives a collector. pg's `query` has overloads with a callback, which give no result.
const queried = combine<Pool>()
  .capture(1)
  .call((l, c) => l.query('select $1', [c[0]]));
queried.returns(async () => ({ rows: [{ id: 1 }] }));
expectError(queried.returns(() => 'rows'));
expectType<string>(
  prisma
    .expect(
      combine<PrismaClient>()
        .capture<[string]>(1)
        .call((l, c) => l.user.findUnique({ where: { email: c[0] } }))
        .into(first),
    )
    .single(),
);
