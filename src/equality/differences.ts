// Finds all the differences between a pattern and a value that did not match, for a failure message.
import { hasRole, listedBy, type AnyMatcher } from '../values/matchers.js';
import { hasMembers, outcomeOf } from '../values/reflection.js';
import { askMatcher, Walk, type Outcome } from './compare.js';
import { Memory } from './memory.js';
import { pairByLook } from './pairing.js';
import { entryStep, isAbsent, MEMBER, placeIn, type Difference, type Pair, type Place } from './places.js';
import { compareListed, MEMBERS, type Asking } from './rules.js';

const MAX_DIFFERENCES = 100;
/** Each member of a Set that has no partner costs a trial against every offered member. */
const MAX_UNPAIRED = 5;

export interface Differences extends Pick<Outcome, 'differences' | 'agreed'> {
  /** False if the search gave up before it had found every difference. */
  readonly isComplete: boolean;
  /** Whether reading a value threw. */
  readonly isUnreadable?: boolean;
}

/** Goes on past the first difference, and never throws. `first` is the difference that `compare` found, if known. */
export function findDifferences(
  patterns: readonly unknown[],
  values: readonly unknown[],
  first?: Difference,
  isExact = false,
): Differences {
  // Walking endless getters a second time would find nothing more.
  if (first?.kind === 'endless') return { differences: [first], agreed: 0, isComplete: true };
  const finder = new DifferenceFinder(first?.isRefusal ? first.place : undefined, isExact);
  // A value may have become unreadable since the call. The differences that were found before that still hold.
  finder.isUnreadable = outcomeOf(() => finder.start(patterns, values).run()).threw;
  return finder;
}

/** Answers a question about two values without running any matcher, so that writing a message repeats no predicate. */
class Probe extends Walk {
  protected override createTrial(): Walk {
    return new Probe(this.memory);
  }

  protected override runMatcher(): void {
    // The matcher counts as a match.
  }
}

class DifferenceFinder extends Walk implements Differences {
  isComplete = true;
  isUnreadable = false;
  #opened = 0;
  /** The place where a matcher refused the value in the real comparison. It is cleared when this walk gets there. */
  #refusal: Place | undefined;
  /** A predicate may run only once, and only if every literal matched. That is true of the ones after the refusal. */
  #mayRunPredicates = false;

  constructor(refusal: Place | undefined, isExact: boolean) {
    super(new Memory(true, isExact));
    this.#refusal = refusal;
  }

  override differInLength(place: Pair): void {
    super.differInLength(place);
    const [expected, actual] = [place.expected, place.actual] as unknown as [unknown[], unknown[]];
    this.later(MEMBERS, () => this.#alignItems(place, expected, actual));
  }

  override *pairMembers(place: Place, wanted: unknown[], offered: unknown[], isKeyed: boolean): Asking {
    if (this.#reachesRefusal(place)) this.differ(place, { kind: 'inside' });
    const partners = yield* this.findPartners(place, wanted, offered, MAX_UNPAIRED);
    const taken = new Set(partners);
    const unpaired = wanted.filter((_, index) => partners[index] === undefined);
    const spare = offered.filter((_, index) => !taken.has(index));
    this.#explainUnpaired(place, unpaired, spare, isKeyed);
  }

  protected override createTrial(): Walk {
    return new Probe(this.memory);
  }

  /** Breadth first, which finds each difference by its shortest path. */
  protected override nextObject(): Place | undefined {
    return this.#opened < this.objects.length ? this.objects[this.#opened++] : undefined;
  }

  protected override stopsAt({ kind }: Difference): boolean {
    const isFull = this.differences.length === MAX_DIFFERENCES;
    if (isFull) this.isComplete = false;
    return isFull || kind === 'endless';
  }

  /** A pair that a trial found unequal is opened all the same, to find where it differs. */
  protected override isKnownUnequal(): boolean {
    return false;
  }

  /** Every pair is remembered, so that a difference in an object that is held twice is reported once. */
  protected override isWorthRemembering(): boolean {
    return true;
  }

  protected override runMatcher(place: Place, matcher: AnyMatcher): void {
    const { expected, actual } = place as Pair;
    if (!this.#reachesRefusal(place)) {
      // The matchers before the refusal are known to have accepted.
      const isToRun = !this.#refusal && (this.#mayRunPredicates || !hasRole(expected, 'test'));
      if (!isToRun || askMatcher(matcher, actual).value !== false) {
        if (isToRun || this.#refusal) this.agreed++;
        return;
      }
    }
    const listed = hasMembers(actual) ? listedBy(expected) : undefined;
    this.differ(place, listed ? { kind: 'inside' } : isAbsent(place) ? { kind: 'missing' } : {});
    if (listed) compareListed(this, place as Pair, listed);
  }

  #reachesRefusal({ expected, actual }: Place): boolean {
    const refusal = this.#refusal;
    if (!refusal || refusal.expected !== expected || !Object.is(refusal.actual, actual)) return false;
    this.#refusal = undefined;
    this.#mayRunPredicates = true;
    return true;
  }

  /** Lines up two arrays from their ends, so that one added or lost item does not make all the later items differ. */
  *#alignItems(place: Place, expected: unknown[], actual: unknown[]): Asking {
    let [ours, theirs] = [expected.length, actual.length];
    for (; ours > 0 && theirs > 0; ours--, theirs--) {
      const probe = new Probe(new Memory(true, false)).start([expected[ours - 1]], [actual[theirs - 1]]);
      yield probe;
      // Where the last items differ, the list may have grown or shrunk at its end.
      if (probe.differences.length > 0) break;
      this.agreed += probe.agreed;
    }
    for (let index = 0; index < Math.max(ours, theirs) && !this.isOver; index++) {
      if (index >= theirs) this.differ(placeIn(place, index, index, expected[index], undefined), { kind: 'missing' });
      else if (index >= ours) this.differ(placeIn(place, index, index, undefined, actual[index]), { kind: 'extra' });
      else this.meet(place, index, index, expected[index], actual[index]);
    }
  }

  /** Compares the members that were evidently meant for each other, and lists the others as missing or extra. */
  #explainUnpaired(place: Place, wanted: unknown[], offered: unknown[], isKeyed: boolean): void {
    const { pairs, missing, extra } = pairByLook(wanted, offered);
    pairs.forEach(([ours, theirs], order) => {
      if (!isKeyed) this.meet(place, MEMBER, order, ours, theirs);
      else {
        this.meet(place, () => '<key>', order, ours[0], theirs[0]);
        this.meet(place, entryStep(ours[0]), order, ours[1], theirs[1]);
      }
    });
    const report = (kind: 'missing' | 'extra', member: unknown): void => {
      const [key, value] = isKeyed ? (member as unknown[]) : [undefined, member];
      this.differ(placeIn(place, isKeyed ? entryStep(key) : MEMBER, Infinity, value, value), { kind });
    };
    const isReported = this.differences.some((difference) => difference.place === place);
    if (missing.length > 0 && !isReported) this.differ(place, { kind: 'inside' });
    // The pairing gave up after this many failures, so it has not tried the later members.
    for (const member of missing.slice(0, MAX_UNPAIRED + 1)) report('missing', member);
    if (wanted.length > MAX_UNPAIRED) this.isComplete = false;
    else for (const member of extra) report('extra', member);
  }
}
