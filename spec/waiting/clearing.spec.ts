import { describe, expect, test } from 'vitest';
import { numbers } from '../support/fixtures.js';

describe.each(['waitFor', 'skipTo'] as const)('clear() inside the predicate of %s', (method) => {
  test.each([true, false])(
    'gives the wait its event, and loses no later one (the wait comes first: %s)',
    async (isFirst) => {
      const values = numbers();
      const wait = () => values[method](() => (values.clear(), true));
      const pending = isFirst ? wait() : undefined;
      values.target(1);
      expect(await (pending ?? wait())).toBe(1);
      values.target(2);
      expect(await values.next()).toBe(2);
    },
  );
});
