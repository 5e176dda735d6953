// What `npm run build` has left in dist.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { compileFunction } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compiler.js';

describe.each(['dist/index.js', 'dist/index.cjs'])('%s', (file) => {
  const code = readFileSync(file, 'utf8');
  const map = JSON.parse(readFileSync(`${file}.map`, 'utf8'));

  test('keeps its names, and is pure ASCII', () => {
    expect(code).toContain('function mustBe(subject, requirement, value)');
    expect(code).toContain('.into(\\u2026)');
    expect(Buffer.byteLength(code)).toBe(code.length);
  });

  test('has a source map that leads to the line in the TypeScript', () => {
    const line = code.split('\n').findIndex((text) => text.startsWith('function mustBe('));
    const entry = new SourceMap(map).findEntry(line, 0);
    expect(entry).toMatchObject({ originalSource: '../src/errors.ts' });
    const source = readFileSync('src/errors.ts', 'utf8').split('\n');
    expect(source[Reflect.get(entry, 'originalLine')]).toContain('function mustBe(');
  });

  test("bundles no other package's code, and maps to the files that are shipped in src", () => {
    expect(map.sources.filter((path: string) => !path.startsWith('../src/') || !existsSync(`dist/${path}`))).toEqual(
      [],
    );
    expect(map.sourcesContent).toBeUndefined();
  });

  test("begins a stack at the user's line when the engine maps its frames", () => {
    const script = `import('./${file}').then(({ collect }) => collect.fn().last()).catch((e) => console.log(e.stack))`;
    const stack = execFileSync(process.execPath, ['--enable-source-maps', '-e', script], { encoding: 'utf8' });
    expect(stack.split('\n')[1]).toContain('[eval]');
  });
});

test('the CommonJS build declares no name that Jest passes to each module', () => {
  const names = ['module', 'exports', 'require', '__dirname', '__filename', 'jest'];
  expect(compileFunction(readFileSync('dist/index.cjs', 'utf8'), names)).toBeTypeOf('function');
});

// Declarations that were emitted against a release can name these. A release adds to the table, and nothing leaves it.
const INTERNAL_TYPES = {
  'errors/mistake': 'Valid, AfterMistake',
  'pattern/types/pattern-types': 'ValueAt, PatternsFor',
  'pattern/types/matcher-types': 'IsInChain, KeysOf',
  'pattern/types/pattern-parts': 'KindOf, Container, ShapeOf, KeysIn, Depth, MaxDepth, Deeper',
  'pattern/types/candidates': 'Primitive, ChildOf, ArgumentsAt, PossibleParams, Candidates',
  'builder/types/captors': 'Indices',
  'builder/types/captor-use': 'Used, UsedIn, UsedTwiceIn',
  'builder/types/catches': 'Catch, AnyCatch, Catches, ValuesByIndex, WronglyNarrowed',
  'builder/types/declared-call': 'Judged',
  'builder/types/generic-params': 'Readable',
  'builder/types/signatures': 'IsUnion',
  'builder/combinators': 'NamesOf',
  'collector/types/event-pattern': 'EventPattern, NoPredicate, CheckedPattern, Fitting, Narrowed',
  'collector/types/timelines': 'Holding, TypeOf, ValueOfType',
  'collect/options': 'CommonOptions',
  'collect/types/into': 'IntoFor, NoInto, Combined, IntoOptions',
  'collect/types/events': 'Untyped, AnyCallback, Each, MethodEvent, ValuesUnlessMany, Or, Same, Settled',
  'collect/fn': 'collectFn',
  'collect/types/optional-types': 'NodeMaps, DomMaps, NodeOwnMap, NodeEmitter, MittEmitter, WebStream',
  'collect/types/value-of': 'ValueSource, ValueOf',
  'collect/from': 'collectFrom',
  'collect/methods': 'collectMethods',
  'collect/types/event-maps': 'eventMap, DeclaredMap, KnownMap',
  'collect/types/on-signatures': 'SubscribeMethod, OnSignature, OnSignatures, ArgsOfListener, Spelt',
  'collect/types/event-name': 'EventName',
  'collect/types/sifted': 'Sifted',
  'collect/types/listener-args': 'ListenerArgs',
  'collect/on': 'collectOn',
  'collect/spy-on': 'collectSpyOn',
  'collect/calls': 'MethodEvent as MethodEvent2, FnOptions, SpyOptions',
  'collect/subscriptions': 'OnOptions, OnceOptions, FromOptions',
  'collector/wait-options': 'WaitOptions, AbortSignalLike',
  'combiner/combinators': 'NamesOf as NamesOf2, Fields',
  'combiner/chain': 'Declaration, Combinator, ValuesOf',
  'types/patterns': 'KindOf as KindOf2',
  'types/waits': 'NoPredicate as NoPredicate2, WaitForArgument',
  'types/emitters': 'OnSignatures as OnSignatures2',
  'values/kinds': 'Members',
};

test('every name that emitted declarations can take from internal-types still resolves', () => {
  const imports = Object.entries({ ...INTERNAL_TYPES, 'collect/collect': 'NeverReleased' }).map(
    ([path, names]) => `import type { ${names} } from 'event-combiner/internal-types/${path}.js';`,
  );
  expect(compile([imports.join('\n')])[0]?.errors.map(({ at }) => at)).toEqual(['NeverReleased']);
});

test('a pattern may leave out the last items of a tuple that the other build has made', () => {
  const script = `
    const { tuple } = require('./dist/index.cjs');
    import('./dist/index.js').then(async ({ collect }) => {
      const moves = collect.fn({ into: (id, x) => tuple(id, x) });
      moves.target('pawn', 4);
      console.log(String(await moves.waitFor(['pawn'])));
    });`;
  expect(execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' })).toBe('pawn,4\n');
});
