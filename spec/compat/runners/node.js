import { deepStrictEqual } from 'node:assert';
import { createRequire } from 'node:module';
import { afterEach, mock, test } from 'node:test';
import { runInNewContext } from 'node:vm';
import * as library from 'event-combiner';
import { defineScenarios } from '../scenarios.js';
import { fakeWithSinon, loadAnew } from './shared.js';

defineScenarios({
  test,
  afterEach,
  equal: deepStrictEqual,
  library,
  otherBuild: createRequire(import.meta.url)('event-combiner'),
  createSpy: () => mock.fn(),
  fakeTimers: { "node:test's": () => (mock.timers.enable(), () => mock.timers.reset()), "Sinon's": fakeWithSinon },
  loadAnew,
  evaluateElsewhere: runInNewContext,
});
