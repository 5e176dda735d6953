// The paths that a strict collector saw stop where they should not. Each is a mistake only until the code goes on from it.
import type { TracedCall } from '../following/cursors.js';
import { atCaller } from '../stacks.js';

export class UnfinishedPaths {
  /** For the latest call of each path, how to write its error, and whether the test has been given such an error. */
  readonly #paths = new Map<TracedCall, { readonly write: () => Error; wasThrown: boolean }>();

  get hasUnthrown(): boolean {
    return this.#current().some(({ wasThrown }) => !wasThrown);
  }

  add(call: TracedCall, write: () => Error): void {
    if (!this.#paths.has(call)) this.#paths.set(call, { write, wasThrown: false });
  }

  forgive(call: TracedCall): void {
    this.#paths.delete(call);
  }

  /** The error for the first path that is still unfinished, if there is one. The caller must throw it. */
  take(): Error | undefined {
    const paths = this.#current();
    for (const path of paths) path.wasThrown = true;
    return paths[0] && atCaller(paths[0].write());
  }

  #current(): { readonly write: () => Error; wasThrown: boolean }[] {
    for (const call of this.#paths.keys()) if (call.isSettled) this.#paths.delete(call);
    return [...this.#paths.values()];
  }
}
