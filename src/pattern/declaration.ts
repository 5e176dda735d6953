// Learns which path a declaration follows, by running it on a stand-in that notes each property and each call.
import { badDeclaration } from '../errors.js';
import { printItems } from '../printing/print.js';
import { ignore, isObject, isPlainObject, keysOf, type AnyFunction, type Members } from '../values/reflection.js';
import { isPromiseMethod, ITSELF, printPath, type Access } from './call.js';
import { watchMatchers, type CaptorMatcher, type Misuses } from './matcher.js';
import { checkArguments } from './mistakes.js';
import { Path } from './path.js';

/** The steps that led from the target to one value. */
type Trail = readonly Access[];

/** No real path is this long. The limit keeps a declaration that loops by mistake from running on. */
const MAX_STEPS = 100;

/** What `then`, `catch` and `finally` give after a call. It accepts everything, notes nothing and runs no callback. */
const INERT: object = new Proxy(ignore, {
  get: (_, key) => (key === Symbol.toPrimitive ? ignore : INERT),
  apply: () => INERT,
});

/** Runs a declaration, and checks it. If `declare` gives the declaration a mock in place of the stand-in, pass that too. */
export function recordPath(
  captors: readonly CaptorMatcher[],
  declare: (standIn: Members) => void,
  mock?: object,
): Path {
  const recording = new Recording(mock);
  const misuses: Misuses = { converted: [] };
  watchMatchers(misuses, () => {
    declare(recording.standInFor([]));
  });

  const { calls } = recording;
  const ends = calls.filter((call) => !calls.some((other) => other !== call && other.includes(call.at(-1) as Access)));
  const path = ends[0];
  if (!path) {
    throw badDeclaration(
      'the declaration made no call: it must call its target at once, as in (l, c) => l.moved(c[0])',
    );
  }
  if (ends.length > 1) {
    throw badDeclaration(
      `the declaration made ${ends.length} calls (${printItems(ends, printPath)}): ` +
        'give each call its own combiner, and record them together with collect({ one, other })',
    );
  }
  checkArguments(path, misuses, recording.standIns);
  return new Path(path, captors);
}

class Recording {
  /** The trail of each call that was made. */
  readonly calls: Trail[] = [];
  /** Each value that stands for a part of the target, with the steps that led to it. */
  readonly standIns = new Map<unknown, Trail>();
  readonly #mock: object | undefined;

  constructor(mock: object | undefined) {
    this.#mock = mock;
  }

  /** A stand-in can be called, and it also has every member, because the real value may be a function or an object. */
  standInFor(trail: Trail): Members {
    if (trail.length > MAX_STEPS) {
      throw badDeclaration(
        `the declaration has more than ${MAX_STEPS} steps, which begin with ${printPath(trail.slice(0, 3))}: ` +
          'look for a loop in it, or start the chain at a later step',
      );
    }
    const standIn = new Proxy(ignore, {
      get: (_, key) => {
        if (key === Symbol.toPrimitive && trail.length > 0) return () => printPath(trail);
        if (isPromiseMethod(key) && trail.some(({ args }) => args)) return INERT;
        return this.standInFor([...trail, { key, args: undefined }]);
      },
      apply: (_, __, args: unknown[]) => this.#call(trail, args),
      construct: (_, args: unknown[]) => this.#call(trail, args, true) as object,
    });
    this.standIns.set(standIn, trail);
    return standIn as unknown as Members;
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
    this.calls.push(call);
    // `String(l)` makes this call, and would throw if it got an object.
    return last?.key === Symbol.toPrimitive ? undefined : this.standInFor(call);
  }

  /** Whether an argument is meant as the `this` of a call: a part of the target, `null`, `undefined` or `{}`. */
  #isReceiver(value: unknown): boolean {
    if (value === undefined || value === null || value === this.#mock || this.standIns.has(value)) return true;
    return isObject(value) && isPlainObject(value) && keysOf(value).length === 0;
  }
}
