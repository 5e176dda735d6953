import type { Members } from '../values/kinds.js';

/** The values that a walk has reached, by slot. The arguments come first. */
export type Seen = unknown[];

/** One part of a pattern, and the way to the value that it is compared with. */
export interface Place {
  readonly expected: unknown;
  readonly slot: number;
  readonly parent?: Place;
  /** `age`, or `get('key')` */
  readonly name?: string;
  /** Whether the parent's value has this part. */
  readonly isIn?: (parent: Members) => boolean;
}

/** One check of a walk. A mismatch is the step at which the walk stopped. */
export interface Step {
  readonly kind: 'literal' | 'matcher' | 'missing' | 'extra';
  readonly place: Place;
  /** Nothing, for a primitive, which is the commonest step and needs no call. */
  readonly passes: ((value: unknown, seen: Seen) => boolean) | undefined;
}

export function firstFailing(steps: readonly Step[], seen: Seen): Step | undefined {
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index] as Step;
    const { place, passes } = step;
    if (!(passes ? passes(seen[place.slot], seen) : Object.is(place.expected, seen[place.slot]))) return step;
  }
  return undefined;
}

export function isAbsent({ parent, isIn }: Place, seen: Seen): boolean {
  return parent !== undefined && isIn?.(seen[parent.slot] as Members) === false;
}
