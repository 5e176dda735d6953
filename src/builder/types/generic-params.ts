// The compiler shows a generic method with each type parameter at its constraint. Parameters that are computed from
// a type parameter then come out as `never`, or not at all. Neither is what a caller passes.

/**
 * Widens what was lost: `never` → `unknown[]`, and a format string's `[string]` → `[string, ...unknown[]]`.
 * The first tests ask nothing about a parameter's type, so that they are also decided inside a generic helper.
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

/** Overloads are compared with their type parameters erased, so for them the sign is a sibling that takes anything. */
type MayHideRest<Params extends readonly unknown[], Method, All> = [All] extends [Params]
  ? ((...args: Anything<Params>) => never) extends Method
    ? false
    : (() => never) extends Method
      ? true
      : false
  : [OpenEnded<All>] extends [never]
    ? false
    : IsGeneric<Params, Method>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only `any` fits a parameter of every generic type
type Anything<Params extends readonly unknown[]> = { [Index in keyof Params]: any };

type OpenEnded<Params> = Params extends readonly unknown[] ? (number extends Params['length'] ? Params : never) : never;

/** An intersection drops a signature that it has already, and a generic one is not the same as its plain copy. */
type IsGeneric<Params extends readonly unknown[], Method> = Method extends (...args: never) => infer Result
  ? LastTwo<Method & ((...args: Params) => Result)> extends LastTwo<Method>
    ? false
    : true
  : false;

type LastTwo<Method> = Method extends { (...args: infer Before): unknown; (...args: infer Last): unknown }
  ? (both: [Before, Last]) => [Before, Last]
  : never;
