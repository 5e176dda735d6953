import { mustBe } from '../errors/bad-input.js';
import { atCaller } from '../errors/stack.js';

const MAX_CAPTORS = 32;

export function requireCaptorCount(count: number): void {
  if (!Number.isInteger(count) || count < 1 || count > MAX_CAPTORS) {
    throw atCaller(new RangeError(mustBe('the number of captors', `an integer from 1 to ${MAX_CAPTORS}`, count)));
  }
}
