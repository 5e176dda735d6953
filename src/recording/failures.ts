// Keeps the failures of one collector. A failure is added, a read throws it, and the end takes what no read has thrown.
import type { Route, TracedCall } from '../following/cursors.js';
import { show, type TestOutcome } from '../runners/runner.js';
import { reportAtEnd } from '../runners/runners.js';
import { atCaller, claim } from '../stacks.js';
import type { BlindSpots } from '../targets/real/blind-spots.js';
import type { Cleanup } from '../types/basics.js';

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
  /** Whether the runner is told, in case the test neither reads nor disposes the collector. */
  readonly tellsRunner: boolean;
}

const KINDS = {
  /** A matcher or another function of the test has thrown, or an emitter has sent the event of `rejectOn`. */
  exception: { closes: true, thrownBy: { waiting: true, settling: true, looking: true }, tellsRunner: false },
  /** A strict collector does not expect a call. */
  call: { closes: false, thrownBy: { waiting: true, settling: true, looking: true }, tellsRunner: true },
  /** A stub has kept a call from a spy. An asynchronous stub may still pass the call on, so a wait may begin. */
  hiddenCall: { closes: false, thrownBy: { settling: true, looking: true }, tellsRunner: false },
  /** A property on a path has been given another object, whose calls the spies cannot see. */
  replacedProperty: { closes: false, thrownBy: { missing: true }, tellsRunner: false },
  /** A path has stopped too early. The code may still go on from it, so the waits keep waiting. */
  unfinishedPath: { closes: false, thrownBy: { looking: true }, tellsRunner: false },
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

export class Failures {
  /** With `spyOn`, this notices the calls that the spies could not see. Only a read asks it. */
  blindSpots: BlindSpots | undefined;
  readonly #onChange: () => void;
  /** The first failure of each kind, oldest first. A later one may only be the code's reaction to the first. */
  #failures: (Failure & { isSeen: boolean })[] = [];
  /** For the latest call of each unfinished path, how to write its error. A read moves a path from `unseen` to `seen`. */
  #paths: Record<'seen' | 'unseen', Map<TracedCall, () => Error>> | undefined;
  #withdraw: Cleanup | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get hasUnseen(): boolean {
    return !!this.#paths?.unseen.size || this.#failures.some(({ isSeen }) => !isSeen);
  }

  /** `isSeen` says that a pending wait has been rejected with the error. */
  add(kind: Kind, error: unknown, isSeen: boolean): void {
    if (this.#failures.some((other) => (other.kind === 'source') === (kind === 'source'))) return;
    const failure = { kind, error, isSeen };
    this.#failures.push(failure);
    if (traitsOf(kind).tellsRunner && !isSeen) {
      this.#withdraw = reportAtEnd(error as Error, (outcome) => {
        if (failure.isSeen) return undefined;
        this.#see(failure);
        return isOnlyShown(error, outcome) ? undefined : (error as Error);
      });
    }
    this.#onChange();
  }

  addPath(call: TracedCall, write: () => Error): void {
    const { seen, unseen } = (this.#paths ??= { seen: new Map(), unseen: new Map() });
    if (!seen.has(call) && !unseen.has(call)) unseen.set(call, write);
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

  /** The failure that a read must give to the test, if there is one. It counts as seen from now on. */
  findAt(read: Read, route?: Route): Failure | undefined {
    if (this.#failures.length === 0 && !this.blindSpots && !this.#paths) return undefined;
    const isThrown = (kind: Kind): boolean => traitsOf(kind).thrownBy[read] === true;
    const failure = this.#failures.find(({ kind }) => isThrown(kind));
    if (failure) return this.#see(failure);
    for (const kind of ['hiddenCall', 'replacedProperty'] as const) {
      const error = isThrown(kind) && this.blindSpots?.find(kind, route);
      if (error) return { kind, error };
    }
    return isThrown('unfinishedPath') ? this.#seePaths() : undefined;
  }

  /** The failure that the test has not been given, if there is one. The caller must report it. */
  take(): Failure | undefined {
    const unseen = this.#failures.filter(({ isSeen }) => !isSeen);
    const failure = unseen.find(({ kind }) => kind === 'source') ?? unseen[0];
    const path = this.#paths?.unseen.size ? this.#seePaths() : undefined;
    // A path may well be unfinished because another failure has stopped the code.
    return failure ? this.#see(failure) : this.#failures.some(({ kind }) => kind !== 'source') ? undefined : path;
  }

  #see(failure: Failure & { isSeen: boolean }): Failure {
    failure.isSeen = true;
    if (traitsOf(failure.kind).tellsRunner) this.#withdraw?.();
    this.#onChange();
    return failure;
  }

  #seePaths(): Failure | undefined {
    if (!this.#paths) return undefined;
    const { seen, unseen } = this.#paths;
    for (const [call, write] of unseen) seen.set(call, write);
    unseen.clear();
    this.#onChange();
    const [write] = seen.values();
    return write && { kind: 'unfinishedPath', error: atCaller(write()) };
  }
}

export function isOfStrictness({ kind }: Failure): boolean {
  return kind === 'call' || kind === 'unfinishedPath';
}

/**
 * A runner may show only one error for a test. So unless the test is known to have passed, a strict collector's error is
 * written to stderr. This returns whether that is enough, because the test has failed anyway.
 */
export function isOnlyShown(error: unknown, outcome: TestOutcome): boolean {
  if (outcome !== 'passed') show('A strict collector has failed', error);
  return outcome === 'failed';
}
