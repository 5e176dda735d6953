// node check.js [--strict-off] [part of a type's name]
// Generates chains for every method of the types in types.js. It compares the type of each event with the parameters that
// the compiler's own API reports for that method.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import ts from 'typescript';
import { TYPES } from './types.js';

const LEAST_EXACT = 99;
const MAX_CAPTORS = 3;
/** With a literal name, these give a handler its exact type. spec/compat/emitters checks that. */
const SUBSCRIBING = /^(?:on|once|off|(?:add|remove|prepend)\w*Listener)$/;

const { values: flags, positionals } = parseArgs({
  options: { 'strict-off': { type: 'boolean' } },
  allowPositionals: true,
});
const OPTIONS = {
  strict: !flags['strict-off'],
  skipLibCheck: true,
  noEmit: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  types: ['node'],
};
const FILE = resolve('generated/chains.ts');
const HEAD = "import { any, combine, tuple } from 'event-combiner';";
const parsed = new Map();

function compile(lines) {
  writeFileSync(FILE, lines.join('\n').replaceAll('./generated/', './'));
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (path, ...rest) => {
    if (path === FILE || !parsed.has(path)) parsed.set(path, getSourceFile(path, ...rest));
    return parsed.get(path);
  };
  const program = ts.createProgram([FILE], OPTIONS, host);
  const file = program.getSourceFile(FILE);
  const checker = program.getTypeChecker();
  const errors = new Map(
    program.getSemanticDiagnostics(file).map((error) => [file.getLineAndCharacterOfPosition(error.start).line, error]),
  );
  const typeAt = (line) => checker.getTypeAtLocation(file.statements[line].declarationList.declarations[0].name);
  return { checker, errors, typeAt };
}

const textOf = (error) => ts.flattenDiagnosticMessageText(error.messageText, ' ').slice(0, 300);
const isHidden = ({ valueDeclaration }) =>
  valueDeclaration && ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;

/** The public methods of a type, each with its overloads. */
function methodsOf(checker, type) {
  return checker
    .getPropertiesOfType(type)
    .filter((member) => /^[$a-z_][\w$]*$/i.test(member.name) && !member.name.startsWith('__') && !isHidden(member))
    .map((member) => [member.name, checker.getTypeOfSymbol(member).getNonNullableType().getCallSignatures()])
    .filter(([, signatures]) => signatures.length > 0);
}

/** One chain captures the first arguments. If an overload begins with a literal, another chain writes that literal. */
function chainsFor(name, signatures) {
  const count = Math.min(MAX_CAPTORS, Math.max(...signatures.map(({ parameters }) => parameters.length)));
  const isNamed = (signature) =>
    signature.parameters.length > 1 && signature.getTypeParameterAtPosition(0).isStringLiteral();
  const literal = SUBSCRIBING.test(name) ? undefined : signatures.find(isNamed)?.getTypeParameterAtPosition(0).value;
  return [...(count > 0 ? [{ name, count }] : []), ...(literal === undefined ? [] : [{ name, count: 1, literal }])];
}

/** The types that one overload can have at a position. A type parameter counts as its constraint. */
function typesAt(checker, generic, position) {
  // The compiler keeps this copy of a generic signature once anything has inferred from it. It has no API for making one.
  const signature = generic.baseSignatureCache ?? generic;
  const { parameters } = signature;
  const hasRest = parameters.length > 0 && parameters.at(-1).valueDeclaration?.dotDotDotToken;
  const start = parameters.length - 1;
  if (!hasRest || position < start) {
    return [position < parameters.length ? checker.getTypeOfSymbol(parameters[position]) : checker.getUndefinedType()];
  }
  const rest = checker.getTypeOfSymbol(parameters[start]);
  return (rest.isUnion() ? rest.types : [rest]).flatMap((list) => {
    const element = list.getProperty(String(position - start));
    if (element) return [checker.getTypeOfSymbol(element)];
    if (checker.isTupleType(list) && !list.target.hasRestElement) return [checker.getUndefinedType()];
    const items = checker.isTupleType(list)
      ? checker.getTypeArguments(list).slice(list.target.fixedLength)
      : [list.getNumberIndexType() ?? list];
    return [...items, checker.getUndefinedType()];
  });
}

