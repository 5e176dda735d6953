// No reflection shows a #private field, or the WeakMap that a compiler makes of one. The source text of the class does.
import { isFunction, memberOf, ownerOf, sourceOf, type AnyFunction } from '../values/reflection.js';

const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING = /'(?:\\.|[^'\n])*'|"(?:\\.|[^"\n])*"|`(?:\\.|[^`])*`/;
/** A slash begins one only where no value has just ended. */
const REGEX = /\/(?<=(?:[=(,:[!&|?{};>]|\breturn)\s*\/)(?:\\.|\[(?:\\.|[^\]\n])*\]|[^/\n])+\//;
const NOT_CODE = new RegExp([COMMENT, STRING, REGEX].map(({ source }) => source).join('|'), 'g');

const NATIVE_FIELD = /(?<![\w$./]|static\s+)(#[\w$]+)\s*[=;}\n]|this\.(#[\w$]+)\s*=(?!=)/g;
/** What TypeScript, esbuild, Babel and SWC make of its declaration for older engines. */
const LOWERED_FIELD =
  /(?<![\w$.])(?!Reflect)([\w$]+)\.set\(_?this\d*\s*,|(?:__privateAdd|_classPrivateFieldInitSpec|_class_private_field_init)\(_?this\d*,\s*(?![\w$]*_instances)([\w$]+)/g;
/** The same after a minifier has renamed the helper: `t(this, n)`. Other calls look like that too. */
const MINIFIED_FIELD =
  /(?:(?<![\w$.])[\w$]+|\))\(this,\s*(?!(?:this|null|void|true|false|undefined|arguments)\b)([a-z_$][\w$]*)\s*[,)]/gi;
/** What follows a lowered field's name, or its `this`, if it is declared with no value. */
const NO_VALUE = /^(?:\)|,?\s*(?:void 0|undefined)\s*\)|,?\s*\{[^}]*value:\s*void 0\s*\})/;

