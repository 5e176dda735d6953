/* global Deno */
import { deepStrictEqual } from 'node:assert';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import * as library from 'event-combiner';
import sinon from 'sinon';
import { defineScenarios } from '../scenarios.js';
import { fakeWithSinon, loadAnew } from './shared.js';

defineScenarios({
  test: (name, fn) => Deno.test({ name, fn, sanitizeOps: true, sanitizeResources: true }),
  afterEach: Deno.test.afterEach,
  equal: deepStrictEqual,
  library,
  otherBuild: createRequire(import.meta.url)('event-combiner'),
  createSpy: () => sinon.spy(),
  fakeTimers: { "Sinon's": fakeWithSinon },
  loadAnew,
  evaluateElsewhere: runInNewContext,
});
