// The code blocks of the manual are tests.
//
// - The `ts` blocks of a page run together as one module.
// - A `ts failing` block must fail with the `text` block after it.
// - Each line of a `ts errors` block must raise the compile error in its comment.
// - A `ts jest` block is a whole spec file, which spec/published/imported.spec.ts runs in Jest.
export interface Block {
  /** What follows the opening fence: `ts`, `ts failing`, `ts errors`, `ts jest`, `text` or `sh`. */
  kind: string;
  /** The line of the opening fence, counted from 1. */
  line: number;
  code: string;
}

export function blocksOf(markdown: string): Block[] {
  return [...markdown.matchAll(/^```(.*)\n([^]*?)\n```$/gm)].map((match) => ({
    kind: match[1]!,
    line: markdown.slice(0, match.index).split('\n').length,
    code: match[2]!,
  }));
}

/** A page's TypeScript as one module, with each line where the page has it. */
export function toModule(markdown: string): string {
  const lines = markdown.split('\n').map(() => '');
  lines[0] = "import { failingWith } from '../docs/failing.js';";
  const blocks = blocksOf(markdown);
  blocks.forEach(({ kind, line, code }, index) => {
    const wrapper = {
      ts: ['', ''],
      'ts failing': [`{ const test = failingWith(${JSON.stringify(blocks[index + 1]?.code)});`, '}'],
      'ts errors': ['void (() => {', '});'],
    }[kind];
    const body = code.split('\n');
    if (wrapper) lines.splice(line - 1, body.length + 2, wrapper[0]!, ...body, wrapper[1]!);
  });
  return lines.join('\n');
}
