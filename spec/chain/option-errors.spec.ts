import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { collect } from 'event-combiner';
import { expect, test } from 'vitest';
import { compile } from '../support/compiler.js';
import { closed, untyped } from '../support/fixtures.js';

const PRELUDE = `
  import { collect, combine, first } from 'event-combiner';
  import { closed, moved, type Listener } from './fixtures.js';
  declare const listener: Listener;
  declare const emitter: import('node:events').EventEmitter;
`;

/** Each line of code, and the option that its error must name. */
const WRONG = [
  ['collect(closed, { timeuot: 5 })', 'timeuot'],
  ["collect(closed, { timeout: '5' })", 'timeout'],
  ['collect(closed, { base: { closed: 7 } })', 'closed'],
  ['collect(closed, { base: { closed: (reason: number) => {} } })', 'closed'],
  ['collect(closed, { base: { closd() {} } })', 'closd'],
  ['collect({ closed, moved }, { timeuot: 5 })', 'timeuot'],
  ['collect({ closed, moved }, { base: { moved: 7 } })', 'moved'],
  ['collect.fn({ timeuot: 5 })', 'timeuot'],
  ['collect.methods<Listener>({ timeuot: 5 })', 'timeuot'],
  ['collect.methods<Listener>({ base: { closed: (reason: number) => {} } })', 'closed'],
  ['collect.methods<Listener>({ base: { closd() {} } })', 'closd'],
  ["collect.spyOn(listener, 'moved', { timeuot: 5 })", 'timeuot'],
  ["collect.on(emitter, 'data', { timeuot: 5 })", 'timeuot'],
] as const;

/** A second copy of the built declarations, as another installed version has. */
function installSecondCopy() {
  mkdirSync('spec/generated', { recursive: true });
  cpSync('dist/types', 'spec/generated/second-copy', { recursive: true });
  writeFileSync('spec/generated/second-copy/package.json', '{ "type": "commonjs" }');
}

installSecondCopy();
const [spied, twoVersions, missingPackage, ...wrong] = compile(
  [
    'collect.spyOn(listener, closed)',
    `import * as other from '../generated/second-copy/index.js';
     const [one, timeline] = [other.collect(closed).single(), other.collect({ closed }).single()];`,
    `// @ts-expect-error the package is not installed
     import type { Agent } from 'not-installed';
     const url = combine<{ agent?: Agent; get(url: string): void }>().capture(1).call((l, c) => l.get(c[0])).into(first).getValue();`,
    ...WRONG.map(([code]) => code),
  ].map((code) => PRELUDE + code),
);

test.each(WRONG.map((row, index) => [...row, index] as const))('%s has one short error about %s', (_, name, index) => {
  const [error, ...others] = wrong[index]!.errors;
  expect(others).toEqual([]);
  expect(`${error?.at} ${error?.message}`).toContain(name);
  expect(error?.message).not.toContain('must end with');
  expect(error?.message.length, error?.message).toBeLessThanOrEqual(400);
});

test('a chain in collect.spyOn is pointed to the spyOn option, by the compiler and at run time', () => {
  const cure = 'collect(chain, { spyOn: object })';
  expect(spied?.errors).toMatchObject([{ message: expect.stringContaining(cure) }]);
  expect(() => collect.spyOn({}, untyped(closed))).toThrow(cure);
});

test('a chain of one installed version type-checks in collect of another', () => {
  expect(twoVersions?.errors).toEqual([]);
  expect(['one', 'timeline'].map((name) => twoVersions?.typeOf(name))).toEqual([
    'string',
    '{ type: "closed"; value: string; }',
  ]);
});

test('a property from a package that is not installed does not affect the methods', () => {
  expect([missingPackage?.errors, missingPackage?.typeOf('url')]).toEqual([[], 'string']);
});
