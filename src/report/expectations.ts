// Writes what only a strict mock has to say: that an expectation is unmet, or that a call was one too many.
import { NoEventError } from '../errors.js';
import { trailTo, type Mismatch, type Offer, type Route, type TracedCall } from '../following/cursors.js';
import { printKey, printPath, type MethodKey } from '../pattern/call.js';
import { toLine } from '../printing/print.js';
import { atCaller, lineOf, type Trace } from '../stacks.js';
import { MAX_LISTED, MAX_REASON, section } from './listings.js';
import { explain } from './misses.js';
import type { NamedPath, Wording } from './unexpected-calls.js';

/** An expectation, or an allowance if `times` is `undefined`. */
export interface Expected extends Route, NamedPath {
  readonly times: number | undefined;
  readonly count: number;
  /** Where the test has written it. */
  readonly site: Trace;
  /** Whether `verify()` has forgotten it. */
  isOver: boolean;
}

/** No cure is offered, because the right one depends on what the test means to check. */
export const EXPECTATIONS: Wording = {
  refusal: 'this test does not expect',
  noun: 'expectation',
  offersCures: false,
  introduce: (expected) => [
    expected ? `nearest ${nameOf(expected as Expected, ',')}` : 'nearest expectation, of an earlier test',
    '',
  ],
};

/** `expectation at reminders.spec.ts:12` */
function nameOf({ times, site }: Expected, comma = ''): string {
  const line = lineOf(site).replace(/^.*[\\/]|\?[^:]*|(?<=:\d+):\d+$/g, '');
  return `${times === undefined ? 'allowance' : 'expectation'}${comma} at ${line}`;
}

function often(count: number): string {
  return count === 1 ? 'once' : `${count} times`;
}

/** Why a call is refused although no argument is known to differ. */
export function tooMany({ cursor: { route, step }, values }: Offer, { args }: TracedCall): Mismatch {
  const { times = 0, isOver } = route as Expected;
  const count = times === 0 ? 'this call is forbidden' : `this is one call too many: it is expected ${often(times)}`;
  const reason = isOver ? 'the code has kept a result from that test' : values ? count : 'a matcher has thrown';
  return { path: route.path, step, args, first: { reason } };
}

interface Logged {
  readonly call: TracedCall;
  readonly offers: readonly Offer[];
  readonly taken: Offer | undefined;
}

/** The latest calls to each method name that has an expectation or an allowance. */
export class CallLog {
  readonly #calls = new Map<MethodKey, Logged[]>();

  add(call: TracedCall, offers: readonly Offer[], taken: Offer | undefined): void {
    const calls = this.#calls.get(call.key) ?? [];
    if (calls.push({ call, offers, taken }) > 10 * MAX_LISTED) calls.shift();
    this.#calls.set(call.key, calls);
  }

  /** The call has turned out to be a step of a longer path. */
  withdraw(call: TracedCall): void {
    this.#calls.set(call.key, this.#calls.get(call.key)?.filter((logged) => logged.call !== call) ?? []);
  }

  clear(): void {
    this.#calls.clear();
  }

  /** The calls of an expectation's method that it has not taken, each with the reason. */
  othersFor(expected: Expected): string {
    const { steps, last } = expected.path;
    const others = (this.#calls.get(last.key) ?? []).flatMap(({ call, offers, taken }) => {
      const own = offers.find(({ cursor }) => cursor.route === expected);
      const trail = [...trailTo((own ?? offers[0])?.cursor), call];
      const isOfMethod = trail.length === steps.length && trail.every(({ key }, index) => key === steps[index]?.key);
      return isOfMethod && !(own && own === taken) ? { trail, own, taken } : [];
    });
    const lines = others.slice(-MAX_LISTED).map(({ trail, own, taken }) => {
      const why = own ? own.miss && explain(own.miss).reason : 'it came before this expectation';
      const taker = taken && `the ${nameOf(taken.cursor.route as Expected)} took it`;
      return `${printPath(trail)}    ${toLine([why, taker].filter(Boolean).join('; '), MAX_REASON)}`.trimEnd();
    });
    return section(
      `other calls of ${printKey(last.key)}`,
      others.length > MAX_LISTED ? ['… earlier calls', ...lines] : lines,
    );
  }
}

/** The error for the expectations whose call was not made as often as they say. Its stack begins at the first of them. */
export function unmet(all: readonly Expected[], log: CallLog): Error | undefined {
  const wrong = all.filter(({ count, times = count }) => count !== times);
  const texts = wrong.slice(0, MAX_LISTED).map((expected) => {
    const { times = 0, count, path } = expected;
    const made = count === 0 ? 'never made' : `made ${often(count)}`;
    const place = section(`the ${nameOf(expected)}`, [path.toString()]);
    return `a call of ${printKey(path.last.key)} was expected ${often(times)}, and was ${made}${place}${log.othersFor(expected)}`;
  });
  if (wrong.length > texts.length) texts.push(`… and ${wrong.length - texts.length} more unmet expectations`);
  return wrong[0] && atCaller(new NoEventError(texts.join('\n\n')), wrong[0].site);
}
