// Keeps the failures of one collector or strict mock. A read of the collector throws them. When the collector is disposed
// or its test ends, the failures that no read has thrown are taken out and reported.
import { reworded, UnexpectedEventError } from '../errors.js';
import type { Route, TracedCall } from '../following/cursors.js';
import { printValue } from '../printing/print.js';
import type { Blame } from '../runners/blame.js';
import type { TestOutcome } from '../runners/outcomes.js';
import { showBeside } from '../runners/watched-test.js';
import { atCaller, claim } from '../stacks.js';
import { isAnswering } from '../targets/answer.js';
import type { BlindSpots } from '../targets/real/blind-spots.js';
import { isError, isObject } from '../values/reflection.js';

/** A moment at which the test could be given a failure. */
export type Read =
  /** A wait begins, and has nothing to consume yet. */
  | 'waiting'
  /** A wait has something to consume, or its time is up. */
  | 'settling'
  /** The test looks at the events without waiting, or `quietFor` has come to its end. */
  | 'looking'
  /** A read has found no event at all, or a wait has timed out. */
  | 'missing'
  /** The test has seen all the events, and there is none left to give it. */
  | 'drained';

interface Traits {
  /** Whether the collector stops recording. */
  readonly closes: boolean;
  readonly thrownBy: Partial<Record<Read, true>>;
  /** Whether the runner is told, in case the test does not see the failure. It is forgotten when the blamed test ends. */
  readonly tellsRunner: boolean;
}

const KINDS = {
  /** A matcher or another function of the test has thrown, or an emitter has sent the event of `rejectOn`. */
  exception: { closes: true, thrownBy: { waiting: true, settling: true, looking: true }, tellsRunner: false },
  /** A function of the test has thrown in a strict collector, which must go on judging calls. */
  strictException: { closes: false, thrownBy: { waiting: true, settling: true, looking: true }, tellsRunner: true },
  /** A strict collector does not expect a call. */
  call: { closes: false, thrownBy: { waiting: true, settling: true, looking: true }, tellsRunner: true },
  /** A stub has kept a call from a spy. An asynchronous stub may still pass the call on, so a wait may begin. */
  hiddenCall: { closes: false, thrownBy: { settling: true, looking: true }, tellsRunner: false },
  /** A property on a path has been given another object, whose calls the spies cannot see. */
  replacedProperty: { closes: false, thrownBy: { missing: true }, tellsRunner: false },
  /** A path has stopped too early. The code may still go on from it, so the waits keep waiting. */
  unfinishedPath: { closes: false, thrownBy: { looking: true }, tellsRunner: true },
  /** The source has failed. The events that came before its error come first. */
  source: { closes: true, thrownBy: { drained: true }, tellsRunner: false },
} satisfies Record<string, Traits>;

export type Kind = keyof typeof KINDS;

export function traitsOf(kind: Kind): Traits {
  return KINDS[kind];
}

export interface Failure {
  readonly kind: Kind;
  readonly error: unknown;
}

type Kept = Failure & { isSeen: boolean };

export class Failures {
  /** With `spyOn`, this notices the calls that the spies could not see. Only a read asks it. */
  blindSpots: BlindSpots | undefined;
  /** For the collector of an expectation: the failures of its strict mock, which every read throws too. */
  ofMock: Failures | undefined;
  /** Only a strict collector has this. */
  readonly blame: Blame | undefined;
  readonly #onChange: () => void;
  /** The first failure of each kind, oldest first. A later one may only be the code's reaction to the first. */
  #failures: Kept[] = [];
  /** For the latest call of each unfinished path, how to write its error. A read moves a path from `unseen` to `seen`. */
  #paths: Record<'seen' | 'unseen', Map<TracedCall, () => Error>> | undefined;

  constructor(onChange: () => void, blame?: Blame) {
    this.#onChange = onChange;
    this.blame = blame;
  }

