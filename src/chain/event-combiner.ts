import { badInput, mustBe, requireFunction } from '../errors.js';
import { recordPath } from '../pattern/declaration.js';
import { CaptorMatcher, NO_INDEX } from '../pattern/matcher.js';
import type { Path } from '../pattern/path.js';
import { counted, printItems, printValue } from '../printing/print.js';
import { atCaller } from '../stacks.js';
import type { Tuple2, Tuple3, Tuple4 } from '../types/combinators.js';
import type {
  ArgumentCaptor,
  ArgumentCaptors,
  BiConsumer,
  CallWithOneValue,
  CapturedValues,
  Placeholders,
} from '../types/factories.js';
import { hasMembers, INSPECT, outcomeOf, type AnyFunction } from '../values/reflection.js';
import { asTuple } from './combinators.js';

/**
 * The key of a mock's `Attach` function. It is registered, so that a combiner can attach to a mock of the other build.
 */
export const ATTACH = Symbol.for('event-combiner.attach');

/** Runs `declare`, which follows a path on the mock. From then on, calls that match that path fill the captors. */
export type Attach = (captors: readonly CaptorMatcher[], declare: () => void, extras?: Extras) => void;

/** The key of a combiner's `Extras`. It is registered, so that both builds (ESM and CommonJS) can read them. */
const EXTRAS = Symbol.for('event-combiner.extras');

/** What a chain can say, and a factory cannot. */
export interface Extras {
  /** The first function of `returns`. A combiner of an older release has only this one. */
  readonly answer?: AnyFunction | undefined;
  readonly laterAnswers?: readonly AnyFunction[] | undefined;
  /** After `capture(0)`, this holds one hidden captor, which only notes that the path has matched. */
  readonly fills?: readonly CaptorMatcher[] | undefined;
}

export function extrasOf(combiner: object): Extras {
  return (combiner as { [EXTRAS]?: Extras })[EXTRAS] ?? {};
}

export function withExtras<Combiner extends object>(combiner: Combiner, extras: Extras): Combiner {
  return Object.defineProperty(combiner, EXTRAS, { value: { ...extrasOf(combiner), ...extras }, configurable: true });
}

function attachOf(target: unknown): Attach | undefined {
  // This reads the descriptor, because other libraries' mocks return something for every key.
  return hasMembers(target)
    ? (Object.getOwnPropertyDescriptor(target, ATTACH)?.value as Attach | undefined)
    : undefined;
}

const MAX_CAPTORS = 32;

export function requireCaptorCount(count: number, least = 1): void {
  if (!Number.isInteger(count) || count < least || count > MAX_CAPTORS) {
    const fault = mustBe('the number of captors', `an integer from ${least} to ${MAX_CAPTORS}`, count);
    const cure =
      count === 0 ? ": to record a call without captors, use combine().capture(0) or captureAll('method')" : '';
    throw atCaller(new RangeError(fault + cure));
  }
}

/** Makes the combiner of `capture(0)` with the constructor that the factories use. They would refuse that count. */
export let withoutCaptors: (
  methodCall: BiConsumer<unknown, never>,
  combiner: (values: never) => unknown,
) => EventCombiner<unknown, unknown>;

interface Parts {
  readonly captors: readonly CaptorMatcher[];
  readonly methodCall: unknown;
  readonly combiner: unknown;
}

/**
 * These are not private fields of the class. With such a field, TypeScript would refuse a combiner that another installed
 * version of the library has made.
 */
const parts = new WeakMap<object, Parts>();

function partsOf(combiner: object): Parts {
  return parts.get(combiner) as Parts;
}

const COMBINER = Symbol.for('event-combiner.combiner');
const METHOD_CALL = 'the method call';

/**
 * Describes one call on a `Target`, and how its captured arguments become one `Event`. A `combine` chain builds a
 * combiner with inferred types, by calling the static factories of this class.
 */
export class EventCombiner<Target, Event> {
  static {
    withoutCaptors = (methodCall, combiner) =>
      withExtras(new EventCombiner(0, methodCall, combiner, 0), { fills: [new CaptorMatcher(NO_INDEX)] });
  }

  private constructor(
    count: number,
    methodCall: BiConsumer<Target, never>,
    combiner: (values: never) => Event,
    leastCount?: number,
  ) {
    requireCaptorCount(count, leastCount);
    requireFunction(methodCall, METHOD_CALL);
    requireFunction(combiner, 'the combiner');
    const captors: CaptorMatcher[] = [];
    for (let index = 0; index < count; index++) captors.push(new CaptorMatcher(index));
    // Each factory has its own view of the captors and values. At run time they are plain arrays.
    parts.set(this, { captors, methodCall, combiner });
  }

