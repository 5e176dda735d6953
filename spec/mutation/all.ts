/// <reference types="vite/client" />
// The quick specs as one file. Stryker starts Vitest for each mutant, and each file would add half a second.
import { describe } from 'vitest';

const specs = import.meta.glob([
  '../{builder,combiner,pattern,target,errors,collector}/*.spec.ts',
  '!**/{compile-errors,model}.spec.ts',
]);

for (const [name, load] of Object.entries(specs)) describe(name, async () => void (await load()));
