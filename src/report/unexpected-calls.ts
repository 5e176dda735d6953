// Writes the errors of a strict collector. Each shows the whole call, the nearest chain, and what differed.
import { UnexpectedEventError } from '../errors.js';
import { trailOf, trailTo, type Cursor, type Mismatch, type OtherCall } from '../following/cursors.js';
import { ITSELF, printKey, printPath, type Access } from '../pattern/call.js';
import type { Path } from '../pattern/path.js';
import { ABRIDGED, printEntryKey, toLine } from '../printing/print.js';
import { toKey } from '../values/reflection.js';
import { MAX_REASON, section } from './listings.js';
import { explain, nearestOf, tableFor, type ExplainedMiss } from './misses.js';

/** A chain's path, and its name on a timeline. */
export interface NamedPath {
  readonly path: Path;
  readonly type: PropertyKey | undefined;
}

/** What differs between the messages of a strict collector and those of a strict mock. */
export interface Wording {
  /** The words before the call. */
  readonly refusal: string;
  readonly noun: string;
  readonly offersCures: boolean;
  /** The title above the nearest chain, and the label in front of it. */
  introduce(chain: NamedPath | undefined): readonly [title: string, label: string];
}

export const CHAINS: Wording = {
  refusal: 'no chain expects',
  noun: 'chain',
  offersCures: true,
  introduce: (chain) => ['nearest chain', chain?.type === undefined ? '' : `${printKey(toKey(chain.type))}: `],
};

export class UnexpectedCalls {
  readonly #chains: readonly NamedPath[];
  readonly #wording: Wording;

  constructor(chains: readonly NamedPath[], wording: Wording) {
    this.#chains = chains;
    this.#wording = wording;
  }

  /** A declared method was called, and no chain has matched. */
  mismatched(other: OtherCall): Error {
    const printed = printPath(trailOf(other));
    const nearest = nearestOf((other.misses as Mismatch[]).map(explain)) as ExplainedMiss;
    // If an instance is shown only by its class, the reader cannot see in the call what differed.
    const [before, beside] = printed.includes(ABRIDGED)
      ? [`${toLine(nearest.reason, MAX_REASON)}\n  so `, '']
      : ['', nearest.reason];
    const message = `${before}${this.#wording.refusal} ${printed}${this.#nearest(nearest.path, beside)}${tableFor(nearest, printed)}`;
    return new UnexpectedEventError(message);
  }

  /** A method of a later step was called without the steps before it. The cursor is at the first of those steps. */
  tooEarly(trail: readonly Access[], { route, step, isPassed }: Cursor): Error {
    const { key } = trail.at(-1) as Access;
    const [skipped, called] = [printKey(step.key), printKey(key)];
    const refusal = `${this.#wording.refusal} ${printPath(trail)}`;
    if (!isPassed) {
      return new UnexpectedEventError(
        refusal + this.#nearest(route.path, `the code skipped ${skipped}, which comes before ${called}`),
      );
    }
    const later = route.path.steps.slice(step.index);
    const between = later.slice(
      0,
      later.findIndex((other, index) => index > 0 && other.key === key),
    );
    const names = [...new Set(between.map((other) => printEntryKey(other.key)))];
    const base = printBase(trail.slice(0, -1), `{ ${names.map((name) => `${name}() { return this; }`).join(', ')} }`);
    return new UnexpectedEventError(
      refusal +
        this.#nearest(route.path, `${called} was not called on the result of ${skipped}`) +
        `\n  if the code is right to call them in separate statements, let ${names.join(' and ')} return \`this\` in \`base\`${this.#cure(`: ${base}`)}`,
    );
  }

  /** A name that nobody has declared was called. If the trail ends in a property, it was turned into text or a number. */
  unknown(trail: readonly Access[]): Error {
    const printed = printPath(trail);
    const { key, args } = trail.at(-1) as Access;
    if (key === Symbol.iterator) {
      const list = trail.slice(0, -1);
      return new UnexpectedEventError(
        `the code looped over ${printPath(list)}, and the mock has no value for it: put it in \`base\`${this.#cure(`: ${printBase(list, '[…]')}`)}`,
      );
    }
    const base = printBase(trail.slice(0, -1), `{ ${printEntryKey(key)}: ${args ? '() => …' : '…'} }`);
    if (!args) {
      return new UnexpectedEventError(
        `the code turned ${printed} into text or a number, and the mock has no value for it: put it in \`base\`${this.#cure(`: ${base}`)}`,
      );
    }
    const cures =
      `\n  if the code is right to make this call, add a chain for it, or put it in \`base\`: ${base}` +
      `\n  if it makes the call only because the mock seems to have that method, write \`${printEntryKey(key)}: undefined\` there`;
    return new UnexpectedEventError(`${this.#wording.refusal} ${printed}${this.#mostAlike(trail)}${this.#cure(cures)}`);
  }

  /** The result of a call in the middle of a path was awaited. The cursor is at the step that never came. */
  awaitedEarly(cursor: Cursor): Error {
    const { route, step } = cursor;
    const miss = cursor.miss ?? cursor.excess;
    const reason = miss ? explain(miss).reason : `it goes on with ${nameOf(step)}`;
    return new UnexpectedEventError(
      `the code awaited ${printPath(trailTo(cursor))}, and no ${this.#wording.noun} ends there${this.#nearest(route.path, reason)}` +
        '\n  if an async function only hands this value over, give the value in `base`',
    );
  }

  #cure(text: string): string {
    return this.#wording.offersCures ? text : '';
  }

  #nearest(path: Path, reason: string): string {
    const [title, label] = this.#wording.introduce(this.#chains.find((chain) => chain.path === path));
    return section(title, [`${label}${path.toString()}    ${toLine(reason, MAX_REASON)}`.trimEnd()]);
  }

  /**
   * Shows the chain that shares the most names with a trail. A name counts for more than all the names after it. A chain
   * that shares none is shown only if it calls another method of the same object.
   */
  #mostAlike(trail: readonly Access[]): string {
    const likeness = ({ steps }: Path): number =>
      trail.reduce((sum, access, index) => sum + (isSameStep(access, steps[index]) ? 2 ** -index : 0), 0) +
      (trail.length === 1 && steps[0]?.args ? Number.MIN_VALUE : 0);
    const [path] = this.#chains.map((chain) => chain.path).sort((one, other) => likeness(other) - likeness(one));
    if (!path || likeness(path) === 0) return '';
    const at = trail.findIndex((access, index) => !isSameStep(access, path.steps[index]));
    return this.#nearest(path, `it has ${nameOf(path.steps[at])} where the code has ${nameOf(trail[at])}`);
  }
}

/** A later unexpected call may only be the code's reaction to the error for the first, so its error begins with that one. */
export function afterAnother({ message }: Error, cause: Error): Error {
  return new UnexpectedEventError(`${cause.message}\n  after that, ${message.replaceAll('\n', '\n  ')}`, { cause });
}

function isSameStep(access: Access, step: Access | undefined): boolean {
  return access.key === step?.key && !access.args === !step.args;
}

function nameOf(access: Access | undefined): string {
  if (!access) return 'nothing';
  return access.key === ITSELF ? 'a call' : printKey(access.key) + (access.args ? '()' : '');
}

/** The `base` option that has `inner` at the end of a trail: `{ user: inner }`, or after a call `{ from: () => (inner) }` */
function printBase(trail: readonly Access[], inner: string): string {
  return trail.reduceRight((value, { key, args }) => {
    const member = args ? `() => (${value})` : value;
    return key === ITSELF ? member : `{ ${printEntryKey(key)}: ${member} }`;
  }, inner);
}
