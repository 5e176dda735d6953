import { collect, combine, disposeAll, first, tuple, type CollectOptions } from 'event-combiner';

export interface Listener {
  moved(id: string, x: number, y: number): void;
  closed(reason: string): void;
}

export const moved = combine<Listener>()
  .capture(3)
  .call((l, c) => l.moved(c[0], c[1], c[2]))
  .into(tuple);
export const pawnMoved = combine<Listener>()
  .capture(2)
  .call((l, c) => l.moved('pawn', c[0], c[1]))
  .into(tuple);
export const closed = combine<Listener>()
  .capture(1)
  .call((l, c) => l.closed(c[0]))
  .into(first);

export type Send<Value> = (value: Value) => void;

export const sent = <Value = number>() =>
  combine<Send<unknown>>()
    .capture(1)
    .call((send, c) => send(c[0]))
    .into((value) => value as Value);

/** A collector of the numbers that its target is called with. */
export const numbers = (options?: CollectOptions<Send<unknown>, number>) => collect(sent(), options);

/** Lets a spec do what only plain JavaScript can. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export const untyped = (value: unknown): any => value;

export function thrownBy(action: () => unknown): Error {
  try {
    action();
  } catch (error) {
    return error as Error;
  }
  throw new Error('nothing was thrown');
}

export function rejectionOf(promise: Promise<unknown>): Promise<Error> {
  return promise.then(
    (value) => Promise.reject(new Error(`the promise resolved to ${String(value)}`)),
    (error: Error) => error,
  );
}

export const throwing = (error: unknown) => (): never => {
  throw error;
};

/** A value as a failure message shows it. */
export function printed(value: unknown) {
  const collector = numbers();
  collector.target(value);
  return thrownBy(() => collector.assertDrained())
    .message.split('\n    ')
    .slice(1)
    .join('\n');
}

/** An object that is known by its tag alone. */
export const tagged = (name: string, members = {}) =>
  Object.assign(Object.create({ [Symbol.toStringTag]: name, constructor: undefined }), members);

export const range = (length: number) => Array.from({ length }, (_, index) => index);

/** For a spec of `disposeAll`. Other specs that share its process may have left collectors behind. */
export function disposeLeftovers() {
  try {
    disposeAll();
  } catch {
    // Their failures are theirs.
  }
}
