// Stated types, and `new` as a step. spec/published has the same against real query builders and clients.
import {
  any,
  collect,
  combine,
  containing,
  fields,
  first,
  matching,
  tuple,
  type EventCombiner,
  type Tuple2,
  type Tuple4,
} from 'event-combiner';
import { expectError, expectType } from 'tsd';

interface User {
  id: number;
  name: string;
}
interface Tables {
  users: User;
  tags: { label: string };
}
export declare class Client {
  constructor(stage: 'live' | 'test', retries?: number);
  send(text: string): Promise<{ id: number; at: Date }>;
}
interface Api {
  get<Body>(url: string): Promise<Body>;
  from<Name extends keyof Tables>(
    name: Name,
  ): {
    where<Column extends keyof Tables[Name]>(column: Column, value: Tables[Name][Column]): Promise<Tables[Name][]>;
  };
  save(user: User, force: boolean): void;
  four(a: string, b: number, c: Date, d: boolean): void;
  cache?: { drop(key: string): void };
  Client: typeof Client;
  classFor(name: string): typeof Client;
}
const api = combine<Api>();
const id = api.capture<[id: number]>(1);

// `l` has the real type, and `c` the stated ones.
const found = id.call((l, c) => {
  expectType<Api>(l);
  expectType<[id: number]>(c);
  return l.from('users').where('id', c[0]);
});
expectType<EventCombiner<Api, number>>(found.into(first));
expectType<{ key: number }>(found.into(fields('key')).getValue());
expectType<string>(found.into((key) => key.toFixed()).getValue());
expectType<Tuple2<number, string>>(
  api
    .capture<[id: number, name: string]>(2)
    .call((l, [id, name]) => l.save({ id, name }, any()))
    .into(tuple)
    .getValue(),
);
expectType<Tuple4<string, number, Date, boolean>>(
  api
    .capture<[string, number, Date, boolean]>(4)
    .call((l, c) => l.four(...c))
    .into(tuple)
    .getValue(),
);
expectType<readonly []>(
  api
    .capture<[]>(0)
    .call((l) => l.get<User>('/'))
    .into(tuple)
    .getValue(),
);
expectType<EventCombiner<Api, number>>(
  api
    .capture<1>(1)
    .call((l, c) => l.save(containing({ id: c[0] })))
    .into(first),
);

// The compiler refuses what it refuses in ordinary code.
expectError(id.call((l, c) => l.from('user').where(any(), c[0] as never)));
expectError(id.call((l, c) => l.from('users').where('name', c[0])));
expectError(id.call((l, c) => l.save({ id: c[0], name: 'ann' })));
api.capture<[string]>(1).call((l, c) => l.cache?.drop(c[0]));
expectError(api.capture<[number, number]>(1));
expectError(api.capture<[number?]>(1));
expectError(api.capture<number>(1));

// Matchers stand where a real value is expected.
id.call((l, c) => l.save(containing({ id: c[0], name: matching((name) => name.startsWith('a')) }), any()));
id.call((l, c) =>
  l.save(
    { id: c[0], name: any() },
    matching((force) => {
      expectType<boolean>(force);
      return force;
    }),
  ),
);
expectError(id.call((l, c) => l.save(containing({ name: c[0] }), any())));
expectError(id.call((l, c) => l.save(containing({ idd: c[0] }), any())));

// `returns` takes any part of the real result. Its parameters are unknown, unless the test names their types.
const answered = found
  .returns(
    async () => [{ name: 'ann' }],
    async (column) => {
      expectType<unknown>(column);
      return [];
    },
  )
  .into(first);
found.returns(async (_: string, key: number) => [{ id: key }]);
api
  .capture<[string]>(1)
  .call((l, c) => l.get<User>(c[0]))
  .returns(async () => ({ id: 1 }));
collect({ answered }).returns('answered', async () => [{ id: 1 }]);
expectError(found.returns(async () => [{ label: 'of another table' }]));
expectError(collect(answered).returns(async () => ({ id: 1 })));

// In an inferred chain, only `any` can be a type argument.
expectError(api.capture(1).call((l, c) => l.get<User>(c[0])));
/* eslint-disable @typescript-eslint/no-explicit-any */
expectType<readonly []>(
  api
    .capture(0)
    .call((l) => l.get<any>('/'))
    .into(tuple)
    .getValue(),
);
expectType<string>(
  api
    .capture(1)
    .call((l, c) => new (l.classFor<any>('a'))('live').send(c[0]))
    .into(first)
    .getValue(),
);
api.capture(1).call((l, c) => l.get<any>(c[0]));
/* eslint-enable */

// `new` is a step, with inferred and with stated types.
const sent = api.capture(2).call((l, c) => new l.Client(c[0]).send(c[1]));
expectType<Tuple2<'live' | 'test', string>>(
  sent
    .returns(async (text) => ({ id: text.length }))
    .into(tuple)
    .getValue(),
);
expectType<number | undefined>(
  combine<typeof Client>()
    .capture(1)
    .call((l, c) => new l('live', c[0]))
    .returns(() => ({}))
    .into(first)
    .getValue(),
);
api
  .capture<[string]>(1)
  .call((l, c) => new l.Client('live').send(c[0]))
  .returns(async () => ({ id: 1 }));
expectError(api.capture(1).call((l, c) => new l.Client('other').send(c[0])));
expectError(api.capture(1).call((l, c) => new l.Client('live').sned(c[0])));
expectError(api.capture(1).call((l, c) => new l.get(c[0])));
expectError(sent.returns(async () => ({ id: 'one' })));
