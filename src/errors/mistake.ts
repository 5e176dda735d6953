declare const sentence: unique symbol;

/** Carries the words of a compile error. No value has this type, so the compiler refuses the code and shows them. */
export interface Mistake<Sentence extends string> {
  readonly [sentence]: Sentence;
}

/** What the compiler says it wanted in place of a `Mistake`. The shared key keeps its first line short. */
export interface Valid {
  readonly [sentence]: never;
}

/** What code that already has an error gets for a type, since only `any` raises no second error. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AfterMistake = any;
