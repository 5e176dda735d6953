import { MAX_DELAY } from '../clock.js';
import { badInput, mustBe, requireNumber, requireOptions } from '../errors.js';
import type { WaitOptions } from '../types/options.js';
import { hasMembers, isFunction } from '../values/reflection.js';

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
