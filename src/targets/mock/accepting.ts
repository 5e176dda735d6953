// `mock()`, which is a mock without a collector. A combiner's `accept` adds a path to it.
import { ATTACH, type Attach } from '../../chain/event-combiner.js';
import { routeOf, startOf, type Observer } from '../../following/cursors.js';
import { Follower } from '../../following/follower.js';
import { recordPath } from '../../pattern/declaration.js';
import { Mock, MockFamily } from './mock.js';

/**
 * Makes a mock of an object type, which has a method under every name. After `combiner.accept(theMock)`, each matching
 * call on the mock fills the combiner's captors.
 *
 * @example
 * const listener = mock<Listener>();
 * moved.accept(listener);
 * listener.moved('pawn', 4, 2);
 * moved.getValue(); // ['pawn', 4, 2]
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- a mock passes for any type that is named
export function mock<Target extends object>(): Target {
  const root = new Mock(new MockFamily(false), new Follower(FILLS_CAPTORS, []), undefined);
  const attach: Attach = (captors, declare, extras) => {
    const path = recordPath(
      captors,
      (standIn) => {
        root.passFor(standIn, declare);
      },
      { hasAnswer: extras?.answer !== undefined, mock: root.target },
    );
    root.arrive([startOf(routeOf(path, extras), FILLS_CAPTORS)]);
  };
  Object.defineProperty(root.object, ATTACH, { value: attach });
  return root.target as Target;
}

/** The observer of `mock()`, which keeps no events. The follower has already filled the captors. */
const FILLS_CAPTORS: Observer = {
  isOpen: true,
  keep: () => true,
  noteException(exception, route) {
    // The code under test might swallow the exception, so `getValue` throws it later instead.
    for (const captor of route?.captors ?? []) captor.spoil(exception);
  },
};
