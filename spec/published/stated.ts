// Right chains on real clients, with stated types and no cast. stated.test-d.ts checks their types, and stated.spec.ts runs them.
import { SendMessageCommand, type SendMessageCommandInput, type SQSClient } from '@aws-sdk/client-sqs';
import type { SupabaseClient } from '@supabase/supabase-js';
import { eq } from 'drizzle-orm';
import { pgTable, serial, text } from 'drizzle-orm/pg-core';
import type { PgRemoteDatabase } from 'drizzle-orm/pg-proxy';
import { combine, containing, first, matching, tuple } from 'event-combiner';
import type { Generated, Kysely } from 'kysely';
import type { Model } from 'mongoose';
import type { Sql } from 'postgres';
import type { Prisma, PrismaClient } from './generated/client.js';

export interface Tables {
  person: { id: Generated<number>; name: string; age: number | null };
}
export const kysely = combine<Kysely<Tables>>();
export const kyselyChains = {
  found: kysely
    .capture<[id: number]>(1)
    .call((l, c) => l.selectFrom('person').selectAll().where('id', '=', c[0]).executeTakeFirst())
    .returns(async () => ({ name: 'Ann' }))
    .into(first),
  inserted: kysely
    .capture<[name: string, age: number]>(2)
    .call((l, [name, age]) => l.insertInto('person').values({ name, age }).execute())
    .returns(async () => [])
    .into(tuple),
};

export const tags = pgTable('tags', { id: serial('id').primaryKey(), label: text('label').notNull() });
export const drizzle = combine<PgRemoteDatabase>();
export const drizzleChains = {
  found: drizzle
    .capture<[id: number]>(1)
    .call((l, c) => l.select().from(tags).where(eq(tags.id, c[0])))
    .returns(async () => [{ label: 'tea' }])
    .into(first),
  inserted: drizzle
    .capture<[label: string]>(1)
    .call((l, c) => l.insert(tags).values({ label: c[0] }))
    .returns(async () => [])
    .into(first),
};

type Row = { id: number; title: string };
export type Schema = {
  public: {
    Tables: { posts: { Row: Row; Insert: Omit<Row, 'id'>; Update: Partial<Row>; Relationships: [] } };
    Views: Record<never, never>;
    Functions: Record<never, never>;
  };
};
export const supabase = combine<SupabaseClient<Schema>>();
export const supabaseChains = {
  found: supabase
    .capture<[id: number]>(1)
    .call((l, c) => l.from('posts').select('title').eq('id', c[0]).single())
    .returns(async () => ({ data: { title: 'Tea' } }))
    .into(first),
};

export type Cat = { name: string; lives: number };
export const mongoose = combine<{ Cat: Model<Cat> }>();
export const mongooseChains = {
  saved: mongoose
    .capture<[name: string]>(1)
    .call((l, c) => new l.Cat({ name: c[0], lives: 9 }).save())
    .returns(async () => ({ lives: 9 }))
    .into(first),
  found: mongoose
    .capture<[name: string]>(1)
    .call((l, c) => l.Cat.findOne({ name: c[0] }).lean())
    .returns(async () => ({ lives: 7 }))
    .into(first),
};

export const postgres = combine<{ sql: Sql }>();
export const postgresChains = {
  found: postgres
    .capture<[id: number]>(1)
    .call((l, c) => l.sql<Row[]>`select title from posts where id = ${c[0]}`)
    .returns(async () => [{ title: 'Tea' }])
    .into(first),
};

export const sqs = combine<SQSClient>();
export const sqsChains = {
  sent: sqs
    .capture<[SendMessageCommandInput]>(1)
    .call((l, c) => l.send(new SendMessageCommand(c[0])))
    .returns(async () => ({ MessageId: 'm1' }))
    .into(first),
  urgent: sqs
    .capture<[body: string]>(1)
    .call((l, c) =>
      l.send(new SendMessageCommand(containing({ QueueUrl: matching((url) => url === 'urgent'), MessageBody: c[0] }))),
    )
    .into(first),
};

export const prisma = combine<PrismaClient>();
export const prismaChains = {
  found: prisma
    .capture<[email: string]>(1)
    .call((l, c) => l.user.findUnique({ where: { email: c[0] }, include: { posts: true } }))
    .returns(async () => ({ posts: [{ title: 'Tea' }] }))
    .into(first),
  posted: prisma
    .capture<[name: string]>(1)
    .call((l, c) => l.post.create({ data: containing<Prisma.PostCreateInput>({ title: c[0] }) }))
    .returns(async () => ({ id: 2 }))
    .into(first),
  created: prisma
    .capture<[email: string]>(1)
    .call((l, c) => l.user.create({ data: containing({ email: c[0] }) }))
    .returns(async () => ({ id: 1 }))
    .into(first),
};
