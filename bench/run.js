// npm run bench [-- part ...]. README.md in this folder gives the method.
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { compare, rounded, ROUNDS } from './compare.js';
import { CALLED_WITH } from './equality.js';
import { GROWTH, RELEASES } from './growth.js';
import { installIn } from './install.js';
import { NO_LINES } from './measures.js';
import { PATH_PEERS } from './paths.js';
import { FLOOR, OURS, OURS_FN, OURS_STRICT, OURS_WITH_PATTERN, recorders } from './recorders.js';
import { BARE } from './streams.js';
import { compareSuites, QUICK_POLLING } from './suites.js';

const each = (subjects, count) => subjects.map((subject) => [subject, count]);
const ratio = (results, peer, { of = OURS, key = 'ns' } = {}) => results[of][key] / results[peer][key];

/** Each part prints its tables, and gives its targets: a name, what was measured, and the most that it may be. */
const parts = {
  import() {
    const imported = compare('Cold import', 'import', each([OURS, '@vitest/spy', 'sinon'], 1));
    return [
      ['cold import, to @vitest/spy', ratio(imported, '@vitest/spy'), 2.5],
      ['cold import, to Sinon', ratio(imported, 'sinon'), 1],
    ];
  },

  suites() {
    const asynchronous = compareSuites('asynchronous');
    return [
      ['an asynchronous suite, to vi.fn and vi.waitFor', ratio(asynchronous, 'vi.fn', { key: 'ms' }), 0.5],
      ['the same, when vi.waitFor polls every millisecond', ratio(asynchronous, QUICK_POLLING, { key: 'ms' }), 1.05],
      ['a synchronous suite, to vi.fn', ratio(compareSuites('synchronous'), 'vi.fn', { key: 'ms' }), 1.05],
      [
        'a suite of three expectations in each test, to vi.fn',
        ratio(compareSuites('service'), 'vi.fn', { key: 'ms' }),
        1.1,
      ],
    ];
  },

  calls() {
    const fastest = [FLOOR, OURS, OURS_STRICT, OURS_WITH_PATTERN, OURS_FN, 'tinyspy', 'vi.fn'];
    const cold = compare('Each of 100,000 calls', 'record', each(Object.keys(recorders), 100_000));
    const warm = compare('The same in a warm process', 'recordWarm', each([...fastest, 'jest.fn'], 100_000));
    const rounds = compare(
      'The same after a collection in each round',
      'recordRounds',
      each([FLOOR, OURS, OURS_FN, 'tinyspy'], 100_000),
    );
    const million = compare('Each of 1,000,000 calls', 'record', each(fastest, 1_000_000));
    const misses = compare('Each of 1,000,000 calls that do not match', 'miss', [[OURS, 1_000_000]]);
    const created = compare('Making each of 10,000 recorders', 'create', each([OURS, OURS_FN, 'vi.fn'], 10_000));
    return [
      ['100,000 calls, to tinyspy', ratio(cold, 'tinyspy'), 0.8],
      ['100,000 calls, to vi.fn', ratio(cold, 'vi.fn'), 0.4],
      ['100,000 calls to a literal and a matcher, to tinyspy', ratio(cold, 'tinyspy', { of: OURS_WITH_PATTERN }), 1.1],
      ['100,000 warm calls, to tinyspy', ratio(warm, 'tinyspy'), 0.8],
      ['100,000 warm calls after a collection, to tinyspy', ratio(rounds, 'tinyspy'), 0.8],
      ['100,000 warm calls on a strict collector, to an open one', ratio(warm, OURS, { of: OURS_STRICT }), 1.2],
      ['100,000 warm calls, to vi.fn', ratio(warm, 'vi.fn'), 0.4],
      ['100,000 warm calls to collect.fn, to tinyspy', ratio(warm, 'tinyspy', { of: OURS_FN }), 0.8],
      ['1,000,000 calls, to the floor', ratio(million, FLOOR), 2],
      ['heap for each event, to the floor', ratio(million, FLOOR, { key: 'bytes' }), 1.25],
      ['bytes for each call that does not match', misses[OURS].bytes, 0.1],
      ['a chain and its collector, to vi.fn', ratio(created, 'vi.fn'), 1],
    ];
  },

  paths() {
    const times = compare('Each of 100,000 paths of two calls', 'path', each([OURS, ...PATH_PEERS], 100_000));
    const warm = compare('The same in a warm process', 'pathWarm', each([OURS, ...PATH_PEERS], 100_000));
    const kept = compare('Each of 1,000,000 paths whose events are dropped', 'pathWithoutEvents', [[OURS, 1_000_000]]);
    return [
      ['100,000 paths, to the fastest peer', Math.max(...PATH_PEERS.map((peer) => ratio(times, peer))), 0.5],
      ['100,000 warm paths, to the fastest peer', Math.max(...PATH_PEERS.map((peer) => ratio(warm, peer))), 0.5],
      ['bytes for each path, beyond its event', kept[OURS].bytes, 0.1],
    ];
  },

  waits() {
    const woken = compare('Waking a wait', 'wake', [
      ...each([OURS, NO_LINES, 'events.once'], 20_000),
      ['vi.waitFor', 10],
    ]);
    const drained = compare('Each next() on a backlog', 'drain', [
      ['100,000', 100_000],
      ['1,000,000', 1_000_000],
    ]);
    const pending = compare('10,000 pending waits, and 300 other events', 'pending', [[OURS, 10_000]]);
    return [
      ['megabytes for 10,000 pending waits', pending[OURS].afterEventsMB, 128],
      ['waking, to events.once', ratio(woken, 'events.once'), 3],
      ['each next(), 1,000,000 to 100,000', ratio(drained, '100,000', { of: '1,000,000' }), 1.25],
    ];
  },

  equality() {
    const rows = compare('A literal of 50,000 rows', 'rows', each([OURS, CALLED_WITH], 50_000));
    const links = compare('Objects that all list each other', 'links', [
      ['100,000 links', 100_000],
      ['1,000,000 links', 1_000_000],
    ]);
    const failure = compare('A failure after 1,000,000 events', 'failure', [[OURS, 1_000_000]]);
    return [
      ['50,000 rows, to toHaveBeenCalledWith', ratio(rows, CALLED_WITH, { key: 'ms' }), 1],
      ['ten times the links', ratio(links, '100,000 links', { of: '1,000,000 links', key: 'ms' }), 15],
      ['a failure after 1,000,000 events, to recording them', failure[OURS].ratio, 5],
    ];
  },

  streams() {
    const times = compare('A stream of 100,000 chunks', 'stream', [
      ...each([OURS, BARE], 100_000),
      ['ten times as many', 1_000_000],
    ]);
    return [
      ["a stream, to a bare 'data' listener", ratio(times, BARE, { key: 'ms' }), 3],
      ['a stream, 1,000,000 chunks to 100,000', ratio(times, OURS, { of: 'ten times as many', key: 'ms' }), 15],
    ];
  },

  growth() {
    const times = Object.entries(GROWTH).map(([measure, [title, size]]) => {
      const results = compare(`${title}, from ${size}`, measure, [
        ['smaller', size],
        ['ten times', 10 * size],
      ]);
      return [`${title}, ten times as many`, ratio(results, 'smaller', { of: 'ten times', key: 'ms' }), 15];
    });
    const bytes = Object.entries(RELEASES).map(([measure, [title, size]]) => [
      `bytes for each of the ${title}`,
      compare(title, measure, [[OURS, size]])[OURS].bytes,
      20,
    ]);
    return [...times, ...bytes];
  },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const unknown = wanted.find((name) => !Object.hasOwn(parts, name));
if (unknown) throw new Error(`there is no part "${unknown}": choose from ${Object.keys(parts).join(', ')}`);

console.log(
  `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}, median of ${ROUNDS} processes`,
);
installIn(fileURLToPath(new URL('.', import.meta.url)));
const targets = wanted.flatMap((name) => parts[name]());
console.log('\nTargets');
console.table(
  Object.fromEntries(
    targets.map(([name, value, limit]) => [name, { measured: rounded(value), 'at most': limit, met: value <= limit }]),
  ),
);
