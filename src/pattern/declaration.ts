// Learns which path a declaration follows, by running it on a stand-in that notes each property and each call.
import { badDeclaration } from '../errors.js';
import { printItems, printName } from '../printing/print.js';
import {
  guarded,
  ignore,
  isFunction,
  isObject,
  isPlainObject,
  keysOf,
  type AnyFunction,
  type Members,
} from '../values/reflection.js';
import { isPromiseMethod, ITSELF, printPath, type Access } from './call.js';
import type { Sightings } from './captors.js';
import { markInstances } from './commands.js';
import { watchMatchers, type CaptorMatcher, type Matcher, type MatcherWatcher } from './matcher.js';
import { argumentsOf, checkCaptorReads, checkConversions, checkStandIns } from './mistakes.js';
import { Path } from './path.js';

/** The steps that led from the target to one value. */
type Trail = readonly Access[];

/** No real path is this long. The limit keeps a declaration that loops by mistake from running on. */
const MAX_STEPS = 100;

const NO_AWAIT = 'remove async and await, and make a second chain for an awaited value';

/** What `then`, `catch` and `finally` give after a call. It accepts everything, notes nothing and runs no callback. */
const INERT: object = new Proxy(ignore, {
  get: (_, key) => (key === Symbol.toPrimitive ? ignore : INERT),
  apply: () => INERT,
});

/** What `recordPath` must know beside the declaration itself. */
interface Circumstances {
  /** Whether the chain has `returns`. */
  readonly hasAnswer: boolean;
  /** Whether the declaration is that of an expectation. */
  readonly isExact?: boolean;
  /** The mock that `declare` gives the declaration in place of the stand-in, if it does. */
  readonly mock?: object;
}

/** Runs a declaration, and checks it. It runs a second time only if it seems to hold a command, or to read from a captor. */
export function recordPath(
  captors: readonly CaptorMatcher[],
  declare: (standIn: Members) => void,
  { hasAnswer, isExact = false, mock }: Circumstances,
): Path {
  const runAgain = (reads?: Map<unknown, string>): unknown[] =>
    guarded(() => argumentsOf(new Recording(mock, reads).run(declare).calls.flat()), []);
  const recording = new Recording(mock);
  try {
    recording.run(declare);
  } catch (exception) {
    if (recording.hasReadCaptor && exception instanceof TypeError) checkCaptorReads(runAgain, exception);
    throw exception;
  }

  const trail = recording.onlyPath();
  const sightings: Sightings = {};
  const path = new Path(trail, captors, sightings, isExact);
  const { functions, instances, hasUndefined } = sightings;
  if (recording.converted.length > 0) checkConversions(trail, recording.converted);
  if (functions) checkStandIns(trail, functions, recording.standIns);
  if (hasUndefined && recording.hasReadCaptor) checkCaptorReads(runAgain);
  if (isExact) recording.requireEndAt(trail, 'only a call can be expected: add its parentheses, or');
  else if (hasAnswer) recording.requireEndAt(trail, 'returns(…) answers a call:');
  path.requireEachCaptorOnce(recording.isAwaited ? NO_AWAIT : undefined);
  if (instances) markInstances(instances, runAgain);
  recording.isOver = true;
  return path;
}

class Recording implements MatcherWatcher {
  /** The trail of each call that was made. */
  readonly calls: Trail[] = [];
  /** Each value that stands for a part of the target, with the steps that led to it. */
  readonly standIns = new Map<unknown, Trail>();
  readonly converted: Matcher[] = [];
  hasReadCaptor = false;
  isAwaited = false;
  /** Whether the path has been accepted. Only an async declaration can make a call after that. */
  isOver = false;
  readonly #mock: object | undefined;
  /** If this is given, each read from a captor gives a new symbol, and this has the read as it was written. */
  readonly #reads: Map<unknown, string> | undefined;

  constructor(mock: object | undefined, reads?: Map<unknown, string>) {
    this.#mock = mock;
    this.#reads = reads;
  }

  readCaptor(captor: CaptorMatcher, key: string): unknown {
    this.hasReadCaptor = true;
    const mark = this.#reads && Symbol(key);
    this.#reads?.set(mark, `${captor.toString()}.${printName(key)}`);
    return mark;
  }

