// Imports in src go one way, type imports included. docs/architecture.md describes these layers.

/** From the top down. A layer may import only from itself and from the layers after it. */
const LAYERS = [
  '(index|emitters|internal-types)\\.ts',
  'expecting/',
  'collect/',
  'recording/',
  'waiting/',
  'report/',
  'runners/',
  'history\\.ts',
  'sources/',
  'targets/',
  'following/',
  'chain/',
  'pattern/',
  'errors\\.ts',
  'printing/',
  'equality/',
  '(stacks|clock)\\.ts',
  'values/',
  'types/',
].map((path) => `^src/${path}`);

export default {
  forbidden: [
    { name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } },
    { name: 'not-in-a-layer', severity: 'error', from: {}, to: { path: '^src/', pathNot: LAYERS } },
    ...LAYERS.slice(1).map((path, index) => ({
      name: `no-upward-import-${index + 1}`,
      severity: 'error',
      from: { path },
      to: { path: LAYERS.slice(0, index + 1) },
    })),
  ],
  options: { includeOnly: '^src/', tsPreCompilationDeps: true },
};
