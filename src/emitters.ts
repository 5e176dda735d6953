// Import this once in a project, with `import type {} from 'event-combiner/emitters'`. It gives the events of a
// subclass of `EventEmitter<Map>` their exact types. It is a separate entry because it adds a member to a global
// interface.
import type { eventMap } from './types/emitters.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- it merges with Node's
  namespace NodeJS {
    // The parameter must have the name that it has in @types/node.
    interface EventEmitter<T> {
      // A constraint and not a property, so that no emitter stops being assignable to another.
      // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
      [eventMap]?<Map extends T>(map: Map): void;
    }
  }
}
