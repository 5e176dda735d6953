import { isFunction, isObject, isThenable, tagOf, type Members } from './values/kinds.js';
import { printValue } from './values/printing.js';

const NAME = Symbol.for('event-combiner.error');

/** Names an error class, and lets `instanceof` see its twin in the other build (ESM or CommonJS). */
function register(errorClass: new () => Error, name: string): void {
  Object.defineProperties(errorClass.prototype, {
    name: { value: name, writable: true, configurable: true },
    [NAME]: { value: name },
  });
  Object.defineProperty(errorClass, Symbol.hasInstance, {
    value(this: unknown, candidate: unknown): boolean {
      return this === errorClass
        ? candidate instanceof Error && Reflect.get(candidate, NAME) === name
        : Function.prototype[Symbol.hasInstance].call(this, candidate);
    },
  });
}

/** A declaration did not make exactly one call, or did not use each of its captors exactly once. */
export class DeclarationError extends Error {}
register(DeclarationError, 'DeclarationError');

/** There is no event to give: nothing was captured yet, or the collector was disposed. */
export class NoEventError extends Error {}
register(NoEventError, 'NoEventError');

/** A wait ran out of time. The message lists what came, and the calls that did not match. */
export class EventTimeoutError extends Error {}
register(EventTimeoutError, 'EventTimeoutError');

/** An event came that the test ruled out, with `assertDrained`, `quietFor` or `rejectOn`. */
export class UnexpectedEventError extends Error {}
register(UnexpectedEventError, 'UnexpectedEventError');

export function badInput(message: string): TypeError {
  return atCaller(new TypeError(message));
}

export function badDeclaration(message: string): DeclarationError {
  return atCaller(new DeclarationError(message));
}

/** `timeout must be a number, but got 'soon'` */
export function mustBe(subject: string, requirement: string, value: unknown): string {
  return `${subject} must be ${requirement}, but got ${printValue(value)}`;
}

export function requireFunction(value: unknown, subject: string): void {
  if (!isFunction(value)) throw badInput(mustBe(subject, 'a function', value));
}

/** Refuses a misspelt option, which would otherwise be ignored without a word. */
export function requireOptions(
  options: unknown,
  subject: string,
  names: readonly string[],
): asserts options is Members {
  if (tagOf(options) !== 'Object' || !isObject(options)) {
    throw badInput(mustBe(subject, `an object such as { ${names.join(', ')} }`, options));
  }
  const stray = Object.keys(options).find((name) => !names.includes(name));
  if (stray !== undefined) {
    throw badInput(`${subject} cannot hold ${printValue(stray)}: use ${names.join(', ')}`);
  }
}

/** A predicate's answer. A promise is truthy, so an async predicate would accept everything. */
export function syncAnswer(answer: unknown, subject: string): boolean {
  if (typeof answer === 'boolean') return answer;
  if (isThenable(answer)) {
    throw forLater(new TypeError(`${subject} returned a promise: it must answer at once, so it cannot be async`));
  }
  return Boolean(answer);
}

export function requireNumber(
  value: unknown,
  subject: string,
  range: string,
  isInRange: (value: number) => boolean,
): void {
  if (typeof value !== 'number') throw badInput(mustBe(subject, `a number (${range})`, value));
  if (!isInRange(value)) throw atCaller(new RangeError(mustBe(subject, range, value)));
}

// A runner shows the code at the top frame of a stack. That should be the test's line, and never the library's.

const engine = Error as { stackTraceLimit?: number; captureStackTrace?: (holder: object, above: unknown) => void };

/** More than the library has frames between a test and any error of its own. */
const OWN_FRAMES = 50;
/** Such as `at Array.map (<anonymous>)`. */
const HAS_NO_LINE = /(?:<anonymous>|native[^/]*|unknown|index \d+)\)?$/;

/** The stack of some moment. An engine writes its text only when it is read, so taking one is cheap. */
export interface Trace {
  readonly stack?: string | undefined;
}

/** Errors that were made while the code under test was running, and that no line of a test has had yet. */
const unclaimed = new WeakSet();

/** The stack of the running call to `above`, without the frames from that call up. */
export function traceBelow(above: unknown): Trace {
  if (!engine.captureStackTrace) return new Error();
  const trace = {};
  engine.captureStackTrace(trace, above);
  return trace;
}

/** Gives an error a stack that begins with the library's caller: the present one, or that of the trace. */
export function atCaller<Thrown extends Error>(error: Thrown, trace: Trace = deepTrace()): Thrown {
  error.stack = [`${error.name}: ${error.message}`, ...callersIn(trace)].join('\n');
  return error;
}

/** `/app/board.test.ts:12:9`: where the library was called. */
export function lineOf(trace: Trace): string {
  return placeOf(callersIn(trace)[0] ?? 'an unknown line');
}

/** The file, line and column in `at run (/a.js:1:2)`, in `at /a.js:1:2`, or in Firefox's `run@/a.js:1:2`. */
function placeOf(frame: string): string {
  const [, place = frame] = /^\s+at .*? \((.*)\)$/.exec(frame) ?? /^(?:\s+at (?:async )?|[^@]*@)(.*)/.exec(frame) ?? [];
  return place;
}

function callersIn(trace: Trace): string[] {
  const frames = framesOf(trace);
  const own = homesOfLibrary();
  const first = frames.findIndex((frame) => !own.some((home) => frame.includes(home)) && !HAS_NO_LINE.test(frame));
  return frames.slice(Math.max(first, 0)).slice(0, engine.stackTraceLimit);
}

/** Marks an error that reaches the test only later, through a wait or a read. */
export function forLater<Thrown extends Error>(error: Thrown): Thrown {
  unclaimed.add(error);
  return atCaller(error);
}

/** Moves an error of `forLater` to the first line of a test that gets it. Any other exception stays as it is. */
export function claim(exception: unknown, trace?: Trace): unknown {
  return unclaimed.delete(exception as object) ? atCaller(exception as Error, trace) : exception;
}

function deepTrace(): Trace {
  const limit = engine.stackTraceLimit;
  if (limit === undefined) return new Error();
  Reflect.set(engine, 'stackTraceLimit', limit + OWN_FRAMES);
  const trace = new Error();
  Reflect.set(engine, 'stackTraceLimit', limit);
  return trace;
}

/** V8 begins a stack with a name, and other engines with the first frame. */
function framesOf({ stack = '' }: Trace): string[] {
  return stack.split('\n').filter((line) => /^\s+at |@/.test(line));
}

let homes: string[] | undefined;

/**
 * What the library's frames begin with: its bundle, and its sources, to which a runner may map them.
 * Nothing, where it was bundled into one file with the test.
 */
function homesOfLibrary(): string[] {
  if (homes) return homes;
  const file = placeOf(framesOf(deepTrace())[0] ?? '');
  const [, root, slash] = /^(.*([\\/]))(?:dist\2index\.c?js|src\2errors\.ts)/.exec(file) ?? [];
  if (!root || !slash) return (homes = /^.*[\\/]event-combiner\.js/.exec(file)?.slice() ?? []);
  return (homes = [`${root}dist${slash}index.`, `${root}src${slash}`]);
}
