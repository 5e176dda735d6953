// A test gives its own result, with the type that the chain's `returns` takes.
import {
  collect,
  combine,
  first,
  ignored,
  tuple,
  type CollectorOf,
  type EventCollector,
  type EventCombiner,
} from 'event-combiner';
import { expectError, expectType } from 'tsd';

interface User {
  id: number;
  name: string;
}
interface Deps {
  db: { find(id: number): Promise<User | null>; table(name: string): { count(): number } };
  log: { info(text: string): void };
  save(user: User): boolean;
}
const deps = combine<Deps>();
const found = deps
  .capture(1)
  .call((l, c) => l.db.find(c[0]))
  .returns(async () => ({ id: 1 }))
  .into(first);
const counted = deps
  .capture(1)
  .call((l, c) => l.db.table(c[0]).count())
  .returns(
    () => 1,
    () => 2,
  )
  .into(first);
const saved = deps
  .captureAll('save')
  .returns((user) => user.id > 0)
  .into(tuple);
const logged = deps
  .capture(1)
  .call((l, c) => l.log.info(c[0]))
  .into(first);

// Chains and collectors keep their types.
expectType<EventCombiner<Deps, number>>(found);
expectType<EventCombiner<Deps, readonly [user: User]>>(saved);
expectType<EventCollector<Deps, number>>(collect(found));
expectType<EventCollector<Deps, { type: 'found'; value: number } | { type: 'logged'; value: string }>>(
  collect({ found, logged }),
);

const chains = { found, counted, saved, logged };
const calls: CollectorOf<typeof chains> = collect(chains, { strict: true, base: { log: ignored() } });
expectType<CollectorOf<typeof chains>>(collect(chains));
expectType<CollectorOf<typeof found>>(collect(found));
expectType<EventCollector<Deps, string>>(null as unknown as CollectorOf<typeof logged>);
expectType<number>(calls.single('found'));

calls.returns('found', async () => null);
calls.returns('found', async (id) => {
  expectType<number>(id);
  return { id };
});
calls.returns(
  'counted',
  () => {
    throw new Error('busy');
  },
  () => 7,
);
calls.returns('saved', function (user) {
  expectType<Deps>(this);
  return user.name === 'ann';
});
collect(chains, { filter: ({ type }) => type !== 'logged' }).returns('counted', () => 7);
expectError(calls.returns('found', async () => ({ id: 'one' })));
// Needs strictNullChecks, without which every type has null.
expectError(calls.returns('found', () => null));
expectError(
  calls.returns(
    'counted',
    () => 1,
    () => 'two',
  ),
);
expectError(calls.returns('fuond', async () => null));
expectError(calls.returns('logged', () => {}));
// A list of answers may be spread, so an empty list is refused only at run time.
calls.returns('found', ...[async () => null]);
expectError(calls.returns(async () => null));

const one: CollectorOf<typeof found> = collect(found);
one.returns(
  async (id) => ({ id }),
  async () => null,
);
expectError(one.returns(async () => 7));
expectError(one.returns('found', async () => null));
expectError(collect(logged).returns(() => {}));
expectError(collect({ logged }).returns('logged', () => {}));
expectError(collect.fn().returns(() => {}));
expectError(
  deps.captureAll('save').returns(
    () => true,
    () => 'no',
  ),
);
expectError(collect(found, { strict: 'yes' }));

// Collectors and combiners with different results can still stand in for each other.
export const combiners: EventCombiner<Deps, unknown>[] = [found, counted, logged];
export const collectors: EventCollector<Deps, number>[] = [collect(found), one];
export function collectAny<Target, Event>(combiner: EventCombiner<Target, Event>): EventCollector<Target, Event> {
  return collect(combiner);
}

expectType<Deps['log']>(ignored<Deps['log']>());
export const log: Deps['log'] = ignored();
