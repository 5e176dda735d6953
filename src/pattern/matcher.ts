import { isObject, type Members } from '../values/kinds.js';
import { INSPECT } from '../values/printing/print-object.js';

/** A registered symbol, where `instanceof` would tell the ESM build's matchers from the CommonJS build's. */
export const KIND = Symbol.for('event-combiner.matcher');

const RUNNER_MATCHER = Symbol.for('jest.asymmetricMatcher');

export type MatcherKind = 'any' | 'captor' | 'containing' | 'rest' | 'test';

/** The protocol of Jest's and Vitest's asymmetric matchers, which the equality library also speaks. */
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
