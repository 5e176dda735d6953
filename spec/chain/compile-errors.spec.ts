import { expect, test } from 'vitest';
import { compile } from '../support/compiler.js';

const PRELUDE = `
  import { any, collect, combine, containing, fields, first, matching, tuple } from 'event-combiner';
  import type { EventCollector, EventCombiner, IntoStage } from 'event-combiner';
  import type { Feed, Listener, Shop } from '../../type-tests/fixtures.js';
  const listener = combine<Listener>();
  const [one, two, three] = [listener.capture(1), listener.capture(2), listener.capture(3)];
  const [feed, shop] = [combine<Feed>().capture(1), combine<Shop>().capture(1)];
  const closed = one.call((l, c) => l.closed(c[0]));
  const positive = matching((n: number) => n > 0);
  declare const count: number;
  declare const runnerMatcher: typeof import('vitest').expect.objectContaining;
  type Key = { id: string; owner?: string; scope?: { team?: string } };
  const store = combine<{ remove(key: Key, why?: string): void; removeAll(keys: Key[]): void; Session: new (key: Key) => Listener }>();
  const app = combine<{ db: { open(id: number): Listener; connect(): Promise<Listener> } }>().capture(1);
`;

/** The rest of a chain, which must not add errors of its own. */
const REST = '.into((value) => value.whatever)';

