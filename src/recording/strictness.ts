// Decides which calls a strict collector does not expect. The follower has already matched each call against the chains.
import {
  laterStepOf,
  trailOf,
  trailTo,
  type Cursor,
  type Judge,
  type OtherCall,
  type TracedCall,
} from '../following/cursors.js';
import { isPromiseMethod, type Access } from '../pattern/call.js';
import { afterAnother, type UnexpectedCalls } from '../report/unexpected-calls.js';
import { atCaller } from '../stacks.js';
import type { Failures, Kind } from './failures.js';

/** The collector or the strict mock whose calls are judged. */
export interface Judged {
  readonly isOpen: boolean;
  readonly failures: Failures;
  fail(kind: Kind, error: unknown): void;
}

export class Strictness implements Judge {
  readonly stopsCalls: boolean;
  readonly #judged: Judged;
  readonly #messages: UnexpectedCalls;

  constructor(messages: UnexpectedCalls, judged: Judged, stopsCalls: boolean) {
    this.stopsCalls = stopsCalls;
    this.#judged = judged;
    this.#messages = messages;
  }

  judge(other: OtherCall, cursors: readonly Cursor[], onward: readonly Cursor[] | undefined): Error | undefined {
    const { call, misses, isMiddle } = other;
    // The call is in the middle of a path, or the filter has dropped it, or a matcher has thrown and so failed the collector.
    if (isMiddle || call.isSettled) return undefined;
    if (!misses) return this.#judgeUndeclared(other, cursors);
    if (!onward) return this.#refuse(this.#messages.mismatched(other));
    // One chain ends here and has not matched, and another chain goes on. If that one has not matched either, the call is
    // wrong. The error waits for the path's last call, in case there is one.
    if (onward.every(({ miss, excess }) => miss ?? excess)) {
      this.#judged.failures.addPath(call, () => this.#messages.mismatched(other));
    }
    return undefined;
  }

  refuseName(trail: readonly Access[], cursors: readonly Cursor[]): Error | undefined {
    if (!this.#judged.isOpen) return undefined;
    const { key, args } = trail.at(-1) as Access;
    const isOnValue = trail.length === trailTo(cursors[0]).length + 1;
    const skipped = args && isOnValue ? laterStepOf(cursors, key) : undefined;
    return this.#refuse(skipped ? this.#messages.tooEarly(trail, skipped) : this.#messages.unknown(trail));
  }

  noteAwaited(cursor: Cursor): void {
    const { call } = cursor;
    if (!call || call.isSettled || !this.#judged.isOpen) return;
    this.#judged.failures.addPath(call, () => this.#messages.awaitedEarly(cursor));
  }

  noteContinued(call: TracedCall): void {
    this.#judged.failures.removePath(call);
  }

  /** No chain calls this method next, so `base` or a stub has supplied it. */
  #judgeUndeclared(other: OtherCall, cursors: readonly Cursor[]): Error | undefined {
    const { key } = other.call;
    const own = cursors.filter(({ observer }) => observer.judge === this);
    const skipped = laterStepOf(own, key);
    if (skipped) return this.#refuse(this.#messages.tooEarly(trailOf(other), skipped));
    for (const cursor of own) {
      if (isPromiseMethod(key)) this.noteAwaited(cursor);
      else if (cursor.call) this.#judged.failures.removePath(cursor.call);
    }
    return undefined;
  }

  #refuse(own: Error): Error | undefined {
    const first = this.#judged.failures.firstOf('call')?.error as Error | undefined;
    const error = first ? afterAnother(own, first) : own;
    this.#judged.fail('call', atCaller(error));
    return this.stopsCalls ? error : undefined;
  }
}
