import { printItems, printName, printValue, toLine } from '../printing/print.js';

const MAX_CHARACTERS = 300;

/** Is used in place of a method's name when the target is a function that is called directly. */
export const ITSELF = Symbol('the function itself');

export type MethodKey = string | symbol;

export interface Call {
  readonly key: MethodKey;
  readonly args: readonly unknown[];
}

/** `moved('pawn', c[0], c[1])` */
export function printCall({ key, args }: Call): string {
  return `${printKey(key)}(${toLine(printItems(args, printValue), MAX_CHARACTERS)})`;
}

export function printKey(key: MethodKey): string {
  return key === ITSELF ? 'callback' : printName(key);
}
