import { readdirSync, readFileSync } from 'node:fs';
import * as library from 'event-combiner';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile, programOf } from '../support/compiler.js';

const PRELUDE = `
  import { ${Object.keys(library).join(', ')} } from 'event-combiner';
  import type { CollectorOf, EventCollector, ListenerOf } from 'event-combiner';
  import { afterEach, expect, vi } from 'vitest';
  import type { Shop } from '../../type-tests/fixtures.js';
  import { closed, moved, type Listener } from './fixtures.js';
  type User = { name: string };
  type Users = { find(id: number): Promise<User> };
  type Bus = { publish(topic: string, payload: unknown): void };
  declare const board: { addListener(listener: Listener): void };
  declare const child: import('node:child_process').ChildProcess;
  declare const exited: EventCombiner<(code: number) => void, number>;
  declare const moves: EventCollector<Listener, readonly [string, number, number]>;
  declare const timeline: EventCollector<Listener, { type: 'closed'; value: string }>;
`;

test('every example in a doc comment compiles', () => {
  const files = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  const examples = files.flatMap((name) =>
    [...readFileSync(`src/${name}`, 'utf8').matchAll(/@example([^]*?)\*\//g)].map(
      ([, code]) => `{${code!.replace(/^ *\*/gm, '')}}`,
    ),
  );
  expect(examples.length).toBeGreaterThan(10);
  expect(compile([PRELUDE + examples.join('\n')])[0]?.errors).toEqual([]);
});

const program = programOf(['src/index.ts']);
const checker = program.getTypeChecker();

test('every export has a doc comment', () => {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile('src/index.ts')!)!);
  const undocumented = exported.filter(
    (symbol) => checker.getAliasedSymbol(symbol).getDocumentationComment(checker).length === 0,
  );
  expect(exported.length).toBeGreaterThan(15);
  expect(undocumented.map(({ name }) => name)).toEqual([]);
});

test('every function, and every member of a collector and of a combiner, has an example', () => {
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile('src/index.ts')!)!)
    .map((symbol) => checker.getAliasedSymbol(symbol));
  const named = (name: string) => exported.find((symbol) => symbol.name === name)!;
  const members = [
    ...exported.filter(({ flags }) => flags & ts.SymbolFlags.Function),
    ...['EventCollector', 'EventCombiner', 'CollectOptions', 'WaitOptions'].flatMap((name) =>
      checker.getDeclaredTypeOfSymbol(named(name)).getProperties(),
    ),
  ].filter(({ name }) => !/^#|^__@dispose/.test(name));
  const helpers = checker
    .getTypeOfSymbol(named('collect'))
    .getProperties()
    .flatMap((helper) => checker.getTypeOfSymbol(helper).getCallSignatures())
    .filter((signature) => !signature.getJsDocTags().some(({ name }) => name === 'deprecated'));
  const lacksExample = (documented: ts.Symbol | ts.Signature) =>
    !documented.getJsDocTags().some(({ name }) => name === 'example');
  expect(members.length + helpers.length).toBeGreaterThan(50);
  expect(members.filter(lacksExample).map(({ name }) => name)).toEqual([]);
  expect(helpers.filter(lacksExample).map((signature) => checker.signatureToString(signature))).toEqual([]);
});
