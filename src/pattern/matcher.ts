import { atCaller, claim, NoEventError } from '../errors.js';
import { isObject, type Members } from '../values/kinds.js';
import { INSPECT } from '../values/printing.js';

/** A registered symbol, where `instanceof` would tell the ESM build's matchers from the CommonJS build's. */
export const KIND = Symbol.for('event-combiner.matcher');

const RUNNER_MATCHER = Symbol.for('jest.asymmetricMatcher');

export type MatcherKind = 'any' | 'captor' | 'containing' | 'rest' | 'test';

/** The protocol of Jest's and Vitest's asymmetric matchers. */
export abstract class Matcher {
  abstract get [KIND](): MatcherKind;

  abstract asymmetricMatch(actual: unknown): boolean;

  /** The matcher as its user wrote it. */
  abstract toString(): string;

  get $$typeof(): symbol {
    return RUNNER_MATCHER;
  }

  toAsymmetricMatcher(): string {
    return this.toString();
  }

  [INSPECT](): string {
    return this.toString();
  }
}

export function isKind(value: unknown, kind: MatcherKind): boolean {
  return isObject(value) && KIND in value && value[KIND] === kind;
}

/** A matcher that is no more than a test and a label. */
export class TestMatcher extends Matcher {
  readonly #kind: MatcherKind;
  readonly test: (actual: unknown) => boolean;
  readonly #label: () => string;

  constructor(kind: MatcherKind, test: (actual: unknown) => boolean, label: () => string) {
    super();
    this.#kind = kind;
    this.test = test;
    this.#label = label;
  }

  get [KIND](): MatcherKind {
    return this.#kind;
  }

  asymmetricMatch(actual: unknown): boolean {
    return this.test(actual);
  }

  toString(): string {
    return this.#label();
  }
}

export function isTestMatcher(value: unknown): value is TestMatcher {
  return isKind(value, 'test');
}

export function isContaining(value: unknown): value is Matcher & { readonly shape: Members } {
  return isKind(value, 'containing');
}

/** An `ArgumentCaptor` at run time. It is its own placeholder, so `c[0]` and `c[0].capture()` are one thing. */
export class CaptorMatcher extends Matcher {
  readonly index: number;
  #holds: 'nothing' | 'value' | 'exception' = 'nothing';
  #content: unknown;

  constructor(index: number) {
    super();
    this.index = index;
  }

  get [KIND](): MatcherKind {
    return 'captor';
  }

  capture(): this {
    return this;
  }

  /** Narrows a type in the chain, and so has nothing to do here. */
  as(): this {
    return this;
  }

  getValue(): unknown {
    if (this.#holds === 'value') return this.#content;
    if (this.#holds === 'exception') throw claim(this.#content);
    throw atCaller(
      new NoEventError(
        `captor ${this.toString()} has captured nothing: attach its combiner with collect() or accept(), then make a matching call`,
      ),
    );
  }

  fill(value: unknown): void {
    this.#holds = 'value';
    this.#content = value;
  }

  /** Makes `getValue` throw an exception that had nowhere else to go, until the next capture. */
  spoil(exception: unknown): void {
    this.#holds = 'exception';
    this.#content = exception;
  }

  /** Only a runner calls this. A `CallPattern` fills its captors once the whole call has matched. */
  asymmetricMatch(actual: unknown): boolean {
    this.fill(actual);
    return true;
  }

  toString(): string {
    return `c[${this.index}]`;
  }
}

export function isCaptor(value: unknown): value is CaptorMatcher {
  return isKind(value, 'captor');
}

/** As a call's only argument, gives the only captor all the arguments in one array. `captureAll` declares this. */
export const ALL_ARGUMENTS = new TestMatcher(
  'rest',
  () => true,
  () => '...c',
);
