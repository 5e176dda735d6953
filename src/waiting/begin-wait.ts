import { traceBelow, type Trace } from '../errors/stack.js';

/**
 * Every wait begins here. A method that returns a promise reports bad input through it;
 * `async` would do that too, but would wake the test three ticks later.
 */
export function beginWait<Result>(begin: () => Promise<Result>): Promise<Result> {
  try {
    return begin();
  } catch (exception) {
    // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- passed on as it was thrown
    return Promise.reject(exception);
  }
}

/**
 * Where the wait that is beginning was made. An error that is created later, in a timer
 * or in the code under test, would otherwise have a stack with no line of the test in it.
 */
export function siteOfWait(): Trace {
  // The library's own frames are left out: they would fill the ten that an engine keeps.
  return traceBelow(beginWait);
}
