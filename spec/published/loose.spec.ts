// Without strictNullChecks, Prisma's type of groupBy is faulty. These are the uses that meet the fault, and those that avoid it.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { programOf } from '../support/compiler.js';

const PATH = fileURLToPath(new URL('loose-source.ts', import.meta.url));
const PRELUDE = `
  import { any, combine, first, strictMock } from 'event-combiner';
  import type { PrismaClient } from './generated/client.js';
  const [chain, db] = [combine<PrismaClient>(), strictMock<PrismaClient>()];`;

function errorsOf(code: string) {
  const program = programOf([PATH], [PRELUDE + code], { strict: false, exactOptionalPropertyTypes: false, paths: {} });
  return program
    .getSemanticDiagnostics(program.getSourceFile(PATH))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
}

test.each([
  `export type Read = Parameters<PrismaClient['user']['groupBy']>[0];`,
  `chain.capture(1).call((l, c) => l.user.groupBy(c[0])).into(first);`,
  `strictMock<PrismaClient>({ base: { user: { findMany: async () => [] } } });`,
])('the fault shows in %s', (code) => {
  expect(errorsOf(code)[0]).toContain('circularly references itself');
});

test('expectations, allowances and stated types avoid it', () => {
  const errors = errorsOf(`
    db.expect((l) => l.user.groupBy({ by: ['role'] })).resolves([{ role: 'ADMIN' }]);
    db.allow((l) => l.user.findMany(any())).resolves([]);
    db.expect(chain.capture(1).call((l, c) => l.user.create(c[0])).into(first));
    chain.capture<['role']>(1).call((l, c) => l.user.groupBy({ by: [c[0]] })).into(first);`);
  expect(errors).toEqual([]);
});
