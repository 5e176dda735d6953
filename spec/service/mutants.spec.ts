// Judges the three versions of the service's tests by mechanical mutants of the service.
import { expect, test } from 'vitest';
import { mutants, serviceOf, sizeOf, source } from './mutants.js';
import { failuresOf } from './suite.js';
import { withChains } from './with-chains.js';
import { withExpectations } from './with-expectations.js';
import { withSpies } from './with-spies.js';

const SUITES = { spies: withSpies, chains: withChains, expectations: withExpectations };

test('strictMock kills every mutant that vi.fn kills, with no cast and less set-up', async () => {
  const all = mutants();
  const kills = { spies: [], chains: [], expectations: [] } as Record<string, string[]>;
  for (const [version, suite] of Object.entries(SUITES)) {
    expect(await failuresOf(suite, serviceOf(source))).toEqual([]);
    for (const [index, { name, Service }] of all.entries()) {
      if ((await failuresOf(suite, Service)).length > 0) kills[version]!.push(`${index}: ${name}`);
    }
  }
  const table = Object.fromEntries(
    Object.keys(SUITES).map((version) => [version, { kills: kills[version]!.length, ...sizeOf(`with-${version}.ts`) }]),
  );

  expect(kills.spies!.filter((name) => !kills.expectations!.includes(name))).toEqual([]);
  expect(table.expectations!.setUp).toBeLessThan(table.spies!.setUp);
  // The manual gives these figures.
  expect({ mutants: all.length, ...table }).toMatchInlineSnapshot(`
    {
      "chains": {
        "casts": 0,
        "kills": 106,
        "setUp": 696,
        "tokens": 1292,
      },
      "expectations": {
        "casts": 0,
        "kills": 111,
        "setUp": 196,
        "tokens": 1064,
      },
      "mutants": 121,
      "spies": {
        "casts": 2,
        "kills": 109,
        "setUp": 310,
        "tokens": 997,
      },
    }
  `);
});
