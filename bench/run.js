// npm run bench. docs/performance.md gives the method.
import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { FLOOR, OURS, OURS_WITH_PATTERN, recorders } from './recorders.js';

const ROUNDS = Number(process.env.ROUNDS ?? 11);
const IN_NODE = ['--expose-gc', 'sample.js'];
// `vi.waitFor` works only inside Vitest.
const IN_VITEST = ['../node_modules/vitest/vitest.mjs', 'run', '--disableConsoleIntercept'];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const rounded = (value) => Number(value.toFixed(Math.abs(value) < 10 ? 2 : 0));

function takeSample(measure, subject, count) {
  const output = execFileSync(process.execPath, subject === 'vi.waitFor' ? IN_VITEST : IN_NODE, {
    cwd: fileURLToPath(new URL('.', import.meta.url)),
    env: { ...process.env, SAMPLE: JSON.stringify([measure, subject, count]) },
    encoding: 'utf8',
  });
  return JSON.parse(/\{.*\}/.exec(output)[0]);
}

/** A new process for each sample. Subjects take turns, so that a busy moment on the machine falls on them all. */
function compare(title, measure, cases) {
  const samples = cases.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    cases.forEach(([subject, count], index) => {
      samples[index].push(takeSample(measure, subject, count));
    });
  }
  const medians = samples.map((list) =>
    Object.fromEntries(Object.keys(list[0]).map((key) => [key, rounded(median(list.map((sample) => sample[key])))])),
  );
  const results = Object.fromEntries(cases.map(([subject], index) => [subject, medians[index]]));
  console.log(`\n${title}`);
  console.table(results);
  return results;
}

const each = (subjects, count) => subjects.map((subject) => [subject, count]);

console.log(
  `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}, median of ${ROUNDS} processes`,
);

const calls = compare('Each of 100,000 calls', 'record', each(Object.keys(recorders), 100_000));
const warm = compare(
  'Each of 100,000 calls, in a warm process',
  'recordWarm',
  each([FLOOR, OURS, OURS_WITH_PATTERN, 'tinyspy', 'vi.fn', 'jest.fn'], 100_000),
);
const million = compare(
  'Each of 1,000,000 calls',
  'record',
  each([FLOOR, OURS, OURS_WITH_PATTERN, 'tinyspy', 'vi.fn'], 1_000_000),
);
const misses = compare('Each of 1,000,000 calls that do not match', 'miss', [[OURS, 1_000_000]]);
const created = compare('Making each of 10,000 recorders', 'create', each([OURS, 'vi.fn'], 10_000));
const woken = compare('Waking a wait', 'wake', [...each([OURS, 'events.once'], 20_000), ['vi.waitFor', 10]]);
const drained = compare('Each next() on a backlog', 'drain', [
  ['100,000', 100_000],
  ['1,000,000', 1_000_000],
]);
const imported = compare('Cold import', 'import', each([OURS, 'Sinon'], 1));

const ratio = (results, peer, key = 'ns') => results[OURS][key] / results[peer][key];
const targets = [
  ['100,000 calls, to tinyspy', ratio(calls, 'tinyspy'), 0.8],
  ['100,000 calls, to vi.fn', ratio(calls, 'vi.fn'), 0.4],
  ['100,000 warm calls, to tinyspy', ratio(warm, 'tinyspy'), 0.8],
  ['100,000 warm calls, to vi.fn', ratio(warm, 'vi.fn'), 0.4],
  ['1,000,000 calls, to the floor', ratio(million, FLOOR), 2],
  ['heap for each event, to the floor', ratio(million, FLOOR, 'bytes'), 1.25],
  ['bytes for each call that does not match', misses[OURS].bytes, 0.1],
  ['a chain and its collector, to vi.fn', ratio(created, 'vi.fn'), 1],
  ['waking, to events.once', ratio(woken, 'events.once'), 3],
  ['each next(), 1,000,000 to 100,000', drained['1,000,000'].ns / drained['100,000'].ns, 1.25],
  ['cold import, to Sinon', ratio(imported, 'Sinon'), 1],
];
console.log('\nTargets');
console.table(
  Object.fromEntries(
    targets.map(([name, value, limit]) => [name, { measured: rounded(value), 'at most': limit, met: value <= limit }]),
  ),
);
