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
  const frames = framesOf(trace);
  const home = homeOfLibrary();
  const first = home ? frames.findIndex((frame) => !frame.includes(home) && !HAS_NO_LINE.test(frame)) : 0;
  const kept = frames.slice(Math.max(first, 0)).slice(0, engine.stackTraceLimit);
  error.stack = [`${error.name}: ${error.message}`, ...kept].join('\n');
  return error;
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

let home: string | undefined;

/** What the library's frames have in common. Nothing, where it was bundled into one file with the test. */
function homeOfLibrary(): string {
  if (home !== undefined) return home;
  const file = (framesOf(deepTrace())[0] ?? '').replace(/^\s+at (?:.*? \()?|^[^@]*@/, '');
  return (home =
    /^.*(?:[\\/]dist[\\/]index\.c?js|[\\/]event-combiner\.js|(?=errors[\\/]stack\.ts))/.exec(file)?.[0] ?? '');
}
