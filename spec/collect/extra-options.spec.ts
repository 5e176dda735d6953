// In JavaScript, a second object of options would be dropped in silence.
import { EventEmitter } from 'node:events';
import { collect } from 'event-combiner';
import { expect, test } from 'vitest';
import { moved, untyped } from '../support/fixtures.js';

const { fn, methods, spyOn, on, once, from } = untyped(collect);

test.each<[string, (...more: unknown[]) => unknown]>([
  ['collect', (...more) => untyped(collect)(moved, { base: {} }, ...more)],
  ['collect.fn', (...more) => fn({}, ...more)],
  ['collect.methods', (...more) => methods({}, ...more)],
  ['collect.methods', (...more) => methods(['a'], {}, ...more)],
  ['collect.spyOn', (...more) => spyOn({ a() {} }, 'a', {}, ...more)],
  ['collect.on', (...more) => on(new EventEmitter(), 'a', {}, ...more)],
  [
    'collect.once',
    (...more) => once({ on: (_: string, send: () => void) => (send(), () => {}) }, 'a', { rejectOn: [] }, ...more),
  ],
  ['collect.from', (...more) => from(() => () => {}, {}, ...more)],
])('%s refuses options after its options, and ignores other arguments', async (form, make) => {
  await expect(async () => make({ strict: true })).rejects.toThrow(
    `${form}() takes one object of options, and got { strict: true } after it: merge the two`,
  );
  expect(await make(undefined, 0, [1], {})).toBeTypeOf('object');
});
