import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { 'event-combiner': fileURLToPath(new URL('src/index.ts', import.meta.url)) } },
  // Node 20 cannot parse `using`.
  oxc: { target: 'es2022' },
  test: { include: ['spec/**/*.spec.ts'], testTimeout: 60_000 },
});
