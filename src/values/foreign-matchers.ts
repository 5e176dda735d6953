import {
  hasMembers,
  isFunction,
  isMock,
  isObject,
  ownerOf,
  prototypesOf,
  type AnyFunction,
  type Members,
} from './kinds.js';

/** A matcher of any library, ours too, in one shape. */
export interface AnyMatcher {
  /** Jest's, Vitest's and Jasmine's take `tools` to compare what they hold. */
  readonly test: (actual: unknown, tools: unknown) => unknown;
  readonly print: (print: (value: unknown) => string) => string;
}

export function matcherOf(value: unknown): AnyMatcher | undefined {
  if (!isObject(value) || isMock(value)) return undefined;
  const method = testMethodOf(value);
  if (!method) return undefined;
  return {
    test: (actual, tools) => (value[method] as AnyFunction)(actual, tools),
    print: (print) => printMatcher(value, print),
  };
}

/** Jest's `equals` would run such a value as a matcher, on whichever side it stands. */
export function looksAsymmetric(value: unknown): boolean {
  return hasMembers(value) && isFunction(value.asymmetricMatch);
}

function testMethodOf(value: Members): string | undefined {
  if (isFunction(value.asymmetricMatch)) return 'asymmetricMatch'; // Jest, Vitest, Jasmine
  if (isFunction(value.test) && isFunction(value.and) && typeof value.message === 'string') return 'test'; // Sinon
  if (isFunction(value.__matches)) return '__matches'; // testdouble
  return isFunction(value.match) && isOfTsMockito(value) ? 'match' : undefined;
}

/** A user's own class may well be named `Matcher`, so its members are checked too. */
function isOfTsMockito(value: Members): boolean {
  const root = prototypesOf(value).at(-1);
  return root !== undefined && ownerOf(root)?.name === 'Matcher' && Object.keys(root).join() === 'match,toString';
}

function printMatcher(matcher: Members & { toString(): string }, print: (value: unknown) => string): string {
  if (isFunction(matcher.toAsymmetricMatcher)) return String(matcher.toAsymmetricMatcher());
  if (isFunction(matcher.jasmineToString)) return String(matcher.jasmineToString(print));
  if (typeof matcher.__name === 'string') return matcher.__name;
  if ('sample' in matcher) return `${matcher.toString()} ${print(matcher.sample)}`;
  return isFunction(matcher.asymmetricMatch) ? '[asymmetric matcher]' : matcher.toString();
}
