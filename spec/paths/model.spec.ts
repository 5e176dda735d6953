// Compares the follower with a model that keeps, for each value, the list of steps that gave it.
import { any, collect, mock } from 'event-combiner';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pathOf, type Anything } from '../support/paths.js';

type Pattern = 0 | 1 | 'any' | 'captor';
/** A step without an argument reads a property. */
type Step<Arg> = { key: string; arg?: Arg };

const [METHODS, PROPERTIES] = [
  ['a', 'b'],
  ['p', 'q'],
];
const callWith = <Arg>(...args: Arg[]) =>
  fc.record({ key: fc.constantFrom(...METHODS), arg: fc.constantFrom(...args) });
const stepWith = <Arg>(...args: Arg[]): fc.Arbitrary<Step<Arg>> =>
  fc.oneof({ weight: 3, arbitrary: callWith(...args) }, fc.record({ key: fc.constantFrom(...PROPERTIES) }));
const PATTERNS: Pattern[] = [0, 1, 'any', 'captor', 'captor'];
const path = fc
  .tuple(fc.array(stepWith(...PATTERNS), { maxLength: 3 }), callWith(...PATTERNS))
  .map(([steps, last]): Step<Pattern>[] => [...steps, last]);
const paths = fc.array(path, { minLength: 1, maxLength: 3 });
/** Each action takes one step from one of the values that the code holds so far. */
const actions = fc.array(fc.tuple(fc.nat(), stepWith(0, 1)), { minLength: 30, maxLength: 80 });

function combinerOf(steps: Step<Pattern>[]) {
  return pathOf(steps.filter(({ arg }) => arg === 'captor').length, (l, c) => {
    const captors = [...c];
    const patternOf = (arg: Pattern) => (arg === 'captor' ? captors.shift() : arg === 'any' ? any() : arg);
    return steps.reduce((value, { key, arg }) => (arg === undefined ? value[key] : value[key](patternOf(arg))), l);
  });
}

const isStartOf = (steps: Step<Pattern>[], trail: Step<number>[]) =>
  trail.every(({ key }, index) => steps[index]?.key === key);

/** Runs the actions on a target, and returns the events that the model expects. */
function play(declared: Step<Pattern>[][], target: Anything, script: [number, Step<number>][]) {
  const held = [{ value: target, trail: [] as Step<number>[] }];
  const events: { type: string; value: unknown[] }[] = [];
  for (const [choice, step] of script) {
    const from = held[choice % held.length]!;
    const trail = [...from.trail, step];
    const value = step.arg === undefined ? from.value[step.key] : from.value[step.key](step.arg);
    if (declared.some((steps) => steps.length > trail.length && isStartOf(steps, trail))) held.push({ value, trail });
    declared.forEach((steps, index) => {
      const isMatch = steps.every(({ arg }, at) => typeof arg !== 'number' || arg === trail[at]?.arg);
      if (steps.length !== trail.length || !isStartOf(steps, trail) || !isMatch) return;
      events.push({
        type: `chain${index}`,
        value: trail.filter((_, at) => steps[at]!.arg === 'captor').map(({ arg }) => arg),
      });
    });
  }
  return events;
}

/** A real object whose every call and property leads to another. */
function tree(depth = 4): Anything {
  const methods = METHODS.map((key) => [key, () => tree(depth - 1)]);
  return Object.fromEntries([...methods, ...(depth > 0 ? PROPERTIES.map((key) => [key, tree(depth - 1)]) : [])]);
}

const RUNS = { seed: 27, numRuns: 300 };

test.each([
  ['a mock', () => ({})],
  ['a mock with a base', () => ({ base: tree() })],
  ['a plain mock', () => ({ base: tree(), plain: true })],
  ['a real object', () => ({ spyOn: tree() })],
])('a collector on %s agrees with the model', (_, options) => {
  let deepEvents = 0;
  fc.assert(
    fc.property(paths, actions, (declared, script) => {
      const timeline = Object.fromEntries(declared.map((steps, index) => [`chain${index}`, combinerOf(steps)]));
      using calls = collect(timeline, options());
      const expected = play(declared, calls.target, script);
      expect(calls.events).toEqual(expected);
      deepEvents += expected.filter(({ value }) => value.length > 1).length;
    }),
    RUNS,
  );
  expect(deepEvents).toBeGreaterThan(100);
});

test('accept(mock()) agrees with the model', () => {
  fc.assert(
    fc.property(paths, actions, (declared, script) => {
      const [target, combiners] = [mock<Anything>(), declared.map(combinerOf)];
      for (const combiner of combiners) combiner.accept(target);
      const expected = play(declared, target, script);
      combiners.forEach((combiner, index) => {
        const latest = expected.filter(({ type }) => type === `chain${index}`).at(-1);
        if (latest) expect(combiner.getValue()).toEqual(latest.value);
        else expect(() => combiner.getValue()).toThrow();
      });
    }),
    RUNS,
  );
});
