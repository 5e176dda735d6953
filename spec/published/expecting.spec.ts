// Expectations on the types and values of real clients. The recipes in docs/clients.md have the passing cases.
import { DeleteQueueCommand, PurgeQueueCommand, SQSClient } from '@aws-sdk/client-sqs';
import { eq, ne } from 'drizzle-orm';
import type { PgRemoteDatabase } from 'drizzle-orm/pg-proxy';
import { any, strictMock } from 'event-combiner';
import type { Kysely } from 'kysely';
import { expect, test } from 'vitest';
import type { Prisma, PrismaClient } from './generated/client.js';
import { tags, type Tables } from './stated.js';

test('a command with literal input matches itself, and no other command or input', async () => {
  const sqs = strictMock<SQSClient>();
  sqs.allow((l) => l.send(new PurgeQueueCommand({ QueueUrl: 'q' }))).resolves({ $metadata: { attempts: 1 } });

  expect(await sqs.target.send(new PurgeQueueCommand({ QueueUrl: 'q' }))).toEqual({ $metadata: { attempts: 1 } });
  expect(() => sqs.target.send(new DeleteQueueCommand({ QueueUrl: 'q' }))).toThrow('DeleteQueueCommand');
  expect(() => sqs.target.send(new PurgeQueueCommand({ QueueUrl: 'other' }))).toThrow("'other'");
  expect(sqs.verify).toThrow('does not expect send(');
});

test("Drizzle's conditions are compared", async () => {
  const db = strictMock<PgRemoteDatabase>();
  db.allow((l) => l.select().from(tags).where(eq(tags.id, 7))).resolves([{ label: 'tea' }]);

  expect(await db.target.select().from(tags).where(eq(tags.id, 7))).toEqual([{ label: 'tea' }]);
  for (const wrong of [eq(tags.id, 8), ne(tags.id, 7)]) {
    expect(() => db.target.select().from(tags).where(wrong)).toThrow('does not expect');
  }
  expect(db.verify).toThrow('does not expect');
});

test('a Kysely query without its filter is refused, and the expectation is unmet', () => {
  const db = strictMock<Kysely<Tables>>();
  db.expect((l) => l.deleteFrom('person').where('id', '=', 7).execute());

  expect(() => db.target.deleteFrom('person').execute()).toThrow("does not expect deleteFrom('person').execute()");
  expect(db.verify).toThrow("deleteFrom('person').where('id', '=', 7).execute()");
});

test('a write outside a Prisma transaction is unexpected', async () => {
  const [db, tx] = [strictMock<PrismaClient>(), strictMock<Prisma.TransactionClient>()];
  db.expect((l) => l.$transaction(any<(tx: Prisma.TransactionClient) => Promise<unknown>>())).returns(
    (work: (tx: Prisma.TransactionClient) => Promise<unknown>) => work(tx.target),
  );
  tx.expect((l) => l.user.delete({ where: { id: 7 } }));

  await db.target.$transaction(async () => db.target.user.delete({ where: { id: 7 } })).catch(() => {});

  expect(db.verify).toThrow('does not expect user.delete({ where: { id: 7 } })');
  expect(tx.verify).toThrow('user.delete({ where: { id: 7 } })');
});

test('a mock whose base is the prototype of a client passes for that client, and cannot send', async () => {
  const { target } = strictMock<SQSClient>({ base: Object.create(SQSClient.prototype) });
  expect(target).toBeInstanceOf(SQSClient);
  await expect(async () => target.send(new PurgeQueueCommand({ QueueUrl: 'q' }))).rejects.toThrow(TypeError);
});
