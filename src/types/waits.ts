import type { IfGeneric, Mistake, Top, Valid } from './basics.js';
import type {
  Candidates,
  ChildOf,
  Deeper,
  Depth,
  FormOf,
  KeysIn,
  MaxDepth,
  PatternFor,
  PatternsFor,
  Position,
  Primitive,
  ShapeOf,
} from './patterns.js';
import type { Callable } from './signatures.js';

/** What `waitFor` accepts in place of an event. */
export type EventPattern<Event> = PatternFor<Event> | Prefix<Event> | TimelinePrefix<Event> | ByType<Event>;

/** `tuple` gives readonly arrays: `readonly [string, number]` → `readonly [PatternFor<string>?, PatternFor<number>?]` */
type Prefix<Event> = Event extends unknown[]
  ? never
  : Event extends readonly unknown[]
    ? Partial<PatternsFor<Event>>
    : never;

type TimelinePrefix<Event> = Event extends { type: infer Type; value: infer Value extends readonly unknown[] }
  ? { readonly type: PatternFor<Type>; readonly value: Prefix<Value> }
  : never;

/** On a timeline, `value` may be left out. */
type ByType<Event> = Event extends { type: infer Type; value: unknown } ? { readonly type: PatternFor<Type> } : never;

/**
 * The argument of `waitFor`. The method has only one signature, because the compiler would report the failure of every
 * overload at length. If inference accepts a pattern that no event can match, this type carries the reason.
 */
export type WaitForArgument<Event, Found extends Event, Pattern> = [Pattern] extends [Callable]
  ? Predicate<Event, Found> | IfAny<Pattern>
  : [Fitting<Pattern, Found>] extends [never]
    ? | Refused<'no event can match this pattern: check its properties, or use containing()'>
      | ((event: Event) => boolean)
    : PatternOrPredicate<Event, Pattern>;

/**
 * Inside a generic helper the compiler cannot check a pattern, so it accepts an event or a part of one.
 * The second member makes the event's keys known to the compiler's check of an object literal.
 */
export type GenericPattern<Event, Parts = Event | PartsOf<Event> | PartsOf<PartsOf<Event>>> =
  IfGeneric<Parts, Partial<Event>> | Partial<IfGeneric<Parts, Event>>;

type PartsOf<Value> = Value extends readonly unknown[]
  ? Value[number]
  : Value extends Record<string, unknown>
    ? Value[keyof Value]
    : never;

/**
 * This accepts every key. Otherwise the compiler would complain about a literal's first property, and not show the
 * sentence.
 */
interface Refused<Sentence extends string> extends Mistake<Sentence>, Record<string, unknown> {}

/**
 * The compiler compares two collector types with `any` as the pattern. This keeps a collector of a subtype assignable
 * to a collector of its supertype.
 */
type IfAny<Pattern> = 0 extends 1 & Pattern ? Pattern : never;

/**
 * `Pattern` alone would be enough for inference. `EventPattern` tells `matching` and `containing` the type of their
 * position.
 */
export type PatternOrPredicate<Event, Pattern> =
  Pattern | EventPattern<Event> | AnyOfTheTypes<TypeOf<Event>> | ((event: Event) => boolean);

/** No value has this type. The compiler compares a misspelt `type` with it, so the error lists all the valid names. */
type AnyOfTheTypes<Type> = [Type] extends [never]
  ? never
  : { readonly type: Type; readonly value?: object | Primitive } & Valid;

export type Predicate<Event, Found extends Event> = ((event: Event) => event is Found) | ((event: Event) => boolean);

/** The event that a pattern has matched. The condition keeps it assignable to `Event` inside a generic helper. */
export type Matched<Pattern, Event> = [Pattern] extends [Callable]
  ? Event
  : Fitting<Pattern, Event> extends infer Found extends Event
    ? Found
    : Event;

/**
 * Narrows an event's unions to the members that a pattern can match: `[{ kind: 'cat' }]`, `readonly [Cat | Dog, Date]`
 * → `readonly [Cat, Date]`
 */
export type Fitting<Pattern, Event> = [Pattern] extends [Callable]
  ? Event
  : // For a pattern with an error the compiler infers the constraint, and walking that would cover the whole DOM.
    [Extract<Pattern, Position<unknown>>] extends [never]
    ? Narrowed<Pattern, Event, MaxDepth>
    : Event;

/** Exported so that a declaration file can name it, and need not spell it out. */
export type Narrowed<Pattern, Value, Levels extends Depth> = Top extends Value
  ? Value
  : Levels extends 0
    ? Value
    : FormOf<Pattern> extends 'matcher' | 'captor'
      ? Value
      : Pattern extends unknown
        ? IfPossible<Pattern, FormOf<Pattern>, Value, Deeper<Levels>>
        : never;

/** An array's length rules nothing out, since a tuple may be longer than its pattern. */
type IfPossible<Pattern, Form, Value, Levels extends Depth> = Value extends unknown
  ? [Form, Value] extends ['array', readonly unknown[]]
    ? WithChildren<Value, Children<Pattern, Value, 'arguments', Levels>>
    : [Candidates<Pattern, Value, 1>] extends [never]
      ? never
      : Form extends 'object' | 'partial'
        ? WithChildren<Value, Children<ShapeOf<Pattern>, Value, Form, Levels>>
        : Value
  : never;

type Children<Shape, Value, Form, Levels extends Depth> = {
  [Key in KeysIn<Shape> & keyof Shape]: Narrowed<Shape[Key], ChildOf<Value, Key, Form>, Levels>;
};

/**
 * The value's type with its children narrowed, or `never` if a child cannot match. The type keeps its name if no child
 * was narrowed, and a class always keeps its name.
 */
type WithChildren<Value, Narrow> = true extends IsNever<Narrow>[keyof Narrow]
  ? never
  : Value extends readonly unknown[] | Record<string, unknown>
    ? false extends IsKept<Value, Narrow>[keyof Narrow & keyof Value]
      ? { [Key in keyof Value]: Key extends keyof Narrow ? Narrow[Key] : Value[Key] }
      : Value
    : Value;

type IsNever<Narrow> = { [Key in keyof Narrow]: [Narrow[Key]] extends [never] ? true : false };

type IsKept<Value, Narrow> = {
  [Key in keyof Narrow & keyof Value]: [Value[Key]] extends [Narrow[Key]] ? true : false;
};

/** `{ type: 'open'; value: [] } | …` → `'open' | …` */
export type TypeOf<Event> = Event extends { type: infer Type; value: unknown } ? Type & PropertyKey : never;

/** `{ type: 'open'; value: [] } | …`, `'open'` → `[]` */
export type ValueOfType<Event, Type> = Event extends { type: infer Own; value: infer Value }
  ? Type extends Own
    ? Value
    : never
  : never;
