// Every type of the library that recurses over a user's type, and large or recursive types to try it on.

/** Each declares `Large`, and names one of its properties with a value for it. */
export const LARGE_TYPES = {
  'a DOM event': { declaration: 'type Large = KeyboardEvent', key: 'key', value: "'a'" },
  'a DOM element': { declaration: 'type Large = HTMLInputElement', key: 'value', value: "'a'" },
  'every DOM event': {
    declaration: 'type Large = HTMLElementEventMap[keyof HTMLElementEventMap]',
    key: 'type',
    value: "'a'",
  },
  IncomingMessage: { declaration: "type Large = import('node:http').IncomingMessage", key: 'url', value: "'/'" },
  "React's synthetic event": {
    declaration: "type Large = import('react').MouseEvent<HTMLButtonElement>",
    key: 'button',
    value: '0',
  },
  JSON: {
    declaration:
      'type Json = string | number | boolean | null | Json[] | { [key: string]: Json }; type Large = { [key: string]: Json }',
    key: 'id',
    value: '{ list: [1, { deep: [null] }] }',
  },
  'a syntax tree': {
    declaration: `type Large = ${['a', 'b', 'c', 'd'].map((kind) => `{ kind: '${kind}'; left: Large; right: Large; all: Large[]; pair: [Large, Large] }`).join(' | ')}`,
    key: 'kind',
    value: "'a'",
  },
};

const calls = 'const calls = collect.fn<(large: Large, n: number) => void>(); declare const large: Large;';
const chain = 'declare const large: Large; combine<{ saw(large: Large, n: number): void }>().capture(1)';
const timeline =
  'const calls = collect.methods<{ saw(large: Large): void; closed(): void }>(); declare const large: Large;';

export const USES = {
  'a predicate': (key) => `${calls} calls.waitFor(([event]) => !event.${key});`,
  'a predicate on a timeline': () => `${timeline} calls.waitFor(({ type }) => type === 'saw');`,
  'a value as the pattern': () => `${calls} calls.waitFor([large]);`,
  'a value on a timeline': () => `${timeline} calls.waitFor({ type: 'saw', value: [large] });`,
  'a bare value': () => 'declare const large: Large; collect.fn({ into: (large: Large) => large }).waitFor(large);',
  'containing() in waitFor': (key, value) => `${calls} calls.waitFor([containing({ ${key}: ${value} })]);`,
  'matching() in waitFor': (key) => `${calls} calls.waitFor([matching((event) => !event.${key}), any()]);`,
  'a value in a chain': () => `${chain}.call((l, c) => l.saw(large, c[0])).into(first);`,
  'a captor in containing()': (key) =>
    `${chain}.call((l, c) => l.saw(containing({ ${key}: c[0] }), any())).into(tuple);`,
  'a filter and a spy': (key) =>
    `declare const object: { saw(large: Large): void }; collect.spyOn(object, 'saw', { into: first, filter: (event) => !event.${key} });`,
  'its own methods': () => 'collect.methods<Large>().waitFor((event) => !event);',
  'wrong pattern': () => `${calls} calls.waitFor([large, 'no']);`,
  'wrong key': () => `${calls} calls.waitFor([containing({ nothing: Symbol() })]);`,
  'wrong type on a timeline': () => `${timeline} calls.waitFor({ type: 'sow', value: [large] });`,
  'wrong predicate': () => `${calls} calls.waitFor(async () => true);`,
  'wrong literal in a chain': () => `${chain}.call((l, c) => l.saw({ nothing: Symbol() }, c[0])).into(first);`,
};
