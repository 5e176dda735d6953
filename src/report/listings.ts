// The lists of events that a failure message shows under its first line.
import type { History } from '../history.js';
import type { Explanation } from '../printing/explain.js';
import { printValue, toLine } from '../printing/print.js';

/** Why one event did not match a pattern. */
export interface Explained {
  /** The event's index in the history. */
  readonly index: number;
  readonly explanation: Explanation;
}

/** A list of events or calls that did not match, and the explanation of the one that came nearest. */
export interface Mismatches {
  readonly text: string;
  readonly nearest: Explanation | undefined;
}

/** The length at which the reason beside an event or a call is cut. */
export const MAX_REASON = 600;
export const MAX_LISTED = 10;

export function listUnconsumed(title: string, history: History): string {
  return listFirst(title, history.oldestUnconsumed(MAX_LISTED), history.unconsumedCount);
}

export function listFirst(title: string, events: unknown[], total: number): string {
  const lines = events.map(printValue);
  const omitted = total - lines.length;
  return section(title, omitted > 0 ? [...lines, `… ${omitted} more`] : lines);
}

export function showConsumedMatch(index: number | undefined, history: History): string {
  if (index === undefined) return '';
  const title = `event ${index + 1} of ${history.events.length} matches, but an earlier wait consumed it`;
  return section(title, [printValue(history.at(index))]);
}

export function listConsumed(history: History): string {
  const count = history.events.length - history.unconsumedCount;
  return listSome('consumed earlier', history.latestConsumed().map(printValue), count);
}

/** The events that came nearest to a pattern, in their order, each with its reason. The nearest may get a table. */
export function listNearest(explained: Explained[], history: History): Mismatches {
  const shown = explained
    .sort((one, other) => one.explanation.compareTo(other.explanation) || one.index - other.index)
    .slice(0, MAX_LISTED)
    .map((entry) => ({ ...entry, printed: printValue(history.at(entry.index)) }));
  const [nearest] = shown;
  const tabled = nearest?.explanation.isWorthTable(nearest.printed) ? nearest : undefined;
  const lines = shown
    .sort((one, other) => one.index - other.index)
    .map(
      (entry) =>
        `${entry.printed}    ${entry === tabled ? 'the nearest, as above' : toLine(entry.explanation.reason, MAX_REASON)}`,
    );
  const table = tabled ? tableOf(`event ${tabled.index + 1} of ${history.events.length}`, tabled.explanation) : '';
  const { unconsumedCount } = history;
  const list = listSome(lines.length < unconsumedCount ? 'nearest' : 'received', lines, unconsumedCount);
  return { text: table + list, nearest: nearest?.explanation };
}

export function tableOf(subject: string, explanation: Explanation): string {
  return section(`the nearest is ${subject}, with ${explanation.count}`, explanation.table());
}

export function listSome(title: string, lines: string[], total: number): string {
  return section(total > lines.length ? `${title} (${lines.length} of ${total})` : title, lines);
}

export function section(title: string, lines: string[]): string {
  return lines.length === 0 ? '' : [`\n  ${title}:`, ...lines].join('\n    ');
}
