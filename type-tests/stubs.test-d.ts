// What a stub in `base` or `returns` may give, and what its `this` is.
import { collect, combine, containing, first, ignored, mock } from 'event-combiner';
import { expectError, expectType } from 'tsd';

interface User {
  id: number;
  address: { city: string };
}
interface Logger {
  child(fields: object): Logger;
  info(text: string): void;
}
interface Repo {
  region: string;
  log: Logger;
  tools?: { audit: { log: Logger } };
  find(id: number): User;
  find(): User[];
  sized(): { length: number };
  sized(unit: string): number;
  save(user: User): void;
}
const repo = combine<Repo>();
const saved = repo.captureAll('save').into(first);

// A stub of an overloaded method must give a part of one overload's result.
collect(saved, { base: { find: () => ({ id: 1 }), sized: () => 'a text has a length' } });
collect(saved, { base: { find: () => [{ address: {} }] } });
expectError(collect(saved, { base: { find: () => 'no' } }));
expectError(collect(saved, { base: { find: () => [7] } }));
expectError(collect(saved, { base: { find: () => ({ address: 'no' }) } }));
expectError(repo.captureAll('find').returns(() => 'no'));

// In a nested base, `this` is that part of the target.
// Needs noImplicitThis, without which `this` is `any` in every object literal.
collect(saved, {
  base: {
    log: {
      child(this: Logger) {
        return this;
      },
    },
    tools: {
      audit: {
        log: {
          child() {
            expectType<Logger>(this);
            return this;
          },
        },
      },
    },
  },
});
collect(
  { saved },
  {
    base: {
      log: {
        child() {
          return this;
        },
      },
    },
  },
);
collect.methods<Repo>({
  base: {
    log: {
      child() {
        return this;
      },
    },
  },
});

// In `returns`, `this` is the receiver of the last call.
repo.captureAll('find').returns(function () {
  expectType<Repo>(this);
  return { address: { city: this.region } };
});
repo
  .capture(0)
  .call((l) => l.log.child())
  .returns(function () {
    expectType<Logger>(this);
    return this;
  });

// A name chooses the payload, so a pattern for another name's payload is refused.
interface Topics {
  paid: { cents: number };
  failed: { reason: string };
}
const bus = combine<{ publish<Topic extends keyof Topics>(topic: Topic, payload: Topics[Topic]): void }>().capture(1);
expectType<string>(
  bus
    .call((l, c) => l.publish('failed', { reason: c[0] }))
    .into(first)
    .getValue(),
);
expectError(bus.call((l, c) => l.publish('paid', { reason: c[0] })));
expectError(bus.call((l, c) => l.publish('paid', containing({ reason: c[0] }))));

// A function target may have an object of its members as its base.
const http = combine<{ (url: string): string; get(url: string): string }>().captureAll().into(first);
collect(http, { base: { get: (url) => url } });

// A function that infers its result from its place still fits in a base.
collect(saved, { base: { log: mock() } });
collect(
  { saved },
  { base: { log: ignored(), tools: { audit: { log: ignored() } }, save: ignored(), region: ignored() } },
);
collect(saved, { base: ignored() });
expectType<Logger>(ignored<Logger>());
ignored().child({}).info('a');

// The elements are also checked in an array that has more members, and in the rest of a tuple.
type Tree = [label: string, ...children: Tree[]];
interface Lists {
  rows(): { id: number; name: string }[] & { count: number };
  tree(): Tree;
}
const rows = combine<Lists>()
  .capture(0)
  .call((l) => l.rows());
rows.returns(() => [{ id: 1 }]);
rows.returns(() => Object.assign([{ id: 1 }], { count: 1 }));
expectError(rows.returns(() => [{ id: 'one' }]));
const tree = combine<Lists>()
  .capture(0)
  .call((l) => l.tree());
tree.returns(() => ['root', ['leaf']]);
expectError(tree.returns(() => ['root', 7]));
