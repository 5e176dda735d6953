import { printArgument, printItems, printName, toLine } from '../printing/print.js';

const MAX_CHARACTERS = 300;

/** Is used in place of a method's name when a function is called directly. */
export const ITSELF = Symbol('the function itself');

export type MethodKey = string | symbol;

/** A call to a method. Without `args`, it is the reading of a property. */
export interface Access {
  readonly key: MethodKey;
  readonly args: readonly unknown[] | undefined;
  /** Whether the call is made with `new`. */
  readonly isNew?: boolean;
}

/** After a call, these methods only wait for its result, so they are never steps of a path. */
export function isPromiseMethod(key: MethodKey): boolean {
  return key === 'then' || key === 'catch' || key === 'finally';
}

/** `moved('pawn', c[0])`, or for several steps `users.find(7).save(c[0])` */
export function printPath(steps: readonly Access[]): string {
  let [text, hasCall] = ['', false];
  for (const [index, step] of steps.entries()) {
    const { name, args } = printStep(step, index === 0);
    // `new` takes the first list of arguments after it, so an earlier call needs parentheses.
    text = step.isNew ? `new ${hasCall ? `(${text}${name})` : text + name}${args}` : text + name + args;
    hasCall ||= args !== '';
  }
  return text;
}

function printStep({ key, args }: Access, isFirst: boolean): { name: string; args: string } {
  const name = isFirst ? printKey(key) : key === ITSELF ? '' : `.${printKey(key)}`.replace(/^\.\[/, '[');
  return { name, args: args ? `(${toLine(printItems(args, printArgument), MAX_CHARACTERS)})` : '' };
}

export function printKey(key: MethodKey): string {
  return key === ITSELF ? 'callback' : printName(key);
}
