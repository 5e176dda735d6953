// How a chain types the handler in `l.on('data', c[0])`. The emitter is read by the types of `collect.on`.
import type { Or, Same, Top } from './basics.js';
import type { ArgsThrough, DeclaredMap, NamesOfMethod, ParamsOfEach, Spelt } from './emitters.js';
import type { CaptorSlot, ChildOf, FormOf, Primitive } from './patterns.js';
import type { Callable, IsUnion } from './signatures.js';

/** The methods that take the name of an event and then a listener. */
export type SubscribingName =
  | 'on'
  | 'once'
  | 'addListener'
  | 'addEventListener'
  | 'prependListener'
  | 'prependOnceListener'
  | 'off'
  | 'removeListener'
  | 'removeEventListener';

/** The arguments that an editor is to offer, where the compiler cannot read those of an emitter's own method. */
export type OfferedArgs<Params extends readonly unknown[], Emitter, Key> = Key extends SubscribingName | 'emit'
  ? Top extends Params[0]
    ? [name: OfferedNames<Emitter, Key>, listener?: CaptorSlot]
    : never
  : never;

/** The type of a first argument. An overload that takes any string would hide the event names from an editor. */
export type WithEventNames<First, Emitter, Key> = Key extends SubscribingName
  ? Exclude<First, string> | OfferedNames<Emitter, Key>
  : First;

type OfferedNames<Emitter, Key> = NamesOfMethod<Emitter, NonNullable<Emitter[Key & keyof Emitter]>>;

/** Node's types compute the parameters of `emit` in a way that cannot be read. The emitter's event map has them. */
export type EmittedParams<
  Emitter,
  Args extends readonly unknown[],
  Params,
  Map = DeclaredMap<Emitter>,
> = 'eventNames' extends keyof Emitter
  ? [IsLiteralName<Args[0]>, Extract<Args[number], CaptorSlot<unknown, [unknown]>>] extends [true, never]
    ? Args[0] extends keyof Map
      ? Map[Args[0]] extends infer Payload extends readonly unknown[]
        ? [Args[0], ...Payload]
        : Params
      : Params
    : Params
  : Params;

/** Whether an argument is a literal name that the real method refuses. */
export type IsUnknownEvent<Name, Emitter, Method> =
  IsLiteralName<Name> extends true
    ? [Name] extends [
        NamesOfMethod<Emitter, NonNullable<Method>> | OtherNames<Emitter, ParamsOfEach<NonNullable<Method>>>,
      ]
      ? false
      : true
    : false;

/** A first parameter such as `unknown` takes any name. On Node's emitters, `unknown` only means that it is unreadable. */
type OtherNames<Emitter, Params> = 'eventNames' extends keyof Emitter
  ? never
  : Params extends readonly unknown[]
    ? Params[0]
    : never;

type IsLiteralName<Name> = [FormOf<Name>, IsUnion<Name>] extends ['value', false]
  ? [Spelt<Name>] extends [never]
    ? false
    : true
  : false;

/** If the pattern is a literal name and then a captor, the second parameter becomes the handler of that event. */
export type WithHandler<Params, Args extends readonly unknown[], Emitter, Method> = [
  IsLiteralName<Args[0]>,
  FormOf<Args[1]>,
] extends [true, 'captor']
  ? Handler<ChildOf<Params, '1', 'arguments'>, HandlerArgs<Emitter, Args[0], Method>> extends infer Listener
    ? Args[1] extends CaptorSlot<unknown, [unknown]>
      ? WithSecond<Params, Listener | ChildOf<Params, '1', 'arguments'>>
      : WithSecond<Params, Listener>
    : never
  : Params;

type WithSecond<Params, Listener> = Params extends readonly [(infer Name)?, unknown?, ...infer Rest]
  ? [Name, Listener, ...Rest]
  : never;

/** Node's types hide the listeners of a subclass of `EventEmitter<Map>`, but they are functions all the same. */
type HandlerArgs<Emitter, Name, Method> = Or<
  ArgsThrough<Emitter, Name, NonNullable<Method>>,
  'eventNames' extends keyof Emitter ? unknown[] : never
>;

/**
 * The function that takes `Args`, the arguments of one event. `Declared` is the type that the overloads give the
 * captor. It stays if it is that function already, or if the parameter is not always a listener.
 */
type Handler<Declared, Args> = [Args] extends [never]
  ? Declared
  : [Extract<Declared, Exclude<Primitive, null | undefined>>] extends [never]
    ? [Args] extends [infer List extends unknown[]]
      ? IsExact<Declared, List> extends true
        ? Declared
        : (...args: List) => HandlerResult<Declared>
      : Declared
    : Declared;

type IsExact<Declared, Args> = [IsUnion<Declared>, Top] extends [false, ThisParameterType<Declared>]
  ? Declared extends (...args: infer Own) => unknown
    ? Same<Own, Args>
    : false
  : false;

/** What the listeners are declared to return. Among several listeners, one that returns `any` is left out. */
type HandlerResult<Declared, All = Declared> = Or<
  Declared extends Callable & ((...args: never) => infer Result)
    ? [Top, true] extends [Result, IsUnion<All>]
      ? never
      : Result
    : never,
  void
>;
