import type { Same, Valid } from './basics.js';
import type { Callable, Overloads } from './overloads.js';

export type { Callable };

export type Constructor = new (...args: never) => unknown;

/** The parameters of every overload, as a union: `{ (a: string): void; (): void }` → `[a: string] | []` */
export type ParamsOf<Method> = ParamsUpTo<Method, 'all'>;

/**
 * Only a method with more than ten overloads pays for reading the others. With a `Limit` of 10, they count as one
 * overload that takes anything.
 *
 * The pattern is in a union with `Callable`, so that the compiler fills it, but does not then check the method against
 * it. That check erases type parameters, and would fail for a parameter that is computed from one, as Prisma's are.
 */
export type ParamsUpTo<Method, Limit> = 0 extends 1 & Method
  ? unknown[]
  : Method extends Callable
    ? CallParams<Method, Limit> | ConstructorParamsOf<Method>
    : ConstructorParamsOf<Method>;

type CallParams<Method, Limit> = Method extends
  | Callable
  | {
      (...args: infer OtherSpare): unknown;
      (...args: infer Spare): unknown;
      (...args: infer P1): unknown;
      (...args: infer P2): unknown;
      (...args: infer P3): unknown;
      (...args: infer P4): unknown;
      (...args: infer P5): unknown;
      (...args: infer P6): unknown;
      (...args: infer P7): unknown;
      (...args: infer P8): unknown;
      (...args: infer P9): unknown;
      (...args: infer P10): unknown;
    }
  ? // There are two spares, because Electron repeats overloads.
    [OtherSpare, Spare, P1] extends [P1, P1, Spare]
    ? Readable<P1 | P2 | P3 | P4 | P5 | P6 | P7 | P8 | P9 | P10, Method>
    : Limit extends 10
      ? Readable<P1 | P2 | P3 | P4 | P5 | P6 | P7 | P8 | P9 | P10, Method> | unknown[]
      : Readable<Extract<Overloads<Method, unknown[], Callable>, readonly unknown[]>, Method>
  : never;

export type ConstructorParamsOf<Class> = Class extends {
  new (...args: infer Spare): unknown;
  new (...args: infer P1): unknown;
  new (...args: infer P2): unknown;
  new (...args: infer P3): unknown;
  new (...args: infer P4): unknown;
}
  ? P1 | P2 | P3 | P4 | ([Spare, P1] extends [P1, Spare] ? never : unknown[])
  : never;

/**
 * The names of a target's methods. They include optional methods, classes, and members that are only sometimes a
 * function.
 */
export type MethodNames<Target, Key = keyof Target> = Key extends keyof Target
  ? // The array matters. A type from a missing package turns a condition on the bare type into `any`.
    Target[Key][] extends (Callable | null | undefined)[]
    ? Key
    : MayBeMethod<Target[Key]> extends true
      ? Key
      : string extends Key
        ? NamedMethods<Target>
        : never
  : never;

/** With an index signature, `keyof` loses the other keys. A mapped type still sees them. */
type NamedMethods<Target> = keyof { [Key in keyof Target as MayBeMethod<Target[Key]> extends true ? Key : never]: 0 } &
  keyof Target;

type MayBeMethod<Member> = [Extract<Member, Callable | Constructor>] extends [never] ? false : true;

/** `[string] | [number]` → `true`, `[string | number]` → `false` */
export type IsUnion<Params, Whole = Params> = Params extends unknown
  ? [Whole] extends [Params]
    ? false
    : true
  : never;

/**
 * Whether a function or a class has just one signature, and no type parameter. An intersection drops a signature that it
 * has already. So if the plain copy is dropped, the mark comes second to last.
 */
export type IsPlain<Method, Params extends readonly unknown[]> = [Method] extends [(...args: never) => infer Result]
  ? ((mark: Valid) => void) & Method & ((...args: Params) => Result) extends
      Callable | { (...args: infer Before): unknown; (...args: never): unknown }
    ? Same<Before, [mark: Valid]>
    : false
  : [Method] extends [new (...args: never) => infer Instance]
    ? (new (mark: Valid) => Valid) & Method & (new (...args: Params) => Instance) extends
        Constructor | { new (...args: infer Before): unknown; new (...args: never): unknown }
      ? Same<Before, [mark: Valid]>
      : false
    : false;

// The compiler shows a generic method with each type parameter replaced by its constraint. Parameters that are computed
// from a type parameter then come out as `never`, or disappear. The types below repair that.

/**
 * Widens the parameters that were lost: `never` → `unknown[]`, and a format string's `[string]` → `[string,
 * ...unknown[]]`. The first conditions do not depend on a parameter's type, so the compiler can also decide them inside
 * a generic helper.
 */
export type Readable<Params extends readonly unknown[], Method> = [Params] extends [never]
  ? unknown[]
  : EachReadable<Params, Method, Params>;

type EachReadable<Params extends readonly unknown[], Method, All> = Params extends unknown
  ? Anything<Params> extends Params
    ? MayHideRest<Params, Method, All> extends true
      ? Params extends readonly [...unknown[], string] | readonly [unknown, string?]
        ? [...Params, ...unknown[]]
        : Params
      : Params
    : { [Index in keyof Params]: [Params[Index]] extends [never] ? unknown : Params[Index] }
  : never;

/**
 * Whether a signature may have lost a rest parameter. Overloads are compared with their type parameters erased, so for
 * an overloaded method the sign is another overload that takes any number of arguments.
 */
type MayHideRest<Params extends readonly unknown[], Method, All> = [All] extends [Params]
  ? ((...args: Anything<Params>) => never) extends Method
    ? false
    : (() => never) extends Method
      ? true
      : false
  : [OpenEnded<All>] extends [never]
    ? false
    : IsGeneric<Params, Method>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only `any` matches a parameter of every generic type
type Anything<Params extends readonly unknown[]> = { [Index in keyof Params]: any };

type OpenEnded<Params> = Params extends readonly unknown[] ? (number extends Params['length'] ? Params : never) : never;

/**
 * Whether a signature is generic. An intersection drops a duplicate signature, and a generic signature is not a
 * duplicate of its plain copy.
 */
type IsGeneric<Params extends readonly unknown[], Method> = Method extends (...args: never) => infer Result
  ? LastTwo<Method & ((...args: Params) => Result)> extends LastTwo<Method>
    ? false
    : true
  : false;

type LastTwo<Method> = Method extends { (...args: infer Before): unknown; (...args: infer Last): unknown }
  ? (both: [Before, Last]) => [Before, Last]
  : never;
