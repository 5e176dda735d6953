// A misspelt property of an object literal is an error. spec/chain/compile-errors.spec.ts checks that there is only one.
import { any, combine, containing, first, matching, tuple } from 'event-combiner';
import { expectError, expectType } from 'tsd';

interface Key {
  id: string;
  owner?: string;
  scope?: { team?: string; region?: { name: string; zone?: number } };
}
interface Store {
  remove(key: Key, reason?: string): void;
  removeAll(keys: Key[], pair?: [Key, number]): void;
  scoped(key: Key): { list(limit: number): void };
  optional?(key: Key): void;
  put<Row extends { id: string }>(row: Row, reason?: string): void;
  tag(labels: Record<string, string>, anything?: object, whatever?: unknown): void;
  either(key: Key): void;
  either(id: number, isForced: boolean): void;
  Session: new (options: { user: string; isAdmin?: boolean }) => { run(sql: string): void };
  Box: new <Item extends { id: string }>(item: Item) => { item: Item; open(key: string): void };
}
const [none, one] = [combine<Store>().capture(0), combine<Store>().capture(1)];

expectError(none.call((l) => l.remove({ id: '1', ownr: 'ann' })));
expectError(one.call((l, c) => l.remove({ id: '1', ownr: c[0] })));
expectError(one.call((l, c) => l.remove({ id: c[0], ownr: 'ann' })));
expectError(one.call((l, c) => l.remove({ id: '1', ownr: any() }, c[0])));
expectError(one.call((l, c) => l.remove({ id: '1', scope: { region: { name: 'eu', zoen: 1 } } }, c[0])));
expectError(none.call((l) => l.removeAll([{ id: '1' }, { id: '2', ownr: 'ann' }])));
expectError(none.call((l) => l.removeAll([], [{ id: '1', ownr: 'ann' }, 2])));
expectError(one.call((l, c) => l.scoped({ id: '1', ownr: 'ann' }).list(c[0])));
expectError(none.call((l) => l.optional({ id: '1', ownr: 'ann' })));
expectError(one.call((l, c) => new l.Session({ user: 'ann', isAdmn: true }).run(c[0])));
expectError(none.call((l) => l.remove(containing({ scope: { team: 'a', tema: 'b' } }))));
expectError(
  combine<(key: Key) => void>()
    .capture(0)
    .call((l) => l({ id: '1', ownr: 'ann' })),
);

// Right literals keep their types.
expectType<string>(
  one
    .call((l, c) => l.remove({ id: '1', scope: { region: { name: c[0] } } }))
    .into(first)
    .getValue(),
);
none.call((l) => l.remove({ id: matching((id) => id.startsWith('a')), scope: containing({ team: 'a' }) })).into(tuple);
none.call((l) => l.removeAll([{ id: '1' }], [{ id: '2', owner: 'ann' }, 2])).into(tuple);
none.call((l) => l.tag({ any: 'name' }, { at: 'all' }, { here: 'too' })).into(tuple);

// As in ordinary code, a variable or a spread may have more properties.
const wider = { id: '1', extra: true };
one.call((l, c) => l.remove(wider, c[0])).into(first);
one.call((l, c) => l.remove({ ...wider, owner: 'ann' }, c[0])).into(first);
none.call((l) => l.removeAll([wider])).into(tuple);

// A generic method or class may take more than its constraint, so it stays unchecked. So does an overloaded method.
one.call((l, c) => l.put({ id: '1', name: 'ann' }, c[0])).into(first);
one.call((l, c) => new l.Box({ id: '1', name: 'ann' }).open(c[0])).into(first);
none.call((l) => l.either({ id: '1', ownr: 'ann' })).into(tuple);
expectError(
  combine<Store>()
    .capture<[]>(0)
    .call((l) => l.either({ id: '1', ownr: 'ann' })),
);

// A variable of any array type is still accepted as it is.
type Json = string | Json[] | { [key: string]: Json };
type Lists = [
  [string, ...number[]],
  [key?: Key, count?: number],
  [...number[], string],
  RegExpMatchArray,
  readonly Json[],
  unknown[],
];
declare const lists: Lists;
expectType<number>(
  combine<{ put(...args: [...Lists, number]): void }>()
    .capture(1)
    .call((l, c) => l.put(lists[0], lists[1], lists[2], lists[3], lists[4], lists[5], c[0]))
    .into(first)
    .getValue(),
);