/** A field that is only counted or compared: `this.#items.length`, `this.#cents > 0`, or their compiled forms. */
const GLIMPSE = /#?[\w$]+(?:, ?"f"|\.get\(this|, ?this)?\)?\s*(?:\??\.(?:length|size)\b|[<>]=?(?![<>])|[!=]==?)/g;
const TAKES_AWAY = /\.(?:shift|pop|splice|delete|next)\(/;
/** The same done to a field or a variable, and not to a copy that the getter has made. Or a count that goes on. */
const CONSUMES =
  /(?:\b(?<![.)\]])[\w$]+(?:\.#?[\w$]+)*|\((?:[\w$]+, ?)?this(?:,[^()]*)?\))\??\.(?:shift|pop|splice|delete|next)\(|\bthis(?:\.#?[\w$]+)+(?:\+\+|--)|(?:\+\+|--)this\.|\(this,[^()]*\)\._(?:\+\+|--)/g;

/** The fields of one class that can hold state which reflection does not show. */
export function hiddenFieldsOf(prototype: object): string[] {
  const owner = ownerOf(prototype);
  if (!owner) return [];
  const members = Reflect.ownKeys(prototype)
    .flatMap((key): unknown[] => (key === 'constructor' ? [] : Object.values(memberOf(prototype, key))))
    .filter(isFunction)
    .map(sourceOf);
  // The class that it extends may be written inside it. A function that stands for a class has its members outside.
  const parent: unknown = Reflect.getPrototypeOf(owner);
  const own = sourceOf(owner).replace(isFunction(parent) ? sourceOf(parent) : '', '');
  const rest = members.reduce((text, member) => text.replace(member, ''), own);
  const code = own.replace(NOT_CODE, '');
  // Fields are used in templates too.
  const uses = [rest, ...members].join('\n').replace(NOT_CODE, (text) => (text.startsWith('`') ? text : ''));

  const found = (pattern: RegExp, text: string): { name: string; after: string }[] =>
    [...text.matchAll(pattern)].map(({ 0: whole, 1: one, 2: other, index }) => ({
      name: String(one ?? other),
      after: text.slice(index + whole.length, index + whole.length + 200),
    }));
  const creation = rest.replace(NOT_CODE, '');
  const fields = [
    // A field that is never given a value or read is a brand, with which a class keeps lookalikes out.
    ...found(NATIVE_FIELD, code).filter(({ name }) => !isBrand(name, uses)),
    ...found(LOWERED_FIELD, code).filter(
      ({ name, after }) => !NO_VALUE.test(after) || accessesOf(name, uses).length > 1,
    ),
    ...found(MINIFIED_FIELD, creation).filter(({ name }) => isMinifiedField(name, creation, uses)),
  ];
  return [...new Set(fields.map(({ name }) => name))];
}

function isBrand(field: string, uses: string): boolean {
  const mentions = [...uses.matchAll(new RegExp(`${escape(field)}(?![\\w$]|\\s+in\\b)(\\s*=)?`, 'g'))];
  return mentions.length === 1 && mentions[0]?.[1] === undefined;
}

/** It is a variable from outside the class, and is set as the object is made, or read for its value. */
function isMinifiedField(name: string, creation: string, uses: string): boolean {
  const word = `(?<![\\w$.])${escape(name)}(?![\\w$])`;
  const parameters = /(?:constructor|^function[^(]*)\(([^)]*)\)/.exec(creation)?.[1] ?? '';
  const isDeclared = new RegExp(`(?:function|class|var|let|const)\\s+${word}|${word}\\s*=[^=]`).test(creation);
  if (isDeclared || new RegExp(word).test(parameters)) return false;
  const [first, ...others] = accessesOf(name, uses);
  return (
    first !== undefined && (accessesOf(name, creation).length > 1 || others.some(({ isStatement }) => !isStatement))
  );
}

/** The uses of a lowered field, less those of the same form that call a #private method, or index a loose-mode field. */
function accessesOf(field: string, code: string): { isStatement: boolean }[] {
  const name = escape(field);
  const call = `\\((?:[\\w$]+,\\s*${name}|${name},\\s*_?this)\\s*(?:\\)(?!\\[)|,(?![^()]*\\)\\.(?:call|bind|apply)\\())`;
  const access = new RegExp(`([{;}]\\s*[\\w$]+)?${call}|(?<![\\w$.])${name}\\.[gs]et\\(`, 'g');
  return [...code.matchAll(access)].map(([, start]) => ({ isStatement: start !== undefined }));
}

function escape(name: string): string {
  return name.replaceAll('$', '\\$');
}

/** A member's source, and that of the methods of its class which it calls, #private ones too. */
export function sourceWithHelpers(member: AnyFunction, prototype: object): string {
  const sources = new Set([sourceOf(member)]);
  for (const source of sources) {
    for (const [, name = '', isCalled] of source.matchAll(/\bthis\.(#?[\w$]+)(\()?/g)) {
      const { value } = memberOf(prototype, name);
      if (name.startsWith('#')) sources.add(privateMethodOf(prototype, name));
      else if (isCalled && isFunction(value) && name !== 'constructor') sources.add(sourceOf(value));
    }
  }
  return [...sources].join('\n');
}

function privateMethodOf(prototype: object, name: string): string {
  const owner = ownerOf(prototype);
  const code = owner ? sourceOf(owner).replace(NOT_CODE, (text) => (text.startsWith('`') ? text : '')) : '';
  const head = new RegExp(`(?<!\\.)${escape(name)}\\s*\\([^()]*\\)\\s*\\{`).exec(code);
  if (!head) return '';
  const start = head.index + head[0].length;
  let end = start;
  for (let depth = 1; depth > 0 && end < code.length; end++) {
    depth += Number(code[end] === '{') - Number(code[end] === '}');
  }
  return code.slice(start, end);
}

export function mentions(source: string, field: string): boolean {
  // A lowered #private method lies outside the class, and may read any of its lowered fields.
  if (!field.startsWith('#') && /\)\.call\(this\b/.test(source)) return true;
  return source.match(/#?[\w$]+/g)?.includes(field) === true;
}

export function reveals(source: string, field: string): boolean {
  return mentions(source.replace(GLIMPSE, ''), field);
}

/** Such a member adds nothing to the ordinary properties, which are compared anyway. */
export function readsPropertiesOnly(source: string): boolean {
  return /\bthis\./.test(source) && !/\.#|\bthis\b(?!\.)/.test(source);
}

/** Whether it calls a method that its own class does not have, so that what it reads is not known. */
export function callsElsewhere(source: string, prototype: object): boolean {
  const called = [...source.matchAll(/\bthis\.([\w$]+)\(/g)];
  return source.includes('super.') || called.some(([, name = '']) => !Object.hasOwn(prototype, name));
}

/** Whether it has the form in which a compiler reads a #private field, whatever the names have become. */
export function readsLoweredField(source: string): boolean {
  return /(?<![\w$.])[\w$]+(?:\.get\(this\)|\(this, ?[\w$]+(?:, ?"f")?\)|\([\w$]+, ?this\))/.test(source);
}

/** Whether it is plain from an iterator's source that iterating takes the items away. */
export function takesItemsAway(iterate: AnyFunction): boolean {
  return TAKES_AWAY.test(sourceOf(iterate));
}

/** Whether it is plain from a getter's source that reading it changes what it gives next. */
export function consumes(source: string): boolean {
  const isLocal = (use: string): boolean =>
    new RegExp(
      `\\b(?:var|let|const)\\s+${escape(/^[\w$]*/.exec(use)?.[0] ?? '')}\\s*=(?!\\s*this\\.#?[\\w$]+\\s*[;,\\n])`,
    ).test(source);
  return (source.match(CONSUMES) ?? []).some((use) => !isLocal(use));
}

/** Whether a getter makes the function that it gives, as one that binds a method on first use does. */
export function makesFunction(source: string): boolean {
  return /defineProperty\(this|\.bind\(this|=>/.test(source);
}
