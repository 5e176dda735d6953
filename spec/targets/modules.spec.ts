import * as os from 'node:os';
import * as path from 'node:path';
import { collect } from 'event-combiner';
import { expect, test } from 'vitest';
import * as analytics from '../support/analytics.js';
import { checkOut } from '../support/checkout.js';

test("a module's export is spied on, replaced and restored", () => {
  const { track } = analytics;
  const calls = collect.spyOn(analytics, 'track');
  expect(checkOut()).toBe('tracked checkout');
  const replaced = collect.spyOn(analytics, 'track', { base: () => 'fake' });
  expect(checkOut()).toBe('fake');
  for (const collector of [calls, replaced]) collector.dispose();
  checkOut();
  expect([calls.events, analytics.track === track]).toEqual([[['checkout'], ['checkout']], true]);
});

test.each([
  ['an ES module', os, 'tmpdir'],
  [
    'compiled CommonJS',
    Object.defineProperties({}, { __esModule: { value: true }, run: { get: () => String } }),
    'run',
  ],
])('the read-only export of %s is refused, with advice for a module', (_, exports, name) => {
  expect(() => collect.spyOn(exports as Record<string, () => void>, name)).toThrow(
    "whose exports are read-only: have the runner replace the module first, with vi.mock('name', { spy: true })",
  );
});

test('a module can be the base of a mock, as that advice says', () => {
  const calls = collect.methods<typeof path>({ base: path });
  expect([calls.target.basename('/a/b'), calls.single()]).toEqual(['b', { type: 'basename', value: ['/a/b'] }]);
});
