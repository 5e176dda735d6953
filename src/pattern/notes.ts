import { Comparison } from '../values/equality/equality.js';
import { isObject, isTypedArray, type Members } from '../values/kinds.js';
import { matcherOf } from '../values/matchers.js';
import { printValue } from '../values/printing/print.js';
import { classOf } from '../values/printing/print-object.js';
import { MAX_ITEMS, MAX_STRING } from '../values/printing/text.js';
import { isStandIn } from '../values/stand-ins.js';
import { holdsMatcher } from './search.js';

const EXCERPT = 20;

/** What the printed forms of a literal and of a value that is not equal to it do not show, if anything. */
export function noteOn(expected: unknown, actual: unknown): string {
  if (typeof expected === 'string' && typeof actual === 'string') return noteOnTail(expected, actual, MAX_STRING);
  if (isTypedArray(expected) && isTypedArray(actual)) return noteOnTail(expected, actual, MAX_ITEMS);
  return noteOnUnreadable(expected, actual);
}

/** Only the first `shown` items of each are printed. */
function noteOnTail(expected: string | Uint8Array, actual: string | Uint8Array, shown: number): string {
  const length = Math.max(expected.length, actual.length);
  let index = 0;
  while (index < length && Object.is(expected[index], actual[index])) index++;
  if (index < shown || index === length) return '';
  const excerptOf = (whole: string | Uint8Array): string => printValue(whole.slice(index, index + EXCERPT));
  return ` (from index ${index} it has ${excerptOf(actual)}, not ${excerptOf(expected)})`;
}

function noteOnUnreadable(expected: unknown, actual: unknown): string {
  const comparison = new Comparison();
  if (!holdsMatcher(expected)) comparison.areEqual(expected, actual);
  else if (isObject(expected) && isObject(actual) && !matcherOf(expected)) {
    comparison.agreeInHiddenState(expected, actual);
  }
  const { unreadable } = comparison;
  if (!unreadable) return '';
  const what = isStandIn(unreadable as Members) ? 'a stand-in' : `this ${classOf(unreadable)}`;
  return ` (the state of ${what} cannot be read, so only the very same object matches: use containing() or matching())`;
}
