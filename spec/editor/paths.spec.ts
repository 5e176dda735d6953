import { describe, expect, test } from 'vitest';
import { editorWith } from '../support/editor.js';

const editor = editorWith(`
  /// <reference types="node" />
  import { collect, combine, first, matching, tuple } from 'event-combiner';
  interface Table {
    /** Keeps some rows. */
    where(column: 'id' | 'name', value: string): this;
    /** Runs the query. */
    run(limit: number): Promise<{ rows: string[] }>;
    size: number;
  }
  interface App {
    /** The database. */
    db?: {
      /** Opens a table. */
      table(name: string): Table | null;
      close(): void;
    };
    stop(): void;
    version: string;
  }
`);

const one = 'combine<App>().capture(1).call((l, c) => ';
const PATH = "l.db.table('a').where('id', c[0]).run()";

describe.each([')', ').into(first);', ''])('a half-typed path that is followed by "%s"', (rest) => {
  test.each([
    ['l.', ['db', 'stop']],
    ['l.db.', ['close', 'table']],
    ['l.db.ta', ['close', 'table']],
    ["l.db.table('a').", ['run', 'where']],
    ["l.db.table('a').where('id', c[0]).", ['run', 'where']],
    ["l.db.table('a').where('id', c[0]).r", ['run', 'where']],
  ])('offers the methods and the objects after %s', (typed, names) => {
    expect(editor.completions(`${one}${typed}▮${rest}`).sort()).toEqual(names);
  });
});

test('the literals and the results of later steps are offered', () => {
  expect(editor.completions(`${one}l.db.table('a').where('▮`).sort()).toEqual(['id', 'name']);
  expect(editor.completions(`${one}${PATH}).returns(async () => ({ ▮ }))`)).toContain('rows');
});

describe.each([`${one}${PATH}).into(first);`, `${one}${PATH.slice(0, -1)}`])('in %s', (chain) => {
  test.each([
    ['db', 'The database.', 'db?: {'],
    ['table', 'Opens a table.', 'table(name: string): Table | null;'],
    ['where', 'Keeps some rows.', "where(column: 'id' | 'name', value: string): this;"],
    ['run', 'Runs the query.', 'run(limit: number): Promise<{ rows: string[] }>;'],
  ])('%s shows its comment, leads to its member, and is renamed with it', (name, comment, declaration) => {
    const code = chain.replace(`.${name}`, `.▮${name}`);
    expect(editor.hover(code).comment).toBe(comment);
    expect(editor.definitions(code)).toContain(declaration);
    expect(editor.renamed(code)).toEqual([declaration, chain]);
  });
});

test("the names of emit are offered on Node's EventEmitter", () => {
  const emitter = "import('node:events').EventEmitter<{ tick: []; stop: [] }>";
  const offered = editor.completions(`combine<${emitter}>().capture(1).call((l, c) => l.emit('▮`);
  expect(offered.filter(Boolean).sort()).toEqual(['stop', 'tick']);
});

test("the hover on a socket.io socket's on is less than twice as long as the real method's", () => {
  const socket = "import('socket.io').Socket<{ said(text: string): void }>";
  const real = editor.hover(`declare const s: ${socket}; s.o▮n('said', () => {});`).type;
  const twin = editor.hover(`combine<${socket}>().capture(1).call((l, c) => l.o▮n('said', c[0]));`).type;
  expect(twin.length, twin).toBeLessThan(real.length * 2);
});

test.each(['single', 'last', 'all'])("a timeline's types are offered in %s", (method) => {
  const timeline = `collect({ ran: ${one}${PATH}).into(first), stopped: combine<App>().captureAll('stop').into(tuple) })`;
  expect(editor.completions(`${timeline}.${method}('▮`).sort()).toEqual(['ran', 'stopped']);
});

test('with stated types, the editor completes the tables and columns of a real query builder', () => {
  const start = `combine<import('kysely').Kysely<{ person: { id: number; name: string }; pet: { id: number } }>>().capture<[number]>(1)`;
  expect(editor.completions(`${start}.call((l, c) => l.selectFrom('▮`)).toEqual(
    expect.arrayContaining(['person', 'pet']),
  );
  expect(editor.completions(`${start}.call((l, c) => l.selectFrom('person').where('▮'`)).toEqual(
    expect.arrayContaining(['id', 'name']),
  );
  expect(editor.completions(`${start}.call((l, c) => l.▮`)).toContain('insertInto');
  expect(editor.hover(`${start}.call((l, [▮id]) => l.selectFrom('pet'))`).type).toBe('(parameter) id: number');
});

test("the editor completes the names of the chains that have returns, and their results' properties", () => {
  const head = `const start = combine<{ find(): { name: string }; close(): void }>();
    const calls = collect({ found: start.captureAll('find').returns(() => ({})).into(tuple), closed: start.captureAll('close').into(tuple) });`;
  expect(editor.completions(`${head} calls.returns('▮'`)).toEqual(['found']);
  expect(editor.completions(`${head} calls.returns('found', () => ({ ▮ }))`)).toEqual(['name']);
});
