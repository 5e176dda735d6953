// Random paths and random code for the model specs. The model keeps, for each value, the list of steps that gave it.
import { any } from 'event-combiner';
import fc from 'fast-check';
import { pathOf, type Anything } from './paths.js';

export type Pattern = 0 | 1 | 'any' | 'captor';
/** A step without an argument reads a property. */
export type Step<Arg> = { key: string; arg?: Arg };
export type Declared = Step<Pattern>[];
export type Trail = Step<number>[];

/** `b` is both called and read from. */
export const [METHODS, PROPERTIES] = [
  ['a', 'b'],
  ['p', 'b'],
];
export const PATTERNS: Pattern[] = [0, 1, 'any', 'captor', 'captor'];
export const RUNS = { seed: 27, numRuns: 300 };

const callWith = <Arg>(...args: Arg[]) =>
  fc.record({ key: fc.constantFrom(...METHODS), arg: fc.constantFrom(...args) });
export const stepWith = <Arg>(...args: Arg[]): fc.Arbitrary<Step<Arg>> =>
  fc.oneof({ weight: 3, arbitrary: callWith(...args) }, fc.record({ key: fc.constantFrom(...PROPERTIES) }));
export const path = fc
  .tuple(fc.array(stepWith(...PATTERNS), { maxLength: 3 }), callWith(...PATTERNS))
  .map(([steps, last]): Declared => [...steps, last]);
export const paths = fc.array(path, { minLength: 1, maxLength: 3 });

export function combinerOf(steps: Declared, answer?: () => unknown) {
  const declare = (l: Anything, c: Anything) => {
    const captors = [...c];
    const patternOf = (arg: Pattern) => (arg === 'captor' ? captors.shift() : arg === 'any' ? any() : arg);
    return steps.reduce((value, { key, arg }) => (arg === undefined ? value[key] : value[key](patternOf(arg))), l);
  };
  return pathOf(steps.filter(({ arg }) => arg === 'captor').length, declare, answer);
}

export const timelineOf = (declared: Declared[]) =>
  Object.fromEntries(declared.map((steps, index) => [`chain${index}`, combinerOf(steps)]));

/** Whether the code's steps have the names of a path's first steps, whatever their arguments are. */
export const isStartOf = (steps: Declared, trail: Trail) =>
  trail.every(({ key, arg }, at) => steps[at]?.key === key && (steps[at].arg === undefined) === (arg === undefined));

export const goesOn = (declared: Declared[], trail: Trail) =>
  declared.some((steps) => steps.length > trail.length && isStartOf(steps, trail));

export const isMatch = (steps: Declared, trail: Trail) =>
  steps.length === trail.length &&
  isStartOf(steps, trail) &&
  steps.every(({ arg }, at) => typeof arg !== 'number' || arg === trail[at]?.arg);

/** The events that a timeline makes of the last call of a trail. */
export const eventsFor = (declared: Declared[], trail: Trail) =>
  declared.flatMap((steps, index) =>
    isMatch(steps, trail)
      ? { type: `chain${index}`, value: trail.filter((_, at) => steps[at]!.arg === 'captor').map(({ arg }) => arg) }
      : [],
  );

/** A real object whose every call and property leads to another. */
export function tree(depth = 4): Anything {
  const next = () => tree(depth - 1);
  return { a: next, b: Object.assign(() => next(), depth > 0 && next()), ...(depth > 0 && { p: next() }) };
}