/** The code, with the place of its one error between « and », and words from that error's first line. */
const MISTAKES = [
  [`store.capture(0).call((l) => l.remove({ id: '1', «ownr»: 'ann' })).into(tuple)`, `'ownr' does not exist`],
  [`store.capture(1).call((l, c) => l.remove({ id: '1', «ownr»: c[0] })).into(first)`, `'ownr' does not exist`],
  [
    `store.capture(1).call((l, c) => l.remove({ id: c[0], scope: { «taem»: 'a' } })).into(first)`,
    `'taem' does not exist`,
  ],
  [`store.capture(1).call((l, c) => l.removeAll([{ id: c[0], «ownr»: 'ann' }])).into(first)`, `'ownr' does not exist`],
  [
    `store.capture(1).call((l, c) => new l.Session({ id: '1', «ownr»: 'ann' }).closed(c[0])).into(first)`,
    `'ownr' does not exist`,
  ],
  [`store.capture(1).call((l, c) => l.remove(containing({ id: '1', «ownr»: c[0] }))).into(first)`, 'ownr'],
  [
    `combine<(pair: [Key, number]) => void>().capture(1).call((l, c) => l([{ id: c[0], «ownr»: 'ann' }, 1])).into(first)`,
    `'ownr' does not exist`,
  ],
  [
    `combine<(one: { x: 1; id: string } | { y: 2; id: string }) => void>().capture(1).call((l, c) => «l({ x: 1, y: 2, id: c[0] })»)${REST}`,
    'no call can match this pattern',
  ],
  [`collect({ closed: closed.into(first) }).returns(«'closed'», () => {})`, 'no chain is known to have returns(…)'],
  [`collect(closed.into(first), { base: { «schedule»: undefined } })`, `'schedule' does not exist in type`],
  [`combine<{ to?: Listener }>().capture<[]>(0).call((l) => «l.to».ping()).into(tuple)`, "is possibly 'undefined'"],
  [`one.call((l, c) => l.closed<«string»>(c[0]))${REST}`, 'a call with a type argument needs stated types'],
  [`feed.call((l, c) => l.on<«string»>('line', c[0]))${REST}`, 'a call with a type argument needs stated types'],
  [`listener.capture(0).call((l) => l.ping<«string»>()).into(tuple)`, 'a call with a type argument needs stated types'],
  [
    `listener.capture<number>(«1»).call((l, c) => l.closed(c[0]))${REST}`,
    'to state a type, write capture<[number]>(1)',
  ],
  [`listener.capture<string>(«1»).call((l, c) => l.closed(c[0]))${REST}`, "the captors' types must be in a tuple"],
  [
    `listener.capture<string[]>(«1»).call((l, c) => l.closed(c[0]))${REST}`,
    'state one type for each of up to 32 captors',
  ],
  [
    `listener.capture<[string]>(«2»).call((l, c) => l.closed(c[0])).into(first)`,
    `'2' is not assignable to parameter of type '1'`,
  ],
  [
    `listener.capture<[number]>(1).call((l, c) => l.closed(«c[0]»)).into(first)`,
    `'number' is not assignable to parameter of type 'string'`,
  ],
  [`listener.capture<[string]>(1).call((l, c) => l.closed(c[0])).into(«(n: number) => n»)`, 'Combinator<'],
  [
    `combine<{ at(date: Date): void }>().capture(1).call((l) => «l.at(new Date())»)${REST}`,
    'state the types with capture<[…]>(n)',
  ],
  [
    `one.call((l, c) => l.«movd»(c[0]))${REST}`,
    `Property 'movd' does not exist on type 'MethodsOf<Listener, 1>'. Did you mean 'moved'?`,
  ],
  [`one.call((l, c) => l.«name»(c[0]))${REST}`, `Property 'name' does not exist on type 'MethodsOf<Listener, 1>'`],
  [
    `listener.captureAll(«'movd'»).into((value) => value)`,
    `'"movd"' is not assignable to parameter of type '"moved" | "toggled" | "closed" | "ping"'`,
  ],
  [`listener.«captureAll»().into(tuple)`, 'Expected 1 arguments, but got 0'],
  [
    `two.call((l, c) => l.moved(«7», c[0], c[1]))${REST}`,
    `Argument of type '7' is not assignable to parameter of type 'PatternFor<string> | undefined'`,
  ],
  [
    `two.call((l, c) => l.moved(«positive», ...c))${REST}`,
    `is not assignable to parameter of type 'PatternFor<string> | undefined'`,
  ],
  [
    `two.call((l, c) => l.moved(matching(«(x: number) => x > 1»), ...c)).into(tuple)`,
    `is not assignable to parameter of type '(value: string) => boolean'`,
  ],
  [`two.call((l, c) => l.closed(c[0], «c[1]»))${REST}`, 'Expected 0-1 arguments, but got 2'],
  [
    `combine<(value: unknown) => void>().capture(2).call((l, c) => l(c[0], «c[1]»))${REST}`,
    'Expected 0-1 arguments, but got 2',
  ],
  [`one.call((l, c) => «l.ping(c[0])»)${REST}`, 'there is no parameter to capture: use captureAll'],
  [
    `three.call((l, c) => «l.moved(c[0], c[1], any())»)${REST}`,
    `Type 'Mistake<"captor c[2] is never used">' is not assignable to type 'Valid'.`,
  ],
  [`one.call((l) => «l.closed('mate')»)${REST}`, 'captor c[0] is never used'],
  [`two.call(«(l, c) => { return l.closed(c[0]); }»)${REST}`, 'captor c[1] is never used'],
  [`two.call((l, c) => «l.moved(c[0], c[1], c[1])»)${REST}`, 'captor c[1] is used twice'],
  [
    `shop.call((l, c) => «l.paid(containing({ id: c[0], buyer: containing({ age: c[0] }) }))»)${REST}`,
    'captor c[0] is used twice',
  ],
  [
    `combine<(a: 1, b?: 2) => void>().capture(1).call((l, c) => l(c[0], c[«1»])).into(tuple)`,
    `of length '1' has no element at index '1'`,
  ],
  ...['33', '-1', '1.5'].map((n) => [
    `listener.capture(«${n}»).call((l, c) => l.closed(c[0]))${REST}`,
    'the number of captors must be an integer from 0 to 32',
  ]),
  ...['count', 'count ? 1 : 2'].map((n) => [
    `listener.capture(«${n}»).call((l, c) => l.closed(c[0]))${REST}`,
    'the number of captors must be a literal',
  ]),
  [`one.call(«(l, c) => { l.closed(c[0]); }»)${REST}`, 'the callback must return its call'],
  [`one.call(«async (l, c) => l.closed(c[0])»)${REST}`, 'the callback must return its call'],
  [`one.call(«async (l, c) => await l.closed(c[0])»)${REST}`, 'remove async'],
  [`one.call(«async (l, c) => { await l.closed(c[0]); }»)${REST}`, 'remove async'],
  [
    `closed.into(«(reason: number) => reason»)`,
    `'(reason: number) => number' is not assignable to parameter of type 'Combinator<[string], number>'`,
  ],
  [
    `closed.into(«(reason: string, code: number) => code»)`,
    `is not assignable to parameter of type 'Combinator<[string], number>'`,
  ],
  [`closed.into(«fields('reason', 'code')»)`, 'fields() needs one name for each value'],
  [`listener.captureAll('moved').into(«fields('id', 'x')»)`, 'fields() needs one name for each value'],
  [`«listener».call((l, c) => l.closed(c[0]))${REST}`, 'capture(n) must come before call()'],
  [`«listener»${REST}`, 'capture(n).call(…) or captureAll(…) must come before into()'],
  [`«one»${REST}`, 'call(…) must come before into()'],
  [`«closed».call((l, c) => l.closed(c[0]))${REST}`, 'the call is declared already'],
  [`one.«capture»(1)`, `Property 'capture' does not exist on type 'CallStage<Listener, 1>'`],
  [
    `one.call((l, c) => «l.closed(c[0].as<number>())»)${REST}`,
    'c[0].as<…>() can only narrow the type of its parameter',
  ],
  [`feed.call((l, c) => «l.on('tock', c[0])»)${REST}`, 'these arguments match none of the overloads'],
  [`feed.call((l, c) => «l.on('line', c[0], 1, 2, 3)»)${REST}`, 'these arguments match none of the overloads'],
  [
    `combine<import('node:events').EventEmitter<{ tick: [] }>>().capture(1).call((l, c) => «l.on('tock', c[0])»)${REST}`,
    'the target has no event named tock',
  ],
  [`shop.call((l, c) => l.paid(containing({ id: 1, «byer»: c[0] })))${REST}`, 'the argument has no property byer'],
  [
    `shop.call((l, c) => l.paid(containing({ «id»: 'x', buyer: c[0] })))${REST}`,
    `Type 'string' is not assignable to type 'PatternFor<number>'`,
  ],
  [
    `shop.call((l, c) => l.paid(containing({ id: c[0], buyer: containing({ «age»: 'x' }) })))${REST}`,
    `Type 'string' is not assignable to type 'PatternFor<number>'`,
  ],
  [`one.call((l, c) => l.moved(containing({ «a»: 1 }), c[0], 1))${REST}`, 'the argument has no property a'],
  [`shop.call((l, c) => l.drew({ kind: 'circle', size: c[0], «extra»: 1 }))${REST}`, `'extra' does not exist`],
  [`collect(closed.into(first)).listenTo(«new EventTarget()», 'closed')`, 'listenTo() needs a function target'],
  [`app.call((l, c) => «l.db.open(c[0]).closed(c[0])»)${REST}`, 'captor c[0] is used twice'],
  [`app.call((l) => «l.db.open(1).ping()»)${REST}`, 'captor c[0] is never used'],
  [`app.call((l, c) => l.db.open(1).«closd»(c[0]))${REST}`, "Property 'closd' does not exist"],
  [`app.call((l, c) => «l.db.connect().closed(c[0])»)${REST}`, 'a path cannot go through a promise: end it at'],
  [`app.call(«(l) => l.db»)${REST}`, 'end the path with a call'],
  [`«one».returns(() => {})${REST}`, 'call(…) must come before returns()'],
  [
    `shop.call((l, c) => «l.paid(runnerMatcher({ id: c[0] }))»)${REST}`,
    "never used: a captor inside a runner's matcher cannot be seen, so use containing(…)",
  ],
] as [string, string][];