  /**
   * The factory that the others call. It takes a number of captors from 1 to 32, a function that makes the call and
   * uses each captor once, and a function that turns the captured values into the event.
   *
   * @example
   * EventCombiner.forCaptors(
   *   2,
   *   (l: Listener, [id, x]) => l.moved(id.capture(), x.capture(), any()),
   *   ([id, x]: [string, number]) => ({ id, x }),
   * );
   */
  static forCaptors<
    Target,
    Event,
    Values extends readonly unknown[] = unknown[],
    Count extends Values['length'] = Values['length'],
  >(
    count: Count,
    methodCall: (target: Target, captors: ArgumentCaptors<CapturedValues<Values, Count>>) => unknown,
    combiner: (values: CapturedValues<Values, Count>) => Event,
  ): EventCombiner<Target, Event> {
    return new EventCombiner(count, methodCall, combiner);
  }

  /**
   * Like `forCaptors`, with `capture()` already called on each captor.
   *
   * @example
   * EventCombiner.forValues(2, (l: Listener, [x, y]) => l.moved(any(), x, y), ([x, y]: [number, number]) => x + y);
   */
  static forValues<
    Target,
    Event,
    Values extends readonly unknown[] = unknown[],
    Count extends Values['length'] = Values['length'],
  >(
    count: Count,
    methodCall: (target: Target, values: Placeholders<CapturedValues<Values, Count>>) => unknown,
    combiner: (values: CapturedValues<Values, Count>) => Event,
  ): EventCombiner<Target, Event> {
    requireFunction(methodCall, METHOD_CALL);
    const withPlaceholders: BiConsumer<Target, ArgumentCaptor[]> = (target, captors) => {
      methodCall(target, captors.map(placeholderOf) as Parameters<typeof methodCall>[1]);
    };
    return new EventCombiner(count, withPlaceholders, combiner);
  }

  /**
   * Makes a combiner with one captor. The captured value is the event.
   *
   * @example
   * EventCombiner.forCaptor<Listener, number>((l, x) => l.moved('pawn', x.capture(), any()));
   */
  static forCaptor<Target, Event>(
    methodCall: (target: Target, captor: ArgumentCaptor<Event>) => unknown,
  ): EventCombiner<Target, Event>;
  static forCaptor(methodCall: BiConsumer<unknown, ArgumentCaptor>): EventCombiner<unknown, unknown> {
    requireFunction(methodCall, METHOD_CALL);
    const withCaptor: BiConsumer<unknown, ArgumentCaptor[]> = (target, captors) => {
      methodCall(target, ...(captors as [ArgumentCaptor]));
    };
    return new EventCombiner(1, withCaptor, onlyValue);
  }

  /**
   * Makes a combiner with one captor for each parameter after the target, up to four. With one captor the event is the
   * value, and with more it is a tuple of the values.
   *
   * @example
   * EventCombiner.create((l: Listener, id: string, x: number) => l.moved(id, x, any()));
   */
  static create<Target, A>(methodCall: CallWithOneValue<Target, A>): EventCombiner<Target, A>;
  /** Two captors, combined into a `Tuple2`. */
  static create<Target, A, B>(methodCall: (target: Target, a: A, b: B) => unknown): EventCombiner<Target, Tuple2<A, B>>;
  /** Three captors, combined into a `Tuple3`. */
  static create<Target, A, B, C>(
    methodCall: (target: Target, a: A, b: B, c: C) => unknown,
  ): EventCombiner<Target, Tuple3<A, B, C>>;
  /** Four captors, combined into a `Tuple4`. */
  static create<Target, A, B, C, D>(
    methodCall: (target: Target, a: A, b: B, c: C, d: D) => unknown,
  ): EventCombiner<Target, Tuple4<A, B, C, D>>;
  static create(methodCall: (target: unknown, ...values: unknown[]) => void): EventCombiner<unknown, unknown> {
    requireFunction(methodCall, METHOD_CALL);
    const count = methodCall.length - 1;
    if (count < 1 || count > 4) {
      throw atCaller(
        new RangeError(
          `create() needs a function of the target and 1 to 4 values, but this one declares ${counted(methodCall.length, 'parameter')} ` +
            '(rest and default parameters do not count, and a wrapper may hide them all): use EventCombiner.forValues(n, …)',
        ),
      );
    }
    const withValues: BiConsumer<unknown, unknown[]> = (target, values) => {
      methodCall(target, ...values);
    };
    return EventCombiner.forValues(count, withValues, count === 1 ? onlyValue : asTuple);
  }

