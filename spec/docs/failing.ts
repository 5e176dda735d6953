import { expect, test } from 'vitest';
import { rejectionOf } from '../support/fixtures.js';

/** A `test` for an example that is to fail with exactly this text. */
export const failingWith = (text: string) => (name: string, body: () => Promise<void>) =>
  test(name, async () => expect(String(await rejectionOf(body()))).toBe(text));
