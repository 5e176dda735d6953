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

test("Bun's stub on a mock answers and is recorded, and Bun's expect knows it only by its variable", () => {
  const calls = library.collect.methods(['send']);
  const send = (calls.target.send = jest.fn(() => 1));
  expect([calls.target.send('a'), calls.all('send')]).toEqual([1, [['a']]]);
  expect(send).toHaveBeenCalledWith('a');
  expect(() => expect(calls.target.send).toHaveBeenCalledWith('a')).toThrow('must be a mock function');
});
