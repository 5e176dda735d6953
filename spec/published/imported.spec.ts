// The recipes for a client that the code imports, each in a process of its runner. The real client throws if it is asked to connect.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { blocksOf } from '../docs/markdown.js';
import { CLIENTS_PAGE, inProject, read } from '../docs/pages.js';
import { compile } from '../support/compiler.js';

const blocks = blocksOf(read(CLIENTS_PAGE));
const FILE = 'imported.md.ts';
const JEST_CONFIG = {
  testRegex: FILE,
  transform: { '\\.ts$': ['ts-jest', { tsconfig: { module: 'commonjs', isolatedModules: true } }] },
  moduleNameMapper: { '^(\\.+/.*)\\.js$': '$1' },
};

const RUNNERS = {
  Vitest: {
    code: `${blocks[0]!.code}\n${blocks.find(({ code }) => code.includes('vi.mock('))!.code}`,
    args: [inProject('node_modules/vitest/vitest.mjs'), 'run'],
  },
  Jest: {
    code: blocks.find(({ kind }) => kind === 'ts jest')!.code,
    args: ['node_modules/jest/bin/jest.js', '--config', JSON.stringify(JEST_CONFIG)],
  },
};

function run(args: string[], code: string) {
  const cwd = inProject('spec/published');
  writeFileSync(`${cwd}/${FILE}`, code);
  onTestFinished(() => rmSync(`${cwd}/${FILE}`));
  const env = { ...process.env, ONLY_FILE: FILE, NO_COLOR: '1' };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

describe.each(Object.entries(RUNNERS))('in %s', (_, { code, args }) => {
  test('the recipe compiles and passes, and the real module is never loaded', () => {
    const loading = `test('loading', () => expect('isRealClientMade' in globalThis).toBe(false));`;
    expect(compile([code], 'published')[0]?.errors).toEqual([]);
    expect(run(args, `${code}\n${loading}`)).toEqual({ status: 0, output: expect.stringContaining('2 passed') });
  });

  test('a stray call that the code swallows fails the test', () => {
    const { status, output } = run(args, code.replaceAll('removeUser', 'removeUserAndPosts'));
    expect([status, output]).toEqual([1, expect.stringContaining('this test does not expect post.deleteMany()')]);
  });
});

test('without a factory, vi.mock lets a call reach the real client', () => {
  const code = `
    import { expect, test, vi } from 'vitest';
    import { prisma } from './app/db.js';
    vi.mock('./app/db.js');
    test('stray', async () => {
      expect('isRealClientMade' in globalThis).toBe(true);
      await expect(prisma.post.deleteMany()).rejects.toThrow('the client tried to connect');
    });`;
  expect(run(RUNNERS.Vitest.args, code)).toEqual({ status: 0, output: expect.stringContaining('1 passed') });
});
