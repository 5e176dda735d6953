export default {
  // Node 20 cannot parse `using`.
  oxc: { target: 'es2022' },
  // imported.spec.ts starts Vitest again, for one file that it has written.
  test: { include: [process.env.ONLY_FILE ?? '*.spec.ts'], testTimeout: 60_000 },
};
