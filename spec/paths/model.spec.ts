// Compares the follower, the mocks and the spies with simple models, under random paths and random code.
import { collect, mock } from 'event-combiner';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import {
  combinerOf,
  eventsFor,
  goesOn,
  isMatch,
  path,
  paths,
  PATTERNS,
  RUNS,
  stepWith,
  timelineOf,
  tree,
  type Declared,
  type Step,
  type Trail,
} from '../support/path-model.js';
import { fluent, type Anything } from '../support/paths.js';

/** What the test does to the member first. It may put a spy or a stub on it, take that off, or replace the object. */
type Meddling = 'nothing' | 'spy' | 'stub' | 'replace';
type Action = [choice: number, step: Step<number>, meddling: Meddling];

/** Each action takes one step from one of the values that the code holds so far. */
const actionsWith = (...meddlings: Meddling[]) =>
  fc.array(fc.tuple(fc.nat(), stepWith(0, 1), fc.constantFrom<Meddling>(...meddlings, ...Array(6).fill('nothing'))), {
    minLength: 30,
    maxLength: 80,
  });

/** Runs the actions on a target, and returns each call's trail and result. */
function play(declared: Declared[], target: Anything, script: Action[]) {
  const held = [{ value: target, trail: [] as Trail, originals: new Map<string, unknown>() }];
  const calls: { trail: Trail; result: unknown }[] = [];
  for (const [choice, step, meddling] of script) {
    const { value: from, trail: before, originals } = held[choice % held.length]!;
    const { key, arg } = step;
    const trail = [...before, step];
    // Without a base, a mock cannot be called where it is only read from, nor be read from where it is only called.
    const isImpossible = () => !goesOn(declared, trail) && (arg === undefined || typeof from[key] !== 'function');
    if (isImpossible()) continue;

    if (meddling !== 'nothing' && originals.has(key)) {
      from[key] = originals.get(key);
      originals.delete(key);
    } else if (meddling !== 'nothing' && (meddling === 'replace') === (arg === undefined)) {
      const original = from[key];
      originals.set(key, original);
      const stub = meddling === 'spy' ? vi.fn((value) => original(value)) : () => tree(3);
      from[key] = Object.assign(stub, meddling === 'spy' ? { ...original } : tree(3));
    }

    if (isImpossible()) continue;
    const result = arg === undefined ? from[key] : from[key](arg);
    if (arg !== undefined) calls.push({ trail, result });
    if (goesOn(declared, trail) && !held.some(({ value }) => value === result)) {
      held.push({ value: result, trail, originals: new Map() });
    }
  }
  return calls;
}

const expectedOf = (declared: Declared[], calls: { trail: Trail }[]) =>
  calls.flatMap(({ trail }) => eventsFor(declared, trail));

/** A wrapper has copies of the members of a step that is also read from, and those are outside the model. */
const withoutSpiesOnB = (script: Action[]) =>
  script.filter(([, { key }, meddling]) => meddling !== 'spy' || key !== 'b');

test.each<[string, () => object, Meddling[]]>([
  ['a mock', () => ({}), ['spy', 'stub', 'replace']],
  ['a mock with a base', () => ({ base: tree() }), ['spy', 'stub', 'replace']],
  ['a plain mock', () => ({ base: tree(), plain: true }), ['spy', 'stub', 'replace']],
  ['a real object', () => ({ spyOn: tree() }), ['spy']],
])('a collector on %s agrees with the model', (_, options, meddlings) => {
  let deepEvents = 0;
  fc.assert(
    fc.property(paths, actionsWith(...meddlings), (declared, script) => {
      using calls = collect(timelineOf(declared), options());
      const expected = expectedOf(declared, play(declared, calls.target, withoutSpiesOnB(script)));
      expect(calls.events).toEqual(expected);
      deepEvents += expected.filter(({ value }) => value.length > 1).length;
    }),
    RUNS,
  );
  expect(deepEvents).toBeGreaterThan(100);
});

