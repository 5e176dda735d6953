import { describe, expect, test } from 'vitest';
import { editorWith } from '../support/editor.js';

const editor = editorWith(`
  import { collect, combine, containing, EventCombiner, first, matching, tuple } from 'event-combiner';
  interface Order {
    id: number;
    buyer: string;
  }
  interface L {
    /** A piece has moved. */
    moved(id: string, x: number, y: number): void;
    /** The game is over. */
    closed?(reason: 'mate' | 'draw'): void;
    paid(order: Order): void;
    sent(kind: 'count', count: number): void;
    sent(kind: 'text', text: string, at: Date): void;
    name: string;
  }
`);

const METHODS = ['closed', 'moved', 'paid', 'sent'];
const CHAIN = 'const moved = combine<L>().capture(3).call((l, c) => l.moved(c[0], c[1].capture(), c[2])).into(tuple);';

/** What an editor that closes brackets by itself has put after the cursor. */
function closersOf(typed: string) {
  const open: string[] = [];
  for (const character of typed) {
    if ('(['.includes(character)) open.unshift(character === '(' ? ')' : ']');
    else if (')]'.includes(character)) open.shift();
  }
  return open.join('');
}

describe.each([
  ['closes brackets', closersOf],
  ['leaves brackets open', () => ''],
])('typed one keystroke at a time, in an editor that %s', (_, after) => {
  const OFFERS: [before: RegExp, names: string[]][] = [
    [/<L>\(\)\.\w*$/, ['capture', 'captureAll']],
    [/capture\(3\)\.\w*$/, ['call']],
    [/ l\.\w*$/, METHODS],
    [/c\[1\]\.\w*$/, ['as', 'capture']],
    [/\)\)\.\w*$/, ['into']],
  ];
  const keystrokes = [...CHAIN].map((_, index) => CHAIN.slice(0, index + 1));

  test.each(OFFERS)('the chain is completed at each keystroke of %s', (before, names) => {
    const typed = keystrokes.filter((text) => before.test(text));
    expect(typed.length).toBeGreaterThan(4);
    for (const text of typed)
      expect(editor.completions(`${text}▮${after(text)}`), text).toEqual(expect.arrayContaining(names));
  });

  test('`l` keeps its type at each keystroke of the callback', () => {
    for (const text of keystrokes.filter((typed) => /=> /.test(typed) && !typed.includes(')).'))) {
      expect(editor.hover((text + after(text)).replace('(l,', '(▮l,')).type, text).toBe(
        '(parameter) l: MethodsOf<L, 3>',
      );
    }
  });
});

const one = 'combine<L>().capture(1).call((l, c) => ';

test.each([
  [`${one}l.▮).into(first)`, METHODS],
  [`${one}{ l.▮ })`, METHODS],
  [`${one}{ return l.mo▮ })`, METHODS],
  ['combine<L>().capture(1).call(async (l) => l.▮', METHODS],
  ['combine<L>().capture().call((l, c) => l.▮', METHODS],
  ['combine<L>().capture(0).call((l, c) => l.▮', METHODS],
  ['combine<L>().call((l, c) => l.▮', METHODS],
  ['combine<(id: string) => void>().capture(1).call((l, c) => l(c[0].▮', ['as', 'capture']],
  [`${one}l.closed('▮`, ['draw', 'mate']],
  [`${one}l.paid({ id: c[0], ▮ }))`, ['buyer']],
  [`${one}l.paid(containing({ ▮`, ['buyer', 'id']],
  [`${one}l.paid(matching((order) => order.▮`, ['buyer', 'id']],
  [`${one}l.paid(c[0])).into((order) => order.▮`, ['buyer', 'id']],
  ["combine<L>().captureAll('▮", METHODS],
  ["combine<L>().captureAll('paid').into((order) => order.▮", ['buyer', 'id']],
  ['EventCombiner.create((l: Order, id: string) => l.▮', ['buyer', 'id']],
  ['EventCombiner.create<L, Order, number>((l, order, x) => l.paid(order.▮', ['buyer', 'id']],
  ['EventCombiner.forCaptor<L, string>((l, id) => l.moved(id.▮', ['capture', 'getValue']],
  ['EventCombiner.forCaptors(2, (l: L, c) => l.moved(c[0].▮', ['capture', 'getValue']],
  ['EventCombiner.forValues<Order, string>(2, (l, c) => l.▮', ['buyer', 'id']],
])('%s offers exactly %j', (code, names) => {
  expect(editor.completions(code).sort()).toEqual(names);
});