  run(declare: (standIn: Members) => void): this {
    watchMatchers(this, declare, this.#standInFor([]));
    return this;
  }

  /** The one call that no other call goes on from. */
  onlyPath(): Trail {
    const { calls } = this;
    if (calls.length === 1) return calls[0] as Trail;
    const ends = calls.filter(
      (call) => !calls.some((other) => other !== call && other.includes(call.at(-1) as Access)),
    );
    if (ends.length > 1) {
      throw badDeclaration(
        `the declaration made ${ends.length} calls (${printItems(ends, printPath)}): ` +
          'give each call its own combiner, and record them together with collect({ one, other })',
      );
    }
    if (ends[0]) return ends[0];
    const read = [...this.standIns.values()].at(-1) ?? [];
    throw badDeclaration(
      'the declaration made no call: it must call its target at once, as in (l, c) => l.moved(c[0])' +
        (read.length > 0 ? `, and a path cannot end in a property such as ${printPath(read)}` : ''),
    );
  }

  /** An answer is for the last call. If the declaration went on to a property, the test would give that property's value. */
  requireEndAt(path: Trail, why: string): void {
    const longer = [...this.standIns.values()].find((trail) => trail.at(-2) === path.at(-1));
    if (!longer) return;
    throw badDeclaration(`${printPath(longer)} ends in a property, and ${why} end the path at ${printPath(path)}`);
  }

  /** A stand-in can be called, and it also has every member, because the real value may be a function or an object. */
  #standInFor(trail: Trail, isAwaited = false): Members {
    if (trail.length > MAX_STEPS) {
      throw badDeclaration(
        `the declaration has more than ${MAX_STEPS} steps, which begin with ${printPath(trail.slice(0, 3))}: ` +
          'look for a loop in it, or start the chain at a later step',
      );
    }
    const standIn = new Proxy(ignore, {
      get: (_, key) => {
        if (key === Symbol.toPrimitive && trail.length > 0) return () => printPath(trail);
        if (!isPromiseMethod(key) || !trail.some(({ args }) => args)) {
          return this.#standInFor([...trail, { key, args: undefined }]);
        }
        return key !== 'then' ? INERT : isAwaited ? undefined : this.#thenFor(trail);
      },
      apply: (_, __, args: unknown[]) => this.#call(trail, args),
      construct: (_, args: unknown[]) => this.#call(trail, args, true) as object,
    });
    this.standIns.set(standIn, trail);
    return standIn as unknown as Members;
  }

  /** `await` calls this after the declaration has returned. The declaration then goes on, so that a later call can be refused. */
  #thenFor(trail: Trail): AnyFunction {
    this.isAwaited = true;
    return (resolve) => {
      if (this.isOver && isFunction(resolve)) resolve(this.#standInFor(trail, true));
      return INERT;
    };
  }

  #call(trail: Trail, args: unknown[], isNew = false): unknown {
    const last = trail.at(-1);
    const method = trail.slice(0, -1);
    const isMember = last !== undefined && !last.args;
    // `l.save.call(l, x)` calls `save`. But `l.rpc.call('ping', x)` calls a method that is named `call`.
    if (
      isMember &&
      !isNew &&
      method.length > 0 &&
      !method.at(-1)?.args &&
      args.length > 0 &&
      this.#isReceiver(args[0])
    ) {
      const [, ...rest] = args;
      if (last.key === 'call') return this.#call(method, rest);
      if (last.key === 'apply') return this.#call(method, Array.from((rest[0] ?? []) as unknown[]));
      if (last.key === 'bind') {
        const bound: AnyFunction = (...more) => this.#call(method, [...rest, ...more]);
        this.standIns.set(bound, method);
        return bound;
      }
    }
    const call = isMember ? [...method, { key: last.key, args, isNew }] : [...trail, { key: ITSELF, args, isNew }];
    if (this.isOver) {
      throw badDeclaration(`the declaration called ${printPath(call)} after an await, which is too late: ${NO_AWAIT}`);
    }
    this.calls.push(call);
    // `String(l)` makes this call, and would throw if it got an object.
    return last?.key === Symbol.toPrimitive ? undefined : this.#standInFor(call);
  }

  /** Whether an argument is meant as the `this` of a call: a part of the target, `null`, `undefined` or `{}`. */
  #isReceiver(value: unknown): boolean {
    if (value === undefined || value === null || value === this.#mock || this.standIns.has(value)) return true;
    return isObject(value) && isPlainObject(value) && keysOf(value).length === 0;
  }
}
