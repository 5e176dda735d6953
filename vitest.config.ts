import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** These specs replace or reload modules, need a DOM, or call `disposeAll`, so each needs a process of its own. */
const ISOLATED = [
  'spec/{examples,recording,runners,service}/**/*.spec.ts',
  'spec/docs/{limits,tables,manual,manual-in-dom}.spec.ts',
  'spec/report/{errors,stack}.spec.ts',
  'spec/strict/failing.spec.ts',
  'spec/expecting/verifying.spec.ts',
  'spec/targets/{modules,mocked-modules}.spec.ts',
  'spec/waiting/{clock,forgotten-await,model}.spec.ts',
];

/** These specs take most of the time, so `npm run test:slow` runs them, and `npm test` does not. */
const SLOW = [
  'spec/editor/*.spec.ts',
  'spec/{deep,scale}.spec.ts',
  'spec/waiting/many-waits.spec.ts',
  'spec/equality/{differential,toolchains}.spec.ts',
  'spec/service/mutants.spec.ts',
];

export default defineConfig({
  resolve: { alias: { 'event-combiner': fileURLToPath(new URL('src/index.ts', import.meta.url)) } },
  // Node 20 cannot parse `using`.
  oxc: { target: 'es2022' },
  test: {
    testTimeout: 60_000,
    maxWorkers: '100%',
    projects: [
      // The other specs share their processes, and with them the library, the compilers and their parsed files.
      {
        extends: true,
        test: {
          name: 'shared',
          include: ['spec/**/*.spec.ts'],
          exclude: [...ISOLATED, ...SLOW, 'spec/published/**', '**/node_modules'],
          isolate: false,
        },
      },
      { extends: true, test: { name: 'isolated', include: ISOLATED, exclude: [...SLOW, '**/node_modules'] } },
      { extends: true, test: { name: 'slow', include: SLOW } },
    ],
  },
});
