// The functions of `returns`, which give a chain's last call its result.
import { badInput, mustBe } from '../errors.js';
import { isFunction, type AnyFunction } from '../values/reflection.js';

export function requireAnswers(given: unknown[]): asserts given is AnyFunction[] {
  const wrong = given.length === 0 ? [undefined] : given.filter((answer) => !isFunction(answer));
  if (wrong.length > 0) {
    throw badInput(mustBe('the argument of returns()', 'a function, as in returns(async () => user)', wrong[0]));
  }
}

/** How far one collector has come through a chain's functions. Calls use them in turn, and the last one repeats. */
export class Answers {
  #functions: readonly AnyFunction[];
  #used = 0;

  constructor(functions: readonly AnyFunction[]) {
    this.#functions = functions;
  }

  next(): AnyFunction {
    return (this.#functions[this.#used++] ?? this.#functions.at(-1)) as AnyFunction;
  }

  replace(functions: readonly AnyFunction[]): void {
    this.#functions = functions;
    this.#used = 0;
  }
}
