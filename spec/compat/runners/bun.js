import { afterEach, expect, jest, test } from 'bun:test';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import * as library from 'event-combiner';
import { defineScenarios } from '../scenarios.js';
import { fakeWithSinon, loadAnew } from './shared.js';

defineScenarios({
  test,
  afterEach,
  equal: (actual, expected) => expect(actual).toStrictEqual(expected),
  library,
  otherBuild: createRequire(import.meta.url)('event-combiner'),
  createSpy: () => jest.fn(),
  fakeTimers: { "Bun's": () => (jest.useFakeTimers(), () => jest.useRealTimers()), "Sinon's": fakeWithSinon },
  loadAnew,
  evaluateElsewhere: runInNewContext,
});

test("Bun's own matchers are refused, where they would never match", () => {
  const combiner = library
    .combine()
    .capture(1)
    .call((l, c) => l(c[0], expect.any(Number)))
    .into(library.first);
  expect(() => library.collect(combiner)).toThrow(library.DeclarationError);
});
