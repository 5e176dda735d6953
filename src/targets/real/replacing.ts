// Says which members of a real object a `base` replaces.
import { badInput, mustBe } from '../../errors.js';
import type { Cursor } from '../../following/cursors.js';
import type { MethodKey } from '../../pattern/call.js';
import {
  getterOf,
  guarded,
  hasMembers,
  isFunction,
  isMock,
  isObject,
  keysOf,
  memberOf,
  tagOf,
  type Members,
} from '../../values/reflection.js';
import { isRunnerSpy } from '../../values/runner-spies.js';
import { isLiteralOfStubs, keysOfBase, peek } from '../base.js';

/** The members of one real object that a base has stubs for. */
export interface Replaced {
  readonly methods: MethodKey[];
  /** The properties under which the base has more stubs, as in `{ mail: { send } }`. */
  readonly properties: Set<MethodKey>;
}

/** Whether the base is only a function. A function can also carry methods, as a module's default export often does. */
export function isBareFunction(base: unknown, object: Members): boolean {
  return isFunction(base) && keysOf(base).every((key) => !isFunction(peek(object, key)));
}

/** Refuses a base that cannot replace anything on the collector's target. */
export function checkBaseOfSpy(base: Members, object: Members): void {
  if (isBareFunction(base, object) && !isMock(base) && base !== object) {
    throw badInput(mustBe('the base of a spy', 'an object of methods, as in { warn() {} }', base));
  }
}

/** Where a base lies in the `base` option. */
interface Position {
  /** Whether the base, and each base around it, was written as an object literal. */
  readonly isLiteral: boolean;
  readonly isNested: boolean;
}

export function replacedBy(base: Members, object: Members, cursors: readonly Cursor[], position: Position): Replaced {
  const { isLiteral, isNested } = position;
  if (base === object) {
    throw badInput('base is the object that is spied on, and would call itself: leave base out');
  }
  // A deep mock has a stub under every name, and lists none of them.
  if (isMock(base)) return { methods: methodsOf(object).filter((key) => isFunction(base[key])), properties: new Set() };

  // An instance of a class may have helpers and `_private` state of its own, which are ignored. In an object literal, a name that
  // the real object lacks is a mistake, and is refused. A later step is no mistake, if the base returns itself.
  const isOfLaterStep = (key: MethodKey): boolean =>
    cursors.some(({ route, step }) => route.path.steps.some((later) => later.key === key && later.index > step.index));
  const replaced: Replaced = { methods: [], properties: new Set() };
  for (const key of keysOfBase(base)) {
    const stub = base[key];
    if (!hasMembers(stub)) continue;
    const real = guarded(() => object[key], undefined);
    // Two objects of one class share their methods, so an emitter inside the base is no stub for the real object's emitter.
    if (stub === real && isNested) continue;
    const isMeant = isLiteral && !isOfLaterStep(key);
    if (isFunction(stub) && (isFunction(real) || (isMeant && !isObject(real)))) replaced.methods.push(key);
    if (stub === real || (!isLiteral && String(key).startsWith('_'))) continue;
    const hasStubs = isFunction(stub) ? isObject(real) || carriesStubs(stub, real) : holdsStubs(stub, new Set([base]));
    // Under a name that the real object lacks, an instance is the base's own state.
    if (hasStubs && (hasMembers(real) || (isMeant && isLiteralOfStubs(stub)))) replaced.properties.add(key);
  }
  return replaced;
}

function methodsOf(object: Members): MethodKey[] {
  return keysOfBase(object).filter((key) => !getterOf(object, key) && isFunction(object[key]));
}

/** Whether a function in the base has stubs for the methods of the real function, as `log` may have for `log.warn`. */
function carriesStubs(stub: Members, real: unknown): boolean {
  return hasMembers(real) && !(isRunnerSpy(stub) && isRunnerSpy(real)) && !isBareFunction(stub, real);
}

/** Whether a part of a base has a function at any depth. Arrays, Maps, Dates and their like are data. */
function holdsStubs(part: Members, seen: Set<unknown>): boolean {
  if (tagOf(part) !== 'Object' || seen.has(part)) return false;
  if (isMock(part)) return true;
  seen.add(part);
  return (
    methodsOf(part).length > 0 ||
    keysOf(part).some((key) => {
      const { value } = memberOf(part, key);
      return isObject(value) && holdsStubs(value, seen);
    })
  );
}
