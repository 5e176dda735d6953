// Lets a captor stand inside a command, as in `l.send(new SendMessageCommand(c[0]))`.
//
// Each such instance makes functions of its own, so no other instance would be equal to it. Nothing about a function says
// who made it. But if the declaration runs again, a function that the test passed in is the same, and the others are new.
import { matcherFinder, leavesOf } from '../equality/parts.js';
import { commands, madeByConstructors } from '../equality/rules.js';
import { isFunction, type Members } from '../values/reflection.js';
import { isRunnerSpy } from '../values/runner-spies.js';

/** `runAgain` runs the declaration once more, and returns its arguments. */
export function markCommands(instances: Iterable<Members>, runAgain: () => unknown[]): void {
  const containsMatcher = matcherFinder();
  let passedIn: Set<unknown> | undefined;
  for (const instance of instances) {
    if (!containsMatcher(instance)) continue;
    // All the spies of one runner have the same source, so a spy is always compared by its identity.
    for (const fn of leavesOf(instance, (leaf) => isFunction(leaf) && !isRunnerSpy(leaf))) {
      if ((passedIn ??= new Set(leavesOf(runAgain(), isFunction))).has(fn)) continue;
      madeByConstructors.add(fn as object);
      commands.add(instance);
    }
  }
}
