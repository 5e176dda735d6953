import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const specFolder = fileURLToPath(new URL('..', import.meta.url)).replaceAll('\\', '/');

export interface CompileError {
  /** Counted from 1. */
  line: number;
  /** The code that an editor would underline. */
  at: string;
  firstLine: string;
  message: string;
}

const { config } = ts.readConfigFile(`${specFolder}tsconfig.json`, ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, specFolder);
Object.assign(options, { noUnusedLocals: false, noUnusedParameters: false });

/** Every file that a program has read from the disk. Parsing and binding them is most of the cost of a small program. */
const parsed = new Map<string, ts.SourceFile | undefined>();

/** A program with the options of the specs. `sources` has the text of the files that are not on the disk. */
export function programOf(paths: string[], sources: string[] = [], changed: ts.CompilerOptions = {}) {
  const host = ts.createCompilerHost(options, true);
  const { getSourceFile } = host;
  host.readFile = (path) => sources[paths.indexOf(path)] ?? ts.sys.readFile(path);
  host.getSourceFile = (path, ...rest) => {
    if (sources[paths.indexOf(path)] !== undefined) return getSourceFile(path, ...rest);
    if (!parsed.has(path)) parsed.set(path, getSourceFile(path, ...rest));
    return parsed.get(path);
  };
  return ts.createProgram(paths, { ...options, ...changed }, host);
}

/** Compiles sources as if they were files in one folder of spec. */
export function compile(sources: string[], folder = 'support') {
  const paths = sources.map((_, index) => `${specFolder}${folder}/source-${index}.ts`);
  const program = programOf(paths, sources);

  return paths.map((path) => {
    const file = program.getSourceFile(path)!;
    const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    const errors = diagnostics.map(({ start = 0, length = 0, messageText }): CompileError => ({
      line: file.getLineAndCharacterOfPosition(start).line + 1,
      at: file.text.slice(start, start + length),
      firstLine: typeof messageText === 'string' ? messageText : messageText.messageText,
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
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
