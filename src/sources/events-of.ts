import { patternOf, requireCombiner, type EventCombiner } from '../combiner/event-combiner.js';
import { badInput, mustBe } from '../errors.js';
import { ITSELF, printKey } from '../pattern/call.js';
import { hasMembers, isFunction, isObject, type Members } from '../values/reflection.js';

/** A spy of Vitest, Jest, Bun, node:test or Sinon. */
export type Spy = { readonly mock: { readonly calls: readonly unknown[] } } | { getCalls(): readonly unknown[] };

/**
 * The spies that `eventsOf` reads: one spy if the target is a function, and otherwise an object of spies. A spy may
 * have the type of the method that it replaces.
 */
export type Spies<Target> =
  | (Target extends (...args: never) => unknown ? Spy | Target : never)
  | (keyof Target extends never ? never : { readonly [Key in keyof Target]?: Spy | Target[Key] });

/**
 * Returns the events that a combiner makes of the calls that a spy has already recorded. It reads the spies of Vitest,
 * Jest, node:test and Sinon, and does not change them.
 *
 * @example
 * const listener = { moved: vi.fn() };
 * listener.moved('pawn', 4, 2);
 * eventsOf(moved, listener); // [['pawn', 4, 2]]
 */
export function eventsOf<Target, Event>(combiner: EventCombiner<Target, Event>, spies: NoInfer<Spies<Target>>): Event[];
export function eventsOf(combiner: unknown, spies: unknown): unknown[] {
  requireCombiner(combiner, 'the first argument of eventsOf()');
  const pattern = patternOf(combiner);
  const combine = combiner.getCombiner();
  const { key } = pattern;

  const spy = key === ITSELF ? spies : hasMembers(spies) ? spies[key] : undefined;
  const calls = recordedCalls(spy);
  if (!calls) {
    const kinds = "a spy (vi.fn, jest.fn, node:test's mock.fn or Sinon's)";
    const requirement = key === ITSELF ? kinds : `an object whose ${printKey(key)} is ${kinds}`;
    throw badInput(mustBe('the second argument of eventsOf()', requirement, spies));
  }
  return calls.flatMap((args) => {
    const values = pattern.match(args);
    return Array.isArray(values) ? [combine(values)] : [];
  });
}

/** The arguments of each call, or nothing if this is no spy. */
function recordedCalls(spy: unknown): unknown[][] | undefined {
  if (!hasMembers(spy)) return undefined;
  // `mock` is tried first, because a deep mock has a method under every name, including `getCalls`.
  const calls = isObject(spy.mock) ? spy.mock.calls : isFunction(spy.getCalls) && spy.getCalls();
  if (!Array.isArray(calls)) return undefined;
  // Sinon and node:test keep a record for each call, where the others keep the bare arguments.
  return calls.map((call: Members) => (Array.isArray(call) ? call : (call.args ?? call.arguments)) as unknown[]);
}
