// Takes samples in turns, and prints their medians.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROUNDS = Number(process.env.ROUNDS ?? 11);
export const VITEST = fileURLToPath(new URL('../node_modules/vitest/vitest.mjs', import.meta.url));

const IN_NODE = ['--expose-gc', 'sample.js'];
// `vi.waitFor` and `expect` work only inside Vitest.
const IN_VITEST = [VITEST, 'run', '--disableConsoleIntercept'];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const rounded = (value) => Number(value.toFixed(Math.abs(value) < 10 ? 2 : 0));

/** `samplers` maps each subject to a function that takes one sample. They take turns, so that a busy moment falls on all. */
export function compareSamples(title, samplers) {
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(samplers).map((takeSample) => takeSample()));
  const results = Object.fromEntries(
    Object.keys(samplers).map((subject, index) => {
      const medianOf = (key) => rounded(median(rounds.map((samples) => samples[index][key])));
      return [subject, Object.fromEntries(Object.keys(rounds[0][index]).map((key) => [key, medianOf(key)]))];
    }),
  );
  console.log(`\n${title}`);
  console.table(results);
  return results;
}

/** One of `measures`, with a new process for each sample. `cases` are pairs of a subject and a count. */
export function compare(title, measure, cases) {
  const samplers = cases.map(([subject, count]) => [subject, () => sampleInNewProcess(measure, subject, count)]);
  return compareSamples(title, Object.fromEntries(samplers));
}

function sampleInNewProcess(measure, subject, count) {
  const output = execFileSync(process.execPath, subject === 'vi.waitFor' || measure === 'rows' ? IN_VITEST : IN_NODE, {
    cwd: fileURLToPath(new URL('.', import.meta.url)),
    env: { ...process.env, SAMPLE: JSON.stringify([measure, subject, count]) },
    encoding: 'utf8',
  });
  return JSON.parse(/\{.*\}/.exec(output)[0]);
}
