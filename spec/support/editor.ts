// What an editor shows of the built declarations, through the language service. In a line of code, `▮` is the cursor.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';

const FILE = resolve('spec/generated/editor.ts');

let source = '';
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.esnext.d.ts'],
    types: [],
  }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [FILE],
  getScriptVersion: (name) => (name === FILE ? source : ''),
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === FILE ? source : readFileSync(name, 'utf8')),
});

const textOf = (parts?: ts.SymbolDisplayPart[]) => ts.displayPartsToString(parts).replace(/\s+/g, ' ');
const lineAt = (position: number) => source.split('\n')[source.slice(0, position).split('\n').length - 1]!.trim();

/** An editor in which each line of code is opened after the prelude. */
export function editorWith(prelude: string) {
  function open(code: string) {
    source = prelude + code.replace('▮', '');
    return prelude.length + code.indexOf('▮');
  }
  return {
    errors(code: string) {
      open(code);
      return service
        .getSemanticDiagnostics(FILE)
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
    },
    completions: (code: string) =>
      service.getCompletionsAtPosition(FILE, open(code), {})?.entries.map(({ name }) => name) ?? [],
    hover(code: string) {
      const { displayParts, documentation, tags = [] } = service.getQuickInfoAtPosition(FILE, open(code))!;
      return { type: textOf(displayParts), comment: textOf(documentation), tags: tags.map(({ name }) => name) };
    },
    /** The parameters of each signature that is offered. */
    signatures: (code: string) =>
      service
        .getSignatureHelpItems(FILE, open(code), {})
        ?.items.map(({ parameters }) => parameters.map(({ displayParts }) => textOf(displayParts)).join(', ')),
    definitions: (code: string) =>
      service.getDefinitionAtPosition(FILE, open(code))?.map(({ textSpan }) => lineAt(textSpan.start)),
    /** The lines that a rename would change. */
    renamed: (code: string) =>
      service.findRenameLocations(FILE, open(code), false, false, {})?.map(({ textSpan }) => lineAt(textSpan.start)),
  };
}
