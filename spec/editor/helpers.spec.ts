import { expect, test } from 'vitest';
import { editorWith } from '../support/editor.js';

const editor = editorWith(`
  /// <reference types="node" />
  import { collect, containing } from 'event-combiner';
  import type { ChildProcess } from 'node:child_process';
  import type { EventEmitter } from 'node:events';
  import type { WebSocket } from 'ws';
  interface L { moved(id: string, x: number): void; closed(reason: string): void }
  declare const child: ChildProcess, socket: WebSocket, ticker: EventEmitter<{ tick: [n: number]; stop: [] }>;
  const moves = collect.fn<L['moved']>(), game = collect.methods<L>(), saves = collect.fn<(row: { id: number }) => void>();
`);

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
  const errors = editor.errors(line);
  expect(errors).toHaveLength(1);
  expect(errors[0]!.split('\n')[0]).toContain(cause);
  expect(errors[0]!.length).toBeLessThan(700);
});

test.each([
  ["collect.on(socket, '▮')", 'message'],
  ["collect.on(socket, ['open', '▮'])", 'message'],
  ["collect.once(socket, ['open', '▮'], {})", 'message'],
  ["collect.on(socket, 'open', { rejectOn: '▮' })", 'error'],
  ["collect.spyOn(console, ['warn', '▮'])", 'error'],
  ["game.waitFor({ type: '▮' })", 'closed'],
  ["game.next('▮')", 'closed'],
])('%s completes to %s', (line, name) => {
  expect(editor.completions(line)).toContain(name);
});

test.each([
  "collect.▮on(socket, 'message')",
  "collect.▮once(child, 'exit')",
  "collect.▮spyOn(console, 'warn')",
  "collect.▮fn<L['moved']>()",
  'collect.▮methods<L>()',
  'collect.▮from(child.stdout!)',
  "moves.▮waitFor(['a'])",
  "moves.▮waitFor(([id]) => id === 'a')",
  "game.▮next('moved')",
])('hovering over %s shows a signature of under 400 characters, and an example', (line) => {
  const { type, tags } = editor.hover(line);
  expect(type.length).toBeLessThan(400);
  expect(tags).toContain('example');
});
