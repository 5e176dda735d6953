// No reflection shows a #private field, or a WeakMap that stands in for one. The source text of the class does.
import { isFunction, memberOf, ownerOf, sourceOf, type AnyFunction } from '../kinds.js';

const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|'(?:\\.|[^'\n])*'|"(?:\\.|[^"\n])*"|`(?:\\.|[^`])*`/g;
const HIDDEN_FIELDS = [
  /(?<![\w$./]|static\s+)(#[\w$]+)\s*[=;}\n]/g,
  /this\.(#[\w$]+)\s*=(?!=)/g,
  // What TypeScript, esbuild, Babel and SWC make of those for older engines.
  /(?<![\w$.])(?!Reflect)([\w$]+)\.set\(this\s*,/g,
  /(?:__privateAdd|_classPrivateFieldInitSpec|_class_private_field_init)\(this,\s*(?![\w$]*_instances)([\w$]+)/g,
];
/** A field that is only counted or compared: `this.#items.length`, `this.#cents > 0`, or their compiled forms. */
const GLIMPSE = /#?[\w$]+(?:, "f"|\.get\(this)?\)?\s*(?:\??\.(?:length|size)\b|[<>]=?(?![<>])|[!=]==?)/g;

export function hiddenFieldsOf(prototype: object): string[] {
  const owner = ownerOf(prototype);
  const code = owner ? sourceOf(owner).replace(COMMENT_OR_STRING, '') : '';
  return HIDDEN_FIELDS.flatMap((pattern) => [...code.matchAll(pattern)].map(([, name]) => String(name)));
}

/** A member's source, and that of the methods of its class which it calls. */
export function sourceWithHelpers(member: AnyFunction, prototype: object): string {
  const sources = new Set([sourceOf(member)]);
  for (const source of sources) {
    for (const [, name = ''] of source.matchAll(/\bthis\.([\w$]+)\(/g)) {
      const { value } = memberOf(prototype, name);
      if (isFunction(value) && name !== 'constructor') sources.add(sourceOf(value));
    }
  }
  return [...sources].join('\n');
}

export function mentions(source: string, field: string): boolean {
  return source.match(/#?[\w$]+/g)?.includes(field) === true;
}

export function reveals(source: string, field: string): boolean {
  return mentions(source.replace(GLIMPSE, ''), field);
}

/** Such a getter adds nothing to the ordinary properties, which are compared anyway. */
export function readsPropertiesOnly(source: string): boolean {
  return /\bthis\./.test(source) && !/\.#|\bthis\b(?!\.)/.test(source);
}
