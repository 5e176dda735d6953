// The page of recipes for real clients.
import { describe, expect, test } from 'vitest';
import { toModule } from '../docs/markdown.js';
import { CLIENTS_PAGE, defineTestsOf, read } from '../docs/pages.js';
import { compile } from '../support/compiler.js';

describe(CLIENTS_PAGE, async () => {
  test('compiles', () => {
    expect(compile([toModule(read(CLIENTS_PAGE))], 'published')[0]?.errors).toEqual([]);
  });

  await defineTestsOf(CLIENTS_PAGE);
});
