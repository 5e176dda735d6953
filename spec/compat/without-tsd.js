// Turns a tsd test into a file for a bare compiler, so that it can run on any version and under any settings.
import ts from 'typescript';

/** The settings of real projects. The strictest have every flag that changes how a type is checked. */
export const SETTINGS = {
  strictest: {
    strict: true,
    noUncheckedIndexedAccess: true,
    exactOptionalPropertyTypes: true,
    noImplicitOverride: true,
    noPropertyAccessFromIndexSignature: true,
  },
  'strictNullChecks alone': { strict: false, strictNullChecks: true },
  'strict off': { strict: false },
};

/**
 * It gets the `expectType` of exact.ts, and the compiler's own error marker. If a flag itself makes the difference that a
 * statement checks, a comment before the statement says so, as in `// Needs strictNullChecks.` Without that flag, the statement is left out.
 * `// Needs TypeScript 5.5.` does the same for an older compiler.
 */
export function withoutTsd(source, settings, version = Infinity) {
  const isOn = (flag) => settings[flag] ?? (/^(?:strict|noImplicit(?:Any|This))/.test(flag) && settings.strict);
  const { statements } = ts.createSourceFile('test.ts', source, ts.ScriptTarget.Latest, true);
  return statements
    .filter((statement) =>
      [...statement.getFullText().matchAll(/\/\/ Needs (?:TypeScript (\d\.\d)|(\w+))/g)].every(([, oldest, flag]) =>
        flag ? isOn(flag) : Number(version) >= Number(oldest),
      ),
    )
    .map((statement) => statement.getText().replace(/^expectNotAssignable([^]*);$/, 'expectError(expectAssignable$1);'))
    .map((text) =>
      text.startsWith('expectError(')
        ? `// @ts-expect-error\n${text
            .slice('expectError'.length)
            .replace(/,?\s*\);$/, ');')
            .replace(/\n/g, ' ')}`
        : text,
    )
    .join('\n')
    .replace(/\b(expectType<[^]*?>)\((?!\))/g, '$1()(')
    .replace(/import .* from 'tsd'/, "import { expectAssignable, expectType } from './exact.js'");
}
