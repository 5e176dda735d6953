/** A function of two arguments, called for its effect. */
export type BiConsumer<A, B> = (a: A, b: B) => void;

/** A function of three arguments, called for its effect. */
export type Consumer3<A, B, C> = (a: A, b: B, c: C) => void;

/** A function of four arguments, called for its effect. */
export type Consumer4<A, B, C, D> = (a: A, b: B, c: C, d: D) => void;

/** A function of five arguments, called for its effect. */
export type Consumer5<A, B, C, D, E> = (a: A, b: B, c: C, d: D, e: E) => void;
