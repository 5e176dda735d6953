// Says what a name on a mock is. The base is asked each time, so the mock follows it when it changes.
import type { Follower } from '../../following/follower.js';
import type { MethodKey } from '../../pattern/call.js';
import { isFunction, isMock, type Members } from '../../values/reflection.js';
import { hides, isMark } from '../../values/reserved-names.js';
import { isRunnerSpy } from '../../values/runner-spies.js';
import { baseHas, keysOfBase, peek, PROMISE_FORM } from '../base.js';
import type { Stubs } from './stubs.js';

/** What a mock is made of. */
export interface MockParts {
  /** The object behind the proxy. It holds the declared steps, and whatever other code has put on the mock. */
  readonly object: Members;
  readonly follower: Follower;
  readonly base: Members | undefined;
  readonly stubs: Stubs | undefined;
  /** Whether a name that is neither declared nor in the base is `undefined`. */
  readonly isPlain: boolean;
  /** Whether a call to such a name is refused. */
  readonly isStrict: boolean;
  /** Whether this is the mock of a method, which is there only to show the members of the base's method. */
  readonly isMethod: boolean;
  /** Whether a call has returned this mock. */
  readonly isResult: boolean;
}

export type Meaning =
  /** A path reads or calls it. */
  | 'step'
  /** Other code has put a stub or some data there. */
  | 'stored'
  /** The base supplies it. */
  | 'base'
  /** The object behind the proxy answers as any object would, often with `undefined`. */
  | 'ordinary'
  /** Nobody has declared or supplied it, so the mock makes something up. */
  | 'unknown';

export function meaningOf(mock: MockParts, key: MethodKey): Meaning {
  const { object, base } = mock;
  if (Object.hasOwn(object, key)) {
    if (mock.stubs?.has(key)) return 'stored';
    return mock.follower.cursorsAt(key).length > 0 ? 'step' : 'ordinary';
  }
  if (base && (baseHas(base, key) || isAnsweredBy(mock, base, key))) {
    return isHidden(mock, base, key) ? 'ordinary' : 'base';
  }
  return mock.isPlain || key in object || !mayMakeUp(key, isFunction(object), mock.isStrict) ? 'ordinary' : 'unknown';
}

/** Whether `in` and `Object.keys` are to find a member of the base on the mock. */
export function showsFromBase(mock: MockParts, key: MethodKey): boolean {
  const { base } = mock;
  return base !== undefined && baseHas(base, key) && !isHidden(mock, base, key);
}

/** The keys of the base come first, as if the mock were a copy of the base with the steps added. */
export function keysOfMock(mock: MockParts): MethodKey[] {
  const { object, base } = mock;
  const ofBase = base ? keysOfBase(base).filter((key) => !isHidden(mock, base, key)) : [];
  return [...new Set([...ofBase, ...Reflect.ownKeys(object)])];
}

/**
 * A proxy, such as a deep mock, may answer a name that it does not list. If it answers every name, its `then` may never
 * call back. So that `then` counts only on the result of a call, which may be a builder that the code awaits.
 */
function isAnsweredBy({ isResult }: MockParts, base: Members, key: MethodKey): boolean {
  const mayAsk = key === 'then' ? isResult || !isMock(base) : mayMakeUp(key, false, false) && !(key in base);
  return mayAsk && peek(base, key) !== undefined;
}

/**
 * Other code can delete a member from the mock, although the base keeps it. A declared method does not pass for the spy
 * that answers it, or a runner would refuse to spy on it. Nor does it have a promise form, whose calls would go unheard.
 */
function isHidden({ stubs, isMethod }: MockParts, base: Members, key: MethodKey): boolean {
  if (stubs?.isDeleted(key)) return true;
  return isMethod && (key === PROMISE_FORM || (hides('overSpy', key) && isRunnerSpy(base)));
}

/** Whether a mock may answer this key with a method that nobody declared. */
export function mayMakeUp(key: MethodKey, isOnFunction: boolean, isStrict: boolean): boolean {
  if (isMark(key) || hides(isStrict ? 'strict' : 'open', key)) return false;
  return !(isOnFunction && hides(isStrict ? 'strictFunction' : 'openFunction', key));
}
