import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const specFolder = fileURLToPath(new URL('..', import.meta.url)).replaceAll('\\', '/');

export interface CompileError {
  /** Counted from 1. */
  line: number;
  /** The code that an editor would underline. */
  at: string;
  firstLine: string;
}

/** Compiles sources as if they were files in spec/support, with the options of the specs. */
export function compile(sources: string[]) {
  const { config } = ts.readConfigFile(`${specFolder}tsconfig.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, specFolder);
  Object.assign(options, { noUnusedLocals: false, noUnusedParameters: false });

  const paths = sources.map((_, index) => `${specFolder}support/source-${index}.ts`);
  const host = ts.createCompilerHost(options, true);
  host.readFile = (path) => sources[paths.indexOf(path)] ?? ts.sys.readFile(path);
  const program = ts.createProgram(paths, options, host);

  return paths.map((path) => {
    const file = program.getSourceFile(path)!;
    const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    const errors = diagnostics.map(({ start = 0, length = 0, messageText }): CompileError => ({
      line: file.getLineAndCharacterOfPosition(start).line + 1,
      at: file.text.slice(start, start + length),
      firstLine: typeof messageText === 'string' ? messageText : messageText.messageText,
    }));
    /** What hovering over a constant shows. */
    const typeOf = (name: string) => {
      const checker = program.getTypeChecker();
      const symbol = checker
        .getSymbolsInScope(file, ts.SymbolFlags.Variable)
        .find((candidate) => candidate.name === name);
      return (
        symbol &&
        checker.typeToString(
          checker.getTypeOfSymbol(symbol),
          file,
          ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
        )
      );
    };
    return { errors, typeOf };
  });
}
