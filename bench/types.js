// What the library's types cost the checker: `npm run bench:types`. It fails if a count passes its budget.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { LARGE_TYPES, USES } from './large-types.js';

/** For a chain with one call. */
const TARGET = 1260;
/** For a whole file with one use of a large type. A stall takes millions. */
const STALL = 50_000;
const TYPES = ['string', 'number', 'boolean', 'Date', 'string[]', 'bigint'];
const ORDERS = ['012', '021', '102', '120', '201', '210'];

// Inside the package, so that the import resolves to the built declarations.
const folder = fileURLToPath(new URL('../node_modules/.cache/type-cost/', import.meta.url));
const library = fileURLToPath(new URL('../dist/index.js', import.meta.url));

/** Each chain has an interface and parameter types of its own, so that the checker's caches cannot share its work. */
function chain(n, { third = (captor) => captor, order = ORDERS[n % 6] } = {}) {
  const methods = Array.from(
    { length: 10 },
    (_, m) => `m${n}_${m}(a: ${TYPES[(n + m) % 6]} | Id${n}, b: Payload${n}[], c: Payload${n}): void;`,
  );
  const [a, b, c] = [...order].map((index) => `c[${index}]`);
  return `
    interface Payload${n} { id: ${n}; name: string }
    type Id${n} = 'id${n}';
    interface Listener${n} { ${methods.join(' ')} }
    export const chain${n} = combine<Listener${n}>().capture(3).call((l, c) => l.m${n}_${n % 10}(${a}, ${b}, ${third(c)})).into(tuple);`;
}

/** A chain on a method with several overloads. */
function overloaded(n, count) {
  const overloads = Array.from(
    { length: count },
    (_, m) => `run(a: 'k${m}', b: Payload${n}, c: ${TYPES[m % 6]}): void;`,
  );
  return `
    interface Payload${n} { id: ${n} }
    interface Client${n} { ${overloads.join(' ')} }
    export const chain${n} = combine<Client${n}>().capture(2).call((l, c) => l.run('k1', c[0], c[1])).into(tuple);`;
}

function path(n) {
  return `
    interface Reply${n} { status(code: number): this; json(body: { id: ${n} }): this }
    export const chain${n} = combine<Reply${n}>().capture(2).call((l, c) => l.status(c[0]).json(c[1])).into(tuple);`;
}

