import { extrasOf, pathOf, requireCombiner, type EventCombiner } from '../chain/event-combiner.js';
import { badInput, mustBe } from '../errors.js';
import { ITSELF, printPath } from '../pattern/call.js';
import { hasMembers } from '../values/reflection.js';
import { routeOf, startOf, throughProperty, type Observer } from './cursors.js';
import { Follower } from './follower.js';
import { recordedCalls } from '../values/runner-spies.js';

/** A spy of Vitest, Jest, Bun, node:test or Sinon. */
export type Spy = { readonly mock: { readonly calls: readonly unknown[] } } | { getCalls(): readonly unknown[] };

/**
 * The spies that `eventsOf` reads: one spy if the target is a function, and otherwise an object of spies, nested as the
 * target is. A spy may have the type of the method that it replaces.
 */
export type Spies<Target> =
  | (Target extends (...args: never) => unknown ? Spy | Target : never)
  | (keyof Target extends never
      ? never
      : { readonly [Key in keyof Target]?: Spy | Target[Key] | NestedSpies<Target[Key]> });

type NestedSpies<Member> = Member extends object
  ? { readonly [Key in keyof Member]?: Spy | Member[Key] | NestedSpies<Member[Key]> } & object
  : never;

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
  const path = pathOf(combiner).throughPrototypes();
  if (path.hasMiddleCall) {
    throw badInput(
      `eventsOf() cannot follow ${path.toString()}, because a spy does not say on which result a call was made: ` +
        'use collect(), and pass its target to the code under test',
    );
  }
  const keys = path.steps.map(({ key }) => key).filter((key) => key !== ITSELF);
  const calls = recordedCalls(keys.reduce((holder, key) => (hasMembers(holder) ? holder[key] : undefined), spies));
  if (!calls) {
    const kinds = "a spy (vi.fn, jest.fn, node:test's mock.fn or Sinon's)";
    const name = printPath(keys.map((key) => ({ key, args: undefined })));
    throw badInput(
      mustBe('the second argument of eventsOf()', name ? `an object whose ${name} is ${kinds}` : kinds, spies),
    );
  }

  const combine = combiner.getCombiner();
  const events: unknown[] = [];
  const observer: Observer = {
    isOpen: true,
    keep: (_, values) => events.push(combine(values)) > 0,
    noteException(exception) {
      throw exception;
    },
  };
  const start = [startOf(routeOf(path, { fills: extrasOf(combiner).fills }), observer)];
  const cursors = path.steps.slice(0, -1).reduce((before, { key }) => throughProperty(before, key), start);
  const follower = new Follower(observer, cursors);
  // The arguments are copied, because they may become the event. Not every spy says whether a call had `new`, so each may have had it.
  for (const args of calls) follower.hear(path.last.key, args.slice(), true);
  return events;
}
