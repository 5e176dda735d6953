// Refuses the arguments of a declaration that no call could ever match. Such a chain would stay empty in silence.
import { leavesOf, partsOf } from '../equality/parts.js';
import { badDeclaration } from '../errors.js';
import type { Members } from '../values/reflection.js';
import { printPath, type Access } from './call.js';
import { isLiteral } from './captors.js';
import { isCaptor, type Matcher } from './matcher.js';

/** The arguments of all the calls of a path. */
export function argumentsOf(path: readonly Access[]): unknown[] {
  return path.flatMap(({ args }) => args ?? []);
}

/** `standIns` has each value that stood for a part of the target, with the steps that led to it. */
export function checkStandIns(
  path: readonly Access[],
  functions: readonly unknown[],
  standIns: ReadonlyMap<unknown, readonly Access[]>,
): void {
  const trail = standIns.get(functions.find((fn) => standIns.has(fn)));
  if (!trail) return;
  throw badDeclaration(
    `${printPath([{ key: 'l', args: undefined }, ...trail])} is an argument in ${printPath(path)}, but it only stands for a part of the target, ` +
      'and equals no real value: write any() or a captor in its place',
  );
}

/** `converted` has the matchers that the declaration has turned into text or a number. */
export function checkConversions(path: readonly Access[], converted: readonly Matcher[]): void {
  const matcher = converted.find((one) => wasMeantAsValue(one, argumentsOf(path)));
  if (!matcher) return;
  throw badDeclaration(
    `${isCaptor(matcher) ? `captor ${matcher.toString()} is never used` : `${matcher.toString()} cannot match`} in ${printPath(path)}, ` +
      'because it was turned into text or a number: let it stand for the whole value, or check the value with matching()',
  );
}

/** A declaration may print a matcher that it also uses. It is a mistake only if the result went into an argument. */
function wasMeantAsValue(matcher: Matcher, args: unknown[]): boolean {
  if (partsOf(args as unknown as Members, (part) => Object.is(part, matcher)).wanted.length === 0) return true;
  const isResult = (leaf: unknown): boolean =>
    Number.isNaN(leaf) || (typeof leaf === 'string' && leaf.includes(matcher.toString()));
  return leavesOf(args, isResult).length > 0;
}

/**
 * Refuses `c[0].id`, which compiles if the captor's type is stated. Such a read gives `undefined`, so the sign of it is
 * a read together with an `undefined` among the arguments, or with a TypeError as the `cause`. A query builder may probe a
 * captor too, but what it reads does not become an argument. To tell the two apart, the declaration runs again while each
 * read gives a symbol, which `runAgain` notes in `reads`.
 */
export function checkCaptorReads(runAgain: (reads: Map<unknown, string>) => unknown[], cause?: TypeError): void {
  const reads = new Map<unknown, string>();
  const args = runAgain(reads);
  const mark = cause
    ? [...reads.keys()].at(-1)
    : leavesOf(args, (leaf, holder) => reads.has(leaf) && isLiteral(holder))[0];
  if (!mark) return;
  const error = badDeclaration(
    `the declaration reads ${String(reads.get(mark))}, but a captor is only a placeholder, and has no value yet: ` +
      'put the captor where that value goes, or capture the whole value and read it in into(…)',
  );
  throw cause ? Object.assign(error, { cause }) : error;
}
