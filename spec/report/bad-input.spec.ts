import { collect, combine } from 'event-combiner';
import { describe, expect, test } from 'vitest';
import { closed, moved, numbers, rejectionOf, sent, thrownBy, untyped } from '../support/fixtures.js';

describe('bad input', () => {
  const RANGE = 'from 0 to 2147483647 ms, or Infinity';

  test.each<[unknown, string]>([
    [{ timeout: -1 }, `RangeError: timeout must be ${RANGE}, but got -1`],
    [{ timeout: NaN }, `RangeError: timeout must be ${RANGE}, but got NaN`],
    [{ timeout: 2 ** 31 }, `RangeError: timeout must be ${RANGE}, but got 2147483648`],
    [{ timeout: '5' }, `TypeError: timeout must be a number (${RANGE}), but got '5'`],
  ])('%o is refused by collect and by a wait, which consumes nothing', async (options, message) => {
    expect(String(thrownBy(() => numbers(untyped(options))))).toBe(message);
    const collector = numbers();
    collector.target(1);
    expect(String(await rejectionOf(collector.next(untyped(options))))).toBe(message);
    expect(await collector.next()).toBe(1);
  });

  test.each<[unknown, string]>([
    [{ maxEvents: 0 }, 'RangeError: maxEvents must be a positive integer or Infinity, but got 0'],
    [{ maxEvents: 1.5 }, 'RangeError: maxEvents must be a positive integer or Infinity, but got 1.5'],
    [{ filter: true }, 'TypeError: filter must be a function, but got true'],
    [{ onEvent: null }, 'TypeError: onEvent must be a function, but got null'],
    [{ base: null }, 'TypeError: base must be an object or a function, but got null'],
    [{ base: {} }, 'TypeError: the base of a function target must be a function, but got {}'],
    [{ spyOn: 'board' }, "TypeError: spyOn must be an object, but got 'board'"],
    [
      { plain: true, spyOn: {} },
      'TypeError: plain and spyOn cannot be used together: plain shapes a mock, and spyOn makes none; keep one',
    ],
    [{ plain: 'yes' }, "TypeError: plain must be true or false, but got 'yes'"],
    [
      { timeOut: 5 },
      "TypeError: the options of collect() cannot hold 'timeOut': use filter, onEvent, base, spyOn, timeout, maxEvents, plain, strict",
    ],
    [
      null,
      'TypeError: the options of collect() must be an object such as { filter, onEvent, base, spyOn, timeout, maxEvents, plain, strict }, but got null',
    ],
  ])('collect refuses the options %o', (options, message) => {
    expect(String(thrownBy(() => collect(sent(), untyped(options))))).toBe(message);
  });

  test.each([undefined, {}, [moved], combine().capture(1)])('collect refuses %o for a combiner', (source) => {
    expect(String(thrownBy(() => collect(untyped(source))))).toContain(
      'TypeError: the first argument of collect(), unless it is an object of combiners, must be an EventCombiner (a chain gives one when it ends with .into(…))',
    );
  });

  test('collect names the entry of a timeline that is no combiner', () => {
    expect(() => collect(untyped({ closed, moved: undefined }))).toThrow(
      "the timeline's moved must be an EventCombiner",
    );
  });

  test.each<[string, unknown[], string]>([
    ['take', [-1], 'RangeError: the count of take() must be an integer, 0 or more, but got -1'],
    ['take', [1.5], 'RangeError: the count of take() must be an integer, 0 or more, but got 1.5'],
    ['take', [], 'TypeError: the count of take() must be a number'],
    ['next', [500], 'TypeError: the options of a wait must be an object such as { timeout, signal }, but got 500'],
    [
      'next',
      [new AbortController().signal],
      'TypeError: the options of a wait must be an object such as { timeout, signal }',
    ],
    [
      'next',
      [{ signal: new AbortController() }],
      'TypeError: signal must be an AbortSignal, such as controller.signal',
    ],
    ['next', [{ signal: new EventTarget() }], 'TypeError: signal must be an AbortSignal'],
    ['next', [{ signal: { aborted: false } }], 'TypeError: signal must be an AbortSignal'],
    ['waitFor', [], 'TypeError: waitFor() needs a pattern or a predicate: for any event, call next()'],
    ['waitFor', [async () => false], 'TypeError: the predicate of waitFor() returned a promise'],
    ['quietFor', [Infinity], 'RangeError: the time of quietFor() must be from 0 to 2147483647 ms, but got Infinity'],
  ])('%s(%o) rejects, and consumes nothing', async (method, args, message) => {
    const collector = numbers();
    collector.target(1);
    expect(String(await rejectionOf(untyped(collector)[method](...args)))).toContain(message);
    expect(await collector.next()).toBe(1);
  });
});

test.each<[string, (options: object) => unknown, string]>([
  ['methods', (options) => collect.methods(options), 'filter, onEvent, base, timeout, maxEvents'],
  ['spyOn', (options) => collect.spyOn(console, 'warn', options), 'filter, onEvent, base, into, timeout, maxEvents'],
  [
    'on',
    (options) => collect.on(new EventTarget(), 'a', options),
    'filter, onEvent, into, rejectOn, endOn, timeout, maxEvents',
  ],
  ['once', (options) => collect.once(new EventTarget(), 'a', options), 'filter, into, rejectOn, timeout, signal'],
  ['from', (options) => collect.from({ subscribe() {} }, options), 'filter, onEvent, into, timeout, maxEvents'],
])('collect.%s lists its options for one that is misspelt', async (name, make, names) => {
  await expect(async () => make({ timout: 1 })).rejects.toThrow(
    `the options of collect.${name}() cannot hold 'timout': use ${names}`,
  );
});
