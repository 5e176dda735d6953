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
