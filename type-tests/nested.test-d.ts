import { any, combine, containing, first, matching, tuple, type Tuple2 } from 'event-combiner';
import { expectType } from 'tsd';
import type { Shop } from './fixtures.js';

const shop = combine<Shop>();

const age = shop
  .capture(1)
  .call((l, c) => l.paid(containing({ buyer: containing({ age: c[0] }) })))
  .into(first);
expectType<number>(age.getValue());

const whole = shop
  .capture(4)
  .call((l, c) =>
    l.paid({
      id: c[3],
      buyer: { name: 'Ada', age: any(), nickname: c[0] },
      items: [c[1], 'tea'],
      position: [any(), c[2]],
    }),
  )
  .into(tuple);
expectType<readonly [string | undefined, string, string, number]>(whole.getValue());

shop.capture(1).call((l, c) =>
  l.paid(
    containing({
      id: c[0],
      buyer: containing({
        age: matching((years) => {
          expectType<number>(years);
          return true;
        }),
      }),
    }),
  ),
);
shop.capture(1).call((l, c) =>
  l.paid(
    containing({
      id: c[0],
      buyer: {
        age: 1,
        name: matching((name) => {
          expectType<string>(name);
          return true;
        }),
      },
    }),
  ),
);

const byAda = containing({ name: 'Ada' });
const reused = shop
  .capture(1)
  .call((l, c) => l.paid(containing({ id: c[0], buyer: byAda })))
  .into(first);
expectType<number>(reused.getValue());

const itemCount = shop
  .capture(1)
  .call((l, c) => l.paid(containing({ items: containing({ length: c[0] }) })))
  .into(first);
expectType<number>(itemCount.getValue());

// A literal picks the member of a union

const radius = shop
  .capture(1)
  .call((l, c) => l.drew({ kind: 'circle', size: c[0] }))
  .into(first);
expectType<number>(radius.getValue());

const labelSize = shop
  .capture(1)
  .call((l, c) => l.drew(containing({ kind: 'label', size: c[0] })))
  .into(first);
expectType<string>(labelSize.getValue());

const anySize = shop
  .capture(1)
  .call((l, c) => l.drew(containing({ size: c[0] })))
  .into(first);
expectType<number | string>(anySize.getValue());

// So does a property that only one member has, or that a whole-object literal leaves out

const withText = shop
  .capture(2)
  .call((l, c) => l.drew(containing({ kind: c[0], text: c[1] })))
  .into(tuple);
expectType<Tuple2<'label', string>>(withText.getValue());

const withoutText = shop
  .capture(2)
  .call((l, c) => l.drew({ kind: c[0], size: c[1] }))
  .into(tuple);
expectType<Tuple2<'circle', number>>(withoutText.getValue());

// `{}` matches the literal, but not containing()

const maybeCount = shop
  .capture(1)
  .call((l, c) => l.counted({ tea: c[0] }))
  .into(first);
expectType<number | undefined>(maybeCount.getValue());

const count = shop
  .capture(1)
  .call((l, c) => l.counted(containing({ tea: c[0] })))
  .into(first);
expectType<number>(count.getValue());

// Inside `unknown`

const inside = shop
  .capture(2)
  .call((l, c) => l.saw(containing({ a: c[0], b: [c[1].as<Date>()] })))
  .into(tuple);
expectType<Tuple2<unknown, Date>>(inside.getValue());

// Nested literals choose an overload

interface Router {
  send(route: { to: 'mail' }, body: string): void;
  send(route: { to: 'disk' }, body: Uint8Array): void;
}
const mail = combine<Router>()
  .capture(1)
  .call((l, c) => l.send({ to: 'mail' }, c[0]))
  .into(first);
expectType<string>(mail.getValue());

const disk = combine<Router>()
  .capture(1)
  .call((l, c) => l.send(containing({ to: 'disk' }), c[0]))
  .into(first);
expectType<Uint8Array>(disk.getValue());

// Recursive types

type Json = string | number | null | Json[] | { [key: string]: Json };
type Tree = { label: string; parent?: Tree; children: Tree[] };
type Chain = [value: number, next: Chain | null];
interface Walker {
  visited(node: Tree, depth: number): void;
  parsed(value: Json, size: number): void;
  linked(chain: Chain, size: number): void;
  clicked(element: HTMLElement, times: number): void;
}
declare const tree: Tree;
declare const json: Json;
declare const chain: Chain;
declare const element: HTMLElement;
const walker = combine<Walker>();

const depth = walker
  .capture(1)
  .call((l, c) => l.visited(tree, c[0]))
  .into(first);
expectType<number>(depth.getValue());

const size = walker
  .capture(1)
  .call((l, c) => l.parsed(json, c[0]))
  .into(first);
expectType<number>(size.getValue());

const length = walker
  .capture(1)
  .call((l, c) => l.linked(chain, c[0]))
  .into(first);
expectType<number>(length.getValue());

const clicks = walker
  .capture(1)
  .call((l, c) => l.clicked(element, c[0]))
  .into(first);
expectType<number>(clicks.getValue());

const grandparent = walker
  .capture(1)
  .call((l, c) => l.visited(containing({ parent: containing({ parent: c[0] }) }), 2))
  .into(first);
expectType<Tree | undefined>(grandparent.getValue());

const clickedId = walker
  .capture(1)
  .call((l, c) => l.clicked(containing({ id: c[0] }), 1))
  .into(first);
expectType<string>(clickedId.getValue());

// A variable is a literal too, whatever more or less its type says than the parameter's

type Pet = { kind: 'cat'; lives: number } | { kind: 'dog'; tricks: number };
interface Vet {
  saw(pet: Pet, fee: number): void;
  billed(owner: { name: string }, fee: number): void;
  weighed(pet: Extract<Pet, { kind: 'cat' }>, grams: number): void;
  weighed(pet: Pet, note: string): void;
}
declare const pet: Pet;
declare const owner: { name: string; phone: string };
const vet = combine<Vet>().capture(1);

const fee = vet.call((l, c) => l.saw(pet, c[0])).into(first);
expectType<number>(fee.getValue());

const bill = vet.call((l, c) => l.billed(owner, c[0])).into(first);
expectType<number>(bill.getValue());

const weight = vet.call((l, c) => l.weighed(pet, c[0])).into(first);
expectType<number | string>(weight.getValue());

// Nullable and optional containers, and other kinds of object

interface Desk {
  filed(form: { id: number } | null, extra?: { tags: readonly string[] }): void;
  stamped(at: Date, rule: RegExp, seen: Map<string, number>, id: number): void;
}
const filed = combine<Desk>()
  .capture(2)
  .call((l, c) => l.filed({ id: c[0] }, { tags: [c[1]] }))
  .into(tuple);
expectType<Tuple2<number, string>>(filed.getValue());

const stamped = combine<Desk>()
  .capture(1)
  .call((l, c) => l.stamped(new Date(0), /a/, new Map([['a', 1]]), c[0]))
  .into(first);
expectType<number>(stamped.getValue());

const emptyMap = combine<Desk>()
  .capture(1)
  .call((l, c) => l.stamped(any(), any(), new Map(), c[0]))
  .into(first);
expectType<number>(emptyMap.getValue());

// A cyclic literal

const loop = combine<(node: { id: number; self: unknown }) => void>()
  .capture(1)
  .call((l, c) => {
    const node = { id: c[0], self: undefined as unknown };
    node.self = node;
    return l(node);
  })
  .into(first);
expectType<number>(loop.getValue());
