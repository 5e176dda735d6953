// Refuses the arguments of a declaration that no call could ever match. Such a chain would stay empty in silence.
import { leavesOf } from '../equality/parts.js';
import { badDeclaration } from '../errors.js';
import { hasMembers, isFunction } from '../values/reflection.js';
import { printPath, type Access } from './call.js';
import { captorsIn } from './captors.js';
import { isCaptor, type Matcher, type Misuses } from './matcher.js';

/** `standIns` has each value that stood for a part of the target, with the steps that led to it. */
export function checkArguments(
  path: readonly Access[],
  { converted }: Misuses,
  standIns: ReadonlyMap<unknown, readonly Access[]>,
): void {
  if (converted.length === 0 && path.every(hasOnlySimpleArguments)) return;
  const args = path.map((step) => step.args ?? []);

  const [standIn] = leavesOf(args, (leaf) => isFunction(leaf) && standIns.has(leaf));
  if (standIn) {
    const name = printPath([{ key: 'l', args: undefined }, ...(standIns.get(standIn) ?? [])]);
    throw badDeclaration(
      `${name} is an argument in ${printPath(path)}, but it only stands for a part of the target, and equals no real value: ` +
        'write any() or a captor in its place',
    );
  }

  const matcher = converted.find((one) => wasMeantAsValue(one, args));
  if (matcher) {
    throw badDeclaration(
      `${isCaptor(matcher) ? `captor ${matcher.toString()} is never used` : `${matcher.toString()} cannot match`} in ${printPath(path)}, ` +
        'because it was turned into text or a number: let it stand for the whole value, or check the value with matching()',
    );
  }
}

/** Most arguments are primitives and captors, which need no search. */
function hasOnlySimpleArguments({ args = [] }: Access): boolean {
  return args.every((arg) => !hasMembers(arg) || isCaptor(arg));
}

/** A declaration may print a captor that it also uses. It is a mistake only if the result went into an argument. */
function wasMeantAsValue(matcher: Matcher, args: readonly (readonly unknown[])[]): boolean {
  if (!isCaptor(matcher) || !captorsIn(args).includes(matcher)) return true;
  const isResult = (leaf: unknown): boolean =>
    Number.isNaN(leaf) || (typeof leaf === 'string' && leaf.includes(matcher.toString()));
  return leavesOf(args, isResult).length > 0;
}
