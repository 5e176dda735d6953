import { afterEach, expect, test, vi } from 'vitest';
import { numbers, throwing, thrownBy } from '../support/fixtures.js';

afterEach(() => {
  vi.restoreAllMocks();
});

/** What is written to stderr when a collector fails, and then an assertion does. */
function outputOf(failure: unknown) {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  thrownBy(() => {
    using values = numbers({ onEvent: throwing(failure) });
    values.target(1);
    throw new Error('the assertion');
  });
  return write.mock.calls.join();
}

test("a collector's failure is shown on stderr, since most runners hide it when the test fails too", () => {
  expect(outputOf(new Error('boom'))).toMatch(/^A collector failed, and `using` throws this: Error: boom\n +at /);
  expect(outputOf('boom')).toContain("throws this: 'boom'\n");
});
