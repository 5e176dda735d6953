/// <reference types="vite/client" />
// The quick specs as one file. Stryker starts Vitest for each mutant, and each file would add half a second.
import { describe, test } from 'vitest';

const specs = import.meta.glob([
  '../{collect,builder,collector,messages,waiting,sources,combiner,pattern,errors,values}/*.spec.ts',
  '!**/{compile-errors,model}.spec.ts',
]);

for (const [name, load] of Object.entries(specs)) {
  describe(name, async () => {
    // Stryker counts failed tests only, so a mutant that keeps a spec from loading would pass for a survivor.
    await load().catch((error: unknown) => test('loads', () => Promise.reject(error)));
  });
}
