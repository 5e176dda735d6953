// Makes the mechanical mutants of the service. No mutant is chosen: each rule is applied to every call to a dependency.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { programOf } from '../support/compiler.js';
import type { Orders } from './orders.js';

const pathOf = (name: string) => fileURLToPath(new URL(name, import.meta.url)).replaceAll('\\', '/');
export const source = readFileSync(pathOf('orders.ts'), 'utf8');

export function serviceOf(text: string): typeof Orders {
  const { code } = transformSync(text, { loader: 'ts', format: 'iife', globalName: 'made' });
  return new Function(`${code}; return made.Orders`)();
}

function nodesIn(root: ts.Node): ts.Node[] {
  return [root, ...root.getChildren().flatMap(nodesIn)];
}

export function mutants() {
  const program = programOf([pathOf('orders.ts')]);
  const checker = program.getTypeChecker();
  const made = new Map<string, string>();
  function add(kind: string, node: ts.Node, replacement: string) {
    const text = source.slice(0, node.getStart()) + replacement + source.slice(node.end);
    const line = source.slice(0, node.getStart()).split('\n').length;
    if (!made.has(text)) made.set(text, `${kind}, on line ${line}`);
  }
  const without = (all: readonly ts.Node[], dropped: ts.Node) =>
    all.flatMap((node) => (node === dropped ? [] : node.getText())).join();

  for (const call of nodesIn(program.getSourceFile(pathOf('orders.ts'))!).filter(ts.isCallExpression)) {
    const callee = call.expression;
    if (!ts.isPropertyAccessExpression(callee) || ts.isPrivateIdentifier(callee.name)) continue;
    const name = callee.name.text;
    add(`${name} is removed`, call, 'undefined');
    add(
      `${name} is repeated`,
      call,
      `(${ts.isAwaitExpression(call.parent) ? 'await ' : ''}${call.getText()}, ${call.getText()})`,
    );
    for (const sibling of checker.getTypeAtLocation(callee.expression).getProperties()) {
      const isMethod = checker.getTypeOfSymbol(sibling).getCallSignatures().length > 0;
      if (isMethod && sibling.name !== name) add(`${name} becomes ${sibling.name}`, callee.name, sibling.name);
    }
    for (const argument of call.arguments) {
      add(`${name} loses an argument`, call, `${callee.getText()}(${without(call.arguments, argument)})`);
      for (const literal of ts.isArrowFunction(argument)
        ? []
        : nodesIn(argument).filter(ts.isObjectLiteralExpression)) {
        for (const property of literal.properties) {
          add(`${name} loses ${property.name?.getText()}`, literal, `{ ${without(literal.properties, property)} }`);
        }
      }
    }
  }
  return [...made].map(([text, name]) => ({ name, Service: serviceOf(text) }));
}

/** Counts the tokens of one version of the tests, without its imports. The set-up is all that is outside a test. */
export function sizeOf(name: string) {
  const file = ts.createSourceFile(name, readFileSync(pathOf(name), 'utf8'), ts.ScriptTarget.Latest, true);
  const nodes = file.statements.filter((node) => !ts.isImportDeclaration(node)).flatMap(nodesIn);
  const count = (all: ts.Node[]) => all.filter((node) => ts.isToken(node)).length;
  const tests = nodes.filter((node) => ts.isCallExpression(node) && node.expression.getText() === 'test');
  const casts = nodes.filter(ts.isAsExpression).length;
  return { tokens: count(nodes), setUp: count(nodes) - count(tests.flatMap(nodesIn)), casts };
}
