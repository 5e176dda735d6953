import { collect, combine, first, tuple } from 'event-combiner';
import { expect } from 'vitest';
import { rejectionOf, thrownBy, untyped } from './fixtures.js';

export type Wide = (...args: unknown[]) => void;

function callWith(pattern: unknown, actual: unknown) {
  const calls = collect(
    combine<Wide>()
      .capture(1)
      .call((l, c) => l(pattern, c[0]))
      .into(first),
  );
  calls.target(actual);
  return calls;
}

export const accepts = (pattern: unknown, actual: unknown) => callWith(pattern, actual).size === 1;

/** The message of a failure after a call that did not match. */
export const failureFor = (pattern: unknown, actual: unknown) =>
  thrownBy(() => callWith(pattern, actual).last()).message;

/** The reason that it gives beside the call. */
export const reasonFor = (pattern: unknown, actual: unknown) => failureFor(pattern, actual).split('    argument 1 ')[1];

/** The message of a `waitFor` that none of these arguments matched. */
export async function timeoutFor(pattern: unknown, ...events: unknown[]) {
  const calls = collect.fn({ timeout: 0 });
  for (const event of events) calls.target(event);
  return (await rejectionOf(calls.waitFor([pattern]))).message;
}

/** The lines about the nearest event, with their spaces folded. */
export async function tableFor(pattern: unknown, ...events: unknown[]) {
  const [, table = ''] = /\n {2}(the nearest is [^]*?)\n {2}\S/.exec(await timeoutFor(pattern, ...events)) ?? [];
  return table.split('\n').map((line) => line.trim().replace(/ +/g, ' '));
}

/** The values that `count` captors catch in each of the arguments that matches. */
export function catches(count: number, pattern: (c: unknown[]) => unknown, ...actuals: unknown[]) {
  const calls = collect<Wide, unknown[]>(
    untyped(combine())
      .capture(count)
      .call((l: Wide, c: unknown[]) => l(pattern(c)))
      .into(tuple),
  );
  for (const actual of actuals) calls.target(actual);
  return calls.events;
}

/** A class from its source, since how it keeps its state is the point, and no transform may change that. */
export const classFrom = (source: string) => untyped((0, eval)(source));

export type Maker = (n: number) => unknown;

export function expectToldApart(make: Maker) {
  for (const wrap of [(value: unknown) => value, (value: unknown) => [{ in: new Map([[1, new Set([value])]]) }]]) {
    expect([accepts(wrap(make(1)), wrap(make(1))), accepts(wrap(make(1)), wrap(make(2)))]).toEqual([true, false]);
  }
}
