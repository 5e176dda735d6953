// `strictMock`. spec/published has the same against real query builders and clients.
import {
  any,
  combine,
  containing,
  first,
  ignored,
  matching,
  strictMock,
  tuple,
  type EventCollector,
  type ExpectedCall,
  type StrictMock,
  type Tuple2,
} from 'event-combiner';
import { expectError, expectType } from 'tsd';

interface User {
  id: number;
  email: string;
  posts: { id: number; title: string }[];
}
interface Query extends PromiseLike<User[]> {
  eq(column: keyof User, value: unknown): Query;
}
interface Deps {
  db: {
    find(query: { where: { id: number; tenant?: string } }): Promise<User | null>;
    get<Body>(url: string): Promise<Body>;
    select(): Query;
    count(): number;
    cached(id: number): User | Promise<User>;
    parse(text: string): ReturnType<JSON['parse']>;
  };
  send(to: string, retries: number): Promise<void>;
  res: { status(code: number): Deps['res']; json(body: unknown): void };
  log: { info(text: string): void };
  port: number;
}

const deps = strictMock<Deps>({
  timeout: 50,
  base: {
    log: ignored(),
    port: 80,
    res: {
      status(code) {
        expectType<number>(code);
        return this;
      },
    },
  },
});
expectType<StrictMock<Deps>>(deps);
expectType<Deps>(deps.target);
expectError(strictMock<Deps>({ base: { port: '80' } }));
expectError(strictMock<Deps>({ base: { prot: 80 } }));
expectError(strictMock<Deps>({ strict: true }));

// A declaration is ordinary code.
const found = deps.expect((l) => l.db.find({ where: { id: 7 } }));
expectType<ExpectedCall<Promise<User | null>>>(found);
expectType<ExpectedCall<Promise<{ ok: boolean }>>>(deps.allow((l) => l.db.get<{ ok: boolean }>('/')));
deps.expect((l) => l.db.find({ where: containing({ id: matching((id) => id.toFixed() === '7') }) }), { times: 2 });
deps.allow((l) => l.send(any(), any()));
expectError(deps.expect((l) => l.db.fnd({ where: { id: 7 } })));
expectError(deps.expect((l) => l.db.find({ where: { id: '7' } })));
expectError(deps.expect((l) => l.db.find({ where: { id: 7, tenat: 'a' } })));
expectError(deps.expect((l) => l.send('ann')));
expectError(deps.expect((l) => l.db.count(), { times: '2' }));
expectError(deps.expect((l) => l.db.count(), { count: 2 }));
expectError(deps.allow((l) => l.db.count(), { times: 2 }));

// An answer may leave out any part, and a part that it gives is checked.
found.resolves({ email: 'ann@example.com', posts: [{ title: 'Tea' }] });
found.resolves(null);
found.rejects(new Error('down'));
found.returns(async (query: { where: { id: number } }) => ({ id: query.where.id }));
expectError(found.resolves({ emial: 'ann@example.com' }));
expectError(found.resolves({ posts: [{ titel: 'Tea' }] }));
expectError(found.resolves({ id: '7' }));
expectError(found.resolves());
expectError(found.returns(() => 7));
expectError(found.returns({ id: 7 }));
deps.expect((l) => l.send('ann', 1)).resolves();

// Only what can be awaited resolves or rejects.
deps.expect((l) => l.db.select().eq('id', 7)).resolves([{ id: 7 }]);
deps.expect((l) => l.db.cached(7)).resolves({ id: 7 });
deps.expect((l) => l.db.parse('')).rejects('down');
deps.expect((l) => l.db.count()).returns(() => 1);
expectError(deps.expect((l) => l.db.count()).resolves(1));
expectError(deps.expect((l) => l.db.count()).rejects('down'));
expectError(deps.expect((l) => l.log.info('a')).resolves());

// A chain gives its collector.
const sent = combine<Deps>()
  .capture(2)
  .call((l, c) => l.send(c[0], c[1]));
expectType<EventCollector<Deps, Tuple2<string, number>>>(deps.expect(sent.into(tuple), { times: 2 }));
const mails = deps.allow(sent.returns(async () => {}).into(first));
expectType<string>(mails.single());
mails.returns(async (to) => expectType<string>(to));
expectError(mails.returns(() => 7));
expectError(deps.expect(sent));
expectError(deps.expect(combine<{ other(): void }>().captureAll('other').into(tuple)));

// Without a type argument, nothing is checked.
strictMock()
  .expect((l) => l.anything(1))
  .resolves(2);