  /** Whether `disposeAll` has a failure to report. It has none if the test that owns the collector has already ended. */
  get isForDisposeAll(): boolean {
    return (!!this.#paths?.unseen.size || this.#failures.some(({ isSeen }) => !isSeen)) && !this.blame?.isLate;
  }

  get isEmpty(): boolean {
    return this.#failures.length === 0 && !this.#paths?.seen.size && !this.#paths?.unseen.size;
  }

  firstOf(kind: Kind): Failure | undefined {
    return this.#failures.find((failure) => failure.kind === kind);
  }

  /** `isSeen` says that a pending wait has been rejected with the error. */
  add(kind: Kind, error: unknown, isSeen: boolean): void {
    // A function such as `onEvent` has read the collector, so the error that the read threw has not reached the test.
    const rethrown = this.#failures.find((failure) => failure.error === error);
    if (rethrown && traitsOf(kind).tellsRunner) rethrown.isSeen = isSeen;
    else if (!this.firstOf(kind)) this.#failures.push({ kind, error, isSeen });
    if (traitsOf(kind).tellsRunner) this.blame?.tell();
    this.#onChange();
  }

  addPath(call: TracedCall, write: () => Error): void {
    const { seen, unseen } = (this.#paths ??= { seen: new Map(), unseen: new Map() });
    if (!seen.has(call) && !unseen.has(call)) unseen.set(call, write);
    this.blame?.warn();
    this.#onChange();
  }

  /** The code has gone on from this call, so its path is not unfinished after all. */
  removePath(call: TracedCall): void {
    this.#paths?.seen.delete(call);
    if (this.#paths?.unseen.delete(call)) this.#onChange();
  }

  /** `route` is given if the test has asked for the events of one chain. */
  throwAt(read: Read, route?: Route): void {
    const failure = this.findAt(read, route);
    if (failure) throw claim(failure.error);
  }

  /** The failure that a read must give to the test, if there is one. It counts as seen from now on, if it reaches the test. */
  findAt(read: Read, route?: Route, staysUnseen = false): Failure | undefined {
    if (this.#failures.length === 0 && !this.blindSpots && !this.#paths) return this.ofMock?.findAt(read, route, true);
    const isThrown = (kind: Kind): boolean => traitsOf(kind).thrownBy[read] === true;
    const failure = this.#failures.find(({ kind }) => isThrown(kind));
    const isSeen = !staysUnseen && !isAnswering();
    if (failure && !isSeen) return failure;
    if (failure) {
      if (!failure.isSeen) this.blame?.noteRead();
      return this.#see(failure);
    }
    for (const kind of ['hiddenCall', 'replacedProperty'] as const) {
      const error = isThrown(kind) && this.blindSpots?.find(kind, route);
      if (error) return { kind, error };
    }
    return isThrown('unfinishedPath') ? this.#firstPath(isSeen) : undefined;
  }

  /** The failure that the test has not been given, if there is one. The caller must report it. */
  take(): Failure | undefined {
    const source = this.#failures.find(({ kind, isSeen }) => kind === 'source' && !isSeen);
    return source ? this.#see(source) : this.#takeOf(this.#failures);
  }

  /**
   * Takes the failure that `disposeAll` must throw. If the test has failed anyway, a strict failure is not thrown, because
   * an error from a hook could hide the test's own error.
   */
  takeInHook(outcome: TestOutcome): Failure | undefined {
    const { blame } = this;
    if (!blame) return this.take();
    if (blame.isLate || (outcome === 'failed' && blame.isPending)) return undefined;
    const failure = this.take();
    if (blame.isShared) this.forget();
    if (!failure || outcome === 'passed' || !traitsOf(failure.kind).tellsRunner) return failure;
    showBeside(failure.error);
    return outcome === 'failed' ? undefined : failure;
  }

  /** Takes the error to report when the blamed test ends, and forgets the strict failures, so that a later test starts afresh. */
  takeAtEnd(): Error | undefined {
    const failure = this.#takeOf(this.#failures.filter(({ kind }) => traitsOf(kind).tellsRunner));
    this.forget();
    return failure && asError(failure.error);
  }

  forget(): void {
    this.#failures = this.#failures.filter(({ kind }) => !traitsOf(kind).tellsRunner);
    this.#paths = undefined;
    this.blame?.withdraw();
    this.#onChange();
  }

  #takeOf(wanted: readonly Kept[]): Failure | undefined {
    const path = this.#paths?.unseen.size ? this.#firstPath(true) : undefined;
    // A path may well be unfinished because another failure has stopped the code.
    return wanted.length > 0 ? joined(wanted.filter(({ isSeen }) => !isSeen).map((one) => this.#see(one))) : path;
  }

  #see(failure: Kept): Failure {
    failure.isSeen = true;
    if (this.#failures.every(({ isSeen }) => isSeen)) this.blame?.withdraw();
    this.#onChange();
    return failure;
  }

  #firstPath(isSeen: boolean): Failure | undefined {
    if (!this.#paths) return undefined;
    const { seen, unseen } = this.#paths;
    const [write] = (seen.size > 0 ? seen : unseen).values();
    if (isSeen) {
      for (const entry of unseen) seen.set(...entry);
      unseen.clear();
      this.#onChange();
    }
    return write && { kind: 'unfinishedPath', error: atCaller(write()) };
  }
}

/** A strict collector can have an exception and an unexpected call, and only one error can be thrown. */
function joined(failures: readonly Failure[]): Failure | undefined {
  const call = failures.find(({ kind }) => kind === 'call')?.error as Error | undefined;
  const other = failures.find(({ kind }) => kind !== 'call');
  if (!call || !other) return failures[0];
  const error = reworded(call, `${call.message}\n  ${ALSO_THROWN} ${printValue(other.error)}`);
  return { kind: 'call', error: Object.assign(error, { cause: other.error }) };
}

const ALSO_THROWN = 'a matcher or a callback of the test has thrown';

/** A test's function may throw any value, and a runner needs an error. */
export function asError(thrown: unknown): Error {
  return isObject(thrown) && isError(thrown)
    ? (claim(thrown) as Error)
    : atCaller(new UnexpectedEventError(`${ALSO_THROWN} ${printValue(thrown)}`));
}
