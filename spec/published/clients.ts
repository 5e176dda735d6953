// Chains as a user writes them, on clients that are too large to install for `npm test`. This file only has to compile.
import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import { any, collect, combine, containing, first, tuple } from 'event-combiner';
import type { FastifyReply } from 'fastify';
import type { Redis } from 'ioredis';
import type { Model } from 'mongoose';
import type { Logger } from 'pino';
import { expectType } from '../compat/consumer/exact.js';
import type { PrismaClient } from './generated/client.js';

const prisma = combine<PrismaClient>().capture(1);
const emails = prisma
  .call((l, c) => l.user.create({ data: containing({ email: c[0] }) }))
  .returns(async ({ data }) => ({ id: 1, email: data.email, role: 'ADMIN' }))
  .into(first);
expectType<string>()(emails.getValue());
collect(emails, {
  base: {
    user: { findMany: async (query) => [{ id: query?.take ?? 1, role: 'MEMBER' }], findUnique: async () => null },
  },
});
// @ts-expect-error the id is a number
collect(emails, { base: { user: { create: async () => ({ id: '1' }) } } });
// @ts-expect-error there is no such role
prisma.call((l, c) => l.user.create(c[0])).returns(async () => ({ role: 'OWNER' }));
declare const realPrisma: PrismaClient;
collect(emails, { base: realPrisma });

const users = combine<Model<{ name: string }>>();
const limit = users
  .capture(1)
  .call((l, c) => l.find().sort().limit(c[0]))
  .returns(async () => [{ name: 'pawn' }])
  .into(first);
expectType<number>()(limit.getValue());
collect(limit, { base: { findById: async () => ({ name: 'pawn' }), create: async () => ({ name: 'pawn' }) } });

combine<NodePgDatabase>()
  .capture(1)
  .call((l, c) => l.select().from(any()).where(c[0]))
  .returns(async () => [{ name: 'pawn' }]);

const code = combine<FastifyReply>()
  .capture(1)
  .call((l, c) => l.code(c[0]).send())
  .into(first);
expectType<number>()(code.getValue());

const logged = combine<Logger>()
  .capture(1)
  .call((l, c) => l.child(c[0]).info())
  .into(tuple);
collect(logged, { base: { child: () => ({ info() {} }) } });

const script = combine<Redis>()
  .capture(1)
  .call((l, c) => l.script('LOAD', c[0]))
  .into(first);
expectType<string | Buffer>()(script.getValue());
