/* global document */
import * as library from 'event-combiner';
import { afterEach, expect, test, vi } from 'vitest';
import { userEvent } from 'vitest/browser';
import { defineScenarios } from '../scenarios.js';
import * as analytics from './analytics.js';

const frame = document.body.appendChild(document.createElement('iframe'));

defineScenarios({
  test,
  afterEach,
  expect,
  equal: (actual, expected) => expect(actual).toStrictEqual(expected),
  library,
  createSpy: vi.fn,
  fakeTimers: { "Vitest's": () => (vi.useFakeTimers(), vi.useRealTimers) },
  loadAnew: () => import('../copy-1.js'),
  evaluateElsewhere: (source) => frame.contentWindow.eval(source),
  click: (button) => userEvent.click(button).then(() => true),
});

vi.mock('./analytics.js');

test("a module's export is refused, with advice that works here", () => {
  expect(() => library.collect.spyOn(analytics, 'track')).toThrow("collect.fn() to the export's mockImplementation()");
  const calls = library.collect.fn();
  vi.mocked(analytics.track).mockImplementation(calls.target);
  analytics.track('paid');
  expect(calls.events).toEqual([['paid']]);
});
