// `import type {} from 'event-combiner/emitters'`, once in a project, makes `collect.on` exact for subclasses of
// `EventEmitter<Map>`. It is apart from the main entry because it adds a member to a global interface.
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
