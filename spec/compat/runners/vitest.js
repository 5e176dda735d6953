import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import * as library from 'event-combiner';
import { afterEach, expect, test, vi } from 'vitest';
import { defineScenarios } from '../scenarios.js';
import { loadAnew } from '../runners/shared.js';

defineScenarios({
  test,
  afterEach,
  expect,
  equal: (actual, expected) => expect(actual).toStrictEqual(expected),
  library,
  otherBuild: createRequire(import.meta.url)('event-combiner'),
  createSpy: vi.fn,
  fakeTimers: { "Vitest's": () => (vi.useFakeTimers(), vi.useRealTimers) },
  loadAnew,
  evaluateElsewhere: runInNewContext,
});
