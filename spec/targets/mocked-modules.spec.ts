import * as os from 'node:os';
import * as path from 'node:path';
import { collect } from 'event-combiner';
import { expect, test, vi } from 'vitest';
import * as analytics from '../support/analytics.js';
import { checkOut } from '../support/checkout.js';

vi.mock('../support/analytics.js', () => ({ track: () => 'from the factory' }));
vi.mock('node:path', { spy: true });
vi.mock('node:os');

test('the export of a module that a factory has mocked is spied on and restored', () => {
  const calls = collect.spyOn(analytics, 'track');
  expect(checkOut()).toBe('from the factory');
  calls.dispose();
  checkOut();
  expect(calls.events).toEqual([['checkout']]);
});

test('so is that of a read-only module, once the runner has replaced it', () => {
  using names = collect.spyOn(path, 'basename');
  using folders = collect.spyOn(os, 'tmpdir');
  expect([path.basename('/a/b'), os.tmpdir()]).toEqual(['b', undefined]);
  expect([names.events, folders.events]).toEqual([[['/a/b']], [[]]]);
});

test("a runner's stub can be the base of a spy on a module that a factory has made", () => {
  using calls = collect.spyOn(analytics, 'track', { base: vi.fn(() => 'stub') });
  expect([checkOut(), calls.events]).toEqual(['stub', [['checkout']]]);
});

test('such a module can be the base of a mock, although it throws for a name that it lacks', () => {
  const { target } = collect.methods<{ track(): string; other(): void }>({ base: analytics as object });
  expect([target.track(), target.other()]).toEqual(['from the factory', undefined]);
});