test.each([
  [`${one}l.mo▮ved(c[0], 1, 2)).into(first);`, 'A piece has moved.', 'moved(id: string, x: number, y: number): void;'],
  [`${one}l.mo▮ved(`, 'A piece has moved.', 'moved(id: string, x: number, y: number): void;'],
  [`${one}l.clo▮sed(c[0]));`, 'The game is over.', "closed?(reason: 'mate' | 'draw'): void;"],
  [
    'EventCombiner.create((l: L, id: string) => l.mo▮ved(id, 1, 2));',
    'A piece has moved.',
    'moved(id: string, x: number, y: number): void;',
  ],
])("%s shows the method's comment, leads to it, and is renamed with it", (code, comment, declaration) => {
  expect(editor.hover(code).comment).toBe(comment);
  expect(editor.definitions(code)).toContain(declaration);
  expect(editor.renamed(code)).toEqual([declaration, code.replace('▮', '').trim()]);
});

test.each([`${one}l.paid({ i▮d: c[0], buyer: 'a' }));`, `${one}l.paid(containing({ i▮d: c[0] })));`])(
  '%s is renamed with the property',
  (code) => {
    expect(editor.renamed(code)).toContain('id: number;');
  },
);

test.each([
  ['combine<L>().capture(▮', 'count: number'],
  ['combine<L>().captureAll(▮', 'method: "moved" | "closed" | "paid" | "sent"'],
  [`${one}l.moved(▮`, 'id?: PatternFor<string> | undefined, x?: PatternFor<number> | undefined'],
  [`${one}l.moved(c[0], ▮))`, 'id?: PatternFor<string> | undefined, x?: PatternFor<number> | undefined'],
  [`${one}l.sent(▮))`, '"count" | "text"'],
  [`${one}l.sent('text', ▮))`, 'text?: PatternFor<string> | undefined, at?: PatternFor<Date> | undefined'],
])('signature help at %s shows %s', (code, parameters) => {
  expect(editor.signatures(code)).toContainEqual(expect.stringContaining(parameters));
});

const two = 'combine<L>().capture(2).call((l, c) => l.moved(c[0], c[1], 0)).into(tuple)';

test.each([
  [`const ▮k = ${two};`, 'const k: EventCombiner<L, Tuple2<string, number>>'],
  [CHAIN.replace('moved =', '▮k ='), 'const k: EventCombiner<L, Tuple3<string, number, number>>'],
  [`${CHAIN} const ▮k = await collect(moved).next();`, 'const k: Tuple3<string, number, number>'],
  [`${CHAIN} const ▮k = collect(moved).events;`, 'const k: readonly Tuple3<string, number, number>[]'],
  [`${CHAIN} const ▮k = await collect(moved).waitFor(['a']);`, 'const k: Tuple3<string, number, number>'],
  [
    'const ▮k = combine<(a: 1, b: 2, c: 3, d: 4) => void>().capture(4).call((l, c) => l(...c)).into(tuple).getValue();',
    'const k: Tuple4<1, 2, 3, 4>',
  ],
  [`const ▮k = ${one}l.paid(c[0])).into(tuple).getValue();`, 'const k: readonly [Order]'],
  [
    "const ▮k = combine<L>().captureAll('moved').into(tuple).getValue();",
    'const k: readonly [id: string, x: number, y: number]',
  ],
  ["const ▮k = collect.fn<L['moved']>().last();", 'const k: readonly [id: string, x: number, y: number]'],
  [
    "const ▮k = collect.spyOn({} as L, 'moved', { into: tuple }).last();",
    'const k: readonly [id: string, x: number, y: number]',
  ],
])('%s hovers as %s', (code, type) => {
  expect(editor.hover(code).type).toBe(type);
});

test.each([
  "{ on(name: 'tick' | 'stop', listener: () => void): void }",
  "{ on(name: 'tick' | 'stop', listener: () => void): void; on(name: string, listener: () => void): void }",
  "import('node:events').EventEmitter<{ tick: []; stop: [] }>",
])('the names of events are offered for %s', (emitter) => {
  const withNode = editorWith(`/// <reference types="node" />\nimport { combine } from 'event-combiner';`);
  const offered = withNode.completions(`combine<${emitter}>().capture(1).call((l, c) => l.on('▮`);
  expect(offered.filter(Boolean).sort()).toEqual(['stop', 'tick']);
});
