import * as library from 'event-combiner';
import { expect, test, vi } from 'vitest';
import { untyped } from '../support/fixtures.js';

test.each(['DeclarationError', 'NoEventError', 'EventTimeoutError', 'UnexpectedEventError'] as const)(
  '%s is an ordinary error class',
  async (name) => {
    const error = new library[name]('text');
    class Special extends library[name] {}
    vi.resetModules();
    const otherCopy = await import('event-combiner');

    expect([String(error), Object.keys(error)]).toEqual([`${name}: text`, []]);
    expect([
      error instanceof otherCopy[name],
      new Special() instanceof library[name],
      new Special() instanceof Special,
    ]).toEqual([true, true, true]);
    expect([
      error instanceof Special,
      new Error() instanceof library[name],
      untyped(null) instanceof library[name],
    ]).toEqual([false, false, false]);
    error.name = 'Renamed';
    expect(String(error)).toBe('Renamed: text');
  },
);