/** A whole file with one chain on a type that has hundreds of members. */
function onDocument() {
  const source =
    'export const chain = combine<Document>().capture(1).call((l, c) => l.getElementById(c[0])).into(first);';
  return compile(source, { lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'] }).instantiations;
}

/** An emitter of its own for each use, with ten names, declared in one of the two usual ways. */
function subscription(n, style) {
  const events = Array.from({ length: 10 }, (_, m) => [`e${n}_${m}`, `a: ${TYPES[(n + m) % 6]}, b: Payload${n}`]);
  const overloads = events.map(([name, params]) => `on(name: '${name}', listener: (${params}) => void): this;`);
  const map = `interface Events${n} { ${events.map(([name, params]) => `${name}: [${params}];`).join(' ')} }`;
  const generic = `on<K extends keyof Events${n}>(name: K, listener: (...args: Events${n}[K]) => void): this;`;
  return `
    interface Payload${n} { id: ${n}; name: string }
    ${style === 'map' ? map : ''}
    interface Emitter${n} { ${style === 'map' ? generic : overloads.join(' ')} off(...args: unknown[]): void }
    declare const emitter${n}: Emitter${n};
    export const id${n}: ${n} = collect.on(emitter${n}, 'e${n}_${n % 10}').last()[1].id;`;
}

/** A test's worth of collectors, or of the listeners that it would otherwise have inline. */
function test(n, isInline) {
  const declarations = subscription(n, n % 2 ? 'map' : 'overloads').replace(/export const.*/, '');
  const [name, callback] = [`'e${n}_${n % 10}'`, `(id: string, payload: Payload${n}) => void`];
  const body = isInline
    ? `emitter${n}.on(${name}, (_, payload) => void payload.name.length);
       const calls: Parameters<${callback}>[] = [];
       const listener: ${callback} = (...args) => void calls.push(args);
       return [listener, calls.find(([id]) => id === 'a')?.[1].name];`
    : `(await collect.on(emitter${n}, ${name}).next())[1].name.length;
       const calls = collect.fn<${callback}>();
       return [calls.target, (await calls.waitFor(['a']))[1].name];`;
  return `${declarations} export async function test${n}() { ${body} }`;
}

const parsed = new Map();

function compile(source, options = {}) {
  const file = `${folder}uses.mts`;
  writeFileSync(
    file,
    `import { any, collect, combine, containing, first, matching, strictMock, tuple } from ${JSON.stringify(library)};\n${source}`,
  );
  const settings = {
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    types: [],
    lib: ['lib.es2022.d.ts'],
    module: ts.ModuleKind.NodeNext,
    ...options,
  };
  const host = ts.createCompilerHost(settings);
  const { getSourceFile } = host;
  host.getSourceFile = (path, ...rest) => {
    if (path === file || !parsed.has(path)) parsed.set(path, getSourceFile(path, ...rest));
    return parsed.get(path);
  };
  const program = ts.createProgram([file], settings, host);
  const start = performance.now();
  const errors = program.getSemanticDiagnostics(program.getSourceFile(file));
  return { errors, instantiations: program.getInstantiationCount(), ms: performance.now() - start };
}

const textOf = (error) => ts.flattenDiagnosticMessageText(error.messageText, '\n');

function check(uses, write) {
  const { errors, ...cost } = compile(Array.from({ length: uses }, (_, n) => write(n)).join('\n'));
  if (errors.length > 0) throw new Error(textOf(errors[0]));
  return cost;
}

const costOf = (write, from = 1, to = 101) =>
  Math.round((check(to, write).instantiations - check(from, write).instantiations) / (to - from));

/** The dearest use of one large type. A use that is wrong must be refused, and not for being too deep. */
function worstUseOf({ declaration, key, value }) {
  const costs = Object.entries(USES).map(([use, write]) => {
    const { errors, instantiations } = compile(`${declaration};\n${write(key, value)}`, {
      types: ['node'],
      lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'],
    });
    const unexpected = errors.find(({ code }) => !use.startsWith('wrong') || [2589, 2590, 2321].includes(code));
    if (unexpected) throw new Error(`${declaration}, ${use}: ${textOf(unexpected)}`);
    return [instantiations, use];
  });
  return costs.sort(([one], [other]) => other - one)[0];
}

/** Ten queries on a Kysely database of 100 tables, beyond the cost of an eleventh, which pays for what is done only once. */
function onDatabase() {
  const tables = Array.from(
    { length: 100 },
    (_, n) => `t${n}: { id: number; name${n}: string; at: Date; size: number };`,
  );
  const head = `import type { Kysely } from 'kysely'; type Db = Kysely<{ ${tables.join(' ')} }>; declare const db: Db;
    const deps = strictMock<Db>();`;
  const query = (n, db, id) => `${db}.selectFrom('t${n}').selectAll().where('id', '=', ${id}).executeTakeFirst()`;
  const stated = (n) => `combine<Db>().capture<[id: number]>(1).call((l, c) => ${query(n, 'l', 'c[0]')})`;
  const costOfTen = (write) => 10 * costOf((n) => `${n === 0 ? head : ''} export const q${n} = ${write(n)};`, 1, 11);
  const ordinary = costOfTen((n) => query(n, 'db', 7));
  return [
    ['ten ordinary queries on 100 tables', ordinary, Infinity],
    ['the same as stated chains', costOfTen((n) => `${stated(n)}.into(first)`), Math.round(1.2 * ordinary)],
    [
      'the same with returns',
      costOfTen((n) => `${stated(n)}.returns(async () => ({ name${n}: 'a' })).into(first)`),
      2 * ordinary,
    ],
    [
      'the same as expectations with resolves',
      costOfTen((n) => `deps.expect((l) => ${query(n, 'l', 7)}).resolves({ name${n}: 'a' })`),
      2 * ordinary,
    ],
  ];
}

function timeToInline() {
  const rounds = Array.from({ length: 5 }, () =>
    [false, true].map((isInline) => check(200, (n) => test(n, isInline)).ms),
  );
  const [ours, inline] = [0, 1].map((side) => rounds.map((round) => round[side]).sort((a, b) => a - b)[2]);
  return `${(ours / inline).toFixed(2)} (${Math.round(ours)} ms to ${Math.round(inline)} ms)`;
}

mkdirSync(folder, { recursive: true });
try {
  const rows = [
    ...ORDERS.map((order) => [`a chain, captors in the order ${order}`, costOf((n) => chain(n, { order })), TARGET]),
    ['a chain, from the 101st to the 1,000th', costOf(chain, 101, 1000), TARGET],
    [
      'a chain with a captor in containing()',
      costOf((n) => chain(n, { third: (captor) => `containing({ id: ${captor} })` })),
      2500,
    ],
    ['a chain on a method with three overloads', costOf((n) => overloaded(n, 3)), 1720],
    ['a chain on a method with ten overloads', costOf((n) => overloaded(n, 10)), 3696],
    ['a file with one chain on Document', onDocument(), 7900],
    ['a path of two calls', costOf(path), 2500],
    ...onDatabase(),
    ['collect.on, ten overloads', costOf((n) => subscription(n, 'overloads')), 2500],
    ['collect.on, a map of ten', costOf((n) => subscription(n, 'map')), 2500],
    ...Object.entries(LARGE_TYPES).map(([name, type]) => {
      const [instantiations, use] = worstUseOf(type);
      return [`${name}, at worst (${use})`, instantiations, STALL];
    }),
  ];
  console.log(`TypeScript ${ts.version}`);
  console.table(Object.fromEntries(rows.map(([name, instantiations, budget]) => [name, { instantiations, budget }])));
  console.log(`200 tests with collectors, to the same with inline listeners, in time: ${timeToInline()}`);
  if (rows.some(([, instantiations, budget]) => instantiations > budget)) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
