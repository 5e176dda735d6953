import { pairUp } from '../values/equality/pair-up.js';
import { memoize } from '../values/memoize.js';
import { firstFailing, type Seen, type Step } from './step.js';

/** The walk of one member of a Set, or one entry of a Map. Its steps write the slots from `slot` to `end`. */
export interface MemberWalk {
  readonly slot: number;
  readonly end: number;
  readonly steps: readonly Step[];
}

/** Finds each member an offered value of its own. The slots of the pairing that is chosen are left in `seen`. */
export function pairMembers(members: readonly MemberWalk[], offered: unknown[], seen: Seen): boolean {
  const trials = members.map(({ slot, end, steps }) =>
    memoize((index: number) => {
      seen[slot] = offered[index];
      return !firstFailing(steps, seen) && { slot, values: seen.slice(slot, end) };
    }),
  );
  const partners = pairUp(members.length, (wanted, index) => Boolean(trials[wanted]?.(index)));
  partners?.forEach((wanted, index) => {
    const trial = trials[wanted]?.(index);
    if (trial) trial.values.forEach((value, offset) => (seen[trial.slot + offset] = value));
  });
  return partners !== undefined;
}
