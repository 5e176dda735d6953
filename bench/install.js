import { cpSync } from 'node:fs';
import { join } from 'node:path';

/** Puts the built library where its peers are, so that it is found by name, and Vitest does not transform it. */
export function installIn(project) {
  for (const part of ['dist', 'package.json']) {
    const copy = join(project, 'node_modules/event-combiner', part);
    cpSync(new URL(`../${part}`, import.meta.url), copy, { recursive: true });
  }
}
