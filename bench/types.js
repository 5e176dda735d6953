// What a chain and `collect.on` cost the type checker: `npm run bench:types`
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const TARGET = 1000;
const TYPES = ['string', 'number', 'boolean', 'Date', 'string[]', 'bigint'];
const ORDERS = ['012', '021', '102', '120', '201', '210'];

// Inside the package, so that the import resolves to the built declarations.
const folder = fileURLToPath(new URL('../node_modules/.cache/type-cost/', import.meta.url));
const library = fileURLToPath(new URL('../dist/index.js', import.meta.url));

/** Each chain has an interface and a parameter type of its own, so that the checker's caches cannot share its work. */
function chain(n, { third = (captor) => captor } = {}) {
  const methods = Array.from(
    { length: 10 },
    (_, m) => `m${n}_${m}(a: ${TYPES[(n + m) % 6]}, b: ${TYPES[(n * 5 + m + 1) % 6]}, c: Payload${n}): void;`,
  );
  const [a, b, c] = [...ORDERS[n % 6]].map((index) => `c[${index}]`);
  return `
    interface Payload${n} { id: ${n}; name: string }
    interface Listener${n} { ${methods.join(' ')} }
    export const chain${n} = combine<Listener${n}>().capture(3).call((l, c) => l.m${n}_${n % 10}(${a}, ${b}, ${third(c)})).into(tuple);`;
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

function check(uses, write = chain) {
  const file = `${folder}chains.mts`;
  const source = Array.from({ length: uses }, (_, n) => write(n)).join('\n');
  writeFileSync(file, `import { collect, combine, containing, tuple } from ${JSON.stringify(library)};\n${source}`);
  const program = ts.createProgram([file], {
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    types: [],
    lib: ['lib.es2022.d.ts'],
    module: ts.ModuleKind.NodeNext,
  });
  const start = performance.now();
  const [error] = ts.getPreEmitDiagnostics(program);
  if (error) throw new Error(ts.flattenDiagnosticMessageText(error.messageText, '\n'));
  return { uses, instantiations: program.getInstantiationCount(), ms: Math.round(performance.now() - start) };
}

const slope = (from, to) => Math.round((to.instantiations - from.instantiations) / (to.uses - from.uses));
const costOf = (write) => slope(check(1, write), check(101, write));

mkdirSync(folder, { recursive: true });
try {
  const [one, hundred, thousand] = [1, 101, 1000].map((uses) => check(uses));
  const nested = { third: (captor) => `containing({ id: ${captor} })` };
  console.log(`TypeScript ${ts.version}`);
  console.table([one, hundred, thousand]);
  console.log(`each chain, 1 to 101:     ${slope(one, hundred)} instantiations (target: at most ${TARGET})`);
  console.log(`each chain, 101 to 1,000: ${slope(hundred, thousand)}`);
  console.log(`with a captor in containing(), 1 to 101: ${costOf((n) => chain(n, nested))}`);
  console.log(`collect.on, ten overloads, 1 to 101:     ${costOf((n) => subscription(n, 'overloads'))}`);
  console.log(`collect.on, a map of ten, 1 to 101:      ${costOf((n) => subscription(n, 'map'))}`);
  if (Math.max(slope(one, hundred), slope(hundred, thousand)) > TARGET) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
