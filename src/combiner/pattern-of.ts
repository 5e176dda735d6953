import type { CallPattern } from '../pattern/call-pattern.js';
import type { Captor } from '../pattern/captor.js';
import { recordDeclaration } from '../pattern/declaration.js';
import type { EventCombiner } from './event-combiner.js';

/** Learns which call a combiner follows, by having it make that call. */
export function patternOf(combiner: EventCombiner<unknown, unknown>): CallPattern {
  const captors = combiner.getCaptors() as unknown[] as Captor[];
  return recordDeclaration(captors, (recorder) => {
    combiner.accept(recorder);
  });
}
