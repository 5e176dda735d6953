// Whole tests with strict collectors, on transactions and on real objects.
import { eq } from 'drizzle-orm';
import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import { pgTable, serial, text } from 'drizzle-orm/pg-core';
import { any, collect, combine, disposeAll, first, tuple } from 'event-combiner';
import express, { type Response } from 'express';
import type { Kysely, Transaction } from 'kysely';
import { MongoClient, type Db } from 'mongodb';
import { model, Schema } from 'mongoose';
import { afterEach, expect, onTestFinished, test } from 'vitest';
import type { Prisma, PrismaClient } from './generated/client.js';

afterEach(disposeAll);

function notFound(response: Response<{ error: string }>) {
  response.status(404).set('Cache-Control', 'no-store').type('json').json({ error: 'no such user' });
}

const refused = combine<Response<{ error: string }>>()
  .capture(1)
  .call((l, c) => l.status(404).json(c[0]))
  .into(first);

test('the handler answers 404', () => {
  const bodies = collect(refused, {
    strict: true,
    base: {
      status() {
        return this;
      },
      set() {
        return this;
      },
      type() {
        return this;
      },
    },
  });

  notFound(bodies.target);

  expect(bodies.single()?.error).toBe('no such user');
});

test('a real response is watched', async () => {
  const bodies = collect.fn();
  const app = express().get('/', (_request, response) => {
    collect(refused, { strict: true, spyOn: response, onEvent: bodies.target });
    notFound(response);
  });
  const server = app.listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await collect.once(server, 'listening');

  const { status } = await fetch(`http://127.0.0.1:${(server.address() as { port: number }).port}`);

  expect([status, bodies.single()]).toEqual([404, [{ error: 'no such user' }]]);
});

const promote = (db: PrismaClient, id: number) =>
  db.$transaction(async (tx) => {
    await tx.user.update({ where: { id }, data: { role: 'ADMIN' } });
  });

test('a user is promoted inside a transaction', async () => {
  const updated = combine<Prisma.TransactionClient>()
    .capture(1)
    .call((l, c) => l.user.update({ where: { id: c[0] }, data: { role: 'ADMIN' } }))
    .into(first);
  const tx = collect(updated, { strict: true });
  const begun = combine<PrismaClient>()
    .capture(0)
    .call((l) => l.$transaction(any()))
    .returns((work: (tx: Prisma.TransactionClient) => Promise<unknown>) => work(tx.target))
    .into(tuple);
  const db = collect(begun, { strict: true });

  await promote(db.target, 7);

  expect(tx.single()).toBe(7);
});

const tags = pgTable('tags', { id: serial('id').primaryKey(), label: text('label') });
type DrizzleTransaction = Parameters<Parameters<NodePgDatabase['transaction']>[0]>[0];

const rename = (db: NodePgDatabase, id: number, label: string) =>
  db.transaction(async (tx) => {
    await tx.update(tags).set({ label }).where(eq(tags.id, id));
  });

test('a tag is renamed inside a transaction', async () => {
  const renamed = combine<DrizzleTransaction>()
    .capture<[id: number, label: string]>(2)
    .call((l, [id, label]) => l.update(tags).set({ label }).where(eq(tags.id, id)))
    .into(tuple);
  const tx = collect(renamed, { strict: true });
  const begun = combine<NodePgDatabase>()
    .capture(0)
    .call((l) => l.transaction(any()))
    .returns((work) => work(tx.target));
  const db = collect(begun.into(tuple), { strict: true });

  await rename(db.target, 7, 'tea');

  expect(tx.single()).toEqual([7, 'tea']);
});

interface Tables {
  person: { id: number; name: string };
}

const forget = (db: Kysely<Tables>, id: number) =>
  db.transaction().execute(async (tx) => {
    await tx.deleteFrom('person').where('id', '=', id).execute();
  });

test('a person is deleted inside a transaction', async () => {
  const deleted = combine<Transaction<Tables>>()
    .capture<[id: number]>(1)
    .call((l, c) => l.deleteFrom('person').where('id', '=', c[0]).execute())
    .into(first);
  const tx = collect(deleted, { strict: true });
  const begun = combine<Kysely<Tables>>()
    .capture(0)
    .call((l) => l.transaction().execute(any()))
    .returns((work) => work(tx.target));
  const db = collect(begun.into(tuple), { strict: true });

  await forget(db.target, 7);

  expect(tx.single()).toBe(7);
});

const models = {
  Cat: model('Cat', new Schema({ name: String, lives: Number }, { autoCreate: false, autoIndex: false })),
};

const adopt = async (name: string) => (await new models.Cat({ name, lives: 9 }).save()).id;

test('a cat is saved', async () => {
  const saved = combine<typeof models>()
    .capture<[name: string]>(1)
    .call((l, c) => new l.Cat({ name: c[0], lives: 9 }).save())
    .returns(() => Promise.resolve({ id: 'c1' }))
    .into(first);
  const names = collect(saved, { strict: true, spyOn: models });

  expect(await adopt('Tom')).toBe('c1');

  expect(names.single()).toBe('Tom');
});

const register = (db: Db, email: string) => db.collection('users').insertOne({ email: email.toLowerCase() });

test('a failed write is passed on, and is not tried again', async () => {
  const inserted = combine<Db>()
    .capture(1)
    .call((l, c) => l.collection('users').insertOne(c[0]))
    .returns(() => Promise.reject(new Error('duplicate key')))
    .into(first);
  const documents = collect(inserted, { strict: true, spyOn: new MongoClient('mongodb://127.0.0.1').db('shop') });

  await expect(register(documents.target, 'Ann@Example.com')).rejects.toThrow('duplicate key');

  expect(documents.single()).toEqual({ email: 'ann@example.com' });
});
