// What an editor shows, through the language service, of the built declarations.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const FILE = resolve('spec/generated/editor.ts');
const PRELUDE = `
  import { collect, containing } from 'event-combiner';
  import type { ChildProcess } from 'node:child_process';
  import type { EventEmitter } from 'node:events';
  import type { WebSocket } from 'ws';
  interface L { moved(id: string, x: number): void; closed(reason: string): void }
  declare const child: ChildProcess, socket: WebSocket, ticker: EventEmitter<{ tick: [n: number]; stop: [] }>;
  const moves = collect.fn<L['moved']>(), game = collect.methods<L>(), saves = collect.fn<(row: { id: number }) => void>();
`;

let source = '';
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({ strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: ['node'] }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [FILE],
  getScriptVersion: (name) => (name === FILE ? source : ''),
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === FILE ? source : readFileSync(name, 'utf8')),
});

/** Opens the line, and gives the position of the cursor, `|`. */
function open(line: string) {
  source = PRELUDE + line.replace('|', '');
  return PRELUDE.length + line.indexOf('|');
}

test.each([
  ["moves.waitFor(['a', 'b'])", "Type 'string' is not assignable to type 'PatternFor<number>"],
  ["game.waitFor({ type: 'movd' })", `Type '"movd"' is not assignable to type '"moved" | "closed"'. Did you mean`],
  ["game.waitFor({ type: 'movd', value: ['a'] })", `Type '"movd"' is not assignable to type '"moved" | "closed"'`],
  ["collect.on(socket, ['open', 'message']).waitFor({ type: 'mesage' })", `Did you mean '"message"'?`],
  ["game.waitFor({ type: 'moved', value: [1] })", 'no event can match this pattern'],
  ['saves.waitFor([{ id: 1, idd: 2 }])', 'no event can match this pattern'],
  ['saves.waitFor([containing({ idd: 2 })])', "'idd' does not exist"],
  ['moves.waitFor(async () => true)', "Argument of type '() => Promise<boolean>' is not assignable"],
  ["collect.on(ticker, 'tock')", `Argument of type '"tock"' is not assignable`],
  ["collect.once(ticker, 'tock', { timeout: 1 })", `Argument of type '"tock"' is not assignable`],
  ["collect.on(ticker, 'tick', { rejectOn: 'eror' })", `Type '"eror"' is not assignable`],
  ["collect.methods<L>(['movd'], {})", `Did you mean '"moved"'?`],
  ['collect.from(() => 1)', 'this function takes no listener'],
])('%s gives one error, of under 700 characters, with the cause in its first line', (line, cause) => {
  open(line);
  const errors = service
    .getSemanticDiagnostics(FILE)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  expect(errors).toHaveLength(1);
  expect(errors[0]!.split('\n')[0]).toContain(cause);
  expect(errors[0]!.length).toBeLessThan(700);
});

test.each([
  ["collect.on(socket, '|')", 'message'],
  ["collect.on(socket, ['open', '|'])", 'message'],
  ["collect.once(socket, ['open', '|'], {})", 'message'],
  ["collect.on(socket, 'open', { rejectOn: '|' })", 'error'],
  ["collect.spyOn(console, ['warn', '|'])", 'error'],
  ["game.waitFor({ type: '|' })", 'closed'],
  ["game.next('|')", 'closed'],
])('%s completes to %s', (line, name) => {
  const names = service.getCompletionsAtPosition(FILE, open(line), {})?.entries.map((entry) => entry.name);
  expect(names).toContain(name);
});

test.each([
  "collect.|on(socket, 'message')",
  "collect.|once(child, 'exit')",
  "collect.|spyOn(console, 'warn')",
  "collect.|fn<L['moved']>()",
  'collect.|methods<L>()',
  'collect.|from(child.stdout!)',
  "moves.|waitFor(['a'])",
  "moves.|waitFor(([id]) => id === 'a')",
  "game.|next('moved')",
])('hovering over %s shows a signature of under 400 characters, and an example', (line) => {
  const { displayParts, tags } = service.getQuickInfoAtPosition(FILE, open(line))!;
  expect(ts.displayPartsToString(displayParts).replace(/\s+/g, ' ').length).toBeLessThan(400);
  expect(tags?.map(({ name }) => name)).toContain('example');
});
