import type { Explanation } from '../pattern/explain.js';
import { printValue } from '../values/printing/print.js';
import type { History } from '../waiting/history.js';

const MAX_LISTED = 10;

export function listUnconsumed(title: string, history: History<unknown>): string {
  const lines = history.oldestUnconsumed(MAX_LISTED).map(printValue);
  const omitted = history.unconsumedCount - lines.length;
  return section(title, omitted > 0 ? [...lines, `… ${omitted} more`] : lines);
}

export function listConsumed(history: History<unknown>): string {
  const count = history.events.length - history.unconsumedCount;
  return listSome('consumed earlier', history.latestConsumed().map(printValue), count);
}

/** The unconsumed events that came nearest to a pattern, in their order, each with its reason. */
export function listNearest(explain: (event: unknown) => Explanation, history: History<unknown>): string {
  const lines = history
    .oldestUnconsumed(Infinity)
    .map((event, order) => ({ event, order, ...explain(event) }))
    .sort((one, other) => other.progress - one.progress)
    .slice(0, MAX_LISTED)
    .sort((one, other) => one.order - other.order)
    .map(({ event, words }) => `${printValue(event)}   ${words()}`);
  return listSome(lines.length < history.unconsumedCount ? 'nearest' : 'received', lines, history.unconsumedCount);
}

export function listSome(title: string, lines: string[], total: number): string {
  return section(total > lines.length ? `${title} (${lines.length} of ${total})` : title, lines);
}

export function section(title: string, lines: string[]): string {
  return lines.length === 0 ? '' : [`\n  ${title}:`, ...lines].join('\n    ');
}
