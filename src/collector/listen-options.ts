import { badInput, mustBe, requireOptions } from '../errors/bad-input.js';
import { isKey } from '../values/kinds.js';

/** The options of `listenTo`. */
export interface ListenOptions {
  /** An event, such as `'error'`, that fails the collector. Its payload becomes the failure's `cause`. */
  readonly rejectOn?: PropertyKey | undefined;
}

export function checkListenOptions(name: PropertyKey, options: ListenOptions): void {
  requireEventName(name, 'the second argument of listenTo()');
  requireOptions(options, 'the options of listenTo()', ['rejectOn']);
  if (options.rejectOn !== undefined) requireEventName(options.rejectOn, 'rejectOn');
  if (options.rejectOn === name) throw badInput(mustBe('rejectOn', 'another event than the one collected', name));
}

function requireEventName(name: unknown, subject: string): void {
  if (!isKey(name)) throw badInput(mustBe(subject, 'the name of an event', name));
}
