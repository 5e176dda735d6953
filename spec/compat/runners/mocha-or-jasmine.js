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

if (jasmine) {
  const { expect, spyOn } = globalThis;
  it("Jasmine's spy on a mock answers, is a spy for expect, and has its calls recorded", () => {
    const calls = library.collect.methods(['send']);
    const spy = spyOn(calls.target, 'send').and.returnValue(1);
    expect(calls.target.send('a')).toBe(1);
    spy.and.callThrough();
    expect(calls.target.send('b')).toBeUndefined();
    expect(calls.target.send).toHaveBeenCalledWith('a');
    calls.target.send = jasmine.createSpy();
    calls.target.send('c');
    expect(calls.all('send')).toEqual([['a'], ['b'], ['c']]);
  });
}
