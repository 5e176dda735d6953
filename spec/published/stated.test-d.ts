// With stated types, a wrong name, captor or result is refused wherever ordinary code would refuse it.
import { SendMessageCommand, type SendMessageCommandInput } from '@aws-sdk/client-sqs';
import { eq } from 'drizzle-orm';
import { containing, first, type Tuple2 } from 'event-combiner';
import { expectError, expectType } from 'tsd';
import * as right from './stated.js';

const { kysely, drizzle, tags, supabase, mongoose, postgres, sqs, prisma } = right;

expectType<number>(right.kyselyChains.found.getValue());
expectType<Tuple2<string, number>>(right.kyselyChains.inserted.getValue());
expectError(kysely.capture<[]>(0).call((l) => l.selectFrom('persn')));
expectError(kysely.capture<[number]>(1).call((l, c) => l.selectFrom('person').where('idd', '=', c[0])));
expectError(kysely.capture<[string]>(1).call((l, c) => l.selectFrom('person').where('id', '=', c[0])));
expectError(
  kysely
    .capture<[]>(0)
    .call((l) => l.selectFrom('person').select('id').execute())
    .returns(async () => [{ name: 'Ann' }]),
);

expectType<number>(right.drizzleChains.found.getValue());
expectError(drizzle.capture<[string]>(1).call((l, c) => l.insert(tags).values({ lable: c[0] })));
expectError(drizzle.capture<[string]>(1).call((l, c) => l.select().from(tags).where(eq(tags.id, c[0]))));
expectError(
  drizzle
    .capture<[]>(0)
    .call((l) => l.select().from(tags))
    .returns(async () => [{ label: 7 }]),
);

expectType<number>(right.supabaseChains.found.getValue());
expectError(supabase.capture<[]>(0).call((l) => l.from('psots').select()));
expectError(supabase.capture<[string]>(1).call((l, c) => l.from('posts').select().eq('id', c[0])));
expectError(
  supabase
    .capture<[]>(0)
    .call((l) => l.from('posts').select('title').single())
    .returns(async () => ({ data: { title: 7 } })),
);

expectType<string>(right.mongooseChains.saved.getValue());
expectError(mongoose.capture<[string]>(1).call((l, c) => new l.Cat({ name: c[0] }).svae()));
expectError(mongoose.capture<[string]>(1).call((l, c) => l.Cat.find().limit(c[0])));
expectError(
  mongoose
    .capture<[]>(0)
    .call((l) => new l.Cat({}).save())
    .returns(async () => ({ lives: 'nine' })),
);

expectType<number>(right.postgresChains.found.getValue());
expectError(postgres.capture<[]>(0).call((l) => l.sql.unsaef('select 1')));
expectError(postgres.capture<[number]>(1).call((l, c) => l.sql.unsafe(c[0])));
expectError(
  postgres
    .capture<[]>(0)
    .call((l) => l.sql<{ id: number }[]>`select 1`)
    .returns(async () => [{ id: 'one' }]),
);

expectType<SendMessageCommandInput>(right.sqsChains.sent.getValue());
expectError(sqs.capture<[string]>(1).call((l, c) => l.send(new SendMessageCommand({ QueueUrl: 'q', Body: c[0] }))));
expectError(
  sqs.capture<[number]>(1).call((l, c) => l.send(new SendMessageCommand({ QueueUrl: 'q', MessageBody: c[0] }))),
);
expectError(
  sqs
    .capture<[SendMessageCommandInput]>(1)
    .call((l, c) => l.send(new SendMessageCommand(c[0])))
    .returns(async () => ({ MessageId: 7 })),
);

expectType<string>(right.prismaChains.found.getValue());
expectError(prisma.capture<[string]>(1).call((l, c) => l.user.findUnique({ where: { emial: c[0] } })));
expectError(prisma.capture<[number]>(1).call((l, c) => l.user.findUnique({ where: { email: c[0] } })));
expectError(
  prisma
    .capture<[]>(0)
    .call((l) => l.user.findMany({ select: { id: true } }))
    .returns(async () => [{ email: 'a' }]),
);

// A Prisma model needs no stated types.
expectType<number | undefined>(
  prisma
    .capture(1)
    .call((l, c) => l.user.findMany({ take: c[0] }))
    .into(first)
    .getValue(),
);
expectError(prisma.capture<[number]>(1).call((l, c) => l.user.findMany({ where: containing({ email: c[0] }) })));
