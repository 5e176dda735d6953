// node compare.js <a copy of @types/node> [--opt-in]
// For each name that an editor offers in an emitter's own method, compares the arguments that a listener written there
// gets with those of `collect.on`.
import { mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'ts59';

const TARGET = 0.95;
const [nodeTypes, optIn] = process.argv.slice(2);
const here = import.meta.dirname;
const file = join(here, 'trial.ts');

// Other packages ask for "node" by name, so this copy has to be found under it.
const typeRoot = join(here, 'types');
rmSync(typeRoot, { recursive: true, force: true });
mkdirSync(typeRoot);
symlinkSync(join(here, '../node_modules', nodeTypes), join(typeRoot, 'node'), 'junction');

const options = {
  strict: true,
  skipLibCheck: true,
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
  typeRoots: [typeRoot],
};
const HEAD = `import { collect } from 'event-combiner';
${optIn ? "import type {} from 'event-combiner/emitters';" : ''}
import * as e from './published.js';
`;
let source = '';
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => options,
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [file],
  getScriptVersion: (name) => (name === file ? source : ''),
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? source : readFileSync(name, 'utf8')),
});

const emitters = [...readFileSync(join(here, 'published.d.ts'), 'utf8').matchAll(/^export const .*/gm)].flatMap(
  ([line]) => [...line.matchAll(/(\w+): /g)].map(([, name]) => name),
);
const ownCall = (emitter) => `e.${emitter}.${emitter.startsWith('dom') ? 'addEventListener' : 'on'}(`;
const ourCall = (emitter) => `collect.on(e.${emitter}, `;

source = HEAD + emitters.flatMap((emitter) => [ownCall, ourCall].map((call) => `${call(emitter)}'');`)).join('\n');
const offeredIn = (call) =>
  service.getCompletionsAtPosition(file, source.indexOf(call) + call.length + 1, {})?.entries.map(({ name }) => name) ??
  [];
const trials = emitters.flatMap((emitter) => {
  const [names, ours] = [ownCall, ourCall].map((call) => offeredIn(call(emitter)));
  // An index signature hides the names of a socket.io server from the editor.
  if (emitter === 'ioServer') names.push('connection');
  if (names.length === 0) throw new Error(`${emitter} offers no names`);
  return [...new Set(names)].filter(Boolean).map((name) => ({ emitter, name, completes: ours.includes(name) }));
});

source =
  HEAD +
  trials
    .map(
      ({
        emitter,
        name,
      }) => `${ownCall(emitter)}'${name}', (...inline) => {}), ((...ours) => {}) satisfies typeof c${emitter}${name.replace(/\W/g, '_')}.target;
      const c${emitter}${name.replace(/\W/g, '_')} = ${ourCall(emitter)}'${name}');`,
    )
    .join('\n');
const program = service.getProgram();
const checker = program.getTypeChecker();
const [error] = service.getSemanticDiagnostics(file);
if (error)
  throw new Error(
    `${source.slice(error.start, error.start + 100)}: ${ts.flattenDiagnosticMessageText(error.messageText, '\n')}`,
  );

const typesOf = (name) => {
  const types = [];
  (function visit(node) {
    if (ts.isParameter(node) && node.name.getText() === name) types.push(checker.getTypeAtLocation(node));
    ts.forEachChild(node, visit);
  })(program.getSourceFile(file));
  return types;
};

/** `any` is assignable both ways, so its places are compared apart. */
const anyPlaces = (args) =>
  (args.isUnion() ? args.types : [args]).flatMap((list) =>
    checker.getTypeArguments(list).flatMap((type, index) => (type.flags & ts.TypeFlags.Any ? [index] : [])),
  );

function judge(inline, ours) {
  const [theirAny, ourAny] = [inline, ours].map(anyPlaces);
  if (!checker.isTypeAssignableTo(inline, ours)) return 'false';
  if (checker.isTypeAssignableTo(ours, inline) && String([...new Set(theirAny)]) === String([...new Set(ourAny)]))
    return 'exact';
  return theirAny.every((index) => ourAny.includes(index)) || checker.isArrayType(ours) ? 'wider' : 'false';
}

const [inline, ours] = ['inline', 'ours'].map(typesOf);
const results = trials.map((trial, index) => ({
  ...trial,
  result: judge(inline[index], ours[index]),
  types: [inline, ours].map((types) => checker.typeToString(types[index]).slice(0, 70)).join(' became '),
}));
const count = (result) => results.filter((trial) => trial.result === result).length;

for (const { emitter, name, result, types } of results)
  if (result !== 'exact') console.log(`${result}: ${emitter} '${name}': ${types}`);
const uncompleted = results.filter(({ completes }) => !completes);
console.log(`not completed: ${uncompleted.map(({ emitter, name }) => `${emitter} '${name}'`).join(', ') || 'none'}`);
console.log(
  `${emitters.length} emitters, ${results.length} names: ${count('exact')} exact, ${count('wider')} wider, ${count('false')} false`,
);

const isNodeExact = results.every(
  ({ emitter, result, completes }) => !emitter.startsWith('node') || (result === 'exact' && completes),
);
if (count('false') > 0 || count('exact') < TARGET * results.length || !isNodeExact) process.exitCode = 1;
