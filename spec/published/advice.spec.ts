// Where an inferred chain refuses a right call on a real client, the compile error says to state the types.
import { expect, test } from 'vitest';
import { compile } from '../support/compiler.js';

const PRELUDE = `
  import { SendMessageCommand } from '@aws-sdk/client-sqs';
  import { and, eq } from 'drizzle-orm';
  import { first } from 'event-combiner';
  import { drizzle, kysely, mongoose, postgres, prisma, sqs, supabase, tags } from '../published/stated.js';`;

const RIGHT_CALLS = [
  `kysely.capture(1).call((l, c) => l.insertInto('person').values({ name: c[0] }).execute())`,
  `kysely.capture(1).call((l, c) => l.updateTable('person').set({ name: c[0] }).where('id', '=', 1).execute())`,
  `kysely.capture(1).call((l, c) => l.selectFrom('person as p').select(['p.id']).where('p.id', 'in', c[0]).execute())`,
  `drizzle.capture(1).call((l, c) => l.select().from(tags).where(eq(tags.id, c[0])))`,
  `drizzle.capture(1).call((l, c) => l.delete(tags).where(and(eq(tags.id, c[0]))))`,
  `drizzle.capture(1).call((l, c) => l.insert(tags).values({ label: c[0] }))`,
  `supabase.capture(1).call((l, c) => l.from('posts').insert({ title: c[0] }))`,
  `supabase.capture(1).call((l, c) => l.from('posts').select('title').eq('id', c[0]).single())`,
  `mongoose.capture(1).call((l, c) => l.Cat.findOne({ name: c[0] }).lean<{ name: string }>())`,
  `mongoose.capture(1).call((l, c) => l.Cat.updateOne({ name: 'Tom' }, { $set: { lives: c[0] } }))`,
  'postgres.capture(1).call((l, c) => l.sql<{ id: number }[]>`select ${c[0]}`)',
  `sqs.capture(1).call((l, c) => l.send(new SendMessageCommand(c[0])))`,
  `prisma.capture(1).call((l, c) => l.$queryRawUnsafe<number[]>('select', c[0]))`,
];

test('each right call either compiles, or has an error that says to state the types', () => {
  const source = [PRELUDE.replaceAll('\n', ' '), ...RIGHT_CALLS.map((call) => `${call}.into(first);`)].join('\n');
  const { errors } = compile([source], 'published')[0]!;
  const verdicts = RIGHT_CALLS.map((call, index) => {
    const own = errors.filter(({ line }) => line === index + 2).map(({ firstLine }) => firstLine);
    return own.length === 0
      ? 'compiles'
      : /state the types|needs stated types/.test(own.join())
        ? 'advises'
        : `${call}: ${own.join()}`;
  });
  expect(errors.filter(({ line }) => line === 1)).toEqual([]);
  expect(new Set(verdicts)).toEqual(new Set(['compiles', 'advises']));
});
