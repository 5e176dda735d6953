// Says why a call did not match one step of a path, and which of several such calls came nearest.
import type { Mismatch } from '../following/cursors.js';
import { Explanation } from '../printing/explain.js';
import { counted } from '../printing/print.js';
import { tableOf } from './listings.js';

export interface ExplainedMiss extends Mismatch {
  readonly reason: string;
  /** There is none if the miss is not about an argument that the chain writes. */
  readonly explanation: Explanation | undefined;
}

export function explain(miss: Mismatch): ExplainedMiss {
  const { path, step, args, first } = miss;
  const name = path.hasMiddleCall ? path.nameOf(step) : '';
  const patterns = step.args ?? [];
  if (first === 'no new') return { ...miss, reason: `${name || 'the call'} has no \`new\``, explanation: undefined };
  if (first === 'extra arguments') {
    const reason = `${name || 'the call'} has ${counted(args.length, 'argument')}, and the ${path.isExact ? 'expectation' : 'chain'} writes ${patterns.length}`;
    return { ...miss, reason, explanation: undefined };
  }
  if ('reason' in first) return { ...miss, reason: first.reason, explanation: undefined };
  const explanation = new Explanation(patterns, args, first, { name, isExact: path.isExact });
  return { ...miss, reason: explanation.reason, explanation };
}

/** A miss at a later step is nearer than one at an earlier step. */
export function nearestOf<Miss extends ExplainedMiss>(misses: readonly Miss[]): Miss | undefined {
  const compare = (one: Miss, other: Miss): number =>
    one.explanation && other.explanation
      ? other.step.index - one.step.index || one.explanation.compareTo(other.explanation)
      : Number(!!one.explanation) - Number(!!other.explanation);
  return [...misses].sort(compare)[0];
}

/** The table of a miss's differences, if the printed call and its reason are not enough. */
export function tableFor(miss: ExplainedMiss | undefined, printed: string): string {
  return miss?.explanation?.isWorthTable(printed)
    ? tableOf(`a call to ${miss.path.nameOf(miss.step)}`, miss.explanation)
    : '';
}
