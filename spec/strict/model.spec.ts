// Compares a strict collector with a rule of its own for which calls are unexpected.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  eventsFor,
  goesOn,
  isMatch,
  isStartOf,
  paths,
  RUNS,
  stepWith,
  timelineOf,
  tree,
  type Declared,
  type Trail,
} from '../support/path-model.js';
import type { Anything } from '../support/paths.js';
import { strict } from '../support/strict.js';

type Verdict = 'expected' | 'unexpected' | 'unexpected unless the code goes on';

/** `extras` says which calls of the trail had an extra argument. */
function verdictOn(declared: Declared[], trail: Trail, extras: boolean[], kind: string): Verdict {
  const named = declared.filter((steps) => isStartOf(steps, trail));
  const live = extras.includes(true) ? [] : named.filter((steps) => isMatch(steps.slice(0, trail.length), trail));
  if (live.length > 0) return 'expected';
  const endsHere = named.some((steps) => steps.length === trail.length);
  if (goesOn(declared, trail)) return endsHere ? 'unexpected unless the code goes on' : 'expected';
  if (endsHere || kind === 'a mock') return 'unexpected';
  if (kind === 'a real object') return 'expected';
  // The base has every method, and excuses the call unless a path makes it after further calls.
  const [before, { key }] = [trail.slice(0, -1), trail.at(-1)!];
  const isLater = declared.some((steps) => {
    const rest = isStartOf(steps, before) ? steps.slice(before.length) : [];
    return rest.some(
      (step, at) => at > 0 && step.key === key && rest.slice(0, at + 1).every(({ arg }) => arg !== undefined),
    );
  });
  return isLater ? 'unexpected' : 'expected';
}

const actions = fc.array(fc.tuple(fc.nat(), stepWith(0, 1), fc.nat(9)), { minLength: 5, maxLength: 30 });

test.each<[string, () => object]>([
  ['a mock', () => ({})],
  ['a mock with a base', () => ({ base: tree() })],
  ['a real object', () => ({ spyOn: tree() })],
])('a strict collector on %s agrees with the model', (kind, options) => {
  const seen = { failed: 0, passedWithEvents: 0 };
  fc.assert(
    fc.property(paths, actions, fc.boolean(), (declared, script, isCareful) => {
      const calls = strict(timelineOf(declared), options());
      const held = [{ value: calls.target as Anything, trail: [] as Trail, extras: [] as boolean[], last: {} }];
      const [events, doubtful] = [[] as unknown[], new Set<object>()];
      let hasFailed = false;
      for (const [choice, step, dice] of script) {
        const from = held[choice % held.length]!;
        const [trail, extras] = [
          [...from.trail, step],
          [...from.extras, dice === 0 && step.arg !== undefined],
        ];
        if (step.arg === undefined) {
          if (goesOn(declared, trail)) held.push({ ...from, value: from.value[step.key], trail, extras });
          continue;
        }
        const verdict = verdictOn(declared, trail, extras, kind);
        if (typeof from.value[step.key] !== 'function' || (isCareful && verdict !== 'expected')) continue;
        const act = () => from.value[step.key](step.arg, ...(dice === 0 ? ['extra'] : []));
        if (declared.some((steps) => isStartOf(steps, trail)) || kind !== 'a real object') doubtful.delete(from.last);
        hasFailed ||= verdict === 'unexpected';
        if (verdict === 'unexpected' && kind !== 'a real object') {
          expect(act).toThrow('no chain expects');
          continue;
        }
        const [value, last] = [act(), {}];
        if (verdict === 'unexpected unless the code goes on') doubtful.add(last);
        if (!extras.includes(true)) events.push(...eventsFor(declared, trail));
        if (goesOn(declared, trail)) held.push({ value, trail, extras, last });
      }
      if (hasFailed || doubtful.size > 0) {
        expect(() => calls.dispose()).toThrow('no chain expects');
        seen.failed++;
      } else {
        calls.dispose();
        expect(calls.events).toEqual(events);
        if (events.length > 0) seen.passedWithEvents++;
      }
    }),
    RUNS,
  );
  expect(Math.min(seen.failed, seen.passedWithEvents)).toBeGreaterThan(50);
});
