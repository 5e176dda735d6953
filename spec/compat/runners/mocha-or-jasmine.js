import { deepStrictEqual } from 'node:assert';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import * as library from 'event-combiner';
import sinon from 'sinon';
import { defineScenarios } from '../scenarios.js';
import { fakeWithSinon, loadAnew } from './shared.js';

const { it, afterEach, jasmine } = globalThis;
const fakeWithJasmine = () => (jasmine.clock().install(), () => jasmine.clock().uninstall());

defineScenarios({
  test: it,
  afterEach,
  equal: deepStrictEqual,
  library,
  otherBuild: createRequire(import.meta.url)('event-combiner'),
  createSpy: () => sinon.spy(),
  fakeTimers: { "Sinon's": fakeWithSinon, ...(jasmine && { "Jasmine's": fakeWithJasmine }) },
  loadAnew,
  evaluateElsewhere: runInNewContext,
});
