import type { Path } from '../pattern/path.js';
import { classOf, printItems, printValue, toLine } from '../printing/print.js';
import { HOW_TO_ITERATE } from '../sources/observable.js';
import { isStream } from '../sources/stream.js';
import { hasMembers, isFunction, tagOf } from '../values/reflection.js';

const MAX_NAME = 600;

/** Where a collector's events come from, in the words of a failure. */
export interface Origin {
  /** Completes "1 event from …". */
  name(): string;
  /** What to check when nothing has come. */
  readonly hint: string;
}

interface Declared {
  readonly path: Path;
}

const HAS_TARGET = 'no call came: does the code under test have the target?';
const CHECK_SUBSCRIPTION =
  'no event came: is the name misspelt, or was the event sent before the collector subscribed?';

export function mockOrigin(declared: readonly Declared[]): Origin {
  return { name: () => printCalls(declared), hint: HAS_TARGET };
}

export function helperOrigin(name: string): Origin {
  return { name: () => name, hint: HAS_TARGET };
}

export function spyOrigin(object: object, declared: readonly Declared[]): Origin {
  return {
    name: () => `${printCalls(declared)} on ${printOwner(object, 'an object')}`,
    hint: 'no call came: does the code under test call it on this object, and not through a reference from before the spy?',
  };
}

export function emitterOrigin(emitter: unknown, names: readonly PropertyKey[]): Origin {
  return {
    name: () => `${printOwner(emitter, 'an emitter')} (${toLine(printItems(names, printValue), MAX_NAME)})`,
    hint: CHECK_SUBSCRIPTION,
  };
}

/** Names the emitters of `listenTo`. The declared calls are named too, if their patterns can reject a call. */
export function listenedOrigin(emitters: readonly Origin[], declared: readonly Declared[]): Origin {
  const calls = (): string =>
    declared.every(({ path }) => path.first.pattern?.takesAll ?? true) ? '' : `${printCalls(declared)} on `;
  return { name: () => calls() + printItems(emitters, (emitter) => emitter.name()), hint: CHECK_SUBSCRIPTION };
}

export function valueSourceOrigin(source: unknown): Origin {
  const mayBePulled = hasMembers(source) && isStream(source);
  const isPulled = mayBePulled && !isFunction(source.subscribe);
  const subscribed = mayBePulled
    ? HOW_TO_ITERATE
    : 'was it sent before the collector subscribed? Few sources repeat what they have sent';
  return {
    name: () => `collect.from(${printOwner(source, isPulled ? 'an iterable' : 'a source')})`,
    hint: `no value came: ${isPulled ? 'has anything been written to the source, or is another reader taking its values?' : subscribed}`,
  };
}

function printCalls(calls: readonly Declared[]): string {
  return toLine(
    printItems(calls, ({ path }) => path.toString()),
    MAX_NAME,
  );
}

/** Returns a name such as `WebSocket`, or `plainly` if the owner has no class with a name. */
function printOwner(owner: unknown, plainly: string): string {
  if (!hasMembers(owner)) return plainly;
  const names = isFunction(owner) ? [owner.name] : [classOf(owner), tagOf(owner)];
  return toLine(names.find((name) => name !== 'Object' && name !== '') ?? plainly);
}
