/// <reference types="vite/client" />
// Loads the quick specs once, notes which of them reach each mutant, and then switches the mutants on one by one.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { vi } from 'vitest';
import { untyped } from '../support/fixtures.js';

type Action = () => unknown;
interface Spec {
  name: string;
  run: Action;
  hooks: Record<'before' | 'after', Action[]>;
}
/** `suspect` is a spec that has failed with this mutant in an earlier process, and has then failed without it too. */
type Job = Record<'id' | 'key' | 'file', string> & { suspect?: number };

/** A mutant counts as a survivor once the specs that reach it, the likeliest first, have run for so long. */
const BUDGET_MS = 5000;
/** The specs that take longer come last, since one of them costs as much as a hundred others. */
const QUICK_MS = 30;

/** It keeps what it has learnt in a variable. */
const CACHING = /stacks/;

/** The library's other caches. If one outlived a spec, only the first spec to fill it would reach the code behind it. */
const caches = vi.hoisted(() => {
  const all: Map<unknown, unknown>[] = [];
  class CacheForOneSpec extends Map {
    constructor() {
      super();
      all.push(this);
    }
  }
  Object.assign(globalThis, { CacheForOneSpec });
  return all;
});

const loading = vi.hoisted(() => ({ specs: [] as Spec[], hooks: {} as Spec['hooks'], finishers: [] as Action[] }));

vi.mock('vitest', async (original) => {
  type Body = (...args: unknown[]) => unknown;
  const withEach = (declare: (name: string, body: Action) => unknown) =>
    Object.assign(declare, {
      each: (rows: unknown[]) => (name: string, body: Body) =>
        rows.forEach((row, index) =>
          declare(`${name} ${index}`, () => (rows.every(Array.isArray) ? body(...(row as [])) : body(row))),
        ),
    });
  return {
    ...(await original<object>()),
    test: withEach((name, run) => loading.specs.push({ name, run, hooks: loading.hooks })),
    describe: withEach((_, body) => {
      const outer = loading.hooks;
      loading.hooks = { before: [...outer.before], after: [...outer.after] };
      body();
      loading.hooks = outer;
    }),
    beforeEach: (hook: Action) => loading.hooks.before.push(hook),
    afterEach: (hook: Action) => loading.hooks.after.unshift(hook),
    onTestFinished: (hook: Action) => loading.finishers.unshift(hook),
  };
});

// The specs that are left out replace a module, run no code of the library, or start servers.
const FILES = import.meta.glob([
  '../{chain,collect,equality,expecting,following,paths,pattern,recording,report,runners,sources,strict,targets,waiting}/*.spec.ts',
  '!**/{compile-errors,option-errors,real-packages,model,mocked-modules,built-ins}.spec.ts',
]);

const { setTimeout, clearTimeout, setImmediate } = globalThis;
const now = () => process.uptime() * 1000;
const log = (entry: object) => appendFileSync(process.env.LOG!, `${JSON.stringify(entry)}\n`);
let strays: unknown[] = [];

async function load() {
  vi.resetModules();
  loading.specs = [];
  for (const importFile of Object.values(FILES)) {
    loading.hooks = { before: [], after: [] };
    await importFile();
  }
  return loading.specs;
}

/** Gives what the spec failed with, in an array, or nothing. */
async function failureOf({ run, hooks }: Spec, limit: number) {
  [strays, loading.finishers] = [[], []];
  for (const cache of caches) cache.clear();
  let timer;
  const attempt = (action: Action) =>
    Promise.race([(async () => action())(), new Promise((_, reject) => (timer = setTimeout(reject, limit, 'no end')))])
      .catch((error) => strays.push(error))
      .finally(() => clearTimeout(timer!));
  for (const action of [...hooks.before, run, ...hooks.after]) await attempt(action);
  for (const action of loading.finishers) await attempt(action);
  await new Promise((resolve) => setImmediate(resolve));
  return strays.length > 0 ? strays : undefined;
}

type Hits = Record<string, number>;

/** Which mutants are reached as the modules load, and by each spec. It is kept for a worker that is started again. */
async function coverageOf(
  specs: Spec[],
  stryker: { currentTestId?: string; mutantCoverage: { static: Hits; perTest: Record<string, Hits> } },
) {
  const coverage = { atLoad: { ...stryker.mutantCoverage.static }, times: [] as number[], hits: [] as Hits[] };
  const path = `${process.env.JOBS}.coverage`;
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8')) as typeof coverage;
  for (const [index, spec] of specs.entries()) {
    const start = now();
    stryker.currentTestId = `#${index}`;
    const failure = await failureOf(spec, 60_000);
    if (failure) log({ spec: spec.name, failure: String(failure) });
    if (failure) throw failure[0];
    coverage.times.push(now() - start);
    coverage.hits.push(stryker.mutantCoverage.perTest[`#${index}`] ?? {});
  }
  delete stryker.currentTestId;
  writeFileSync(path, JSON.stringify(coverage));
  return coverage;
}