test('accept(mock()) agrees with the model', () => {
  fc.assert(
    fc.property(paths, actionsWith('stub', 'replace'), (declared, script) => {
      const [target, combiners] = [mock<Anything>(), declared.map((steps) => combinerOf(steps))];
      for (const combiner of combiners) combiner.accept(target);
      const expected = expectedOf(declared, play(declared, target, script));
      combiners.forEach((combiner, index) => {
        const latest = expected.filter(({ type }) => type === `chain${index}`).at(-1);
        if (latest) expect(combiner.getValue()).toEqual(latest.value);
        else expect(() => combiner.getValue()).toThrow();
      });
    }),
    RUNS,
  );
});

test('a collector on a real object fails its reads exactly if a property at the start of a path is replaced', () => {
  const verdicts = new Set<boolean>();
  fc.assert(
    fc.property(paths, fc.nat(2), (declared, depth) => {
      const spyOn = tree();
      using calls = collect(timelineOf(declared), { spyOn });
      const trail = Array.from({ length: depth + 1 }, () => ({ key: 'p' }));
      trail.slice(1).reduce((value) => value.p, spyOn).p = tree();
      verdicts.add(goesOn(declared, trail));
      if (goesOn(declared, trail)) expect(() => calls.events).toThrow('has been replaced');
      else expect(calls.events).toEqual([]);
    }),
    RUNS,
  );
  expect(verdicts.size).toBe(2);
});

test('two collectors with returns on one object both record, and the newest that matches answers', () => {
  let shared = 0;
  // Both paths begin with the same call, so every later step is a mock that the two collectors share.
  const fromA = path.map((steps): Declared => [{ key: 'a', arg: 'captor' }, ...steps.slice(-2)]);
  fc.assert(
    fc.property(fromA, fromA, actionsWith(), (one, other, script) => {
      const [declared, spyOn, answers] = [[one, other], fluent('a'), [{ by: 'older' }, { by: 'newer' }]];
      using older = collect({ chain0: combinerOf(one, () => answers[0]) }, { spyOn });
      using newer = collect({ chain1: combinerOf(other, () => answers[1]) }, { spyOn });
      const calls = play(declared, spyOn, script);
      const expected = expectedOf(declared, calls);
      expect([...older.events, ...newer.events]).toEqual(expected.toSorted((a, b) => a.type.localeCompare(b.type)));
      for (const { trail, result } of calls) {
        const answer = answers[declared.findLastIndex((steps) => isMatch(steps, trail))];
        if (answer) expect((result as Anything).by).toBe(answer.by);
      }
      expect(spyOn.ran).toEqual([]);
      if (older.size > 0 && newer.size > 0) shared++;
    }),
    RUNS,
  );
  expect(shared).toBeGreaterThan(20);
});

test.each(['base', 'spyOn'])(
  'an object that returns itself, as %s, remembers the latest call of each step',
  (option) => {
    const names = ['a', 'b', 'c', 'd'];
    const chain = fc
      .tuple(fc.shuffledSubarray(names, { minLength: 1 }), fc.array(fc.constantFrom(...PATTERNS), { minLength: 4 }))
      .map(([keys, args]): Declared => keys.map((key, at) => ({ key, arg: args[at]! })));
    const script = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(1), fc.nat(5)), {
      minLength: 30,
      maxLength: 60,
    });
    let deepEvents = 0;
    fc.assert(
      fc.property(fc.array(chain, { minLength: 1, maxLength: 3 }), script, (declared, actions) => {
        using calls = collect(timelineOf(declared), { [option]: fluent(...names) });
        const { target } = calls;
        const latest = declared.map((): Trail => []);
        const expected = actions.flatMap(([key, arg, dice]) => {
          const stub = dice === 0 && option === 'base' ? vi.spyOn(target, key).mockReturnThis() : undefined;
          expect(target[key](arg) === target).toBe(true);
          if (arg === 0) stub?.mockRestore();
          return declared.flatMap((steps, index) => {
            const [at, trail] = [steps.findIndex((step) => step.key === key), latest[index]!];
            if (at < 0 || at > trail.length) return [];
            trail[at] = { key, arg };
            return at === steps.length - 1
              ? eventsFor(declared, trail).filter(({ type }) => type === `chain${index}`)
              : [];
          });
        });
        expect(calls.events).toEqual(expected);
        deepEvents += expected.filter(({ value }) => value.length > 1).length;
      }),
      RUNS,
    );
    expect(deepEvents).toBeGreaterThan(100);
  },
);
