import type { tuple } from '../../builder/combinators.js';
import type { ParamsOf } from '../../builder/types/signatures.js';
import type { Combined } from './into.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as with `vi.fn()`, a test that gives no type gets no checks
export type Untyped = any;

/** Fits where any callback goes. */
export type AnyCallback = (...args: Untyped[]) => Untyped;

/** `'a'` → `'a'`, and `['a', 'b']` → `'a' | 'b'` */
export type Each<Names> = Names extends readonly (infer Name)[] ? Name : Names;

/** The timeline of some methods: `Listener`, `'closed'` → `{ type: 'closed'; value: readonly [reason: string] }` */
export type MethodEvent<Target, Name, Into = typeof tuple> = Name extends keyof Target
  ? { type: Name; value: Combined<Into, ParamsOf<Target[Name]>> }
  : never;

/** One name gives a timeline's bare values, and an array of names the timeline. */
export type ValuesUnlessMany<Names, Event> = Names extends readonly unknown[]
  ? Event
  : Event extends { value: infer Value }
    ? Value
    : never;

/** The first, unless that is `never`. */
export type Or<First, Second> = [First] extends [never] ? Second : First;

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the one way to ask if two types are identical
export type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/** As `NoInfer`, for a result: it leaves no wrapper behind, which would show, and keep a union from being taken apart. */
export type Settled<Type> = [Type][Type extends unknown ? 0 : never];