(await vi.importActual<typeof import('vitest')>('vitest')).test('the mutants', async () => {
  const { queue, all }: Record<string, Job[]> = JSON.parse(readFileSync(process.env.JOBS!, 'utf8'));
  const stryker = (untyped(globalThis).__stryker__ ??= {});
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', (error) => strays.push(error));
  process.removeAllListeners('uncaughtException').on('uncaughtException', (error) => strays.push(error));

  const specs = await load();
  const { atLoad, times, hits } = await coverageOf(specs, stryker);
  const recentKillers: number[] = [];
  const reach = new Map<string, number>();
  for (const id of hits.flatMap(Object.keys)) reach.set(id, (reach.get(id) ?? 0) + 1);

  /** First the specs that are quick, and that reach code near the mutant which few others do. */
  function likeliestFirst(indices: number[], id: string) {
    const near = Array.from({ length: 41 }, (_, offset) => String(Number(id) - 20 + offset));
    const rarity = (index: number) =>
      near.reduce((sum, one) => sum + (one in hits[index]! ? 1 / reach.get(one)! : 0), 1e-4);
    const chances = new Map(indices.map((index) => [index, rarity(index) / Math.sqrt(times[index]! + 5)]));
    return indices.sort((one, other) => chances.get(other)! - chances.get(one)!);
  }

  async function killerAmong(indices: number[], loaded: Spec[], id: string) {
    const likely = recentKillers.filter((index) => indices.includes(index));
    const deadline = now() + BUDGET_MS;
    const isSlow = (index: number) => Number(times[index]! > QUICK_MS);
    const order = [...new Set([...likely, ...likeliestFirst(indices, id)])];
    for (const index of order.sort((one, other) => isSlow(one) - isSlow(other))) {
      if (now() > deadline) break;
      // Stryker's code throws once it has been reached a hundred times too often, which ends most loops.
      Object.assign(stryker, { hitCount: 0, hitLimit: 100 * (hits[index]![id] ?? 0) + 10_000 });
      if (await failureOf(loaded[index]!, 1200 + 3 * times[index]!)) return index;
    }
    return undefined;
  }

  for (const { id, key, file, suspect } of queue!) {
    log({ start: id });
    const isTrusted = suspect !== undefined && !(await failureOf(specs[suspect]!, 60_000));
    const reaching = (ids: string[]) => [...specs.keys()].filter((index) => ids.some((one) => one in hits[index]!));
    stryker.activeMutant = id;
    let killer = isTrusted ? await killerAmong([suspect], specs, id) : undefined;
    killer ??= await killerAmong(reaching([id]), specs, id);
    let isKilled = killer !== undefined;
    if (!isKilled && (id in atLoad || (CACHING.test(file) && reach.has(id)))) {
      // It acts as its module loads, or fills a cache, so any spec that reaches its file may feel it.
      Object.assign(stryker, { hitCount: 0, hitLimit: 100 * (atLoad[id] ?? 0) + 10_000 });
      const reloaded = await load().catch(() => undefined);
      const neighbours = all!.filter((other) => other.file === file && !(other.id in atLoad)).map((other) => other.id);
      killer = reloaded && (await killerAmong(reaching([id, ...neighbours]), reloaded, id));
      isKilled = !reloaded || killer !== undefined;
    }
    Object.assign(stryker, { activeMutant: undefined, hitLimit: undefined, hitCount: undefined });

    // If the spec fails without the mutant too, this mutant or an earlier one has spoilt the process. A new process decides.
    vi.useRealTimers();
    const isSpoilt =
      killer !== undefined && (await failureOf(specs[killer]!, 60_000)) && (await failureOf(specs[killer]!, 60_000));
    const isProven = isKilled && (!isSpoilt || (isTrusted && killer === suspect));
    if (isProven) appendFileSync('reports/mutation/killed.jsonl', `${JSON.stringify(key)}\n`);
    log({ end: id, suspect: isSpoilt && suspect === undefined ? killer : undefined });
    if (isSpoilt) return;
    if (killer !== undefined && !recentKillers.includes(killer) && recentKillers.unshift(killer) > 15)
      recentKillers.pop();
  }
});
