/* global document */
import * as library from 'event-combiner';
import { afterEach, expect, test, vi } from 'vitest';
import { userEvent } from 'vitest/browser';
import { defineScenarios } from '../scenarios.js';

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
