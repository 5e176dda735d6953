import type { Repeat } from 'ts-toolbelt/out/List/Repeat.js';
import type { Settled, Top, Untyped, Valid } from './basics.js';

/** A placeholder that captures one argument. It remembers only the last value. A combiner makes its own captors. */
export interface ArgumentCaptor<Value = unknown> {
  /**
   * Returns the placeholder to pass in place of the argument. The placeholder is also an asymmetric matcher for Jest
   * and Vitest. A runner may fill it from a call that then fails on a later argument, so prefer `eventsOf` for spies.
   *
   * @example
   * EventCombiner.forCaptor<Listener, string>((l, reason) => l.closed(reason.capture()));
   */
  capture(): Placeholder<Value>;

  /**
   * Returns the last value that was captured. Throws `NoEventError` if nothing has been captured yet.
   *
   * @example
   * moved.getCaptors()[0]?.getValue(); // 'pawn'
   */
  getValue(): Value;
}

/** The type of a placeholder for a `Value`. If `Value` is `unknown`, the placeholder is accepted anywhere. */
export type Placeholder<Value> = Top extends Value ? never : Value;

/** One value for each captor: `unknown[], 2` → `[unknown, unknown]`. A tuple stays as it is. */
export type CapturedValues<Values extends readonly unknown[], Count extends number> = number extends Count
  ? Values
  : number extends Values['length']
    ? `${Count}` extends `-${string}` | `${string}.${string}` | `${number}${number}${number}`
      ? Values // `Repeat` would never reach such a count, which the run time refuses
      : Repeat<Values[number], Count>
    : Values;

/** `[string, number]` → `[ArgumentCaptor<string>, ArgumentCaptor<number>]` */
export type ArgumentCaptors<Values> = { [Index in keyof Values]: ArgumentCaptor<Values[Index]> };

/** `[string, unknown]` → `[string, never]` */
export type Placeholders<Values> = { [Index in keyof Values]: Placeholder<Values[Index]> };

/** The argument of `create` with one captor. */
export type CallWithOneValue<Target, Value> =
  ((target: Target, value: Value) => unknown) | TypesForLongerCalls<Settled<Target>, Settled<Value>>;

/**
 * The compiler types a lambda's parameters once, from the first overload that it tries, which is that of one captor.
 * No function has this type. It only supplies parameter types when the expected event is a tuple of several values.
 */
interface TypesForLongerCalls<Target, Event> extends Valid {
  // For a lambda with one value both signatures apply. Their type parameters differ, so the compiler ignores both.
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
  <Unused>(target: Target, value: Unused): unknown;
  (target: Target, ...values: [Event] extends [readonly unknown[]] ? Event : Untyped[]): unknown;
}

/** A function of two arguments, called for its effect. */
export type BiConsumer<A, B> = (a: A, b: B) => void;

/** A function of three arguments, called for its effect. */
export type Consumer3<A, B, C> = (a: A, b: B, c: C) => void;

/** A function of four arguments, called for its effect. */
export type Consumer4<A, B, C, D> = (a: A, b: B, c: C, d: D) => void;

/** A function of five arguments, called for its effect. */
export type Consumer5<A, B, C, D, E> = (a: A, b: B, c: C, d: D, e: E) => void;
