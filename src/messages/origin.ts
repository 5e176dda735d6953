import { printCall, type Call } from '../pattern/call.js';
import { isFunction, tagOf } from '../values/kinds.js';
import { classOf, printItems, toLine } from '../values/print.js';

const MAX_NAME = 600;

/** Where a collector's events come from, in the words of a failure. */
export interface Origin {
  /** Completes "1 event from …". */
  name(): string;
  /** What to check when nothing has come. */
  readonly hint: string;
}

const HAS_TARGET = 'no call came: does the code under test have the target?';

export function standInOrigin(declared: readonly Call[]): Origin {
  return { name: () => printCalls(declared), hint: HAS_TARGET };
}

export function namedStandInOrigin(name: string): Origin {
  return { name: () => name, hint: HAS_TARGET };
}

export function spyOrigin(object: object, declared: readonly Call[]): Origin {
  return {
    name: () => `${printCalls(declared)} on ${printOwner(object)}`,
    hint: 'no call came: does the code under test call it on this object, and not through a reference from before the spy?',
  };
}

function printCalls(calls: readonly Call[]): string {
  return toLine(printItems(calls, printCall), MAX_NAME);
}

/** `WebSocket`, or `an object` if it has no class to speak of. */
function printOwner(owner: object): string {
  const name = isFunction(owner) ? owner.name : classOf(owner);
  return name === 'Object' ? tagOf(owner).replace(/^Object$/, 'an object') : name || 'a function';
}
