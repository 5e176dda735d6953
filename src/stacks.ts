// A runner shows the code at the top frame of a stack. That should be the test's line, and never the library's.
import { isThenable } from './values/reflection.js';

const engine = Error as { stackTraceLimit?: number; captureStackTrace?: (holder: object, above: unknown) => void };

/** An upper bound on the library's own frames between a test and an error that the library makes. */
const OWN_FRAMES = 50;
/** Such as `at Array.map (<anonymous>)`. */
const HAS_NO_LINE = /(?:<anonymous>|native[^/]*|unknown|index \d+)\)?$/;

/** A captured stack. The engine formats the text only when it is read, so capturing is cheap. */
export interface Trace {
  readonly stack?: string | undefined;
}

/** Errors that were made while the code under test was running, and whose stack does not point at the test yet. */
const unclaimed = new WeakSet();

/** Captures the current stack, starting at the caller of the function `above`. */
export function traceBelow(above: unknown): Trace {
  if (!engine.captureStackTrace) return new Error();
  const trace = {};
  engine.captureStackTrace(trace, above);
  return trace;
}

/** Gives an error a stack that begins at the code which called the library, either now or when `trace` was captured. */
export function atCaller<Thrown extends Error>(error: Thrown, trace: Trace = deepTrace()): Thrown {
  error.stack = [`${error.name}: ${error.message}`, ...callersIn(trace)].join('\n');
  return error;
}

/** `/app/board.test.ts:12:9`: where the library was called. */
export function lineOf(trace: Trace): string {
  return placeOf(callersIn(trace)[0] ?? 'an unknown line');
}

/** The frame of the code that has called the library, with the name of its function. */
export function callerFrame(): string {
  return callersIn(deepTrace())[0] ?? '';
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

/**
 * Points the stack of a `forLater` error at the first line of the test that receives it. Any other exception is
 * unchanged.
 */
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
 * The paths by which the library's own frames are recognised: its bundle, and its sources, to which a runner may map
 * them. There are none if the library was bundled into one file with the test.
 */
function homesOfLibrary(): string[] {
  if (homes) return homes;
  const file = placeOf(framesOf(deepTrace())[0] ?? '');
  const [, root, slash] = /^(.*([\\/]))(?:dist\2index\.c?js|src\2stacks\.ts)/.exec(file) ?? [];
  if (!root || !slash) return (homes = /^.*[\\/]event-combiner\.js/.exec(file)?.slice() ?? []);
  return (homes = [`${root}dist${slash}index.`, `${root}src${slash}`]);
}

/** Checks a predicate's answer. A promise is truthy, so an async predicate would accept everything. */
export function syncAnswer(answer: unknown, subject: string): boolean {
  if (typeof answer === 'boolean') return answer;
  if (isThenable(answer)) {
    throw forLater(new TypeError(`${subject} returned a promise: it must answer at once, so it cannot be async`));
  }
  return Boolean(answer);
}
