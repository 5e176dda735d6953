import { MAX_DELAY } from '../clock.js';
import { badInput, mustBe, requireNumber, requireOptions } from '../errors.js';
import { hasMembers, isFunction } from '../values/kinds.js';

/** The options of `next`, `take`, `waitFor` and `toArray`. */
export interface WaitOptions {
  /**
   * Milliseconds of real time for the whole wait, after which it rejects with `EventTimeoutError`.
   *
   * @example
   * await moves.next({ timeout: 5000 });
   */
  readonly timeout?: number | undefined;
  /**
   * Rejects the wait with the signal's reason.
   *
   * @example
   * await moves.next({ signal: AbortSignal.timeout(50) });
   */
  readonly signal?: AbortSignalLike | undefined;
}

/** The part of `AbortSignal` that a wait uses, so that neither Node's types nor the DOM's are required. */
export interface AbortSignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

export function checkWaitOptions(options: WaitOptions): void {
  requireOptions(options, 'the options of a wait', ['timeout', 'signal']);
  const { timeout, signal } = options;
  if (timeout !== undefined) checkTimeout(timeout);
  if (signal !== undefined && !isSignal(signal)) {
    throw badInput(mustBe('signal', 'an AbortSignal, such as controller.signal', signal));
  }
}

export function checkCount(count: number): void {
  requireNumber(count, 'the count of take()', 'an integer, 0 or more', (n) => Number.isInteger(n) && n >= 0);
}

export function checkQuietTime(ms: number): void {
  requireNumber(ms, 'the time of quietFor()', `from 0 to ${MAX_DELAY} ms`, isDelay);
}

export function checkTimeout(ms: unknown): void {
  requireNumber(ms, 'timeout', `from 0 to ${MAX_DELAY} ms, or Infinity`, (n) => isDelay(n) || n === Infinity);
}

function isDelay(ms: number): boolean {
  return ms >= 0 && ms <= MAX_DELAY;
}

function isSignal(value: unknown): boolean {
  return hasMembers(value) && typeof value.aborted === 'boolean' && isFunction(value.addEventListener);
}
