import { combine, tuple, type EventCombiner } from 'event-combiner';
import { untyped } from './fixtures.js';

export type Anything = ReturnType<typeof untyped>;

/** A chain with no types, for the specs of what happens at run time. Its events are tuples. */
export function pathOf(
  count: number,
  declare: (l: Anything, c: Anything) => unknown,
  answer?: (...args: Anything[]) => unknown,
): EventCombiner<Anything, Anything> {
  const stage = untyped(combine()).capture(count).call(declare);
  return (answer ? stage.returns(answer) : stage).into(tuple);
}

/** A real object whose methods return `this`, and which notes the calls that reach it. */
export function fluent(...names: string[]): Anything {
  const object: Anything = { ran: [] };
  for (const name of names) object[name] = () => (object.ran.push(name), object);
  return object;
}
