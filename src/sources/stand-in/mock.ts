import { ATTACH, type Attach } from '../../combiner/attachment.js';
import type { MethodKey } from '../../pattern/call.js';
import { recordDeclaration } from '../../pattern/declaration.js';
import type { AnyFunction, Members } from '../../values/kinds.js';
import { memoize } from '../../values/memoize.js';
import type { Receiver } from '../receiver.js';
import { createStandIn } from './stand-in.js';

/**
 * A stand-in for an object type. After `combiner.accept(it)`, each matching call on it fills the combiner's captors.
 *
 * @example
 * const listener = mock<Listener>();
 * moved.accept(listener);
 * listener.moved('pawn', 4, 2);
 * moved.getValue(); // ['pawn', 4, 2]
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- a stand-in passes for any type that is named
export function mock<Target extends object>(): Target {
  const receiversOf = memoize<MethodKey, Receiver[]>(() => []);
  /** Set while a declaration runs: a call is then a pattern, and no event. */
  let recorder: Members | undefined;

  const { target, declare } = createStandIn({
    receiverFor: (key) => (args) => {
      if (recorder) (recorder[key] as AnyFunction)(...args);
      else for (const receive of receiversOf(key)) receive(args);
    },
    answersToAll: () => recorder !== undefined,
  });

  const attach: Attach = (captors, makeCall) => {
    const pattern = recordDeclaration(captors, (newRecorder) => {
      recorder = newRecorder;
      try {
        makeCall();
      } finally {
        recorder = undefined;
      }
    });
    declare(pattern.key);
    receiversOf(pattern.key).push((args) => {
      try {
        pattern.match(args);
      } catch (exception) {
        // The code under test might swallow it, so `getValue` throws it instead.
        for (const captor of captors) captor.spoil(exception);
      }
    });
  };
  return Object.defineProperty(target, ATTACH, { value: attach }) as Target;
}
