const engine = Error as { captureStackTrace?: (holder: object, above: unknown) => void };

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
export class CallSite {
  readonly #origin: { stack?: string | undefined } = {};

  constructor() {
    // The library's own frames are left out: they would fill the ten that an engine keeps.
    if (engine.captureStackTrace) engine.captureStackTrace(this.#origin, beginWait);
    else this.#origin = new Error();
  }

  /** Gives `error` the stack of this place. */
  claim(error: Error): Error {
    // V8 begins a stack with the error's name, and other engines with the first frame.
    const frames = (this.#origin.stack ?? '').replace(/^(?:Error|\[object Object\]).*\n/, '');
    error.stack = `${error.name}: ${error.message}\n${frames}`;
    return error;
  }
}