  /**
   * Makes the declared call once on `target`. If the target is a `mock()`, later calls that match it fill the captors.
   *
   * @example
   * moved.accept(mock<Listener>());
   */
  accept(target: Target): void {
    const call = (): void => {
      this.getMethodCall()(target, this.getCaptors());
    };
    const attach = attachOf(target);
    if (attach) attach(partsOf(this).captors, call, extrasOf(this));
    else call();
  }

  /**
   * Returns the captors in a new array.
   *
   * @example
   * const [id] = moved.getCaptors();
   */
  getCaptors(): ArgumentCaptor[] {
    // The public type says that `capture()` returns the value, although at run time it returns the captor.
    return partsOf(this).captors.slice() as unknown[] as ArgumentCaptor[];
  }

  /**
   * Returns the function that makes the declared call, given a target and the captors.
   *
   * @example
   * moved.getMethodCall()(mock<Listener>(), moved.getCaptors());
   */
  getMethodCall(): BiConsumer<Target, ArgumentCaptor[]> {
    return partsOf(this).methodCall as BiConsumer<Target, ArgumentCaptor[]>;
  }

  /**
   * Returns the function that turns the captured values into an event. It takes the values in the order of the captors.
   *
   * @example
   * moved.getCombiner()(['pawn', 4, 2]);
   */
  getCombiner(): (values: unknown[]) => Event {
    return partsOf(this).combiner as (values: unknown[]) => Event;
  }

  /**
   * Makes a new event from the last value of each captor. Throws `NoEventError` if nothing has been captured yet.
   *
   * @example
   * const [id, x, y] = moved.getValue();
   */
  getValue(): Event {
    // After `capture(0)` there is no captor that could throw, so the hidden captor throws if no call has matched.
    extrasOf(this).fills?.[0]?.getValue();
    return this.getCombiner()(partsOf(this).captors.map((captor) => captor.getValue()));
  }

  /**
   * Names the combiner by its number of captors.
   *
   * @example
   * String(moved); // 'EventCombiner(3 captors)'
   */
  toString(): string {
    return `EventCombiner(${counted(partsOf(this).captors.length, 'captor')})`;
  }
}

// These are defined outside the class, so that they are not part of its type.
Object.defineProperties(EventCombiner.prototype, { [COMBINER]: { value: true }, [INSPECT]: { value: summarise } });

/** What `console.log` shows: `EventCombiner of moved('pawn', c[0]), last captured 4` */
function summarise(this: EventCombiner<unknown, unknown>): string {
  const call = outcomeOf(() => pathOf(this).toString());
  const values = outcomeOf(() => printItems(this.getCaptors(), (captor) => printValue(captor.getValue())));
  const heading = call.threw ? this.toString() : `EventCombiner of ${String(call.value)}`;
  return values.threw || values.value === '' ? heading : `${heading}, last captured ${String(values.value)}`;
}

/** Unlike `instanceof`, also true for a combiner of the other build (ESM or CommonJS). */
export function isCombiner(value: unknown): value is EventCombiner<unknown, unknown> {
  return hasMembers(value) && value[COMBINER] === true;
}

export function requireCombiner(value: unknown, subject: string): asserts value is EventCombiner<unknown, unknown> {
  if (!isCombiner(value)) {
    throw badInput(mustBe(subject, 'an EventCombiner (a chain gives one when it ends with .into(…))', value));
  }
}

function placeholderOf(captor: ArgumentCaptor): unknown {
  return captor.capture();
}

function onlyValue(values: unknown[]): unknown {
  return values[0];
}

/** Learns which path a combiner follows, by having it make its calls. `isExact` says that the path is for an expectation. */
export function pathOf(combiner: EventCombiner<unknown, unknown>, isExact = false): Path {
  const captors = combiner.getCaptors() as unknown[] as CaptorMatcher[];
  return recordPath(
    captors,
    (standIn) => {
      combiner.accept(standIn);
    },
    { hasAnswer: extrasOf(combiner).answer !== undefined, isExact },
  );
}
