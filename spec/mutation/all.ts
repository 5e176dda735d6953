/// <reference types="vite/client" />
// The quick specs as one file. Stryker starts Vitest for each mutant, and each file would add half a second.
import { describe, vi } from 'vitest';

// Stryker counts failed tests only, so a mutant that makes a suite throw as it is declared would pass for a survivor.
vi.mock('vitest', async (original) => {
  const vitest = await original<typeof import('vitest')>();
  const guarded = (declare: (...args: unknown[]) => unknown) => (name: string, body: (...args: unknown[]) => unknown) =>
    declare(name, async (...args: unknown[]) => {
      try {
        await body(...args);
      } catch (error) {
        vitest.test('is declared', () => Promise.reject(error));
      }
    });
  const each = (cases: unknown[]) => guarded(vitest.describe.each(cases) as never);
  return { ...vitest, describe: Object.assign(guarded(vitest.describe as never), { each }) };
});

const specs = import.meta.glob([
  '../{chain,collect,disposal,equality,failures,mocks,patterns,waiting}/*.spec.ts',
  '!**/{compile-errors,model}.spec.ts',
]);

for (const [name, load] of Object.entries(specs)) describe(name, async () => void (await load()));
