import { any, collect, combine, containing, first, matching, tuple, type IntoStage } from 'event-combiner';
import { expectError, expectType } from 'tsd';

interface User {
  id: number;
  name: string;
  address: { city: string; zip: number };
}
interface Query extends PromiseLike<User[]> {
  where(column: string, value: number): this;
  limit(count: number): Query;
}
interface Reply {
  status(code: number): this;
  json(body: { error: string }): this;
  end(done?: () => void): void;
  end(text: string, done?: () => void): void;
}
interface App {
  users: { save(user: User): Promise<User>; find(id: number): User | null; query(): Query };
  cache?: { set(key: string, seconds: number): void };
  reply(): Reply | undefined;
  open(kind: 'text'): { write(text: string): void };
  open(kind: 'bytes'): { write(bytes: Uint8Array): void };
  get<Value>(key: string): Value;
  connect(): Promise<{ send(text: string): void }>;
  route(path: string): (status: number) => void;
  commit(): void;
}
const app = combine<App>();
const [none, one, two] = [app.capture(0), app.capture(1), app.capture(2)];

// Steps

expectType<User>(
  one
    .call((l, c) => l.users.save(c[0]))
    .into(first)
    .getValue(),
);
expectType<readonly [string, number]>(
  two
    .call((l, c) => l.cache.set(c[0], c[1]))
    .into(tuple)
    .getValue(),
);
expectType<readonly [{ error: string }, number]>(
  two
    .call((l, c) => l.reply().status(c[1]).json(c[0]))
    .into(tuple)
    .getValue(),
);
expectType<readonly [string, number]>(
  two
    .call((l, c) => l.route(c[0])(c[1]))
    .into(tuple)
    .getValue(),
);
expectType<number>(
  one
    .call((l, c) =>
      l.users
        .query()
        .where(
          'age',
          matching((age) => age > 17),
        )
        .limit(c[0]),
    )
    .into(first)
    .getValue(),
);
expectType<string>(
  one
    .call((l, c) => l.users.save(containing({ name: c[0] })))
    .into(first)
    .getValue(),
);

// The arguments choose the overload whose result the path goes on from.

expectType<string>(
  one
    .call((l, c) => l.open('text').write(c[0]))
    .into(first)
    .getValue(),
);
expectType<Uint8Array>(
  one
    .call((l, c) => l.open('bytes').write(c[0]))
    .into(first)
    .getValue(),
);

// Arguments that are left out, and no captor

expectType<number>(
  one
    .call((l, c) => l.reply().status(c[0]).end())
    .into(first)
    .getValue(),
);
expectType<string>(
  one
    .call((l, c) => l.cache.set(c[0]))
    .into(first)
    .getValue(),
);
expectType<readonly []>(
  none
    .call((l) => l.commit())
    .into(tuple)
    .getValue(),
);

// A result that cannot be known

expectType<unknown>(
  one
    .call((l, c) => l.get('a')['anything']!(c[0]))
    .into(first)
    .getValue(),
);

// Mistakes

expectError(two.call((l, c) => l.reply().status(c[0]).json(any())));
expectError(one.call((l, c) => l.reply().status(c[0]).json(c[0])));
expectError(one.call((l, c) => l.connect().send(c[0])));
expectError(none.call((l) => l.users));
expectError(one.call((l, c) => l.reply().status('400').json(c[0])));

// Results

const saved = one.call((l, c) => l.users.save(c[0]));
saved.returns(async (user) => {
  expectType<User>(user);
  return { address: { city: user.name } };
});
one.call((l, c) => l.users.find(c[0])).returns(() => null);
one.call((l, c) => l.users.query().limit(c[0])).returns(async () => [{ id: 1 }]);
expectType<readonly []>(
  app
    .captureAll('commit')
    .returns(() => {})
    .into(tuple)
    .getValue(),
);
expectError(saved.returns(async () => ({ address: { zip: 'none' } })));
expectError(saved.returns({ id: 1 }));
expectError(saved.returns(async () => ({})).returns);

const combiner = saved.into(first);
collect(combiner, { base: { users: { save: async ({ id }) => ({ id }), query: () => ({ limit: async () => [] }) } } });
collect(combiner, {
  base: {
    reply: () => ({
      status() {
        return this;
      },
    }),
  },
});
expectError(collect(combiner, { base: { users: { find: () => ({ id: 'one' }) } } }));

// Stages with the same values stand in for each other, whatever their calls are.

declare const annotated: IntoStage<App, [number]>;
const stages = [one.call((l, c) => l.users.find(c[0]))];
stages.push(
  annotated,
  one.call((l, c) => l.reply().status(c[0]).end()),
);

// Reading one type from a timeline

const steps = collect({ saved: combiner, found: one.call((l, c) => l.users.find(c[0])).into(first) });
expectType<User>(steps.single('saved'));
expectType<number>(steps.last('found'));
expectType<User[]>(steps.all('saved'));
expectError(steps.single('lost'));
expectError(collect(combiner).all('saved'));
