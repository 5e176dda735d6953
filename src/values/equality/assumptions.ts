/** Pairs of objects that are being compared, or have been found equal. A cycle ends at one of them. */
export class Assumptions {
  /** For each pair, whether anything has relied on it. */
  readonly #pairs = new Map<object, Map<object, boolean>>();
  readonly #oldestFirst: [partners: Map<object, boolean>, actual: object][] = [];

  /** Takes the pair for equal while `judge` runs, and afterwards too if that is its answer. */
  during(expected: object, actual: object, judge: () => boolean | undefined): boolean | undefined {
    const partners = this.#pairs.get(expected) ?? new Map<object, boolean>();
    const isAssumed = partners.has(actual);
    this.#pairs.set(expected, partners.set(actual, isAssumed));
    if (isAssumed) return true;

    const start = this.#oldestFirst.push([partners, actual]);
    const answer = judge();
    if (answer === true) return true;
    // What was found equal on the strength of this pair falls with it.
    if (partners.get(actual)) for (const [others, other] of this.#oldestFirst.splice(start)) others.delete(other);
    partners.delete(actual);
    return answer;
  }
}
