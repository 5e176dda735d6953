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

    expect(String(error)).toEqual(`${name}: text`);
    expect(Object.keys(error)).toEqual([]);
    expect(error instanceof otherCopy[name]).toBe(true);
    expect(new Special() instanceof library[name]).toBe(true);
    expect(new Special() instanceof Special).toBe(true);
    expect(error instanceof Special).toBe(false);
    expect(new Error() instanceof library[name]).toBe(false);
    expect(untyped(null) instanceof library[name]).toBe(false);
    error.name = 'Renamed';
    expect(String(error)).toBe('Renamed: text');
  },
);
