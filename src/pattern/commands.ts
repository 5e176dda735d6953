// Lets a command stand in a declaration, as in `l.send(new SendMessageCommand(c[0]))`.
//
// Each such instance makes functions of its own, so no other instance would be equal to it. Nothing about a function says
// who made it. But if the declaration runs again, a function that the test passed in is the same, and the others are new.
import { matcherFinder, leavesOf } from '../equality/parts.js';
import { declaredInstances } from '../equality/rules.js';
import { isFunction, type Members } from '../values/reflection.js';
import { isRunnerSpy } from '../values/runner-spies.js';

/** `runAgain` runs the declaration once more, and returns its arguments. */
export function markInstances(instances: Iterable<Members>, runAgain: () => unknown[]): void {
  const containsMatcher = matcherFinder();
  let passedIn: Set<unknown> | undefined;
  // All the spies of one runner have the same source, so a spy is always compared by its identity.
  const isNew = (fn: unknown): boolean =>
    !isRunnerSpy(fn) && !(passedIn ??= new Set(leavesOf(runAgain(), isFunction))).has(fn);
  for (const instance of instances) {
    let functions: Set<unknown> | undefined;
    const functionsOf = (): Set<unknown> => (functions ??= new Set(leavesOf(instance, isFunction)));
    const hasMade = (fn: unknown): boolean => functionsOf().has(fn) && isNew(fn);
    const isCommand = (): boolean => [...functionsOf()].some(isNew);
    const holdsMatcher = containsMatcher(instance);
    // Without a matcher, the instance is more often one that the code will pass itself. So only a comparison asks.
    if (holdsMatcher) isCommand();
    declaredInstances.set(instance, { holdsMatcher, isCommand, hasMade });
  }
}
