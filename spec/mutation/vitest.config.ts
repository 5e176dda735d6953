import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import config from '../../vitest.config.js';

const instrumented: Record<string, string> = JSON.parse(readFileSync('reports/mutation/sources.json', 'utf8'));

const sourceOf = (id: string) =>
  instrumented[relative('.', id).replaceAll('\\', '/')]?.replace(
    /^(const (?:fakes|classified|studied|natives) = new) WeakMap/gm,
    '$1 CacheForOneSpec',
  );

export default {
  ...config,
  plugins: [{ name: 'mutants', enforce: 'pre', load: sourceOf }],
  test: { include: ['spec/mutation/worker.ts'], env: { IS_MUTATION_RUN: 'yes' }, testTimeout: 0 },
};
