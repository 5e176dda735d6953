import * as library from 'event-combiner';
import { expect, test } from 'vitest';

test('the run-time exports are these and no others', () => {
  expect(Object.keys(library).sort()).toEqual([
    'DeclarationError',
    'EventCombiner',
    'EventTimeoutError',
    'NoEventError',
    'UnexpectedEventError',
    'any',
    'collect',
    'combine',
    'containing',
    'disposeAll',
    'eventsOf',
    'fields',
    'first',
    'ignored',
    'matching',
    'mock',
    'strictMock',
    'tuple',
  ]);
});
