// npm run test:mutation [-- folder or file ...]
// A mutant is a copy of the source with one small fault, and a spec kills it by failing or by hanging.
// Stryker makes the mutants. Its own runner starts Vitest anew for each, which takes hours, so worker.ts tries them in
// one process. Each verdict is saved as it comes: a later run tries only the mutants that no spec has killed yet.
import { spawn } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { availableParallelism } from 'node:os';
import { setTimeout as pause } from 'node:timers/promises';
import { Instrumenter } from '@stryker-mutator/instrumenter';

const TARGET = 90;
/** A worker that has been silent for so long is in a loop. */
const STUCK_MS = 10_000;
const OUT = 'reports/mutation';

const paths = readdirSync('src', { recursive: true })
  .map((path) => `src/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.ts') && !path.includes('/types/'));
const sources = Object.fromEntries(paths.map((path) => [path, readFileSync(path, 'utf8')]));
const silent = new Proxy({}, { get: () => () => false });
const { files, mutants: made } = await new Instrumenter(silent).instrument(
  paths.map((name) => ({ name, content: sources[name], mutate: true })),
  { plugins: null, excludedMutations: [], ignorers: [] },
);

// Named by what it changes and not by its line, so that a verdict outlives an edit elsewhere in the file.
const seen = new Map();
const mutants = made.map(({ id, fileName, location: { start, end }, replacement }) => {
  const line = sources[fileName].split('\n')[start.line];
  const original = line.slice(start.column, start.line === end.line ? end.column : undefined);
  const change = [fileName, line.trim(), original, replacement].join(' | ');
  seen.set(change, (seen.get(change) ?? 0) + 1);
  const title = `${fileName}:${start.line + 1}  ${original.slice(0, 80)}  →  ${replacement.replace(/\s+/g, ' ').slice(0, 80)}`;
  return {
    id,
    key: `${change} | ${seen.get(change)}`,
    file: fileName,
    title,
  };
});

mkdirSync(OUT, { recursive: true });
writeFileSync(
  `${OUT}/sources.json`,
  JSON.stringify(Object.fromEntries(files.map(({ name, content }) => [name, content]))),
);
const linesOf = (path) =>
  existsSync(path)
    ? readFileSync(path, 'utf8')
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line))
    : [];
const killedKeys = () => new Set(linesOf(`${OUT}/killed.jsonl`));

/** Starts a worker again whenever a mutant has hung it, crashed it, or left it unable to pass the specs. */
async function work(queue, number) {
  const [jobs, log] = [`${OUT}/jobs-${number}.json`, `${OUT}/log-${number}.jsonl`];
  rmSync(`${jobs}.coverage`, { force: true });
  while (queue.length > 0) {
    writeFileSync(jobs, JSON.stringify({ queue, all: mutants.map(({ id, file }) => ({ id, file })) }));
    writeFileSync(log, '');
    const args = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'spec/mutation/vitest.config.ts'];
    const child = spawn(process.execPath, args, {
      env: { ...process.env, JOBS: jobs, LOG: log },
      stdio: 'ignore',
      detached: true,
    });
    while (child.exitCode === null && child.signalCode === null) {
      await pause(500);
      if (Date.now() - statSync(log).mtimeMs > STUCK_MS * (statSync(log).size > 0 ? 1 : 30)) break;
    }
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // It has ended by itself.
    }
    const entries = linesOf(log);
    const started = entries.filter((entry) => entry.start).map((entry) => entry.start);
    if (started.length === 0) throw new Error(`the specs do not pass unmutated: ${JSON.stringify(entries)}`);
    const last = queue[started.length - 1];
    if (entries.at(-1).start) appendFileSync(`${OUT}/killed.jsonl`, `${JSON.stringify(last.key)}\n`);
    const { suspect } = entries.at(-1);
    queue = [...(suspect === undefined ? [] : [{ ...last, suspect }]), ...queue.slice(started.length)];
  }
  for (const path of [jobs, log]) rmSync(path, { force: true });
}

const isIn = (name) => (mutant) => mutant.file.startsWith(`src/${name}`);
const folders = [...new Set(mutants.map(({ file }) => file.split('/')[1]))];
const wanted = process.argv.length > 2 ? process.argv.slice(2) : folders;
const unknown = wanted.find((name) => !mutants.some(isIn(name)));
if (unknown) throw new Error(`src has no "${unknown}": choose from ${folders.join(', ')}`);

const before = killedKeys();
const left = wanted.flatMap((name) => mutants.filter(isIn(name))).filter(({ key }) => !before.has(key));
const count = availableParallelism();
await Promise.all(
  Array.from({ length: count }, (_, number) =>
    work(
      left.filter((_, index) => index % count === number),
      number,
    ),
  ),
);

const killed = killedKeys();
const scoreOf = (some) => {
  const dead = some.filter(({ key }) => killed.has(key)).length;
  return { mutants: some.length, killed: dead, score: Number(((100 * dead) / some.length).toFixed(1)) };
};
const tried = wanted.flatMap((name) => mutants.filter(isIn(name)));
writeFileSync(
  `${OUT}/survivors.txt`,
  tried.flatMap(({ key, title }) => (killed.has(key) ? [] : `${title}\n`)).join(''),
);
console.table({
  ...Object.fromEntries(wanted.map((name) => [name, scoreOf(tried.filter(isIn(name)))])),
  all: scoreOf(tried),
});
console.log(`The survivors are listed in ${OUT}/survivors.txt. Delete ${OUT} to try every mutant again.`);
if (scoreOf(tried).score < TARGET) process.exitCode = 1;
