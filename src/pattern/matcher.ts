import { NoEventError } from '../errors.js';
import { atCaller, claim } from '../stacks.js';
import { hasRole, ROLE, type MatcherRole } from '../values/matchers.js';
import { INSPECT } from '../values/reflection.js';

const RUNNER_MATCHER = Symbol.for('jest.asymmetricMatcher');

/** Is told what a declaration does to matchers, other than passing them as arguments. */
export interface MatcherWatcher {
  /** The matchers that the declaration has turned into text or a number. */
  readonly converted: Matcher[];
  /** Gives the value of a property that a captor lacks, as in `c[0].id`. */
  readCaptor(captor: CaptorMatcher, key: string): unknown;
}

let watcher: MatcherWatcher | undefined;

export function watchMatchers<Target>(inner: MatcherWatcher, declare: (target: Target) => void, target: Target): void {
  const outer = watcher;
  watcher = inner;
  try {
    declare(target);
  } finally {
    watcher = outer;
  }
}

/** The protocol of Jest's and Vitest's asymmetric matchers. */
export abstract class Matcher {
  abstract get [ROLE](): MatcherRole;

  abstract asymmetricMatch(actual: unknown): boolean;

  /** The matcher as its user wrote it. */
  abstract toString(): string;

  get $$typeof(): symbol {
    return RUNNER_MATCHER;
  }

  toAsymmetricMatcher(): string {
    return this.toString();
  }

  [Symbol.toPrimitive](): string {
    watcher?.converted.push(this);
    return this.toString();
  }

  toJSON(): string {
    return this[Symbol.toPrimitive]();
  }

  [INSPECT](): string {
    return this.toString();
  }
}

// Only the read of a name that a matcher lacks gets as far as this prototype.
Object.setPrototypeOf(
  Matcher.prototype,
  new Proxy(
    {},
    {
      get: (root, key, matcher): unknown =>
        typeof key === 'symbol' || key in root || !isCaptor(matcher)
          ? Reflect.get(root, key, matcher)
          : watcher?.readCaptor(matcher, key),
    },
  ),
);

/** A matcher that is no more than a test and a label. */
export class TestMatcher extends Matcher {
  readonly #role: MatcherRole;
  readonly test: (actual: unknown) => boolean;
  readonly #label: () => string;

  constructor(role: MatcherRole, test: (actual: unknown) => boolean, label: () => string) {
    super();
    this.#role = role;
    this.test = test;
    this.#label = label;
  }

  get [ROLE](): MatcherRole {
    return this.#role;
  }

  asymmetricMatch(actual: unknown): boolean {
    return this.test(actual);
  }

  toString(): string {
    return this.#label();
  }
}

export function isTestMatcher(value: unknown): value is TestMatcher {
  return hasRole(value, 'test');
}

/** The index of the hidden captor of a chain that captures nothing. */
export const NO_INDEX = -1;

/** An `ArgumentCaptor` at run time. It is its own placeholder, so `c[0]` and `c[0].capture()` are one thing. */
export class CaptorMatcher extends Matcher {
  readonly index: number;
  #holds: 'nothing' | 'value' | 'exception' = 'nothing';
  #content: unknown;

  constructor(index: number) {
    super();
    this.index = index;
  }

  get [ROLE](): MatcherRole {
    return 'captor';
  }

  capture(): this {
    return this;
  }

  /** `.as<U>()` only changes a type, so there is nothing to do at run time. */
  as(): this {
    return this;
  }

  getValue(): unknown {
    if (this.#holds === 'value') return this.#content;
    if (this.#holds === 'exception') throw claim(this.#content);
    const fault =
      this.index === NO_INDEX
        ? 'no call has matched: attach the'
        : `captor ${this.toString()} has captured nothing: attach its`;
    throw atCaller(new NoEventError(`${fault} combiner with collect() or accept(), then make a matching call`));
  }

  fill(value: unknown): void {
    this.#holds = 'value';
    this.#content = value;
  }

  /**
   * Makes `getValue` throw this exception until the next capture. It is for an exception that could not be thrown
   * during the call.
   */
  spoil(exception: unknown): void {
    this.#holds = 'exception';
    this.#content = exception;
  }

  /**
   * Only a test runner calls this method. The library fills its captors itself, once the whole path has matched.
   */
  asymmetricMatch(actual: unknown): boolean {
    this.fill(actual);
    return true;
  }

  toString(): string {
    return `c[${this.index}]`;
  }
}

export function isCaptor(value: unknown): value is CaptorMatcher {
  return hasRole(value, 'captor');
}

/**
 * `captureAll` passes this as the only argument of its call. The combiner's one captor then receives all the arguments
 * in an array.
 */
export const ALL_ARGUMENTS = new TestMatcher(
  'rest',
  () => true,
  () => '...c',
);
