// No reflection shows a #private field, or the WeakMap that a compiler turns it into. The source of the class does.
// Everything here is a guess about code that we did not write, so prefer a stated limit to one more pattern.
import { isFunction, memberOf, ownerOf, sourceOf, type AnyFunction } from '../values/reflection.js';

const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING = /'(?:\\[^]|[^'\n])*'|"(?:\\[^]|[^"\n])*"/;
/** A slash begins a regular expression only where no value has just ended. A comment may come between. */
const REGEX = /\/(?<=(?:[=(,:[!&|?{};>]|\*\/|\breturn)\s*\/)(?:\\.|\[(?:\\.|[^\]\n])*\]|[^/\n])+\//;
/** Istanbul's counter, as in `cov().s[1]++;` or `(cov().b[0][0]++, value)`. A minifier may have renamed `cov`. */
const COUNTER = /(?:\(\s*(?:\/\*[^*]*\*\/\s*)?)?[\w$]+\(\)\.[sfb](?:\[\d+\])+\+\+\s*[,;]?/;
const TOKEN = new RegExp(`${[COMMENT, COUNTER, STRING, REGEX].map(({ source }) => source).join('|')}|[\\w$]+|[^]`, 'y');
const TEMPLATE_TEXT = /(?:\\[^]|[^`\\])*?(?:`|\$\{|$)/y;

/**
 * A function's code, which is all that the patterns below ever see. Comments and coverage counters are gone, every
 * string and regular expression is `""`, and white space is left only between two words.
 */
export function codeOf(fn: AnyFunction): string {
  const source = sourceOf(fn);
  /** The open brackets. A `$` stands for `${`, and an empty string for a bracket that only holds a counter. */
  const open: string[] = [];
  let code = '';
  for (let index = 0; index < source.length; index = TOKEN.lastIndex) {
    TOKEN.lastIndex = index;
    const [token = ''] = TOKEN.exec(source) ?? [];
    const closed = /^[)}]/.test(token) ? open.pop() : undefined;
    if (token === '`' || closed === '$') {
      TEMPLATE_TEXT.lastIndex = TOKEN.lastIndex;
      if (TEMPLATE_TEXT.exec(source)?.[0].endsWith('{')) open.push('$');
      TOKEN.lastIndex = TEMPLATE_TEXT.lastIndex;
      code += '""';
    } else if (/^\/[/*]/.test(token)) code += ' ';
    else if (/^['"]|^\/./.test(token)) code += '""';
    else if (/\+\+/.test(token)) open.push(...(token.startsWith('(') ? [''] : []));
    else if (closed !== '') code += token;
    if (token === '(' || token === '{') open.push(token);
  }
  return code.replace(/(?<=[\w$])(\s)\s*(?=[#\w$])|\s+/g, '$1');
}

/** What follows a lowered field's name, or its `this`, if the field is declared with no value. */
const NO_VALUE = /^,?(?:void 0|undefined|\{[^}]*value:void 0\})?\)/;
const NATIVE_FIELD = /(?<![\w$.]|static\s)(#[\w$]+)[=;}\s]/g;
/** The declaration of a field as TypeScript, esbuild, Babel and SWC lower it for older engines. */
const LOWERED_FIELD =
  /(?<![\w$.])(?!Reflect)([\w$]+)\.set\(_?this\d*,|(?:__privateAdd|_classPrivateFieldInitSpec|_class_private_field_init)\(_?this\d*,(?![\w$]*_instances)([\w$]+)/g;
/** The same declaration after a minifier has renamed the helper: `t(this,n)`. Ordinary calls look like that too. */
const MINIFIED_FIELD =
  /(?:(?<![\w$.])[\w$]+|\))\(this,(?!(?:this|null|true|false|undefined|arguments)\b)([a-z_$][\w$]*)[,)]/gi;

/** A field that is only counted or compared: `this.#items.length`, `this.#cents>0`, or their lowered forms. */
const GLIMPSE = /#?[\w$]+(?:,""|\.get\(this|,this)?\)?(?:\??\.(?:length|size)\b|[<>]=?(?![<>])|[!=]==?)/g;
/** The arguments with which a lowered field is read, as in `read(this,items)`. */
const LOWERED_READ = /\((?:[\w$]+,)?this(?:,[^()]*)?\)(?:\[[\w$]+\])?/.source;
/** Matches `this.items.shift()` and `this.count++`, also in their lowered forms, but not `[...items].pop()`. */
const CONSUMES = new RegExp(
  String.raw`(?:\b(?<![.)\]])[\w$]+[.#\w$]*|${LOWERED_READ})\??\.(?:shift|pop|splice|delete|next)\(|(?:\bthis\.[.#\w$]+|\)\._)(?:\+\+|--)|(?:\+\+|--)this\.`,
  'g',
);

/** The fields of one class that can hold hidden state, and whether they are a sure sign of it. */
export function hiddenFieldsOf(prototype: object): { fields: string[]; isSign: boolean } {
  const owner = ownerOf(prototype);
  if (!owner) return { fields: [], isSign: false };
  const members = Reflect.ownKeys(prototype)
    .flatMap((key): unknown[] => (key === 'constructor' ? [] : Object.values(memberOf(prototype, key))))
    .filter(isFunction)
    .map(codeOf);
  // The parent class may be written inside this class. A function that stands for a class has its members outside it.
  const parent: unknown = Reflect.getPrototypeOf(owner);
  const code = codeOf(owner).replace(isFunction(parent) ? codeOf(parent) : '', '');
  const creation = members.reduce((text, member) => text.replace(member, ''), code);
  const uses = [creation, ...members].join(';');

  const found = (field: RegExp, text: string, isField: (name: string, after: string) => boolean): string[] =>
    [...text.matchAll(field)].flatMap(({ 0: whole, 1: one, 2: name = String(one), index }) =>
      isField(name, text.slice(index + whole.length)) ? name : [],
    );
  const declared = [
    // A field that is mentioned only by its declaration is a brand, with which a class keeps lookalikes out.
    ...found(NATIVE_FIELD, code, (name) => String(uses.match(about(name, /NAME(?! in\b)=?/))) !== name),
    ...found(LOWERED_FIELD, code, (name, after) => !NO_VALUE.test(after) || accessesOf(name, uses).length > 1),
  ];
  const minified = found(MINIFIED_FIELD, creation, (name) => isMinifiedField(name, creation, uses));
  // A long name, as in `log(this,level)`, is not the work of a minifier. `stateOf(this).n=n` hides a value too.
  return {
    fields: [...declared, ...minified],
    isSign: declared.length > 0 || minified.some((name) => name.length < 4) || /\(this\)\.\w+=/.test(creation),
  };
}

/**
 * A minified field is a variable from outside the class, which is set in the constructor or read for its value.
 * Declaring, setting and reading each take a different call, so one call that is repeated, as of a logger, is no field.
 */
function isMinifiedField(name: string, creation: string, uses: string): boolean {
  const declaration = /(?:function|class|var|let|const)\sNAME|NAME=[^=]|(?:constructor|^function[^(]*)\([^)]*NAME/;
  const accesses = accessesOf(name, uses);
  if (about(name, declaration).test(creation) || new Set(accesses.map(([, , call]) => call)).size < 2) return false;
  return accessesOf(name, creation).length > 1 || accesses.slice(1).some(([, statementStart]) => !statementStart);
}

/** The uses of a lowered field. A call of a #private method and a loose-mode field look similar, and are left out. */
function accessesOf(field: string, code: string): string[][] {
  const access =
    /([{;}])?((?<![\w$])[\w$]*\((?:[\w$]+,NAME|NAME,_?this)(?:\)(?!\[)|,(?![^()]*\)\.(?:call|bind|apply)\())|NAME\.[gs]et\()/;
  return [...code.matchAll(about(field, access))];
}

/** Fills in each `NAME` of a pattern. It matches the whole name only, and not a property of that name. */
function about(name: string, { source }: RegExp): RegExp {
  const start = name.startsWith('#') ? '' : '(?<![\\w$.])';
  return new RegExp(
    source.replaceAll('NAME', () => `${start}${name.replaceAll('$', '\\$')}(?![\\w$])`),
    'g',
  );
}

/** A member's code, followed by the code of each method of its class that it calls, #private methods included. */
export function codeWithHelpers(member: AnyFunction, prototype: object): string {
  const codes = new Set([codeOf(member)]);
  for (const code of codes) {
    for (const [, name = '', isCalled] of code.matchAll(/\bthis\.(#?[\w$]+)(\()?/g)) {
      const { value } = memberOf(prototype, name);
      if (name.startsWith('#')) codes.add(privateMethodOf(prototype, name));
      else if (isCalled && isFunction(value) && name !== 'constructor') codes.add(codeOf(value));
    }
  }
  return [...codes].join(';');
}

function privateMethodOf(prototype: object, name: string): string {
  const owner = ownerOf(prototype);
  const [, rest = ''] = owner ? codeOf(owner).split(about(name, /(?<!\.)NAME\([^()]*\)\{/)) : [];
  let end = 0;
  for (let depth = 1; depth > 0 && end < rest.length; end++) depth += { '{': 1, '}': -1 }[rest.charAt(end)] ?? 0;
  return rest.slice(0, end);
}

export function mentions(code: string, field: string): boolean {
  // A lowered #private method lies outside the class, and may read any of the class's lowered fields.
  if (!field.startsWith('#') && /\)\.call\(this\b/.test(code)) return true;
  return code.match(/#?[\w$]+/g)?.includes(field) === true;
}

export function reveals(code: string, field: string): boolean {
  return mentions(code.replace(GLIMPSE, ''), field);
}

/** Such a member adds nothing to the ordinary properties, which are compared anyway. */
export function readsPropertiesOnly(code: string): boolean {
  return /\bthis\./.test(code) && !/\.#|\bthis\b(?!\.)/.test(code);
}

/** Whether a getter or an iterator plainly changes what it gives next. A change to a local copy does not count. */
export function consumes(member: AnyFunction): boolean {
  const code = codeOf(member);
  const copy = new RegExp(String.raw`\b(?:var|let|const)\sNAME=(?!(?:this\.#?[\w$]+|[\w$.]+${LOWERED_READ})[;,\s])`);
  return (code.match(CONSUMES) ?? []).some((use) => !about(use.replace(/[^\w$][^]*/, ''), copy).test(code));
}

export function readsWeakMap(code: string): boolean {
  return code.includes('.get(this)');
}

/** Whether a getter makes the function that it gives, as a getter that binds a method on first use does. */
export function makesFunction(code: string): boolean {
  return /defineProperty\(this|\.bind\(this|=>/.test(code);
}
