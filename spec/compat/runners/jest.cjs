/* global test, afterEach, expect, jest */
const { runInNewContext } = require('node:vm');
const { defineScenarios } = require('../scenarios.cjs');

const fake = (options) => () => (jest.useFakeTimers(options), jest.useRealTimers);

defineScenarios({
  test,
  afterEach,
  expect,
  equal: (actual, expected) => expect(actual).toStrictEqual(expected),
  library: require('event-combiner'),
  createSpy: jest.fn,
  fakeTimers: { "Jest's": fake(), "Jest's legacy": fake({ legacyFakeTimers: true }) },
  loadAnew: () => (jest.resetModules(), require('event-combiner')),
  evaluateElsewhere: runInNewContext,
  click: globalThis.document && ((button) => (button.click(), false)),
});

jest.mock('node:os', () => ({ __esModule: true, ...jest.requireActual('node:os') }));

test('the export of a module is spied on once Jest has replaced the module, as the refusal advises', () => {
  const calls = require('event-combiner').collect.spyOn(require('node:os'), 'tmpdir');
  require('node:os').tmpdir();
  calls.dispose();
  expect(calls.events).toEqual([[]]);
});

test('Jest refuses ignored(), and an unknown name of a strict mock, as no spy', () => {
  const { collect, combine, ignored, tuple } = require('event-combiner');
  const { target } = collect(combine().captureAll('save').into(tuple), { strict: true });
  for (const value of [ignored().error, target.log.error, target.save]) {
    expect(() => expect(value).not.toHaveBeenCalled()).toThrow('must be a mock or spy function');
  }
});
