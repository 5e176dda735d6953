// Random tests on one strict mock, against a rule that shares no code with the library.
import { any } from 'event-combiner';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mockOf } from '../support/expecting.js';
import { pathOf, type Anything } from '../support/paths.js';
import { errorsOf } from '../support/runners.js';
import { seededRuns } from '../support/runs.js';

/** `db[method](id)`, or with `isLong`, `db[method](id).eq()`. In an expectation, the id 0 stands for any id. */
interface Call {
  method: string;
  id: number;
  isLong: boolean;
}
interface Wish extends Call {
  times: number | 'any';
  isChain: boolean;
}
type Action = { wish: Wish } | { call: Call } | 'verify';

const callOf = (least: number) => ({
  method: fc.constantFrom('find', 'drop'),
  id: fc.integer({ min: least, max: 2 }),
  isLong: fc.boolean(),
});
const wish = fc.record({ ...callOf(0), times: fc.constantFrom(0, 1, 1, 2, 'any' as const), isChain: fc.boolean() });
const actions = fc.array<Action>(
  fc.oneof(
    { arbitrary: fc.record({ wish }), weight: 5 },
    { arbitrary: fc.record({ call: fc.record(callOf(1)) }), weight: 5 },
    { arbitrary: fc.constant('verify' as const), weight: 1 },
  ),
  { maxLength: 25, size: 'max' },
);

/** The rule sees each call whole, so it need not take a step back as the library does. */
class Rule {
  wishes: (Wish & { ids: number[] })[] = [];
  isWrong = false;

  /** The index of the wish that takes a call, or -1. */
  take(call: Call) {
    const matching = this.wishes.filter(
      ({ method, id, isLong }) => method === call.method && [0, call.id].includes(id) && isLong === call.isLong,
    );
    const required = matching.filter(({ times }) => times !== 'any');
    const taker = required.length > 0 ? required.find(({ ids, times }) => ids.length < Number(times)) : matching.at(-1);
    taker?.ids.push(call.id);
    return taker ? this.wishes.indexOf(taker) : -1;
  }

  /** Whether the call may be the first step of some wish. */
  mayBegin = ({ method }: Call) => this.wishes.some((one) => one.isLong && one.method === method);

  get unmet() {
    return this.wishes.filter(({ ids, times }) => times !== 'any' && ids.length < times);
  }
}

function declare(deps: Anything, { method, id, isLong, times, isChain }: Wish, answer: () => unknown) {
  const path = (l: Anything, first: unknown) => (isLong ? l.db[method](first).eq() : l.db[method](first));
  const given = isChain
    ? pathOf(id ? 0 : 1, (l, c) => path(l, id || c[0]), answer)
    : (l: Anything) => path(l, id || any());
  const result = times === 'any' ? deps.allow(given) : deps.expect(given, { times });
  if (!isChain) result.returns(answer);
  return isChain ? result : undefined;
}

test('each call goes to the expectation that the rule names, and verify() reports what the rule does', () => {
  const seen = { passed: 0, wrong: 0, unmet: 0, taken: 0 };
  const deps = mockOf();
  const { db } = deps.target;

  fc.assert(
    fc.property(actions, (script) => {
      let [rule, collectors] = [new Rule(), [] as Anything[]];
      errorsOf(deps.verify);
      for (const action of [...script, 'verify' as const]) {
        if (action === 'verify') {
          const message = errorsOf(deps.verify).map(String).join();
          const unmet = [...message.matchAll(/was expected (once|\d+ times), and was (never made|made once)/g)];
          expect(message === '').toBe(!rule.isWrong && rule.unmet.length === 0);
          if (!rule.isWrong) {
            expect(message).not.toContain('does not expect');
            expect(unmet.map(([, , made]) => made)).toEqual(
              rule.unmet.slice(0, 10).map(({ ids }) => (ids.length > 0 ? 'made once' : 'never made')),
            );
            rule.wishes.forEach(({ id, ids }, index) => {
              if (collectors[index]) expect(collectors[index].events).toEqual(ids.map((one) => (id ? [] : [one])));
            });
          }
          seen[rule.isWrong ? 'wrong' : message ? 'unmet' : 'passed']++;
          [rule, collectors] = [new Rule(), []];
        } else if ('wish' in action) {
          const taker = rule.wishes.push({ ...action.wish, ids: [] }) - 1;
          collectors.push(declare(deps, action.wish, () => ({ taker })));
        } else {
          const { call } = action;
          // What an answer gives is no mock, so the code could not go on from it.
          if (call.isLong && !rule.mayBegin(call)) continue;
          const taker = rule.take(call);
          let result: Anything;
          errorsOf(() => {
            result = db[call.method](call.id);
            if (call.isLong) result = result.eq();
            // The code awaits the result, which tells the library that the path ends here.
            void result.then;
          });
          rule.isWrong ||= taker < 0;
          if (taker >= 0) expect(result.taker).toBe(taker);
          seen.taken += Number(taker >= 0);
        }
      }
    }),
    seededRuns(1500),
  );
  expect(Object.values(seen).filter((count) => count < 10)).toEqual([]);
});
