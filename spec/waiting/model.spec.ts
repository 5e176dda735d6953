import { collect } from 'event-combiner';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { seededRuns } from '../support/runs.js';

// Timers are fired by hand here, so that a timeout can fall between any two steps.
const timers = vi.hoisted(() => new Map<number, () => void>());
vi.mock('../../src/clock.js', async (original) => ({
  ...(await original<object>()),
  startTimer(ms: number, callback: () => void) {
    timers.set(ms, callback);
    return () => timers.delete(ms);
  },
}));

type Ending = 'dispose' | 'complete' | 'error';
type Want =
  | { kind: 'next' }
  | { kind: 'take'; count: number }
  | { kind: 'waitFor'; divisor: number }
  | { kind: 'quiet' | 'toArray' };
type Step = Want | { kind: 'call' | 'clear' | Ending } | { kind: 'timeout' | 'abort'; pick: number };

const just = <const Kind extends string>(kind: Kind) => fc.constant({ kind });
const step = fc.oneof(
  { weight: 14, arbitrary: just('call') },
  { weight: 4, arbitrary: just('next') },
  { weight: 4, arbitrary: fc.record({ kind: fc.constant('take' as const), count: fc.nat(4) }) },
  {
    weight: 5,
    arbitrary: fc.record({ kind: fc.constant('waitFor' as const), divisor: fc.integer({ min: 1, max: 5 }) }),
  },
  { weight: 2, arbitrary: just('quiet') },
  { weight: 6, arbitrary: fc.record({ kind: fc.constantFrom('timeout' as const, 'abort' as const), pick: fc.nat(5) }) },
  { weight: 2, arbitrary: just('clear') },
  { weight: 1, arbitrary: just('toArray') },
  { weight: 2, arbitrary: fc.oneof(just('dispose'), just('complete'), just('error')) },
);

/** The rules, at their plainest: lists, searched from the start after every step. */
class Model {
  history: number[] = [];
  unconsumed: number[] = [];
  pending: (Want & { id: number })[] = [];
  outcomes = new Map<number, unknown>();
  ending: Ending | undefined;

  settle(id: number, outcome: unknown) {
    this.outcomes.set(id, outcome);
    this.pending = this.pending.filter((wait) => wait.id !== id);
  }

  resolveWaits() {
    let isBlocked = false;
    for (const wait of this.pending) {
      if (wait.kind === 'quiet') continue;
      const isOver = this.ending === 'dispose' || this.ending === 'complete';
      const all = isOver ? this.unconsumed.length : Infinity;
      const count = wait.kind === 'take' ? wait.count : wait.kind === 'toArray' ? all : 1;
      const offered: number[] = isBlocked
        ? []
        : this.unconsumed.filter((n) => wait.kind !== 'waitFor' || n % wait.divisor === 0).slice(0, count);
      if (offered.length === count) {
        this.unconsumed = this.unconsumed.filter((n) => !offered.includes(n));
        this.settle(wait.id, wait.kind === 'take' || wait.kind === 'toArray' ? offered : offered[0]);
      } else if (this.ending) {
        this.settle(wait.id, this.ending === 'error' ? 'SourceError' : 'NoEventError');
      } else if (wait.kind !== 'waitFor') {
        isBlocked = true;
      }
    }
    for (const { kind, id } of this.pending) {
      if (kind === 'quiet' && this.unconsumed.length > 0) this.settle(id, 'UnexpectedEventError');
      else if (this.ending)
        this.settle(id, { dispose: 'NoEventError', complete: undefined, error: 'SourceError' }[this.ending]);
    }
  }
}

async function play(steps: Step[]) {
  let source!: { next(value: number): void; complete(): void; error(error: unknown): void };
  const collector = collect.from({ subscribe: (observer: typeof source) => void (source = observer) });
  const model = new Model();
  const error = Object.assign(new Error('from the source'), { name: 'SourceError' });
  let disposeThrows = 0;
  const outcomes = new Map<number, unknown>();
  const controllers = new Map<number, AbortController>();

  function start(want: Want, id: number) {
    controllers.set(id, new AbortController());
    // The timeout doubles as the timer's name.
    const options = { timeout: id, signal: controllers.get(id)?.signal };
    if (want.kind === 'quiet') return collector.quietFor(id);
    if (want.kind === 'toArray') return collector.toArray(options);
    if (want.kind === 'waitFor') return collector.waitFor((n) => n % want.divisor === 0, options);
    return want.kind === 'take' ? collector.take(want.count, options) : collector.next(options);
  }

  for (const [id, action] of [...steps, { kind: 'dispose' } as const].entries()) {
    switch (action.kind) {
      case 'call':
        source.next(id);
        if (!model.ending) for (const list of [model.history, model.unconsumed]) list.push(id);
        break;
      case 'clear':
        collector.clear();
        [model.history, model.unconsumed] = [[], []];
        break;
      case 'dispose':
        try {
          collector.dispose();
        } catch (thrown) {
          expect(thrown).toEqual(error);
          expect(disposeThrows++).toBe(0);
          expect([...outcomes.values()].includes('SourceError')).toBe(false);
        }
        for (const { id, kind } of model.pending) if (kind !== 'toArray') model.settle(id, 'NoEventError');
        model.ending ??= 'dispose';
        break;
      case 'complete':
      case 'error':
        source[action.kind](error);
        model.ending ??= action.kind;
        break;
      case 'timeout':
      case 'abort': {
        const wait = model.pending[action.pick % model.pending.length];
        if (!wait) break;
        if (action.kind === 'timeout' || wait.kind === 'quiet') {
          timers.get(wait.id)?.();
          model.settle(wait.id, wait.kind === 'quiet' ? undefined : 'EventTimeoutError');
        } else {
          controllers.get(wait.id)?.abort();
          model.settle(wait.id, 'AbortError');
        }
        break;
      }
      default:
        void start(action, id).then(
          (result) => outcomes.set(id, result),
          (error: Error) => outcomes.set(id, error.name),
        );
        model.pending.push({ ...action, id });
    }
    model.resolveWaits();
    await Promise.resolve();

    expect(outcomes).toEqual(model.outcomes);
    expect(collector.events).toEqual(model.history);
    expect([...timers.keys()]).toEqual(model.pending.map((wait) => wait.id));
  }

  const hasFailed = model.ending === 'error';
  expect(disposeThrows > 0 || [...outcomes.values()].includes('SourceError')).toBe(hasFailed);
  const left: number[] = [];
  const draining = (async () => {
    for await (const event of collector) left.push(event);
  })();
  expect(await draining.catch((thrown) => thrown)).toEqual(hasFailed ? error : undefined);
  expect(left).toEqual(model.unconsumed);
  expect(outcomes.size).toBe(controllers.size);
  const delivered = [...[...outcomes.values()].flat().filter((outcome) => typeof outcome === 'number'), ...left];
  expect(new Set(delivered).size).toBe(delivered.length);
  expect(delivered).toEqual(expect.arrayContaining(model.history));
}

test('under any interleaving, with an end or an error too, no event is lost, repeated or reordered, and every wait settles', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 40, size: 'max' }), play).beforeEach(() => timers.clear()),
    seededRuns(1500),
  );
});