const [hovers, pastTheEnd, extraParameter, ...compiled] = compile(
  [
    `const stage = two.call((l, c) => l.moved(c[0], c[1], any()));
     const [moved, named] = [stage.into(tuple), stage.into(fields('id', 'x'))];
     const game = collect({ moved, closed: closed.into(first) });`,
    'one.call((l, c) => l.moved(c[0], c[1], 2))',
    'closed.into((reason, code) => code)',
    ...MISTAKES.map(([code]) => code.replace(/[«»]/g, '')),
  ].map((code) => PRELUDE + code),
);

test.for(MISTAKES.map(([code, words], index) => ({ code, words, index })))(
  'one error: $code',
  ({ code, words, index }) => {
    expect(compiled[index]?.errors).toMatchObject([
      { at: /«(.*)»/.exec(code)?.[1], firstLine: expect.stringContaining(words) },
    ]);
  },
);

test('an index past the end is reported at that captor, and at the call if the parameter refuses undefined', () => {
  expect(pastTheEnd?.errors.map(({ at }) => at).sort()).toEqual(['1', 'l.moved(c[0], c[1], 2)']);
});

test("a combinator with an untyped parameter too many is refused, and then has the compiler's usual implicit-any errors", () => {
  expect(extraParameter?.errors.map(({ at }) => at).sort()).toEqual(['(reason, code) => code', 'code', 'reason']);
});

test('hovering shows plain types', () => {
  expect(hovers?.errors).toEqual([]);
  expect(['stage', 'moved', 'named', 'game'].map((name) => hovers?.typeOf(name))).toEqual([
    expect.stringContaining('IntoStage<Listener, [string, number], '),
    'EventCombiner<Listener, Tuple2<string, number>>',
    'EventCombiner<Listener, { id: string; x: number; }>',
    'EventCollector<Listener, { type: "moved"; value: Tuple2<string, number>; } | { type: "closed"; value: string; }>',
  ]);
});