function verdictOn(checker, actual, expected) {
  if (actual.flags & ts.TypeFlags.Never) return 'never';
  const isAny = (type) => Boolean(type.flags & ts.TypeFlags.Any);
  const covers = (wide, narrow) => checker.isTypeAssignableTo(narrow, wide);
  if (isAny(actual) !== isAny(expected)) return isAny(actual) ? 'wider' : 'narrower';
  if (!covers(actual, expected)) return 'narrower';
  return covers(expected, actual) ? 'exact' : 'wider';
}

function check([, type, path = '']) {
  const head = [HEAD, `type Target = ${type};`, 'declare const real: Target;', `const owner = real${path};`];
  const listing = compile(head);
  if (listing.errors.size > 0) throw new Error(`${type}${path}: ${textOf([...listing.errors.values()][0])}`);
  const chains = methodsOf(listing.checker, listing.typeAt(3)).flatMap(([name, overloads]) =>
    chainsFor(name, overloads),
  );
  const calls = chains.map(({ name, count, literal }) => {
    const captors = Array.from({ length: count }, (_, index) => `c[${index}]`);
    return `l${path}.${name}(${[...(literal === undefined ? [] : [JSON.stringify(literal)]), ...captors].join(', ')})`;
  });
  const lines = calls.map(
    (call, n) =>
      `const event${n} = combine<Target>().capture(${chains[n].count}).call((l, c) => ${call}).into(tuple).getValue();`,
  );

  const { checker, errors, typeAt } = compile([...head, ...lines]);
  const methods = new Map(methodsOf(checker, typeAt(3)));
  return chains.map(({ name, count, literal }, n) => {
    const [line, call] = [head.length + n, `${type.replace(/import\(.*?\)\./, '')}: ${calls[n]}`];
    if (errors.has(line)) {
      // Without `strictNullChecks`, the compiler cannot read the parameters of Prisma's `groupBy` even for ordinary code.
      const isBroken = compile([...head, `export type Read = Parameters<typeof owner.${name}>[0];`]).errors.size > 0;
      return { verdict: isBroken ? 'unreadable' : 'refused', call, detail: textOf(errors.get(line)) };
    }
    const takesLiteral = (signature) =>
      typesAt(checker, signature, 0).some((first) =>
        checker.isTypeAssignableTo(checker.getStringLiteralType(literal), first),
      );
    const overloads = methods.get(name).filter((signature) => literal === undefined || takesLiteral(signature));
    const values = checker.getTypeArguments(typeAt(line));
    for (let index = 0; index < count; index++) {
      const position = index + (literal === undefined ? 0 : 1);
      const expected = checker.getUnionType(overloads.flatMap((signature) => typesAt(checker, signature, position)));
      const actual = values[index] ?? values[0];
      const verdict = verdictOn(checker, actual, expected);
      const [ours, theirs] = [actual, expected].map((each) => checker.typeToString(each).slice(0, 100));
      if (verdict !== 'exact')
        return { verdict, call, detail: `c[${index}] is ${ours}, and the compiler says ${theirs}` };
    }
    return { verdict: 'exact', call };
  });
}

const rows = TYPES.filter((row) => row.join('').includes(positionals[0] ?? ''));
const results = rows.flatMap(check);
const counts = Object.fromEntries(
  ['exact', 'wider', 'narrower', 'never', 'refused', 'unreadable'].map((kind) => [
    kind,
    results.filter(({ verdict }) => verdict === kind).length,
  ]),
);
for (const { verdict, call, detail } of results) if (detail) console.log(`${verdict}  ${call}\n    ${detail}`);
const share = (100 * counts.exact) / (results.length - counts.unreadable);
const packages = new Set(rows.map(([name]) => name)).size;
console.log(
  `${results.length} chains on ${rows.length} types of ${packages} packages, with strict: ${OPTIONS.strict}. ${share.toFixed(2)}% of the readable ones are exact`,
  counts,
);
if (!(share >= LEAST_EXACT) || counts.narrower + counts.never + counts.refused > 0) process.exitCode = 1;
