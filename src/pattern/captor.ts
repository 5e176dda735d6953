import { NoEventError } from '../errors/errors.js';
import { atCaller, claim } from '../errors/stack.js';
import { isKind, KIND, Matcher, type MatcherKind } from './matcher.js';

/** An `ArgumentCaptor` at run time. It is its own placeholder, so `c[0]` and `c[0].capture()` are one thing. */
export class Captor extends Matcher {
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

export function isCaptor(value: unknown): value is Captor {
  return isKind(value, 'captor');
}
