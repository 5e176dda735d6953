/** Settings for fast-check. The mutation run repeats the specs for each mutant, so it tries a tenth of the cases. */
export function seededRuns(count: number) {
  return { seed: 20_261_221, numRuns: process.env.IS_MUTATION_RUN ? count / 10 : count };
}
