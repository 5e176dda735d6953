// The types of `returns`, on a chain and on a collector. Both read the chain's last call.
import type { AfterMistake, Mistake } from './basics.js';
import type { MethodAt } from './chain.js';
import type { StatedAnswer, StatedCall } from './stated.js';
import type { Answer } from './stubs.js';

/** A function that can answer a chain's last call. That call is its owner, its name and its patterns, unless the types are stated. */
export type AnswerTo<Call> = Call extends [infer Owner, infer Key, infer Args]
  ? Answer<MethodAt<Owner, Key>, Args, Key extends keyof Owner ? Owner : never>
  : Call extends StatedCall<infer Result>
    ? StatedAnswer<Result>
    : (...args: AfterMistake[]) => unknown;

/** What a collector of one chain with `returns` remembers. */
export interface OneAnswer<Call> {
  call: Call;
}

/** What a timeline remembers: the last call of each chain, or `never` for a chain without `returns`. */
export interface NamedAnswers<Calls> {
  calls: Calls;
}

/** The first argument of a collector's `returns`. On a timeline it is a name, and otherwise it is the first function. */
export type NameOrAnswer<Answers, Name> =
  Answers extends NamedAnswers<infer Calls>
    ? Name extends keyof Calls
      ? [Calls[Name]] extends [never]
        ? Mistake<'this chain has no returns(…): add it before into(…)'>
        : Name
      : AnsweringNames<Calls>
    : Answers extends OneAnswer<infer Call>
      ? AnswerTo<Call>
      : Mistake<'no chain is known to have returns(…): add it before into(…), and type a variable as CollectorOf<typeof chains>'>;

type AnsweringNames<Calls, Name = keyof Calls> = Name extends keyof Calls
  ? [Calls[Name]] extends [never]
    ? never
    : Name
  : never;

/** The other arguments of a collector's `returns`. */
export type LaterAnswers<Answers, Name> =
  Answers extends NamedAnswers<infer Calls>
    ? [Calls[Name & keyof Calls]] extends [never]
      ? ((...args: AfterMistake[]) => unknown)[]
      : AnswerTo<Calls[Name & keyof Calls]>[]
    : AnswerTo<Answers extends OneAnswer<infer Call> ? Call : unknown>[];
