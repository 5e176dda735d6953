// The things that are compared. Each loads itself, and gives a function that makes a listener and a count of its calls.

async function chain(declare, captors, options) {
  const library = await import('event-combiner');
  const { collect, combine, tuple } = library;
  return () => {
    const collector = collect(combine().capture(captors).call(declare(library)).into(tuple), options);
    return { listener: collector.target, count: () => collector.size };
  };
}

function spy(create, count) {
  return () => {
    const moved = create();
    return { listener: { moved }, count: () => count(moved) };
  };
}

const mockCalls = (fn) => fn.mock.calls.length;

export const FLOOR = 'array push';
export const OURS = 'event-combiner';
export const OURS_FN = 'event-combiner, collect.fn';
export const OURS_STRICT = 'event-combiner, strict';
export const OURS_WITH_PATTERN = 'event-combiner, literal and matcher';

export const recorders = {
  [FLOOR]: async () => () => {
    const events = [];
    return { listener: { moved: (id, x, y) => void events.push([id, x, y]) }, count: () => events.length };
  },
  [OURS]: () => chain(() => (l, c) => l.moved(c[0], c[1], c[2]), 3),
  [OURS_STRICT]: () => chain(() => (l, c) => l.moved(c[0], c[1], c[2]), 3, { strict: true }),
  [OURS_WITH_PATTERN]: () =>
    chain(
      ({ matching }) =>
        (l, c) =>
          l.moved(
            'pawn',
            matching((x) => x >= 0),
            c[0],
          ),
      1,
    ),
  [OURS_FN]: async () => {
    const { collect } = await import('event-combiner');
    return () => {
      const calls = collect.fn();
      return { listener: { moved: calls.target }, count: () => calls.size };
    };
  },
  tinyspy: async () => spy((await import('tinyspy')).spy, (fn) => fn.callCount),
  // What `vi.fn` and `jest.fn` are, without their runners around them.
  'vi.fn': async () => spy((await import('@vitest/spy')).fn, mockCalls),
  'jest.fn': async () => spy((await import('jest-mock')).fn, mockCalls),
  'node:test mock.fn': async () => {
    const { mock } = await import('node:test');
    return spy(
      () => mock.fn(),
      (fn) => fn.mock.callCount(),
    );
  },
  Sinon: async () => spy((await import('sinon')).default.spy, (fn) => fn.callCount),
  'ts-mockito': async () => {
    const { mock, instance, capture } = (await import('ts-mockito')).default;
    class Listener {
      moved() {}
    }
    return () => {
      const mocked = mock(Listener);
      return { listener: instance(mocked), count: () => capture(mocked.moved).last()[1] + 1 };
    };
  },
};
