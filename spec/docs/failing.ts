import { expect, test } from 'vitest';
import { rejectionOf } from '../support/fixtures.js';

/** A message names the line of an expectation, which is not the same in the page's module as in a reader's spec file. */
const withoutPlaces = (text: string) => text.replace(/[\w.-]+\.ts:\d+/g, 'PLACE');

/** A `test` for an example that is to fail with exactly this text. */
export const failingWith = (text: string) => (name: string, body: () => unknown) =>
  test(name, async () =>
    expect(withoutPlaces(String(await rejectionOf((async () => body())())))).toBe(withoutPlaces(text)),
  );
